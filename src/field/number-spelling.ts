import { among, described, oneOrMore } from '../issue/options.js';
import { type Advice, inLayout, Problem } from '../issue/problem.js';
import { quote, shorten } from '../issue/show.js';
import { stripStart } from './columns.js';
import { PUNCHES } from './context.js';
import { tooPrecise } from './exact-value.js';
import { exact, type Exact, exactOfUnits, rescale, showExact } from './exact.js';
import { tooWide } from './fit.js';
import { type Padded, padNumber, unpadNumber } from './number-padding.js';

export type Sign = 'minus' | 'none' | 'leading' | 'trailing' | 'overpunch';

/** The columns that each form takes even when positive, and its words in a specification and in a message. */
export const SIGNS: Readonly<
  Record<Sign, { readonly columns: number; readonly note: string; readonly phrase?: string }>
> = {
  minus: { columns: 0, note: 'minus if negative' },
  none: { columns: 0, note: 'unsigned', phrase: ' with no sign' },
  leading: { columns: 1, note: 'leading sign' },
  trailing: { columns: 1, note: 'trailing sign', phrase: ' with its sign last' },
  overpunch: { columns: 0, note: 'overpunched sign', phrase: ' with its sign punched over the last digit' },
};

export const SIGN = described(
  oneOrMore(among(...Object.keys(SIGNS))),
  'how the sign is written; of a list, all are read',
  'minus',
);

/** How an exact number stands in its columns. */
export interface Spelling extends Padded {
  /** The first form is written; all are read. */
  readonly signs: readonly [Sign, ...Sign[]];
  readonly scale: number;
  readonly point: 'implied' | '.' | ',';
}

/** Splits off the sign, as `[negative, the rest]`, if it is in a form that the field reads. */
const splitSign = ({ signs }: Spelling, text: string, punches: string): [boolean, string] => {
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
const readingsOfMark = ({ point, scale }: Spelling, text: string): Advice | undefined => {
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

const notANumber = (node: Spelling, text: string, integral: boolean): Problem => {
  const point = node.point === 'implied' ? 'an implied point' : `${quote(node.point)} as its point`;
  const expected = integral ? 'a whole number' : `a number with ${point}`;
  const cause = `${quote(text)} is not ${expected}${SIGNS[node.signs[0]].phrase ?? ''}`;
  return new Problem('bad-number', cause, expected).advise(
    text.includes('\xa0')
      ? 'it holds a no-break space (U+00A0); if that is padding, replace it with a space'
      : readingsOfMark(node, text),
  );
};

export const readSpelled = (node: Spelling, text: string, punches: string, integral: boolean): Exact | Problem => {
  const blankSign = node.signs.includes('trailing') && /[0-9] $/.test(text);
  const unpadded = unpadNumber(node, blankSign ? text.slice(0, -1) : text);
  if (unpadded instanceof Problem) return unpadded;
  const [negative, digits] = splitSign(node, unpadded, punches);
  if (node.point === 'implied') {
    return /^[0-9]+$/.test(digits) ? exactOfUnits(negative, digits, node.scale) : notANumber(node, text, integral);
  }
  const [whole = '', fraction = '', extra] = digits.split(node.point);
  if (extra !== undefined || !/^[0-9]+$/.test(whole + fraction)) return notANumber(node, text, integral);
  const value = exact(negative, whole, fraction);
  return (
    rescale(value, node.scale, undefined) ?? tooPrecise(value, node.scale).advise(inLayout("raise the field's scale"))
  );
};

export const showsMinus = (text: string, punches: string): boolean =>
  text.includes('-') || text.includes('}') || text.includes(punches.charAt(10));

/** The sign that stands before the padding zeros, and everything after them. */
const spell = ({ signs: [sign], point, scale }: Spelling, value: Exact, punches: string): [string, string] => {
  const digits =
    point === 'implied' || scale === 0
      ? stripStart(value.whole + value.fraction, '0') || '0'
      : `${value.whole || '0'}${point}${value.fraction}`;
  const mark = value.negative ? '-' : '+';
  if (sign === 'trailing') return ['', digits + mark];
  if (sign !== 'overpunch') return [sign === 'leading' || value.negative ? mark : '', digits];
  return ['', digits.slice(0, -1) + punches.charAt(Number(digits.at(-1)) + (value.negative ? 10 : 0))];
};

export const writeSpelled = (node: Spelling, value: Exact, punches: string): string | Problem => {
  const [sign, digits] = spell(node, value, punches);
  return padNumber(node, sign, digits) ?? tooWide(shorten(showExact(value)), sign.length + digits.length, node.width);
};
