import type { Either } from 'fp-ts/lib/Either.js';
import { left, right } from '../model/issues/either.js';
import { decodeDocument } from '../engine/read/document.js';
import { readCarefully } from '../engine/read/read-line.js';
import { Context, issuesIn } from '../engine/record/context.js';
import { readField, writeField } from '../engine/record/plan.js';
import { total } from '../engine/record/single-fields.js';
import { Line } from '../engine/sections/line.js';
import { Walker } from '../engine/sections/walker.js';
import { optionsWithoutLayout, settingsOf } from '../engine/settings/resolve.js';
import type { Settings } from '../engine/settings/settings.js';
import { encodeBytes, encodeText } from '../engine/write/document.js';
import { trapMisread } from '../engine/write/misreads.js';
import { noTextForm } from '../model/fields/bytes.js';
import { Columns } from '../model/fields/columns.js';
import { type Combinator, type FieldNode, hasTail, holdsBytes, type Named } from '../model/fields/description.js';
import { PLAIN_DIALECT } from '../model/fields/dialect.js';
import { characterProblem } from '../model/fields/scalar.js';
import { sensitiveIn } from '../model/fields/sensitive.js';
import { checkName, isObject, refuse } from '../model/issues/definition.js';
import { asError, isError, type Issue, type Issues } from '../model/issues/issue.js';
import { anObject, demand } from '../model/issues/options.js';
import { errorOf, Problem, wrongType } from '../model/issues/problem.js';
import { plural, quote, show } from '../model/issues/show.js';
import { recordOf, type SectionNode } from '../model/sections/description.js';
import { lineField } from '../model/sections/grammar.js';
import type { AnyCodec, Codec, Decodes, Field, Layer, TextCodec, TypeOf } from './codec.js';
import { standardFace } from './standard-schema.js';

/** Has the type that the public signature around it promises. */
type Built<L extends Layer> = Codec<L, never, unknown, never>;

const resultOf = <A>(issues: readonly Issue[], value: A): Either<Issues, A> =>
  issues.some(isError) ? left(issues.filter(isError) as Issues) : right(value);

const notText = (use: string): Either<Issues, never> =>
  left([errorOf(noTextForm('the codec has a packed or binary field', `put it in a layout, and ${use}`))]);

const decodeField = (node: FieldNode, text: unknown): Either<Issues, unknown> => {
  if (holdsBytes(node)) return notText('decode bytes');
  if (typeof text !== 'string') return left([errorOf(wrongType('a string', text))]);
  const context = new Context(PLAIN_DIALECT);
  const columns = new Columns(text);
  const value = readField(node, columns, 0, context);
  const width = node.width + context.extra;
  const problem =
    !hasTail(node) && !context.lost && columns.endOfData(Infinity) > width
      ? new Problem('long-line', `the text has ${plural(columns.length, 'column')} but the field has ${width}`)
      : characterProblem(text, PLAIN_DIALECT);
  return problem ? left([errorOf(problem)]) : resultOf(issuesIn(context), value);
};

/** The columns of a field, even if they are no text. */
export const writeAlone = (node: FieldNode, value: unknown): Either<Issues, string> => {
  const context = new Context(PLAIN_DIALECT);
  const text = writeField(node, value, 0, context);
  return resultOf(issuesIn(context).map(asError), text);
};

/** Freezes a codec of any layer, and makes it a Standard Schema. */
export const sealed = <C extends Decodes<unknown>>(codec: C): C & Pick<TextCodec<TypeOf<C>>, '~standard'> =>
  Object.freeze({ ...codec, '~standard': standardFace(codec.decode as TextCodec<TypeOf<C>>['decode']) });

const encodeField = (node: FieldNode, value: unknown): Either<Issues, string> =>
  holdsBytes(node) ? notText('use encodeBytes') : writeAlone(node, value);

/** What wraps a sensitive field quotes it too, and the branches of a choice quote each other's columns. */
const inheriting = (node: FieldNode): FieldNode => {
  const sensitive =
    'inner' in node
      ? node.inner.sensitive
      : 'item' in node
        ? node.item.sensitive
        : node.tag === 'choice' && sensitiveIn(node);
  return sensitive ? { ...node, sensitive } : node;
};

export const fieldCodec = (bare: FieldNode): Built<'field'> => {
  const node = inheriting(bare);
  return sealed({
    layer: 'field' as const,
    description: node,
    width: node.width,
    decode: (text: string) => total(() => decodeField(node, text)) as Either<Issues, never>,
    encode: (value: unknown) => total(() => encodeField(node, value)),
  });
};

const ONE_LINE = new Problem('bad-character', 'a record is one line; decode several with many, or with a layout');

const decodeRecord = (settings: Settings, text: unknown): Either<Issues, unknown> => {
  if (settings.notText) return notText('decode bytes');
  if (typeof text !== 'string') return left([errorOf(wrongType('a string', text))]);
  const bare = text.replace(/\r?\n$|\r$/, '');
  if (/[\r\n]/.test(bare)) return left([errorOf(ONE_LINE)]);
  const line = Line.of(bare, settings);
  const reading = readCarefully(line, settings.grammar.leaves[0], settings);
  const problem = reading.failed ? undefined : untrapped(settings, line);
  const { dialect, masking } = settings;
  const issues = problem ? [errorOf(problem, { line: 1 }, dialect)] : issuesIn({ ...reading, dialect }, '', 1);
  return resultOf(masking ? issues.map(masking.marked) : issues, reading.value);
};

const untrapped = ({ grammar, dialect }: Settings, line: Line): Problem | undefined => {
  if (!grammar.leaves[0]!.record.trap) return undefined;
  const walker = new Walker(grammar, { keep: false, waived: dialect.waived, report: () => undefined });
  return trapMisread(line, walker.state.transitions[0]!, walker, true);
};

const encodeRecord = (settings: Settings, field: FieldNode, value: unknown): Either<Issues, string> => {
  const result = encodeField(field, value);
  if (result._tag === 'Left') return result;
  const problem = untrapped(settings, Line.of(result.right, settings));
  return problem ? left([errorOf(problem)]) : result;
};

export const sectionCodec = <L extends 'record' | 'section'>(node: SectionNode): Built<L> => {
  let made: Settings | undefined;
  const settings = (): Settings => (made ??= settingsOf(node, optionsWithoutLayout(node)));
  const field = recordOf(node) && lineField(node);
  return sealed({
    layer: field ? 'record' : 'section',
    description: node,
    width: field?.width,
    decode: (text: string) => total(() => (field ? decodeRecord : decodeDocument)(settings(), text)),
    encode: (value: unknown) =>
      total(() => (field ? encodeRecord(settings(), field, value) : encodeText(settings(), value))),
  }) as unknown as Built<L>;
};

/** Writes and reads a section by itself: as text, or as bytes if it has no text form. */
export const waysOf = (
  node: SectionNode,
): { encode(value: unknown): Either<Issues, unknown>; decode(written: unknown): Either<Issues, unknown> } => {
  const options = optionsWithoutLayout(node);
  if (!options.framing) return sectionCodec(node);
  const settings = settingsOf(node, options);
  return { encode: (value) => encodeBytes(settings, value), decode: (bytes) => decodeDocument(settings, bytes) };
};

export const isCodec = (value: unknown): value is AnyCodec =>
  isObject(value) && isObject(value.description) && ['field', 'record', 'section'].includes(value.layer as string);

const found = (value: unknown): string =>
  isCodec(value)
    ? `a ${value.layer}`
    : typeof value === 'function'
      ? 'a function; call it, or apply it to a codec with pipe'
      : isObject(value) && value.layer === 'layout'
        ? 'a layout'
        : show(value);

export const fieldOf = (where: string, codec: unknown): FieldNode =>
  isCodec(codec) && codec.layer === 'field'
    ? (codec as Field<unknown>).description
    : refuse(`${where} must be a field, such as text(10) or group({ ... }), not ${found(codec)}`);

export const sectionOf = (where: string, codec: unknown): SectionNode =>
  isCodec(codec) && codec.layer !== 'field'
    ? (codec.description as SectionNode)
    : refuse(`${where} must be a record or a section, not ${found(codec)}`);

/** The entries of an object of codecs, with their names checked. */
export const namedNodes = <N>(
  where: string,
  parts: object,
  nodeOf: (where: string, codec: unknown) => N,
): Named<N>[] => {
  demand(where, 'the argument', parts, anObject);
  // In an object literal, `__proto__: codec` sets the prototype and adds no key.
  if (isCodec(Object.getPrototypeOf(parts))) checkName(where, '__proto__');
  if (isCodec(parts)) refuse(where, `give an object of named parts, not ${found(parts)}`);
  return Object.entries(parts).map(([name, codec]) => {
    checkName(where, name);
    return { name, node: nodeOf(`${where}: ${quote(name)}`, codec) };
  });
};

/** Adds a combinator to a codec of any layer. */
export const withCombinator = <L extends Layer>(
  where: string,
  codec: Codec<L, unknown, never, unknown>,
  combinator: Combinator,
): Built<L> => {
  if (isCodec(codec) && codec.layer === 'field') {
    const inner = codec.description as FieldNode;
    return fieldCodec({ ...combinator, inner, width: inner.width }) as Built<L>;
  }
  return sectionCodec({ ...combinator, inner: sectionOf(`${where}: the codec`, codec) }) as Built<L>;
};
