import { refuse } from '../../issues/definition.js';
import { aBoolean, among, aString, checkOptions, type Declared, demand, described } from '../../issues/options.js';
import { Problem } from '../../issues/problem.js';
import { quote } from '../../issues/show.js';
import { quotedData, words } from '../../issues/words.js';
import { type NumberPicture, parsePicture, swapMarks } from '../../syntax/picture.js';
import { isAscii, isBlank, stripStart } from '../columns.js';
import { type Dialect, PUNCHES } from '../dialect.js';
import { columnsOf, digitColumns, edit, type Stored, unedit } from '../edited.js';
import { scanningEdited } from '../fast/edited.js';
import { asUnits, UNROLLED } from '../fast/expressions.js';
import { punchCodes, scanningStyled, scanningZoned, type Style, writingStyled } from '../fast/printed.js';
import { decimalOfUnits } from '../fast/scan.js';
import { type Code, type Definer, type FieldType, needed, type Scalar } from '../field-type.js';
import { BLANK } from '../fit.js';
import { storedOfInput, typeOfShape, valueOfStored } from '../pictured-value.js';
import { ASCII_PUNCHES, NO_MARKS, punched, SIGNS, unpunched } from '../signs.js';
import type { ExactType } from '../value-type.js';
import { type NationalNode, nationalNode } from './national.js';
import { type TextNode, textNode } from './text.js';

/** Options of `picture`: the clauses that may follow one in COBOL. */
export interface PictureOptions {
  /** `SIGN LEADING` or `SIGN TRAILING` (the default), for a picture with `S`. */
  readonly sign?: 'leading' | 'trailing';
  /** `SEPARATE`: the sign is a `+` or `-` in a column of its own. */
  readonly separate?: boolean;
  /** How a sign shares a digit outside EBCDIC: -1 is `J` for `ibm` (the default), `q` for `ascii` and `Q` for `fujitsu`. */
  readonly overpunch?: 'ibm' | 'ascii' | 'fujitsu';
  /** `JUSTIFIED`: text is padded on the left. */
  readonly justified?: boolean;
  /** `BLANK WHEN ZERO`. */
  readonly blankWhenZero?: boolean;
  /** `DECIMAL-POINT IS COMMA`: in the text, the point and the comma of the picture change places. */
  readonly decimalComma?: boolean;
}

export interface PictureNode extends Scalar, PictureOptions {
  readonly tag: 'picture';
  readonly holds: ExactType;
  readonly format: string;
  readonly picture: NumberPicture;
}

const OPTIONS = {
  sign: described(among('leading', 'trailing'), 'the end at which a picture with S has its sign', 'trailing'),
  separate: described(aBoolean, 'the sign is a + or - in a column of its own', false),
  overpunch: described(among('ibm', 'ascii', 'fujitsu'), 'how a sign shares a digit: -1 is J, q or Q', 'ibm'),
  justified: described(aBoolean, 'text is padded on the left', false),
  blankWhenZero: described(aBoolean, 'zero is all blanks', false),
  decimalComma: described(aBoolean, 'the point of the picture is written as a comma, and its commas as points', false),
} satisfies Declared<PictureOptions>;

export const pictureNode = (format: string, options: PictureOptions): PictureNode | TextNode | NationalNode => {
  demand('picture', 'the format', format, aString);
  const stated = checkOptions('picture', options, OPTIONS);
  const parsed = parsePicture(format);
  const only = (name: keyof PictureOptions, suits: boolean, what: string): void => {
    if (stated[name] && !suits) refuse('picture', `${name} is for ${what}, and ${quote(format)} is not`, name);
  };
  const zoned = 'hasS' in parsed && parsed.hasS;
  only('sign', zoned, 'a picture with S');
  only('separate', zoned, 'a picture with S');
  only('overpunch', zoned, 'a picture with S');
  only('justified', parsed.kind === 'text', 'text');
  only('blankWhenZero', 'symbols' in parsed, 'a number');
  only('decimalComma', 'symbols' in parsed, 'a number');
  if (parsed.kind === 'national') return nationalNode(parsed.length);
  if (!('symbols' in parsed)) return textNode(parsed.length, { align: stated.justified ? 'right' : 'left' });
  const width = parsed.symbols.reduce((sum, symbol) => sum + columnsOf(symbol), stated.separate ? 1 : 0);
  return { tag: 'picture', width, type: picture, holds: typeOfShape(parsed), format, picture: parsed, ...stated };
};

const FUJITSU_PUNCHES = '@ABCDEFGHIPQRSTUVWXY';

/** The signed digits of a compiler for ASCII, if the field has those. */
const ownPunches = ({ overpunch }: PictureNode, { zones }: Dialect): string | undefined =>
  zones ? undefined : overpunch === 'ascii' ? ASCII_PUNCHES : overpunch === 'fujitsu' ? FUJITSU_PUNCHES : undefined;

/** Programs leave blanks for zeros in front of a number, and COBOL reads them as zeros. */
const hasLeadingBlanks = ({ picture: { kind }, sign }: PictureNode, text: string): boolean =>
  kind === 'numeric' && sign !== 'leading' && /^ +[^ +-]/.test(text);

const splitZoned = (node: PictureNode, text: string, dialect: Dialect): Stored | undefined => {
  const { sign, separate } = node;
  const at = sign === 'leading' ? 0 : text.length - 1;
  // Fujitsu's P, Q and R are other digits than IBM's.
  const letters = ownPunches(node, dialect) === FUJITSU_PUNCHES ? FUJITSU_PUNCHES : PUNCHES;
  if (!separate) return unpunched(text, at, dialect.zones ?? letters + ASCII_PUNCHES);
  return text[at] === '+' || text[at] === '-' ? [text[at] === '-', text.slice(0, at) + text.slice(at + 1)] : undefined;
};

const marked = ({ decimalComma }: PictureNode, text: string): string => (decimalComma ? swapMarks(text) : text);

const storedIn = (node: PictureNode, text: string, dialect: Dialect): Stored | undefined => {
  const { picture: shape } = node;
  if (shape.kind === 'numeric')
    return splitZoned(node, hasLeadingBlanks(node, text) ? stripStart(text).padStart(text.length, '0') : text, dialect);
  if (!shape.hasS) return unedit(shape, marked(node, text));
  const signed = splitZoned(node, text, dialect);
  const digits = signed && unedit(shape, marked(node, signed[1]));
  return digits && [signed[0], digits[1]];
};

const read = (node: PictureNode, text: string, dialect: Dialect): unknown => {
  const { picture: shape, format } = node;
  if (node.blankWhenZero && isBlank(text)) return valueOfStored(shape, [false, '0']);
  const stored = storedIn(node, text, dialect);
  if (!stored || !/^[0-9]+$/.test(stored[1])) {
    return isBlank(text)
      ? BLANK
      : new Problem('bad-number', words`${quotedData(text)} does not fit the picture ${format}`, format);
  }
  if (stored[0] && !shape.signed)
    return new Problem(
      'bad-number',
      words`${quotedData(text)} has a minus, but the picture ${format} has no sign`,
      format,
    );
  return valueOfStored(shape, stored);
};

const write = (node: PictureNode, input: unknown, dialect: Dialect): string | Problem => {
  const stored = storedOfInput(node.picture, input);
  if (stored instanceof Problem) return stored;
  const [negative, digits] = stored;
  if (node.blankWhenZero && !/[1-9]/.test(digits)) return ' '.repeat(node.width);
  const text = node.picture.kind === 'edited' ? marked(node, edit(node.picture, stored)) : digits;
  if (!node.picture.hasS) return text;
  const [leading, mark] = [node.sign === 'leading', negative ? '-' : '+'];
  if (node.separate) return leading ? mark + text : text + mark;
  return punched(text, leading ? 0 : text.length - 1, negative, ownPunches(node, dialect) ?? dialect.punches);
};

/** Generated code takes zoned numbers that have no P. */
const styleOf = (node: PictureNode, { dialect }: Code): Style | undefined => {
  const {
    width,
    sign = 'trailing',
    separate,
    picture: { kind, signed, digits, scale },
  } = node;
  if (kind === 'edited' || node.blankWhenZero || scale < 0 || scale > digits || (sign === 'leading' && !separate))
    return undefined;
  const { before, after } = separate ? SIGNS[sign] : { before: NO_MARKS, after: NO_MARKS };
  const punches = signed && !separate ? (ownPunches(node, dialect) ?? punchCodes(dialect)) : '';
  return { width, pad: '0'.charCodeAt(0), signed, before, after, punches, thousands: 0, point: 0, places: 0 };
};

/** The text of so many of the smallest unit, if it is ASCII and reads back as they were. */
const printed = (node: PictureNode, units: number, dialect: Dialect): string | undefined => {
  const value = decimalOfUnits(units, node.picture.scale);
  const text = write(node, node.holds.as === 'number' ? units : value, dialect);
  return typeof text === 'string' && isAscii(text) && String(read(node, text, dialect)) === value ? text : undefined;
};

export const picture: FieldType<PictureNode> & Definer<PictureNode | TextNode | NationalNode> = {
  options: { format: described(aString, 'a COBOL picture, such as S9(5)V99 or ZZ,ZZ9.99-'), ...OPTIONS },
  define: ({ format, ...options }: PictureOptions & { readonly format?: string }) =>
    pictureNode(needed(format, 'a format, such as "S9(5)V99"'), options),
  read,
  write,
  loss: (node, text) =>
    hasLeadingBlanks(node, text)
      ? new Problem('leading-blanks', words`the blanks in front of ${quotedData(text)} are read as zeros`)
      : undefined,
  notes: ({ format, sign, separate, overpunch, blankWhenZero, decimalComma }) => [
    `picture ${format}`,
    (sign || separate) && `${sign ?? 'trailing'}${separate ? ' separate' : ''} sign`,
    overpunch && `${overpunch} overpunch`,
    blankWhenZero && 'blank when zero',
    decimalComma && 'decimal comma',
  ],
  fastRead: (node, code, at) => {
    const { kind, signed, scale, digits, hasS } = node.picture;
    if (kind === 'edited' && !hasS && digits <= UNROLLED && scale >= 0 && scale <= digits)
      return {
        units: scanningEdited(digitColumns(node.picture), (units) => printed(node, units, code.dialect), code, at),
      };
    if (node.overpunch === 'fujitsu') return undefined;
    if (kind === 'numeric' && !node.separate && scale >= 0 && node.width <= UNROLLED)
      return { units: scanningZoned(node.width, signed, node.sign === 'leading', code, at) };
    const style = styleOf(node, code);
    return asUnits(style && scanningStyled(style, node.holds, code, at));
  },
  fastWrite: (node, code, value) => {
    const style = styleOf(node, code);
    return style && writingStyled(style, node.holds, code, value);
  },
};
