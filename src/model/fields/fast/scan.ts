// What generated readers call. Each takes only the commonest spelling, and leaves any other to the interpreter.
// They scan `codes`, one byte for each unit of the text, which is several times faster than `charCodeAt`.
import { isDate } from '../moment.js';

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;

/** Each of these is exact. */
export const POWERS_OF_TEN = /* @__PURE__ */ Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** All that generated readers ask of a text. */
export interface Sliceable {
  slice(from: number, to: number): string;
  startsWith(text: string, at: number): boolean;
  /** If it has them at hand: the character of each column whose code is not ASCII. */
  readonly points?: Uint16Array;
}

/** Outside a raw file, the codes for a character beyond ASCII, for its later columns, and for one that `mayLookBlank`. */
export const [NOT_ASCII, CONTINUED, LOOKS_BLANK] = [0x80, 0xfe, 0xff];

/** The spaces beyond ASCII that are as narrow as a blank, or narrower. */
export const mayLookBlank = (point: number): boolean =>
  point === 0xa0 || (point - 0x2000) >>> 0 <= 0xb || point === 0x202f || point === 0x205f || point === 0x2060;

export const isRun = (codes: Uint8Array, from: number, to: number, code: number): boolean => {
  for (let at = from; at < to; at++) if (codes[at] !== code) return false;
  return true;
};

/** Blanks and NULs. */
export const areUnused = (codes: Uint8Array, from: number, to: number): boolean => {
  for (let at = from; at < to; at++) if ((codes[at]! & ~SPACE) !== 0) return false;
  return true;
};

export const areDigits = (codes: Uint8Array, from: number, to: number): boolean => {
  for (let at = from; at < to; at++) if ((codes[at]! - ZERO) >>> 0 > 9) return false;
  return true;
};

/** Blanks, an optional sign, then digits up to `to`. NaN for anything else, beyond 2^53, and for minus zero. */
export const scanInteger = (codes: Uint8Array, from: number, to: number, signed: boolean): number => {
  let at = from;
  while (at < to && codes[at] === SPACE) at++;
  const negative = signed && at < to && codes[at] === MINUS;
  if (negative || (signed && codes[at] === PLUS)) at++;
  if (at >= to) return NaN;
  let value = 0;
  for (; at < to; at++) {
    const digit = codes[at]! - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value > Number.MAX_SAFE_INTEGER || (negative && value === 0) ? NaN : negative ? 0 - value : value;
};

const BLANKS = 0x20202020;

/** All ones in the bytes of a word that are blanks or minus signs, if they are not digits. */
const signBytes = (word: number): number => Math.imul((~word & 0x10101010) >>> 4, 0xff);

/** Zero if the word has blanks, perhaps a minus, and then digits. */
const faultsIn = (word: number, mask: number): number => {
  const signs = (word ^ BLANKS) & mask;
  const digits = (word ^ 0x30303030) & ~mask;
  const minus = 0x0d0d0d0d & (mask ^ (mask >>> 8)) & -Number(signs !== 0);
  // A byte past 9 gets its high bit from the sum.
  return (mask & (mask + 1)) | (signs ^ minus) | ((digits | (digits + 0x76767676)) & 0x80808080);
};

const valueOfWord = (digits: number): number =>
  Math.imul((Math.imul(digits & 0x0f0f0f0f, 0xa01) >>> 8) & 0xff00ff, 0x640001) >>> 16;

/**
 * Eight codes as two words, each with its first in the lowest byte: blanks, perhaps a minus, and digits. Gives twice the
 * number, plus one for a minus, or else -1. No branch depends on the codes, as those cost more than all the rest.
 */
export const scanWords = (high: number, low: number): number => {
  const highMask = signBytes(high);
  const lowMask = signBytes(low);
  const faults =
    faultsIn(high, highMask) | faultsIn(low, lowMask) | ((high ^ BLANKS) & -(lowMask & 1)) | (lowMask >>> 31);
  const minus = Number((((high ^ BLANKS) & highMask) | ((low ^ BLANKS) & lowMask)) !== 0);
  return faults === 0 ? 2 * (valueOfWord(high & ~highMask) * 10_000 + valueOfWord(low & ~lowMask)) + minus : -1;
};

/** How a number with no marks but a minus and a point may be spelled. */
export interface PlainSpelling {
  readonly signed: boolean;
  /** Blanks may follow it. */
  readonly left: boolean;
  /** The code of its point, or -1. */
  readonly point: number;
  readonly scale: number;
  /** The places of a number that has no point. */
  readonly implied: number;
  /** The least size that the field cannot write back, without a minus and with one. */
  readonly limits: readonly [number, number];
}

/** A count of the smallest unit. NaN for another spelling, more than fifteen digits, and minus zero. */
export const scanPlain = (codes: Uint8Array, from: number, to: number, spelling: PlainSpelling): number => {
  while (from < to && codes[from] === SPACE) from++;
  if (spelling.left) while (to > from && codes[to - 1] === SPACE) to--;
  const negative = spelling.signed && from < to && codes[from] === MINUS;
  if (negative || (spelling.signed && codes[from] === PLUS)) from++;
  let [units, point] = [0, -1];
  for (let at = from; at < to; at++) {
    const digit = codes[at]! - ZERO;
    if (digit >>> 0 <= 9) units = units * 10 + digit;
    else if (point < 0 && codes[at] === spelling.point) point = at;
    else return NaN;
  }
  const lacking = spelling.scale - (point < 0 ? spelling.implied : to - point - 1);
  if (lacking < 0 || to - from < (point < 0 ? 1 : 2)) return NaN;
  units *= POWERS_OF_TEN[lacking]!;
  return units >= spelling.limits[Number(negative)]! || (negative && units === 0) ? NaN : negative ? -units : units;
};

/** A whole part that ends at `point`, and a fraction from `fraction` to `to`. */
export const scanDecimal = (
  text: Sliceable,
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

/** A day as one number: nine bits for the month and day, under those of the year. 0 if there is no such day. */
export const packedDay = (year: number, month: number, day: number): number =>
  // Few days are past the 28th, and the test for those is slow.
  ((year - 1) >>> 0 < 9999 && (month - 1) >>> 0 < 12 && (day - 1) >>> 0 < 28) || isDate(year, month, day)
    ? (year << 9) | (month << 5) | day
    : 0;

// Dates recur, so each is spelled once. A slot serves every 64th year, which bounds the memory.
const spelledYears = new Int16Array(64 * 512);
let spelledDates: string[] | undefined;

const spellDate = (packed: number, slot: number): string => {
  spelledDates ??= new Array<string>(spelledYears.length).fill('');
  spelledYears[slot] = packed >> 9;
  const parts = [packed >> 9, (packed >> 5) & 15, packed & 31];
  return (spelledDates[slot] = parts.map((part, i) => String(part).padStart(i === 0 ? 4 : 2, '0')).join('-'));
};

export const isoDate = (packed: number): string | undefined => {
  if (packed === 0) return undefined;
  const slot = packed & (spelledYears.length - 1);
  return spelledYears[slot] === packed >> 9 ? spelledDates![slot] : spellDate(packed, slot);
};

const CENTS = /* @__PURE__ */ Array.from({ length: 100 }, (_, cents) => `.${String(cents).padStart(2, '0')}`);

export const decimalOfUnits = (units: number, scale: number): string => {
  if (scale === 0) return String(units);
  if (scale === 2 && Math.abs(units) >= 100 && Math.abs(units) < 1e15) {
    const whole = Math.trunc(units / 100);
    return whole + CENTS[Math.abs(units - 100 * whole)]!;
  }
  const digits = String(Math.abs(units)).padStart(scale + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
};

/** In EBCDIC it starts double-byte text, whose bytes may look like ASCII. */
const SHIFT_OUT = 0x0e;

/** Whether every code is ASCII, and at least `least`. */
export const areAscii = (codes: Uint8Array, from: number, to: number, least: number): boolean => {
  for (let at = from; at < to; at++)
    if (codes[at]! > 127 || codes[at]! < least || codes[at] === SHIFT_OUT) return false;
  return true;
};

/** Whether some columns hold this ASCII text, with only blanks around it. */
export const spellsAt = (codes: Uint8Array, from: number, to: number, text: string): boolean => {
  while (from < to && codes[from] === SPACE) from++;
  if (to - from < text.length) return false;
  for (let i = 0; i < text.length; i++) if (codes[from + i] !== text.charCodeAt(i)) return false;
  return isRun(codes, from + text.length, to, SPACE);
};
