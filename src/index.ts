export type { Counting, Sharing } from './api/codec.js';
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
} from './api/codec.js';
export type { InnerShape, LineShape, LineType, PartsShape } from './api/path-types.js';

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
} from './api/fields.js';
export type { BinaryFloatOptions } from './model/fields/types/binary-float.js';
export type { BinaryOptions } from './model/fields/types/binary.js';
export type { BooleanOptions, EnumerationOptions } from './model/fields/types/code.js';
export type { FillerOptions } from './model/fields/types/constant.js';
export type { FieldDefinition } from './model/fields/types/custom.js';
export type { DateOptions, TimeOptions } from './model/fields/types/date.js';
export type { DigitsOptions } from './model/fields/types/digits.js';
export type { FloatOptions } from './model/fields/types/float.js';
export type { DecimalOptions, IntegerOptions } from './model/fields/types/number.js';
export type { PackedOptions } from './model/fields/types/packed.js';
export type { PictureOptions } from './model/fields/types/picture.js';
export type { TextOptions } from './model/fields/types/text.js';

export {
  asDate,
  at,
  imap,
  normalize,
  nullable,
  option,
  refine,
  withDefault,
  withSamples,
  labelled,
} from './api/combinators.js';
export { through } from './api/through.js';
export type { RefineOptions, RuleOptions } from './api/combinators.js';
export { sensitive } from './api/sensitive.js';
export { alsoTaking, refineInput } from './api/input-rules.js';
export type { NullableOptions } from './model/fields/nullable.js';
export type { Position } from './model/syntax/position.js';

export { getField, group, over, record, repeat, setField, when } from './api/records.js';
export type { RepeatOptions } from './model/records/repeat-and-choice.js';
export type { RecordOptions } from './model/records/group.js';
export { getSlice, setSlice } from './engine/record/single-fields.js';

export { lastLine, many, oneOf, optional, sequence, trap } from './api/sections.js';
export type { Trap } from './model/records/description.js';
export {
  allOf,
  anyOf,
  columnsAre,
  lengthIs,
  type LengthRange,
  matches,
  noneOf,
  startsWith,
} from './model/records/trap.js';
export type { ManyOptions } from './model/sections/define.js';

export { controls, count, derive, ensure, fold, lines, ordinal, rule, same, sum } from './api/controls.js';
export type { Control } from './api/control-types.js';

export { layout } from './api/layout.js';
export type { AnyLayout, Layout, Row, RowInput, RowsToWrite } from './api/layout.js';
export type { Chunk, Source } from './engine/framing/source.js';
export type { Checked } from './engine/read/document.js';
export type { FileOptions } from './engine/settings/options.js';

export { draw } from './api/draw.js';
export { IssuesError, orThrow } from './model/issues/draw.js';
export { DefinitionError } from './model/issues/definition.js';
export type { IssueCode } from './model/issues/codes.js';
export type { Issue, Issues } from './model/issues/issue.js';

export { getEq } from './api/eq.js';
export { toIoTs, valueType } from './api/io-ts.js';
export type { EncodingChoice, MultiByteEncoding } from './engine/encodings/encoding.js';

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
} from './api/codec.js';
export type { Keeping, Mapped } from './api/combinators.js';
export type { Passing } from './api/through.js';
export type { Checking, Controlling } from './api/control-types.js';
export type { Computed, ComputedShape, LinesOf, MappedLineShape, ShapeOf, ShapesOf } from './api/path-types.js';
export type { Labelled } from './model/fields/field-type.js';
export { bytes } from './api/fields.js';
export { statesLength, whenLater } from './api/records.js';
