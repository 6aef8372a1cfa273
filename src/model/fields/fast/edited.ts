// Generated code for the edited pictures of COBOL. What such a field prints depends only on its sign and on how many
// digits count, so a text is checked against the one pattern that has as many.
import type { Code } from '../field-type.js';

const ZERO = 48;

/** In a pattern, any digit. */
const DIGIT = 0;

interface Patterns {
  /** The column of each digit. */
  readonly columns: Uint8Array;
  /** By twice the number of digits that count, plus one for a minus. Undefined where the field writes no such number. */
  readonly byLength: readonly (Uint8Array | undefined)[];
}

const fits = (codes: Uint8Array, from: number, pattern: Uint8Array | undefined): boolean => {
  if (!pattern) return false;
  for (let i = 0; i < pattern.length; i++) {
    const code = codes[from + i]!;
    if (pattern[i] === DIGIT ? (code - ZERO) >>> 0 > 9 : code !== pattern[i]) return false;
  }
  return true;
};

/** A count of the smallest unit, or NaN if the field would not print it so. */
const scanEdited = (codes: Uint8Array, from: number, { columns, byLength }: Patterns): number => {
  let [units, length] = [0, 0];
  for (let i = 0; i < columns.length; i++) {
    const digit = codes[from + columns[i]!]! - ZERO;
    units = units * 10 + (digit >>> 0 > 9 ? 0 : digit);
    if (units > 0) length++;
  }
  return fits(codes, from, byLength[2 * length]) ? units : fits(codes, from, byLength[2 * length + 1]) ? -units : NaN;
};

/** `print` gives the text for a count of the smallest unit, if the field both writes it and reads it back. */
export const scanningEdited = (
  columns: readonly number[],
  print: (units: number) => string | undefined,
  code: Code,
  at: string,
): string => {
  const patternOf = (length: number, sign: number): Uint8Array | undefined => {
    const text = length === 0 && sign < 0 ? undefined : print(sign * Number('1'.repeat(length)));
    const counting = columns.slice(columns.length - length);
    return text === undefined
      ? text
      : Uint8Array.from(text, (character, column) => (counting.includes(column) ? DIGIT : character.charCodeAt(0)));
  };
  const byLength = Array.from({ length: 2 * columns.length + 2 }, (_, i) => patternOf(i >> 1, i & 1 ? -1 : 1));
  return `${code.constant(scanEdited)}(b, ${at}, ${code.constant({ columns: Uint8Array.from(columns), byLength })})`;
};
