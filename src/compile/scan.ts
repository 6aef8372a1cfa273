// What generated readers call. Each takes only the commonest spelling, and leaves any other to the interpreter.
import { isDate } from '../field/calendar.js';

const [SPACE, MINUS, ZERO] = [32, 45, 48];

export const isRun = (text: string, from: number, to: number, code: number): boolean => {
  for (let at = from; at < to; at++) if (text.charCodeAt(at) !== code) return false;
  return true;
};

export const areDigits = (text: string, from: number, to: number): boolean => {
  for (let at = from; at < to; at++) if ((text.charCodeAt(at) - ZERO) >>> 0 > 9) return false;
  return true;
};

/** The value of two digits, or a large negative number. */
export const twoDigits = (text: string, at: number): number => {
  const tens = text.charCodeAt(at) - ZERO;
  const ones = text.charCodeAt(at + 1) - ZERO;
  return tens >>> 0 > 9 || ones >>> 0 > 9 ? -100_000 : tens * 10 + ones;
};

/** Blanks, an optional minus, then digits up to `to`. NaN for anything else, and beyond 2^53. */
export const scanInteger = (text: string, from: number, to: number, signed: boolean): number => {
  let at = from;
  while (at < to && text.charCodeAt(at) === SPACE) at++;
  const negative = signed && text.charCodeAt(at) === MINUS;
  if (negative) at++;
  if (at >= to) return NaN;
  let value = 0;
  for (; at < to; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value > Number.MAX_SAFE_INTEGER ? NaN : negative ? 0 - value : value;
};

/** A whole part that ends at `point`, and a fraction from `fraction` to `to`. */
export const scanDecimal = (
  text: string,
  from: number,
  point: number,
  fraction: number,
  to: number,
  signed: boolean,
): string | undefined => {
  const whole = scanInteger(text, from, point, signed);
  if (whole !== whole || !areDigits(text, fraction, to)) return undefined;
  const digits = `${whole}.${text.slice(fraction, to)}`;
  if (whole !== 0 || !signed || !text.slice(from, point).includes('-')) return digits;
  return isRun(text, fraction, to, ZERO) ? digits : `-${digits}`;
};

export const isoDate = (year: number, month: number, day: number): string | undefined => {
  if (!isDate(year, month, day)) return undefined;
  const century = (year / 100) | 0;
  const rest = year - century * 100;
  return String.fromCharCode(
    ZERO + ((century / 10) | 0),
    ZERO + (century % 10),
    ZERO + ((rest / 10) | 0),
    ZERO + (rest % 10),
    MINUS,
    ZERO + ((month / 10) | 0),
    ZERO + (month % 10),
    MINUS,
    ZERO + ((day / 10) | 0),
    ZERO + (day % 10),
  );
};
