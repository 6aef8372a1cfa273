import { among, checkOptions, demand } from '../issue/definition.js';
import { Problem, wrongType } from '../issue/problem.js';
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

const notDigits = ({ width }: DigitsNode, text: string, fix = ''): Problem =>
  new Problem(
    'bad-digits',
    `expected ${plural(width, 'digit')} but found ${quote(text)}${fix}`,
    plural(width, 'digit'),
  );

export const readDigits = (node: DigitsNode, text: string): string | Problem =>
  DIGITS.test(text) ? text : isBlank(text) ? BLANK : notDigits(node, text);

export const writeDigits = (node: DigitsNode, value: unknown): string | Problem => {
  const text = node.pad && Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text !== 'string') return wrongType('a string of digits', value, '; a string keeps its leading zeros');
  if (!DIGITS.test(text)) return notDigits(node, text, /\d/.test(text) ? '; remove everything but the digits' : '');
  if (text.length > node.width) return tooWide(quote(text), text.length, node.width);
  if (text.length < node.width && !node.pad) {
    return notDigits(node, text, '; if leading zeros were lost, put them back, or define the field with pad "0"');
  }
  return text.padStart(node.width, '0');
};
