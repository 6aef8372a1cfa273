import { type Either, isLeft, left, right } from 'fp-ts/lib/Either.js';
import { fieldCodec, isCodec, sectionCodec } from '../src/api/build.js';
import type { AnyCodec } from '../src/api/codec.js';
import { type AnyLayout, isLayout, settingsFor } from '../src/api/layout.js';
import { checkDocument } from '../src/engine/read/document.js';
import { cellsOf } from '../src/engine/record/cells.js';
import { Context, issuesIn } from '../src/engine/record/context.js';
import { readField, writeField } from '../src/engine/record/plan.js';
import { optionsWithoutLayout, settingsOf } from '../src/engine/settings/resolve.js';
import type { Settings } from '../src/engine/settings/settings.js';
import type { Checked, FileOptions, Issues } from '../src/index.js';
import { Columns } from '../src/model/fields/columns.js';
import { type FieldNode, hasValue, holdsBytes } from '../src/model/fields/description.js';
import { type Dialect, PLAIN_DIALECT } from '../src/model/fields/dialect.js';
import { refuse } from '../src/model/issues/definition.js';
import { show } from '../src/model/issues/show.js';
import type { SectionNode } from '../src/model/sections/description.js';
import { lineField } from '../src/model/sections/grammar.js';
import { fileOfText, writtenFile } from './file-text.js';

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
const headingFor = ({ grammar, skipLines, separator }: Settings): string[] => {
  const { body } = grammar.leaves[0]!.record;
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
    ...(settings.skipBytes > 0 && { skipBytes: 0 }),
    ...(skipLines > 0 && !heading && { heading: headingFor(settings) }),
    ...(skipLastLines > 0 && !footing && { footing: Array.from({ length: skipLastLines }, () => rule) }),
  };
};

type Ways = Pick<Subject, 'encode' | 'check'>;

/** A codec with a binary field refuses text, so its columns are tried as they would be in a file of Latin-1. */
const oneRun = (field: FieldNode): Ways => {
  const outcome = <A>(run: (context: Context) => A): Either<Issues, Omit<Checked<A>, 'records'>> => {
    const context = new Context(PLAIN_DIALECT);
    const value = run(context);
    const issues = issuesIn(context);
    return context.errors > 0 ? left(issues as Issues) : right({ value, warnings: issues });
  };
  return {
    encode: (input) => {
      const written = outcome((context) => writeField(field, input, 0, context));
      if (isLeft(written)) return written;
      return written.right.warnings.length > 0 ? left(written.right.warnings as Issues) : right(written.right.value);
    },
    check: (text) => outcome((context) => readField(field, new Columns(text), 0, context)),
  };
};

const oneLine = (codec: AnyCodec, field: FieldNode): Ways =>
  holdsBytes(field)
    ? oneRun(field)
    : {
        encode: codec.encode as Subject['encode'],
        check: (text) => {
          const result = codec.decode(text);
          if (isLeft(result)) return left(result.left);
          const context = new Context(PLAIN_DIALECT);
          readField(field, new Columns(text.replace(/[\r\n]+$/, '')), 0, context);
          return right({ value: result.right, warnings: issuesIn(context) });
        },
      };

export const describedBy = (layer: Subject['layer'], node: Subject['node'], options: FileOptions): Subject => {
  if (layer === 'field') {
    const field = node as FieldNode;
    return { layer, node, dialect: PLAIN_DIALECT, settings: undefined, ...oneLine(fieldCodec(field), field) };
  }
  const section = node as SectionNode;
  const settings = settingsOf(section, { ...options, maxIssues: Infinity });
  const common = { layer, node, dialect: settings.dialect, settings };
  if (layer === 'record') return { ...common, ...oneLine(sectionCodec(section), lineField(section)) };
  return {
    ...common,
    encode: (input) => writtenFile(settings, input),
    check: (text) => checkDocument(settings, fileOfText(settings, text)),
  };
};

export const subjectOf = (where: string, codec: Testable): Subject => {
  if (isLayout(codec)) return describedBy('layout', codec.description, optionsOf(codec));
  if (!isCodec(codec)) return refuse(`${where}: give a field, a record, a section or a layout, not ${show(codec)}`);
  return describedBy(
    codec.layer,
    codec.description,
    codec.layer === 'field' ? {} : optionsWithoutLayout(codec.description as SectionNode),
  );
};
