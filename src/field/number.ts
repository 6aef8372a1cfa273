import { type Advice, inLayout, Problem, wrongType } from '../issue/problem.js';
import { plural, quote, shorten, show } from '../issue/show.js';
import { stripStart } from './columns.js';
import { PUNCHES } from './context.js';
import type { NumberNode, Sign } from './description.js';
import { type Exact, exact, exactOfNumber, exactOfText, exactOfUnits, rescale, showExact } from './exact.js';
import { tooWide } from './fit.js';
import { padNumber, unpadNumber } from './number-padding.js';

const SIGN_FORMS: Readonly<Record<Sign, string>> = {
  minus: '',
  none: ' with no sign',
  leading: '',
  trailing: ' with its sign last',
  overpunch: ' with its sign punched over the last digit',
};

/** Splits off the sign, as `[negative, the rest]`, if it is in a form that the field reads. */
const splitSign = ({ signs }: NumberNode, text: string, punches: string): [boolean, string] => {
  const [first = '', last = '', head] = [text[0], text.at(-1), text.slice(0, -1)];
  if (first === '+' && signs.some((sign) => sign !== 'none')) return [false, stripStart(text.slice(1))];
  if (first === '-' && (signs.includes('minus') || signs.includes('leading'))) return [true, stripStart(text.slice(1))];
  if ((last === '+' || last === '-') && signs.includes('trailing')) return [last === '-', head];
  if (last !== '' && signs.includes('overpunch')) {
    // Braces are read in every code page, as converters write them.
    const punch = (punches + PUNCHES).indexOf(last);
    if (punch >= 0) return [punch % 20 >= 10, head + (punch % 10)];
  }
  return [false, text];
};

/** What a point or comma that the field does not take may mean. Every reading is given, as each has other values. */
const readingsOfMark = ({ point, scale }: NumberNode, text: string): Advice | undefined => {
  const number = /^ *[+-]?([0-9]*[.,][0-9.,]*[0-9]) *$/.exec(text)?.[1];
  if (number === undefined) return undefined;
  const [mark = '', second] = number.match(/[.,]/g) ?? [];
  const grouped = /^[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$/.test(number);
  const asThousands = grouped && `if ${quote(mark)} marks thousands, remove it from the file`;
  const others =
    point === 'implied' && scale > 0
      ? '; if only some have one, correct those, since the others would then read as whole numbers'
      : '';
  const asPoint =
    !second && `if every number in this field has ${quote(mark)} as its point, use a decimal with that point${others}`;
  return asThousands || asPoint ? inLayout([asThousands, asPoint].filter(Boolean).join('; ')) : undefined;
};

const notANumber = (node: NumberNode, text: string): Problem => {
  const point = node.point === 'implied' ? 'an implied point' : `${quote(node.point)} as its point`;
  const expected = node.tag === 'decimal' ? `a number with ${point}` : 'a whole number';
  const cause = `${quote(text)} is not ${expected}${SIGN_FORMS[node.signs[0]]}`;
  return new Problem('bad-number', cause, expected).advise(
    text.includes('\xa0')
      ? 'it holds a no-break space (U+00A0); if that is padding, replace it with a space'
      : readingsOfMark(node, text),
  );
};

const unsafe = (shown: string): Problem =>
  new Problem('out-of-range', `${shown} is beyond 2^53, where numbers lose digits`).advise(
    'use a bigint or a decimal string',
  );

export const ROUND_IT: readonly Advice[] = ['round it first', inLayout('set round on the field')];

export const tooPrecise = (value: Exact, scale: number): Problem => {
  const places = plural(scale, 'decimal place');
  return new Problem('too-precise', `${shorten(showExact(value))} has more than ${places}`, places);
};

const readExact = (node: NumberNode, text: string, punches: string): Exact | Problem => {
  const blankSign = node.signs.includes('trailing') && /[0-9] $/.test(text);
  const unpadded = unpadNumber(node, blankSign ? text.slice(0, -1) : text);
  if (unpadded instanceof Problem) return unpadded;
  const [negative, digits] = splitSign(node, unpadded, punches);
  if (node.point === 'implied') {
    return /^[0-9]+$/.test(digits) ? exactOfUnits(negative, digits, node.scale) : notANumber(node, text);
  }
  const [whole = '', fraction = '', extra] = digits.split(node.point);
  if (extra !== undefined || !/^[0-9]+$/.test(whole + fraction)) return notANumber(node, text);
  const value = exact(negative, whole, fraction);
  return (
    rescale(value, node.scale, undefined) ?? tooPrecise(value, node.scale).advise(inLayout("raise the field's scale"))
  );
};

export const readNumber = (node: NumberNode, text: string, punches: string): number | bigint | string | Problem => {
  const value = readExact(node, text, punches);
  if (value instanceof Problem) return value;
  const shown = showExact(value);
  if (node.tag === 'decimal') return shown;
  if (node.tag === 'bigint') return BigInt(shown);
  return Number.isSafeInteger(Number(shown)) ? Number(shown) : unsafe(shorten(shown));
};

/** A whole number has no minus zero, and in `-00 30` that sign is all that tells south from north. */
export const lostMinus = (text: string): Problem =>
  new Problem('minus-zero', `${quote(text)} reads as 0, and its minus is lost`).advise(
    inLayout('if the sign counts for the fields after it, read it as a field of its own'),
  );

export const isMinusZero = (node: NumberNode, text: string, value: unknown, punches: string): boolean =>
  node.scale === 0 &&
  Number(value) === 0 &&
  (text.includes('-') || text.includes('}') || text.includes(punches.charAt(10)));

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
const spell = ({ signs: [sign], point, scale }: NumberNode, value: Exact, punches: string): [string, string] => {
  const digits =
    point === 'implied' || scale === 0
      ? stripStart(value.whole + value.fraction, '0') || '0'
      : `${value.whole || '0'}${point}${value.fraction}`;
  const mark = value.negative ? '-' : '+';
  if (sign === 'trailing') return ['', digits + mark];
  if (sign !== 'overpunch') return [sign === 'leading' || value.negative ? mark : '', digits];
  return ['', digits.slice(0, -1) + punches.charAt(Number(digits.at(-1)) + (value.negative ? 10 : 0))];
};

export const writeNumber = (node: NumberNode, input: unknown, punches: string): string | Problem => {
  const given = exactOfInput(node, input);
  if (given instanceof Problem) return given;
  const value = rescale(given, node.scale, node.round);
  if (!value) {
    return node.tag === 'decimal'
      ? tooPrecise(given, node.scale).advise(...ROUND_IT)
      : new Problem('too-precise', `${show(input)} is not a whole number`).advise(
          'if the field counts cents, give cents; if not, round it',
          inLayout('use a decimal field'),
        );
  }
  if (value.negative && node.signs[0] === 'none') {
    return new Problem('out-of-range', `${shorten(showExact(value))} is negative, but the field has no sign`);
  }
  const [sign, digits] = spell(node, value, punches);
  return padNumber(node, sign, digits) ?? tooWide(shorten(showExact(value)), sign.length + digits.length, node.width);
};
