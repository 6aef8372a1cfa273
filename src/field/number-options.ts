import { among, checkOptions, demand, either, expecting, refuse, wholeNumber } from '../issue/definition.js';
import { quote } from '../issue/show.js';
import type { Align, FloatNode, NumberNode, Rounding, Sign } from './description.js';
import { aPad, aWidth } from './fit.js';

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

/** Options of `float`. */
export interface FloatOptions {
  /** Default `right`. */
  readonly align?: Align;
  /** Default a space. */
  readonly pad?: string;
  /** Default `minus`. */
  readonly sign?: 'minus' | 'leading';
  /** The number of decimal places written. Default: as many as the value has. */
  readonly scale?: number;
  /** Lossy: rounds to `scale` places, or to as many as fit. */
  readonly round?: Rounding;
  /** Writes scientific notation with this letter. Either notation is read in any case. */
  readonly exponent?: 'e' | 'E';
}

const aSign = among('minus', 'none', 'leading', 'trailing', 'overpunch');
const someSigns = expecting('a list of them', (v) => Array.isArray(v) && v.length > 0 && v.every(aSign.accepts));
const aScale = wholeNumber(0, 1000);

export const INTEGER_OPTIONS = { align: among('left', 'right'), pad: aPad, sign: either(aSign, someSigns) };
const ROUNDED_OPTIONS = { ...INTEGER_OPTIONS, scale: aScale, round: among('halfUp', 'halfEven', 'down') };
const DECIMAL_OPTIONS = { ...ROUNDED_OPTIONS, point: among('implied', '.', ',') };
const FLOAT_OPTIONS = { ...ROUNDED_OPTIONS, sign: among('minus', 'leading'), exponent: among('e', 'E') };

const checkPad = (tag: string, align: Align, pad: string): void => {
  if (/[1-9+\-.,A-Za-z{}]/.test(pad)) refuse(`${tag}: the pad ${quote(pad)} could be read as part of a number`);
  if (align === 'left' && pad === '0')
    refuse(`${tag}: zeros after a left-aligned number would change it; pad with " "`);
};

export const numberNode = (tag: NumberNode['tag'], width: number, options: Partial<DecimalOptions>): NumberNode => {
  demand(tag, 'the width', width, aWidth);
  const stated: Partial<DecimalOptions> =
    tag === 'decimal'
      ? checkOptions(tag, options, DECIMAL_OPTIONS)
      : checkOptions<IntegerOptions>(tag, options, INTEGER_OPTIONS);
  if (tag === 'decimal') demand(tag, 'scale, the number of decimal places,', stated.scale, aScale);
  const { align = 'right', pad = align === 'left' ? ' ' : '0', sign = 'minus', scale = 0, point = 'implied' } = stated;
  checkPad(tag, align, pad);
  const signs: NumberNode['signs'] = typeof sign === 'string' ? [sign] : [...sign];
  const digits = point === 'implied' || scale === 0 ? 1 : scale + 1;
  const least = digits + (signs[0] === 'leading' || signs[0] === 'trailing' ? 1 : 0);
  if (width < least) refuse(`${tag}: with its sign and point, even zero needs ${least} columns, not ${width}`);
  return { tag, width, align, pad, signs, scale, point, ...(stated.round && { round: stated.round }), stated };
};

export const floatNode = (width: number, options: FloatOptions): FloatNode => {
  demand('float', 'the width', width, aWidth);
  const stated = checkOptions('float', options, FLOAT_OPTIONS);
  const node: FloatNode = { tag: 'float', width, align: 'right', pad: ' ', sign: 'minus', ...stated, stated };
  checkPad('float', node.align, node.pad);
  const digits = (node.scale ? node.scale + 1 : 1) + (node.exponent ? (node.scale ? 5 : 4) : 0);
  const least = digits + (node.sign === 'leading' ? 1 : 0);
  if (width < least) refuse(`float: with these options, even zero needs ${least} columns, not ${width}`);
  return node;
};
