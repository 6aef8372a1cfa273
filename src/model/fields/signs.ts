import { isObject } from '../issues/definition.js';
import { memoize } from '../issues/memoize.js';
import { among, aString, type Declared, described, either, expecting, oneOrMore } from '../issues/options.js';
import { quoted } from '../issues/show.js';
import { stripStart } from './columns.js';
import { PUNCHES } from './dialect.js';

export type Sign =
  | 'minus'
  | 'none'
  | 'leading'
  | 'trailing'
  | 'trailingMinus'
  | 'cr'
  | 'db'
  | 'parentheses'
  | 'overpunch'
  | 'leadingOverpunch'
  | 'asciiOverpunch';

/** A sign that is a code, such as `C` and `D`. It stands at one edge of the field, outside any padding. */
export interface SignCodes {
  readonly positive: string;
  readonly negative: string;
  readonly at: 'leading' | 'trailing';
}

export type Marks = readonly [positive: string, negative: string];

interface SignForm {
  readonly before: Marks;
  readonly after: Marks;
  /** Its words in a specification, and after "a number with" in a message. */
  readonly note: string;
  readonly phrase?: string;
}

export const NO_MARKS: Marks = ['', ''];

const form = (note: string, phrase?: string, before = NO_MARKS, after = NO_MARKS): SignForm => ({
  note,
  phrase,
  before,
  after,
});

export const SIGNS: Readonly<Record<Sign, SignForm>> = {
  minus: form('minus if negative', undefined, ['', '-']),
  none: form('unsigned', 'no sign'),
  leading: form('leading sign', undefined, ['+', '-']),
  trailing: form('trailing sign', 'its sign last', NO_MARKS, ['+', '-']),
  trailingMinus: form('trailing minus if negative', 'a minus or a blank last', NO_MARKS, [' ', '-']),
  cr: form('CR if negative', 'CR or two blanks last', NO_MARKS, ['  ', 'CR']),
  db: form('DB if negative', 'DB or two blanks last', NO_MARKS, ['  ', 'DB']),
  parentheses: form('in parentheses if negative', 'parentheses if negative', ['', '('], [' ', ')']),
  overpunch: form('overpunched sign', 'its sign punched over the last digit'),
  leadingOverpunch: form('sign punched over the first digit', 'its sign punched over the first digit'),
  asciiOverpunch: form('last digit p to y if negative', 'p to y as its last digit if negative'),
};

const SIGN_CODES = {
  positive: described(aString, 'the code for zero and above'),
  negative: described(aString, 'the code below zero'),
  at: described(among('leading', 'trailing'), 'where the code stands'),
} satisfies Declared<SignCodes>;

const areCodes = ({ positive, negative, at, ...others }: Record<string, unknown>): boolean =>
  [positive, negative].every((code) => typeof code === 'string' && /^[ -~]+$/.test(code)) &&
  (positive as string).length === (negative as string).length &&
  positive !== negative &&
  SIGN_CODES.at.accepts(at) &&
  Object.keys(others).length === 0;

const namedSigns = oneOrMore(among(...Object.keys(SIGNS)));

export const SIGN = described(
  either(
    namedSigns,
    expecting(
      '{ positive, negative, at }, with two different ASCII codes of one length',
      (value) => isObject(value) && areCodes(value),
    ),
    { is: 'map', keys: SIGN_CODES, or: namedSigns.form! },
  ),
  'how the sign is written; of a list, all are read',
  'minus',
);

const formOfCodes = memoize(({ positive, negative, at }: SignCodes): SignForm => {
  const note = `${at} ${quoted(positive)}, or ${quoted(negative)} if negative`;
  return at === 'leading'
    ? form(note, `a ${note}`, [positive, negative])
    : form(note, `a ${note}`, NO_MARKS, [positive, negative]);
});

export const formOf = (sign: Sign | SignCodes): SignForm =>
  typeof sign === 'string' ? SIGNS[sign] : formOfCodes(sign);

/** Splits a field into its code and the rest. */
export const splitCode = ({ at, positive: { length } }: SignCodes, text: string): [string, string] =>
  at === 'leading' ? [text.slice(0, length), text.slice(length)] : [text.slice(-length), text.slice(0, -length)];

/** The last digit as Micro Focus and GnuCOBOL sign it: +0 to +9, then -0 to -9. */
export const ASCII_PUNCHES = '0123456789pqrstuvwxy';

/** The columns that a form takes beside the digits. */
export const signColumns = (sign: Sign | SignCodes, negative = false): number =>
  formOf(sign).before[negative ? 1 : 0].length + formOf(sign).after[0].length;

/** Puts the sign into the digit at `index`. */
export const punched = (digits: string, index: number, negative: boolean, punches: string): string =>
  digits.slice(0, index) + punches.charAt(Number(digits[index]) + (negative ? 10 : 0)) + digits.slice(index + 1);

/** Takes the sign out of the digit at `index`. `punches` holds runs of ten, positive and negative in turn. */
export const unpunched = (text: string, index: number, punches: string): [boolean, string] | undefined => {
  const punch = text[index] === undefined ? -1 : punches.indexOf(text[index]);
  return punch < 0 ? undefined : [punch % 20 >= 10, text.slice(0, index) + (punch % 10) + text.slice(index + 1)];
};

/** Splits off the sign, as `[negative, the rest]`, if it is in one of these forms. */
export const splitSign = (signs: readonly (Sign | SignCodes)[], text: string, punches: string): [boolean, string] => {
  const has = (sign: Sign): boolean => signs.includes(sign);
  const [first, last, end] = [text[0], text.at(-1), text.length - 1];
  if (first === '+' && signs.some((sign) => sign !== 'none')) return [false, stripStart(text.slice(1))];
  if (first === '-' && (has('minus') || has('leading'))) return [true, stripStart(text.slice(1))];
  if ((last === '+' || last === '-') && (has('trailing') || has('trailingMinus')))
    return [last === '-', text.slice(0, -1)];
  if (first === '(' && last === ')' && has('parentheses')) return [true, stripStart(text.slice(1, -1))];
  if ((has('cr') && text.endsWith('CR')) || (has('db') && text.endsWith('DB')))
    return [true, text.replace(/ ?..$/, '')];
  // Braces are read in every code page, as converters write them.
  return (
    (has('overpunch') && unpunched(text, end, punches + PUNCHES)) ||
    (has('leadingOverpunch') && unpunched(text, 0, punches + PUNCHES)) ||
    (has('asciiOverpunch') && unpunched(text, end, ASCII_PUNCHES)) || [false, text]
  );
};

export const showsMinus = (text: string, punches: string): boolean =>
  /[-}(]|[0-9] ?(CR|DB)|p(?![0-9A-Za-z])/.test(text) || text.includes(punches.charAt(10));
