import { refuse } from '../../issues/definition.js';
import {
  among,
  aString,
  checkOptions,
  type Declared,
  defaultsOf,
  demand,
  described,
  expecting,
} from '../../issues/options.js';
import { Problem } from '../../issues/problem.js';
import { joined, quoted } from '../../issues/show.js';
import { exactOfInput, lostMinus, SCALE, valueOfExact } from '../exact-value.js';
import type { Rounding } from '../exact.js';
import { allDigits, asUnits, unitsIn, UNROLLED, valueOfDigits, wordBefore } from '../fast/expressions.js';
import { punchCodes, scanningStyled, standsAt, type Style, writingStyled } from '../fast/printed.js';
import { putInteger } from '../fast/put.js';
import { type PlainSpelling, scanInteger, scanPlain, scanWords } from '../fast/scan.js';
import type { Code, Definer, FieldType, Scalar, Stated } from '../field-type.js';
import { type Align, anAlign, aPad, aWidth, paddingNote } from '../fit.js';
import { checkPad } from '../number-padding.js';
import {
  checkSpelling,
  magnitudeOf,
  type Point,
  readSpelled,
  type Spelling,
  type Thousands,
  writeSpelled,
} from '../number-spelling.js';
import {
  ASCII_PUNCHES,
  formOf,
  showsMinus,
  type Sign,
  SIGN,
  type SignCodes,
  signColumns,
  SIGNS,
  splitCode,
} from '../signs.js';
import type { ExactType } from '../value-type.js';

/** Options of `integer` and `bigint`. */
export interface IntegerOptions {
  /** Default `right`. */
  readonly align?: Align;
  /** Default `0`, or a space when aligned left or with `thousands`, `currency` or parentheses. `*` is check protection. */
  readonly pad?: string;
  /** Default `minus`. Of a list, the first form is written and all are read. */
  readonly sign?: Sign | readonly [Sign, ...Sign[]] | SignCodes;
  /** Written between groups of three digits. A number is also read without it, but not with it out of place. */
  readonly thousands?: Thousands;
  /** Such as `$` or `EUR`, written against the first digit. It is read there, at the left edge, or absent. */
  readonly currency?: string;
}

/** Options of `decimal`. */
export interface DecimalOptions extends IntegerOptions {
  /** The number of decimal places. */
  readonly scale: number;
  /** Default `implied`: the file holds no point. Of a list, the first is written and all are read. */
  readonly point?: Point | readonly [Point, ...Point[]];
  /** Lossy: rounds a value with too many places. `halfUp` rounds away from zero, `down` towards it. */
  readonly round?: Rounding;
  /** A number with a written `.` keeps any places beyond `scale`, and may have an exponent. It cannot be summed. */
  readonly extraPlaces?: boolean;
}

export interface NumberNode extends Scalar, Spelling, Stated<Partial<DecimalOptions>> {
  readonly tag: 'integer' | 'bigint' | 'decimal';
  readonly holds: ExactType;
  readonly round?: Rounding;
}

const aCurrency = expecting(
  'a sign or code such as "$" or "EUR"',
  (value) => typeof value === 'string' && /^[\p{L}\p{Sc}]+\.? ?$/u.test(value),
  aString.form,
);

export const INTEGER_OPTIONS = {
  align: described(anAlign, 'where a short value stands', 'right'),
  pad: described(aPad, 'the character that fills the field'),
  sign: SIGN,
  thousands: described(among(',', '.', "'", ' '), 'the mark between groups of three digits'),
  currency: described(aCurrency, 'written against the first digit, such as $ or EUR'),
} satisfies Declared<IntegerOptions>;

const HELD_AS = { integer: 'number', bigint: 'BigInt', decimal: 'string' } as const;

export const numberNode = (type: NumberType, width: number, options: Partial<DecimalOptions>): NumberNode => {
  const { tag } = type;
  demand(tag, 'the width', width, aWidth);
  const stated = checkOptions<object>(tag, options, type.options) as typeof options;
  if (tag === 'decimal') demand(tag, 'scale, the number of decimal places,', stated.scale, SCALE);
  const {
    align,
    sign,
    scale = 0,
    point: marks = 'implied',
    round,
    thousands,
    currency = '',
  } = { ...defaultsOf(INTEGER_OPTIONS), ...stated };
  const signs: Spelling['signs'] = typeof sign === 'string' ? [sign] : 'positive' in sign ? [{ ...sign }] : [...sign];
  const points: readonly [Point, ...Point[]] = typeof marks === 'string' ? [marks] : [...marks];
  const [point] = points;
  const printed = thousands || currency || signs[0] === 'parentheses';
  const { pad = align === 'left' || printed ? ' ' : '0' } = stated;
  const spelling = { width, align, pad, signs, scale, point, points, thousands, currency };
  checkPad(tag, align, pad);
  checkSpelling(tag, spelling);
  const fraction = point === 'implied' || scale === 0 ? 1 : scale + (signs[0] === 'leadingOverpunch' ? 2 : 1);
  const least = fraction + signColumns(signs[0]) + currency.length;
  if (width < least) refuse(tag, `with its sign and point, even zero needs ${least} columns, not ${width}`);
  // A number may be read with no point where one is written.
  const digits = points.every((mark) => mark === 'implied') ? Math.max(width, scale) : width + scale;
  const holds = { is: 'exact', as: HELD_AS[tag], digits, scale } as const;
  return { tag, type, holds, ...spelling, ...(round && { round }), stated };
};

/** Right-aligned, with a sign only when negative: the form that generated code handles itself. */
export const isPlain = ({ align, signs, scale, width, point, thousands, currency }: NumberNode): boolean =>
  !thousands &&
  !currency &&
  align === 'right' &&
  (signs[0] === 'minus' || signs[0] === 'none') &&
  scale <= 15 &&
  width > scale + (point === 'implied' ? 0 : 1);

const styleOf = (node: NumberNode, { dialect }: Code): Style | undefined => {
  const {
    width,
    signs: [sign],
    currency,
    scale,
    point,
  } = node;
  if (node.align === 'left' || sign === 'leadingOverpunch' || typeof sign !== 'string') return undefined;
  const { before, after } = SIGNS[sign];
  const places = point === 'implied' ? 0 : scale;
  return {
    width,
    pad: node.pad.charCodeAt(0),
    signed: sign !== 'none',
    before: [before[0] + currency, before[1] + currency],
    after,
    mayEndInDigit: after[0].startsWith(' '),
    punches: sign === 'overpunch' ? punchCodes(dialect) : sign === 'asciiOverpunch' ? ASCII_PUNCHES : '',
    thousands: node.thousands?.charCodeAt(0) ?? 0,
    point: places > 0 ? point.charCodeAt(0) : 0,
    places,
  };
};

const scanningUnits = (node: NumberNode, code: Code, at: string): string | undefined => {
  const { holds, width, scale, signs, pad, align, points } = node;
  const [codes] = signs;
  if (typeof codes !== 'string') {
    const inner = magnitudeOf(node, codes);
    const [codeAt, sizeAt] =
      codes.at === 'leading' ? [at, `${at}+${width - inner.width}`] : [`${at}+${inner.width}`, at];
    const size = scanningUnits(inner, code, sizeAt);
    const is = (text: string): string => `${code.constant(standsAt)}(b, ${codeAt}, ${code.constant(text)})`;
    // A minus zero is left to `read`, which may warn of it.
    return size && `${is(codes.positive)} ? (${size}) : ${is(codes.negative)} && -(${size}) || NaN`;
  }
  const signed = signs[0] === 'minus';
  const hasNoMarks = !node.thousands && !node.currency && (signed || signs[0] === 'none') && scale <= 15;
  if (!hasNoMarks || (pad !== ' ' && (pad !== '0' || align === 'left'))) {
    const style = styleOf(node, code);
    return style && scanningStyled(style, holds, code, at);
  }
  const isWhole = scale === 0 || (points.length === 1 && points[0] === 'implied');
  if (!isWhole || align === 'left' || width <= scale) {
    const room = width - (scale > 0 && node.point !== 'implied' ? 1 : 0);
    const limitOf = (digits: number): number => (digits < scale ? 0 : 10 ** Math.min(15, digits));
    const point = isWhole ? -1 : points.find((mark) => mark !== 'implied')!.charCodeAt(0);
    const spelling: PlainSpelling = {
      signed,
      left: align === 'left',
      point,
      scale,
      implied: points.includes('implied') ? scale : 0,
      limits: [limitOf(room), limitOf(room - 1)],
    };
    return `${code.constant(scanPlain)}(b, ${at}, ${at}+${width}, ${code.constant(spelling)})`;
  }
  const scan = `${code.constant(scanInteger)}(b, ${at}, ${at}+${width}, ${signed})`;
  if (width === 1) return `(t = b[${at}] ^ 48) < 10 ? t : NaN`;
  if (pad === '0' && width <= UNROLLED)
    return `${allDigits(code, at, 0, width)} ? ${valueOfDigits(at, 0, width)} : ${scan}`;
  if (width > 8) return scan;
  const words = `${wordBefore(at, width - 4)}, ${wordBefore(at, width)}`;
  // A minus zero gives 1, and deserves a warning.
  const isWrong = signed ? 't < 0 || t === 1' : '(t & 1) === 1';
  return `(t = ${code.constant(scanWords)}(${words}), ${isWrong} ? ${scan} : (t >> 1 ^ -(t & 1)) + (t & 1))`;
};

/** The arguments that `putInteger` takes, and `putPointed` starts with. */
export const plainArguments = ({ holds, width, pad, signs }: NumberNode, code: Code, value: string): string =>
  `b, p, ${width}, ${unitsIn(holds, code, value)}, ${pad.charCodeAt(0)}, ${signs[0] === 'minus'}`;

const fastWrite = (node: NumberNode, code: Code, value: string): string | undefined => {
  if (isPlain(node)) return `${code.constant(putInteger)}(${plainArguments(node, code, value)})`;
  const style = styleOf(node, code);
  return style && writingStyled(style, node.holds, code, value);
};

export type NumberType = FieldType<NumberNode> & Definer<NumberNode> & Pick<NumberNode, 'tag'>;

export const integer: NumberType = {
  tag: 'integer',
  options: INTEGER_OPTIONS,
  define: (options, { width }) => integerNode(width(), options),
  restyled: ({ type, width, stated }, { align, pad, sign }: IntegerOptions) =>
    numberNode(type as NumberType, width, {
      align,
      pad: stated.thousands && pad === '0' ? undefined : pad,
      sign,
      ...stated,
    }),
  read: (node, text, { punches }) => {
    const value = readSpelled(node, text, punches, node.tag !== 'decimal');
    return value instanceof Problem ? value : valueOfExact(node.holds, value);
  },
  write: (node, input, dialect) => {
    const value = exactOfInput(node.holds, input, node.round, node.signs[0] !== 'none');
    return value instanceof Problem ? value : writeSpelled(node, value, dialect);
  },
  loss: ({ scale, signs: [sign] }, text, value, { punches }) =>
    scale === 0 &&
    Number(value) === 0 &&
    (typeof sign === 'string' ? showsMinus(text, punches) : splitCode(sign, text)[0] === sign.negative)
      ? lostMinus(text)
      : undefined,
  readsMore: ({ points, signs, thousands, currency }) =>
    points.some((point) => point !== 'implied') ||
    signs.length > 1 ||
    signColumns(signs[0]) > 0 ||
    !!thousands ||
    !!currency,
  notes: (node) => [
    node.thousands && `thousands marked by ${quoted(node.thousands)}`,
    node.currency !== '' && `currency ${quoted(node.currency)}`,
    paddingNote(node),
    joined(
      node.signs.map((sign) => formOf(sign).note),
      'or',
    ),
    node.round && `rounded ${node.round}`,
  ],
  fastRead: (node, code, at) => asUnits(scanningUnits(node, code, at)),
  fastWrite,
};

export const bigint: NumberType = {
  ...integer,
  tag: 'bigint',
  define: (options, { width }) => bigintNode(width(), options),
};

export const integerNode = (width: number, options: IntegerOptions): NumberNode => numberNode(integer, width, options);
export const bigintNode = (width: number, options: IntegerOptions): NumberNode => numberNode(bigint, width, options);
