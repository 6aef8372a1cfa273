// What generated readers call. Each takes only the commonest spelling, and leaves any other to the interpreter.
// They scan `codes`, one byte for each unit of the text, which is several times faster than `charCodeAt`.
import { isDate } from '../calendar.js';

const SPACE = 32;
const MINUS = 45;
const ZERO = 48;

export const isRun = (codes: Uint8Array, from: number, to: number, code: number): boolean => {
  for (let at = from; at < to; at++) if (codes[at] !== code) return false;
  return true;
};

export const areDigits = (codes: Uint8Array, from: number, to: number): boolean => {
  for (let at = from; at < to; at++) if ((codes[at]! - ZERO) >>> 0 > 9) return false;
  return true;
};

/** Blanks, an optional minus, then digits up to `to`. NaN for anything else, beyond 2^53, and for minus zero. */
export const scanInteger = (codes: Uint8Array, from: number, to: number, signed: boolean): number => {
  let at = from;
  while (at < to && codes[at] === SPACE) at++;
  const negative = signed && at < to && codes[at] === MINUS;
  if (negative) at++;
  if (at >= to) return NaN;
  let value = 0;
  for (; at < to; at++) {
    const digit = codes[at]! - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value > Number.MAX_SAFE_INTEGER || (negative && value === 0) ? NaN : negative ? 0 - value : value;
};

/** A whole part that ends at `point`, and a fraction from `fraction` to `to`. */
export const scanDecimal = (
  text: string,
  codes: Uint8Array,
  from: number,
  point: number,
  fraction: number,
  to: number,
  signed: boolean,
): string | undefined => {
  let at = from;
  while (at < point && codes[at] === SPACE) at++;
  const negative = signed && codes[at] === MINUS;
  if (negative) at++;
  if (at >= point || !areDigits(codes, at, point) || !areDigits(codes, fraction, to)) return undefined;
  while (at < point - 1 && codes[at] === ZERO) at++;
  const digits = `${text.slice(at, point)}.${text.slice(fraction, to)}`;
  return negative && !(codes[at] === ZERO && isRun(codes, fraction, to, ZERO)) ? `-${digits}` : digits;
};

// Dates recur, so each is spelled once. A slot serves every 64th year, which bounds the memory.
const spelledYears = new Int16Array(64 * 512);
let spelledDates: string[] | undefined;

const spellDate = (year: number, month: number, day: number, slot: number): string | undefined => {
  if (!isDate(year, month, day)) return undefined;
  spelledDates ??= new Array<string>(spelledYears.length).fill('');
  spelledYears[slot] = year;
  const parts = [String(year).padStart(4, '0'), String(month).padStart(2, '0'), String(day).padStart(2, '0')];
  return (spelledDates[slot] = parts.join('-'));
};

export const isoDate = (year: number, month: number, day: number): string | undefined => {
  if (year < 1 || month > 12 || day > 31) return undefined;
  const slot = ((year & 63) << 9) | (month << 5) | day;
  return spelledYears[slot] === year ? spelledDates![slot] : spellDate(year, month, day, slot);
};

export const decimalOfUnits = (units: number, scale: number): string => {
  if (scale === 0) return String(units);
  const digits = String(Math.abs(units)).padStart(scale + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
};
