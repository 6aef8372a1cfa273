import { type Either, isLeft, left, right } from 'fp-ts/lib/Either.js';
import { fieldCodec, isCodec, sectionCodec } from '../src/codec/build.js';
import type { AnyCodec } from '../src/codec/codec.js';
import { type AnyLayout, isLayout, settingsFor } from '../src/codec/layout.js';
import { Columns } from '../src/field/columns.js';
import { Context, type Dialect, issueOf, PLAIN_DIALECT } from '../src/field/context.js';
import { type FieldNode, hasValue } from '../src/field/description.js';
import { readField } from '../src/field/read.js';
import type { Checked, FileOptions, Issues } from '../src/index.js';
import { refuse } from '../src/issue/definition.js';
import { show } from '../src/issue/show.js';
import { checkDocument } from '../src/read/document.js';
import { type Settings, settingsOf } from '../src/read/settings.js';
import { cellsOf } from '../src/record/cells.js';
import type { SectionNode } from '../src/section/description.js';
import { lineField } from '../src/section/plan.js';
import { encodeText } from '../src/write/document.js';

/** A field, record, section or layout. */
export type Testable = AnyCodec | AnyLayout;

/** A codec as its description alone defines it, whatever its own `encode` and `decode` do. */
export interface Subject {
  readonly layer: Testable['layer'];
  readonly node: FieldNode | SectionNode;
  readonly dialect: Dialect;
  /** A field has none. */
  readonly settings: Settings | undefined;
  readonly encode: (input: unknown) => Either<Issues, string>;
  readonly check: (text: string) => Either<Issues, Omit<Checked<unknown>, 'records'>>;
}

/** The names of the first record's fields over their columns, then empty lines. */
const headingFor = ({ plan, skipLines, separator }: Settings): string[] => {
  const { body } = plan.leaves[0]!.record;
  const titles = cellsOf(body)
    .filter(({ node }) => hasValue(node))
    .reduce(
      (line, { path, from, to }) =>
        line.padEnd(from) + path.replace(/[^A-Za-z0-9]/g, ' ').slice(0, Math.min(to, body.width) - from),
      '',
    );
  const first = separator && titles.includes(separator) ? '' : titles.trimEnd();
  return Array.from({ length: skipLines }, (_, i) => (i === 0 ? first : ''));
};

/** The layout's options, with a heading and a footing if it cannot write without them. */
const optionsOf = (layout: AnyLayout): FileOptions => {
  const settings = settingsFor(layout);
  const { heading, skipLines, footing, skipLastLines, separator } = settings;
  const rule = separator === '-' ? '=' : '-';
  return {
    ...layout.options,
    ...(skipLines > 0 && !heading && { heading: headingFor(settings) }),
    ...(skipLastLines > 0 && !footing && { footing: Array.from({ length: skipLastLines }, () => rule) }),
  };
};

const oneLine = (codec: AnyCodec, field: FieldNode): Pick<Subject, 'encode' | 'check'> => ({
  encode: codec.encode as Subject['encode'],
  check: (text) => {
    const result = codec.decode(text);
    if (isLeft(result)) return left(result.left);
    const context = new Context(PLAIN_DIALECT);
    readField(field, new Columns(text.replace(/[\r\n]+$/, '')), 0, context);
    return right({ value: result.right, warnings: context.findings.map((finding) => issueOf(finding, '')) });
  },
});

export const describedBy = (layer: Subject['layer'], node: Subject['node'], options: FileOptions): Subject => {
  if (layer === 'field') {
    const field = node as FieldNode;
    return { layer, node, dialect: PLAIN_DIALECT, settings: undefined, ...oneLine(fieldCodec(field), field) };
  }
  const section = node as SectionNode;
  const settings = settingsOf(section, { ...options, maxIssues: Infinity });
  const common = { layer, node, dialect: settings.dialect, settings };
  if (layer === 'record') return { ...common, ...oneLine(sectionCodec(section), lineField(section)) };
  return { ...common, encode: (input) => encodeText(settings, input), check: (text) => checkDocument(settings, text) };
};

export const subjectOf = (where: string, codec: Testable): Subject => {
  if (isLayout(codec)) return describedBy('layout', codec.description, optionsOf(codec));
  if (!isCodec(codec)) return refuse(`${where}: give a field, a record, a section or a layout, not ${show(codec)}`);
  return describedBy(codec.layer, codec.description, { maxLineLength: Number.MAX_SAFE_INTEGER });
};
