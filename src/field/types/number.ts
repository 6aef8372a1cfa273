import { refuse } from '../../issue/definition.js';
import { among, checkOptions, type Declared, defaultsOf, demand, described } from '../../issue/options.js';
import { Problem } from '../../issue/problem.js';
import { joined, plural, quoted } from '../../issue/show.js';
import { exactOfInput, lostMinus, ROUND, SCALE, valueOfExact } from '../exact-value.js';
import type { Rounding } from '../exact.js';
import { allDigits, unitsIn, UNROLLED, valueOfDigits } from '../fast/expressions.js';
import { putInteger, putPointed } from '../fast/put.js';
import { scanDecimal, scanInteger } from '../fast/scan.js';
import { type Code, type Definer, type FieldType, needed, type Scalar, type Stated } from '../field-type.js';
import { type Align, anAlign, aPad, aWidth, paddingNote } from '../fit.js';
import { checkPad } from '../number-padding.js';
import { readSpelled, showsMinus, type Sign, SIGN, SIGNS, type Spelling, writeSpelled } from '../number-spelling.js';
import type { ExactType } from '../value-type.js';

/** Options of `integer` and `bigint`. */
export interface IntegerOptions {
  /** Default `right`. */
  readonly align?: Align;
  /** Default `0`, or a space when aligned left. */
  readonly pad?: string;
  /** Default `minus`. Of a list, the first form is written and all are read. */
  readonly sign?: Sign | readonly [Sign, ...Sign[]];
}

/** Options of `decimal`. */
export interface DecimalOptions extends IntegerOptions {
  /** The number of decimal places. */
  readonly scale: number;
  /** Default `implied`: the file holds no point. */
  readonly point?: 'implied' | '.' | ',';
  /** Lossy: rounds a value with too many places. `halfUp` rounds away from zero, `down` towards it. */
  readonly round?: Rounding;
}

export interface NumberNode extends Scalar, Spelling, Stated<Partial<DecimalOptions>> {
  readonly tag: 'integer' | 'bigint' | 'decimal';
  readonly holds: ExactType;
  readonly round?: Rounding;
}

const INTEGER_OPTIONS = {
  align: described(anAlign, 'where a short value stands', 'right'),
  pad: described(aPad, 'the character that fills the field'),
  sign: SIGN,
} satisfies Declared<IntegerOptions>;

const DECIMAL_OPTIONS = {
  ...INTEGER_OPTIONS,
  scale: SCALE,
  point: described(among('implied', '.', ','), 'the decimal point in the file; implied is none', 'implied'),
  round: ROUND,
} satisfies Declared<DecimalOptions>;

const DEFAULTS = defaultsOf(DECIMAL_OPTIONS);

const HELD_AS = { integer: 'number', bigint: 'BigInt', decimal: 'string' } as const;

export const numberNode = (tag: NumberNode['tag'], width: number, options: Partial<DecimalOptions>): NumberNode => {
  demand(tag, 'the width', width, aWidth);
  const type = { integer, bigint, decimal }[tag];
  const stated = checkOptions<object>(tag, options, type.options) as typeof options;
  if (tag === 'decimal') demand(tag, 'scale, the number of decimal places,', stated.scale, SCALE);
  const { align, pad = align === 'left' ? ' ' : '0', sign, scale = 0, point, round } = { ...DEFAULTS, ...stated };
  checkPad(tag, align, pad);
  const signs: Spelling['signs'] = typeof sign === 'string' ? [sign] : [...sign];
  const least = (point === 'implied' || scale === 0 ? 1 : scale + 1) + SIGNS[signs[0]].columns;
  if (width < least) refuse(tag, `with its sign and point, even zero needs ${least} columns, not ${width}`);
  // A number may be read with no point where one is written.
  const digits = point === 'implied' ? Math.max(width, scale) : width + scale;
  const holds = { is: 'exact', as: HELD_AS[tag], digits, scale } as const;
  return { tag, width, type, holds, align, pad, signs, scale, point, ...(round && { round }), stated };
};

/** Right-aligned, with a sign only when negative: the form that generated code handles itself. */
const isPlain = ({ align, signs, scale, width, point }: NumberNode): boolean =>
  align === 'right' &&
  (signs[0] === 'minus' || signs[0] === 'none') &&
  scale <= 15 &&
  width > scale + (point === 'implied' ? 0 : 1);

const fastRead = (node: NumberNode, code: Code, at: string): string | undefined => {
  if (!isPlain(node)) return undefined;
  const { holds, width, scale, point, signs, pad } = node;
  const signed = signs[0] === 'minus';
  if (scale === 0) {
    const scan = `${code.constant(scanInteger)}(b, ${at}, ${at}+${width}, ${signed})`;
    const filled = pad === '0' && width <= UNROLLED;
    const value = code.declare(
      filled ? `${allDigits(code, at, 0, width)} ? ${valueOfDigits(at, 0, width)} : ${scan}` : scan,
    );
    return `${value} === ${value} ? ${{ number: '', BigInt: 'BigInt', string: 'String' }[holds.as]}(${value}) : undefined`;
  }
  const whole = width - scale - (point === 'implied' ? 0 : 1);
  const scan = `${code.constant(scanDecimal)}(s, b, ${at}, ${at}+${whole}, ${at}+${width - scale}, ${at}+${width}, ${signed})`;
  return point === 'implied' ? scan : `b[${at}+${whole}] === ${point.charCodeAt(0)} ? ${scan} : undefined`;
};

const fastWrite = (node: NumberNode, code: Code, value: string): string | undefined => {
  if (!isPlain(node)) return undefined;
  const { holds, width, pad, signs, scale, point } = node;
  const common = `b, p, ${width}, ${unitsIn(holds, code, value)}, ${pad.charCodeAt(0)}, ${signs[0] === 'minus'}`;
  return point === 'implied' || scale === 0
    ? `${code.constant(putInteger)}(${common})`
    : `${code.constant(putPointed)}(${common}, ${scale}, ${point.charCodeAt(0)})`;
};

const placesNote = ({ scale, point }: NumberNode): string =>
  point === 'implied' ? plural(scale, 'implied place') : `${plural(scale, 'place')} after ${quoted(point)}`;

type NumberType = FieldType<NumberNode> & Definer<NumberNode>;

export const integer: NumberType = {
  options: INTEGER_OPTIONS,
  define: (options, { width }) => numberNode('integer', width(), options),
  restyled: ({ tag, width, stated }, { align, pad, sign }: IntegerOptions) =>
    numberNode(tag, width, { align, pad, sign, ...stated }),
  read: (node, text, { punches }) => {
    const value = readSpelled(node, text, punches, node.tag !== 'decimal');
    return value instanceof Problem ? value : valueOfExact(node.holds, value);
  },
  write: (node, input, { punches }) => {
    const value = exactOfInput(node.holds, input, node.round, node.signs[0] !== 'none');
    return value instanceof Problem ? value : writeSpelled(node, value, punches);
  },
  loss: ({ scale }, text, value, { punches }) =>
    scale === 0 && Number(value) === 0 && showsMinus(text, punches) ? lostMinus(text) : undefined,
  readsMore: ({ point, signs }) => point !== 'implied' || signs.length > 1 || SIGNS[signs[0]].columns > 0,
  notes: (node) => [
    node.tag === 'decimal' && placesNote(node),
    paddingNote(node),
    joined(
      node.signs.map((sign) => SIGNS[sign].note),
      'or',
    ),
    node.round && `rounded ${node.round}`,
  ],
  fastRead,
  fastWrite,
};

export const bigint: NumberType = {
  ...integer,
  define: (options, { width }) => numberNode('bigint', width(), options),
};

export const decimal: NumberType = {
  ...integer,
  options: DECIMAL_OPTIONS,
  define: (options: Partial<DecimalOptions>, { width }) =>
    numberNode('decimal', width(), {
      ...options,
      scale: needed(options.scale, 'a scale: the number of decimal places'),
    }),
};
