import { among, checkOptions, demand } from '../issue/definition.js';
import { inLayout, Problem, wrongType } from '../issue/problem.js';
import { plural, quote } from '../issue/show.js';
import { isBlank } from './columns.js';
import type { DigitsNode } from './description.js';
import { aWidth, BLANK, tooWide } from './fit.js';

/** Options of `digits`. */
export interface DigitsOptions {
  /** Lossy: puts back the leading zeros of a short value, as a spreadsheet drops them. */
  readonly pad?: '0';
}

export const digitsNode = (width: number, options: DigitsOptions): DigitsNode => {
  demand('digits', 'the width', width, aWidth);
  return { tag: 'digits', width, ...checkOptions('digits', options, { pad: among('0') }) };
};

const DIGITS = /^[0-9]+$/;

/** Digits parted as in a tax id. A point, a sign or an exponent would be part of the number. */
const GROUPED = /^ *\(?[0-9]+([-() /]+[0-9]+)* *$/;

const notDigits = ({ width }: DigitsNode, text: string): Problem =>
  new Problem('bad-digits', `expected ${plural(width, 'digit')} but found ${quote(text)}`, plural(width, 'digit'));

export const readDigits = (node: DigitsNode, text: string): string | Problem =>
  DIGITS.test(text) ? text : isBlank(text) ? BLANK : notDigits(node, text);

export const writeDigits = (node: DigitsNode, value: unknown): string | Problem => {
  const text = node.pad && Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text !== 'string')
    return wrongType('a string of digits', value).advise('a string keeps its leading zeros');
  if (!DIGITS.test(text)) return notDigits(node, text).advise(GROUPED.test(text) && 'remove everything but the digits');
  if (text.length > node.width) return tooWide(quote(text), text.length, node.width);
  if (text.length < node.width && !node.pad) {
    return notDigits(node, text).advise(
      'if leading zeros were lost, put them back',
      inLayout('define the field with pad "0"'),
    );
  }
  return text.padStart(node.width, '0');
};
