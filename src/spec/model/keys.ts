// The keys of format version 1. A test keeps docs/layout.schema.json in step with them.
import { ENCODING_NAMES } from '../../io/encoding.js';
import { isSlip } from '../../io/line-ending.js';
import { among, anything, codes, flag, limit, list, mapping, orMapping, scalar } from './values.js';
import { some, source, text, textOrList, whole } from './values.js';

export const VERSION = 1;

const width = whole(1);
const align = among('left', 'right');
const round = among('halfUp', 'halfEven', 'down');
const sign = some(among('minus', 'none', 'leading', 'trailing', 'overpunch'));
const upper = among('upper');

const TEXT_STYLE = {
  align,
  pad: text,
  trim: among('padding', 'both', 'none'),
  overflow: among('error', 'truncate'),
  case: upper,
  ascii: among('fold'),
};

/** What a group, a record or the whole layout can set for the fields inside it. */
export const FIELD_DEFAULTS = { ...TEXT_STYLE, sign };
export const RECORD_OPTIONS = { ...FIELD_DEFAULTS, width, gaps: flag, unknownKeys: among('error', 'ignore') };

const INTEGER = { align, pad: text, sign };

/** The options of each built-in type. */
export const FIELD_TYPES = {
  text: { ...TEXT_STYLE, pattern: source },
  digits: { pad: among('0') },
  integer: INTEGER,
  bigint: INTEGER,
  decimal: { ...INTEGER, scale: whole(0), point: among('implied', '.', ','), round },
  float: { align, pad: text, sign: among('minus', 'leading'), scale: whole(0), round, exponent: among('e', 'E') },
  date: { format: text, firstYear: whole(1), case: upper },
  time: { format: text },
  boolean: { true: text, false: text, align },
  enum: { values: codes, align },
  literal: { value: text },
  filler: { pad: text },
  rest: {},
  printf: { format: text },
};

export type TypeName = keyof typeof FIELD_TYPES;
export const isBuiltIn = (name: string): name is TypeName => Object.hasOwn(FIELD_TYPES, name);

export const GROUP = { ...RECORD_OPTIONS, fields: list };
export const CHOICE = { oneOf: list };
export const USE = { use: source };

/** What every field and named type takes. */
export const FIELD = {
  type: source,
  width,
  columns: scalar('a column or a range such as 7-18', (written) => written),
  offset: whole(0),
  slice: scalar('a slice such as 6:18', (written) => written),
  repeat: whole(1),
};

/** What every field but a literal or filler takes. */
export const VALUED = { nullable: flag, missing: some(text), default: anything };

export const RECORD = { ...RECORD_OPTIONS, fields: list, trap: source, lastLine: flag };

export const SECTION = {
  name: source,
  record: source,
  sections: list,
  oneOf: list,
  many: flag,
  min: whole(0),
  max: limit,
  optional: flag,
  default: anything,
  trap: source,
  lastLine: flag,
  controls: mapping,
};

const CHECKED = { check: flag, code: text, severity: among('error', 'warning'), message: text };
const GATHERED = { ...CHECKED, where: source, by: text };
const modulo = scalar('a whole number of at least 2', (written) => {
  const number = /^\d{1,1000}$/.test(written) ? BigInt(written) : 0n;
  return number < 2n ? undefined : number > Number.MAX_SAFE_INTEGER ? number : Number(number);
});

/** The options of each kind of control, the first of which names the kind and holds its paths. */
export const CONTROLS = {
  count: { count: some(text), ...GATHERED },
  lines: { lines: some(text), ...GATHERED },
  sum: { sum: some(text), ...GATHERED, modulo },
  same: { same: text, ...CHECKED },
  ordinal: { ordinal: text, ...GATHERED, start: whole(0), allLines: flag },
};

export const BLOCKING = { factor: whole(1), filler: text };

/** Code points in hexadecimal serve where control characters cannot be written, as in XML. */
const table = scalar('256 characters, or 256 hexadecimal code points between blanks', (written) => {
  if (written.length === 256) return written;
  const points = written.trim().split(/\s+/);
  const valid = points.length === 256 && points.every((point) => /^[\da-f]{1,4}$/i.test(point));
  return valid ? String.fromCharCode(...points.map((point) => parseInt(point, 16))) : undefined;
});

export const CODE_PAGE = { name: text, table };

const lineEnding = scalar(
  '"lf", "crlf", "cr" or the separator itself',
  (written) => (isSlip(written) ? undefined : written),
  (written) => (/^none$/i.test(written) ? '; for no separators, set framing to "fixed"' : ''),
);

export const FILE_OPTIONS = {
  encoding: orMapping(among(...ENCODING_NAMES)),
  unit: among('char', 'byte'),
  framing: among('lines', 'fixed', 'auto'),
  lineEnding,
  finalLineEnding: flag,
  shortLines: among('pad', 'error'),
  longLines: among('error', 'ignore'),
  nul: among('keep', 'blank'),
  skipLines: whole(0),
  heading: textOrList,
  skip: source,
  blocking: mapping,
  recordLength: whole(1),
  maxLineLength: whole(1),
  maxIssues: limit,
  ignore: some(text),
  standard: flag,
  compile: flag,
};

/** What only a file of one kind of record takes at the top. */
export const FLAT = { fields: list, trap: source, min: SECTION.min, max: SECTION.max };

export const LAYOUT = {
  $schema: text,
  version: whole(1),
  types: mapping,
  records: mapping,
  sections: list,
  controls: mapping,
  ...FLAT,
  ...FILE_OPTIONS,
  ...RECORD_OPTIONS,
};
