export type { Counting, Sharing } from './codec/codec.js';
export type {
  AnyCodec,
  AnyField,
  AnySection,
  Layer,
  TextCodec,
  Codec,
  Field,
  InputOf,
  RecordCodec,
  Section,
  TypeOf,
} from './codec/codec.js';
export type { InnerShape, LineShape, LineType, PartsShape } from './codec/path-types.js';

export {
  bigint,
  binary,
  binaryFloat,
  boolean,
  date,
  decimal,
  digits,
  enumeration,
  field,
  filler,
  float,
  fromParser,
  integer,
  literal,
  packed,
  picture,
  printf,
  rest,
  text,
  time,
} from './codec/fields.js';
export type { BinaryFloatOptions } from './field/types/binary-float.js';
export type { BinaryOptions } from './field/types/binary.js';
export type { BooleanOptions, EnumerationOptions } from './field/types/code.js';
export type { FillerOptions } from './field/types/constant.js';
export type { FieldDefinition } from './field/types/custom.js';
export type { DateOptions, TimeOptions } from './field/types/date.js';
export type { DigitsOptions } from './field/types/digits.js';
export type { FloatOptions } from './field/types/float.js';
export type { DecimalOptions, IntegerOptions } from './field/types/number.js';
export type { PackedOptions } from './field/types/packed.js';
export type { PictureOptions } from './field/types/picture.js';
export type { TextOptions } from './field/types/text.js';

export {
  asDate,
  at,
  imap,
  normalize,
  nullable,
  option,
  refine,
  through,
  withDefault,
  withSamples,
} from './codec/combinators.js';
export type { RefineOptions, RuleOptions } from './codec/combinators.js';
export { sensitive } from './codec/sensitive.js';
export { alsoTaking, refineInput } from './codec/input-rules.js';
export type { NullableOptions } from './field/nullable.js';
export type { Position } from './syntax/position.js';

export { getField, group, over, record, repeat, setField, when } from './codec/records.js';
export type { RepeatOptions } from './record/repeat-and-choice.js';
export type { RecordOptions } from './record/group.js';
export { getSlice, setSlice } from './record/raw.js';

export { lastLine, many, oneOf, optional, sequence, trap } from './codec/sections.js';
export type { Trap } from './record/description.js';
export { columnsAre, lengthIs, type LengthRange, matches, startsWith } from './record/trap.js';
export type { ManyOptions } from './section/define.js';

export { controls, count, derive, ensure, fold, lines, ordinal, rule, same, sum } from './codec/controls.js';
export type { Control } from './codec/controls.js';

export { layout } from './codec/layout.js';
export type { AnyLayout, Layout, Row, RowInput, RowsToWrite } from './codec/layout.js';
export type { Chunk, Source } from './io/source.js';
export type { Checked } from './read/document.js';
export type { FileOptions } from './read/options.js';

export { draw } from './codec/draw.js';
export { IssuesError, orThrow } from './issue/or-throw.js';
export { DefinitionError } from './issue/definition.js';
export type { Issue, Issues } from './issue/issue.js';

export { getEq } from './codec/eq.js';
export { toIoTs, valueType } from './codec/io-ts.js';
export type { EncodingChoice, MultiByteEncoding } from './io/encoding.js';

// Inferred types are made of these, so declaration files must be able to name them.
export type {
  Decodes,
  Encodes,
  FlatUnionInputOf,
  FlatUnionOf,
  ObjectInputOf,
  ObjectOf,
  Plain,
  UnionInputOf,
  UnionOf,
  WithOptionals,
} from './codec/codec.js';
export type { Keeping, Mapped, Passing } from './codec/combinators.js';
export type { Checking, Controlling } from './codec/controls.js';
export type { Computed, ComputedShape, LinesOf, MappedLineShape, ShapeOf, ShapesOf } from './codec/path-types.js';
