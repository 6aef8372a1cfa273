import { inLayout, Problem, wrongType } from '../issue/problem.js';
import { quote } from '../issue/show.js';
import { stripEnd } from './columns.js';
import type { FloatNode } from './description.js';
import { type Exact, exactOfNumber, rescale, showExact } from './exact.js';
import { tooWide, WIDEN } from './fit.js';
import { padNumber, unpadNumber } from './number-padding.js';
import { ROUND_IT, tooPrecise } from './number.js';

// Fortran marks the exponent of a double with D.
const FLOAT = /^([+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))(?:[eEdD]([+-]?[0-9]+))?$/;

export const readFloat = (node: FloatNode, text: string): number | Problem => {
  const unpadded = unpadNumber(node, text);
  if (unpadded instanceof Problem) return unpadded;
  const [, mantissa, exponent = '0'] = FLOAT.exec(unpadded) ?? [];
  if (!mantissa) return new Problem('bad-number', `${quote(text)} is not a number such as 1.5 or 2e-3`, 'a number');
  const value = Number(`${mantissa}e${exponent}`);
  if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(mantissa))) {
    return new Problem('out-of-range', `${quote(text)} is outside the range of a double`).advise(
      inLayout('read it as text'),
    );
  }
  return value === 0 ? 0 : value;
};

/** The digits to round, and the power of ten that scientific notation moves out of them. */
const decompose = (node: FloatNode, value: number): [Exact, number] => {
  if (!node.exponent) return [exactOfNumber(value), 0];
  const [mantissa = '', power] = Math.abs(value).toExponential().split('e');
  return [
    { negative: value < 0, whole: value === 0 ? '' : mantissa.charAt(0), fraction: mantissa.slice(2) },
    Number(power),
  ];
};

const spell = (node: FloatNode, rounded: Exact, power: number): [string, string] => {
  // Rounding 9.99 gives 10.0, which scientific notation writes as 1.0 and one more power.
  const carry = node.exponent && rounded.whole.length > 1 ? 1 : 0;
  const fraction = node.scale === undefined ? stripEnd(rounded.fraction, '0') : rounded.fraction;
  const digits = showExact({ negative: false, whole: carry ? '1' : rounded.whole, fraction });
  const exponent = `${power + carry < 0 ? '-' : '+'}${String(Math.abs(power + carry)).padStart(2, '0')}`;
  const sign = rounded.negative ? '-' : node.sign === 'leading' ? '+' : '';
  return [sign, node.exponent ? digits + node.exponent + exponent : digits];
};

export const writeFloat = (node: FloatNode, value: unknown): string | Problem => {
  if (typeof value !== 'number' || !Number.isFinite(value)) return wrongType('a finite number', value);
  const [given, power] = decompose(node, value);
  const shrinks = node.scale === undefined && node.round !== undefined;
  for (let scale = node.scale ?? given.fraction.length; ; scale--) {
    const rounded = rescale(given, scale, node.round);
    if (!rounded) return tooPrecise(given, scale).advise(...ROUND_IT);
    const [sign, digits] = spell(node, rounded, power);
    const text = padNumber(node, sign, digits);
    if (text !== undefined) return text;
    if (!shrinks || scale === 0) {
      const problem = tooWide(String(value), sign.length + digits.length, node.width);
      return node.exponent ? problem : problem.advise(WIDEN, inLayout('set round or exponent on it'));
    }
  }
};
