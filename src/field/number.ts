import { Problem, wrongType } from '../issue/problem.js';
import { plural, quote, shorten, show } from '../issue/show.js';
import { stripStart } from './columns.js';
import type { NumberNode, Sign } from './description.js';
import { type Exact, exact, exactOfNumber, exactOfText, exactOfUnits, rescale, showExact } from './exact.js';
import { tooWide } from './fit.js';
import { padNumber, unpadNumber } from './number-padding.js';

const POSITIVE_PUNCHES = '{ABCDEFGHI';
const NEGATIVE_PUNCHES = '}JKLMNOPQR';

const SIGN_FORMS: Readonly<Record<Sign, string>> = {
  minus: '',
  none: ' with no sign',
  leading: '',
  trailing: ' with its sign last',
  overpunch: ' with its sign punched over the last digit',
};

/** Splits off the sign, as `[negative, the rest]`, if it is in a form that the field reads. */
const splitSign = ({ signs }: NumberNode, text: string): [boolean, string] => {
  const [first = '', last = '', head] = [text[0], text.at(-1), text.slice(0, -1)];
  if (first === '+' && signs.some((sign) => sign !== 'none')) return [false, stripStart(text.slice(1))];
  if (first === '-' && (signs.includes('minus') || signs.includes('leading'))) return [true, stripStart(text.slice(1))];
  if ((last === '+' || last === '-') && signs.includes('trailing')) return [last === '-', head];
  if (last !== '' && signs.includes('overpunch')) {
    if (POSITIVE_PUNCHES.includes(last)) return [false, head + POSITIVE_PUNCHES.indexOf(last)];
    if (NEGATIVE_PUNCHES.includes(last)) return [true, head + NEGATIVE_PUNCHES.indexOf(last)];
  }
  return [false, text];
};

const notANumber = (node: NumberNode, text: string): Problem => {
  const point = node.point === 'implied' ? 'an implied point' : `${quote(node.point)} as its point`;
  const expected = node.tag === 'decimal' ? `a number with ${point}` : 'a whole number';
  const mark = /^ *[+-]?[0-9]*([.,])[0-9]+ *$/.exec(text)?.[1];
  const fix = mark ? `; if the file is right, use a decimal with point ${quote(mark)}` : '';
  return new Problem('bad-number', `${quote(text)} is not ${expected}${SIGN_FORMS[node.signs[0]]}${fix}`, expected);
};

const unsafe = (shown: string): Problem =>
  new Problem('out-of-range', `${shown} is beyond 2^53, where numbers lose digits; use a bigint or a decimal string`);

export const tooPrecise = (value: Exact, scale: number, fix: string): Problem => {
  const places = plural(scale, 'decimal place');
  return new Problem('too-precise', `${shorten(showExact(value))} has more than ${places}; ${fix}`, places);
};

const readExact = (node: NumberNode, text: string): Exact | Problem => {
  const blankSign = node.signs.includes('trailing') && /[0-9] $/.test(text);
  const unpadded = unpadNumber(node, blankSign ? text.slice(0, -1) : text);
  if (unpadded instanceof Problem) return unpadded;
  const [negative, digits] = splitSign(node, unpadded);
  if (node.point === 'implied') {
    return /^[0-9]+$/.test(digits) ? exactOfUnits(negative, digits, node.scale) : notANumber(node, text);
  }
  const [whole = '', fraction = '', extra] = digits.split(node.point);
  if (extra !== undefined || !/^[0-9]+$/.test(whole + fraction)) return notANumber(node, text);
  const value = exact(negative, whole, fraction);
  return rescale(value, node.scale, undefined) ?? tooPrecise(value, node.scale, "raise the field's scale");
};

export const readNumber = (node: NumberNode, text: string): number | bigint | string | Problem => {
  const value = readExact(node, text);
  if (value instanceof Problem) return value;
  const shown = showExact(value);
  if (node.tag === 'decimal') return shown;
  if (node.tag === 'bigint') return BigInt(shown);
  return Number.isSafeInteger(Number(shown)) ? Number(shown) : unsafe(shorten(shown));
};

const WANTED = {
  integer: 'a whole number',
  bigint: 'a bigint, a whole number or a string of digits',
  decimal: 'a decimal string such as "12.30", or a number',
};

const exactOfInput = (node: NumberNode, value: unknown): Exact | Problem => {
  if (typeof value === 'number' && Number.isFinite(value)) {
    return Math.abs(value) > Number.MAX_SAFE_INTEGER ? unsafe(show(value)) : exactOfNumber(value);
  }
  if (typeof value === 'bigint' && node.tag === 'integer' && !Number.isSafeInteger(Number(value))) {
    return unsafe(show(value));
  }
  const spelled = typeof value === 'bigint' || (typeof value === 'string' && node.tag !== 'integer');
  return (spelled ? exactOfText(String(value)) : undefined) ?? wrongType(WANTED[node.tag], value);
};

/** The sign that stands before the padding zeros, and everything after them. */
const spell = ({ signs: [sign], point, scale }: NumberNode, value: Exact): [string, string] => {
  const digits =
    point === 'implied' || scale === 0
      ? stripStart(value.whole + value.fraction, '0') || '0'
      : `${value.whole || '0'}${point}${value.fraction}`;
  const mark = value.negative ? '-' : '+';
  if (sign === 'trailing') return ['', digits + mark];
  if (sign !== 'overpunch') return [sign === 'leading' || value.negative ? mark : '', digits];
  const punches = value.negative ? NEGATIVE_PUNCHES : POSITIVE_PUNCHES;
  return ['', digits.slice(0, -1) + punches.charAt(Number(digits.at(-1)))];
};

export const writeNumber = (node: NumberNode, input: unknown): string | Problem => {
  const given = exactOfInput(node, input);
  if (given instanceof Problem) return given;
  const value = rescale(given, node.scale, node.round);
  if (!value) {
    return node.tag === 'decimal'
      ? tooPrecise(given, node.scale, 'round it first, or set round on the field')
      : new Problem(
          'too-precise',
          `${show(input)} is not a whole number; if the field counts cents, give cents; if not, round it or use a decimal field`,
        );
  }
  if (value.negative && node.signs[0] === 'none') {
    return new Problem('out-of-range', `${shorten(showExact(value))} is negative, but the field has no sign`);
  }
  const [sign, digits] = spell(node, value);
  return padNumber(node, sign, digits) ?? tooWide(shorten(showExact(value)), sign.length + digits.length, node.width);
};
