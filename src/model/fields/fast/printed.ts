// Generated code for numbers with marks. Each function takes only the spelling that the field writes.
import { type Dialect, PUNCHES } from '../dialect.js';
import type { Code } from '../field-type.js';
import { ASCII_PUNCHES, type Marks } from '../signs.js';
import type { ExactType } from '../value-type.js';
import { allDigits, unitsIn, valueOfDigits } from './expressions.js';
import { putRun } from './put.js';
import { isRun } from './scan.js';

const ZERO = 48;

/** A right-aligned number. Single characters are codes, and 0 is none. */
export interface Style {
  readonly width: number;
  readonly pad: number;
  readonly signed: boolean;
  /** The sign and currency. */
  readonly before: Marks;
  readonly after: Marks;
  /** The blanks that stand for a plus may be left out. */
  readonly mayEndInDigit?: boolean;
  /** The last digit with its sign, or empty. */
  readonly punches: string;
  readonly thousands: number;
  readonly point: number;
  /** The digits after `point`. */
  readonly places: number;
}

export const standsAt = (codes: Uint8Array, at: number, text: string): boolean => {
  for (let i = 0; i < text.length; i++) if (codes[at + i] !== text.charCodeAt(i)) return false;
  return true;
};

/** A count of the smallest unit. NaN for another spelling, more than fifteen digits, and minus zero. */
const scanStyled = (codes: Uint8Array, from: number, style: Style): number => {
  const { before, after, punches, thousands, point, places, pad } = style;
  let at = from + style.width - after[0].length;
  const closed = after[1] !== '' && standsAt(codes, at, after[1]);
  if (!closed && !standsAt(codes, at, after[0])) {
    if (!style.mayEndInDigit) return NaN;
    at = from + style.width;
    // It must leave room for those blanks, or it could not be written back.
    if (!isRun(codes, from, from + after[0].length, pad)) return NaN;
    from += after[0].length;
  }
  let [units, weight, count, negative] = [0, 1, 0, closed];
  for (; at > from; count++, weight *= 10) {
    if (count === places && point !== 0) {
      if (codes[--at] !== point || at === from) return NaN;
    } else if (thousands !== 0 && count > places && (count - places) % 3 === 0) {
      if (codes[at - 1] !== thousands || at - 1 === from || (codes[at - 2]! - ZERO) >>> 0 > 9) break;
      at--;
    }
    let digit = codes[at - 1]! - ZERO;
    if (count === 0 && punches !== '') {
      digit = punches.indexOf(String.fromCharCode(digit + ZERO));
      negative = digit >= 10;
      digit %= 10;
    }
    if (digit >>> 0 > 9) break;
    if (digit !== 0) units += digit * weight;
    at--;
  }
  if (count <= places || units >= 1e15 || (thousands !== 0 && count > places + 1 && codes[at] === ZERO)) return NaN;
  if (after[1] === '' && punches === '' && before[1] !== before[0]) {
    negative = at - before[1].length >= from && standsAt(codes, at - before[1].length, before[1]);
  }
  const opening = before[negative ? 1 : 0];
  at -= opening.length;
  if (at < from || !standsAt(codes, at, opening) || !isRun(codes, from, at, pad)) return NaN;
  if (pad === ZERO && at > from) return NaN;
  return negative ? (units === 0 ? NaN : -units) : units;
};

const putMarks = (bytes: Uint8Array, at: number, text: string): void => {
  for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
};

const putStyled = (bytes: Uint8Array, from: number, units: unknown, style: Style): boolean => {
  if (typeof units !== 'number' || !Number.isSafeInteger(units) || (units < 0 && !style.signed)) return false;
  const { punches, thousands, point, places, pad } = style;
  const [opening, closing] = [style.before[units < 0 ? 1 : 0], style.after[units < 0 ? 1 : 0]];
  const first = from + opening.length;
  let at = from + style.width - closing.length;
  putMarks(bytes, at, closing);
  for (let left = Math.abs(units), count = 0; left > 0 || count <= places; count++) {
    const mark = count === places ? point : count > places && (count - places) % 3 === 0 ? thousands : 0;
    if (at - (mark === 0 ? 1 : 2) < first) return false;
    if (mark !== 0) bytes[--at] = mark;
    const digit = left % 10;
    bytes[--at] = count === 0 && punches !== '' ? punches.charCodeAt(digit + (units < 0 ? 10 : 0)) : ZERO + digit;
    left = (left - digit) / 10;
  }
  putRun(bytes, from, at, pad);
  putMarks(bytes, pad === ZERO ? from : at - opening.length, opening);
  return true;
};

/** In a raw file a punch that is not ASCII has a code of its own. */
export const punchCodes = ({ punches, raw }: Dialect): string =>
  raw ? String.fromCharCode(...raw.codes.encode(punches)) : punches;

const isServed = ({ before, punches }: Style, { scale }: ExactType, { dialect }: Code): boolean =>
  scale <= 15 && /^[ -~]*$/.test(before[1] + (dialect.raw ? '' : punches));

export const scanningStyled = (style: Style, holds: ExactType, code: Code, at: string): string | undefined =>
  isServed(style, holds, code) ? `${code.constant(scanStyled)}(b, ${at}, ${code.constant(style)})` : undefined;

export const writingStyled = (style: Style, holds: ExactType, code: Code, value: string): string | undefined =>
  isServed(style, holds, code)
    ? `${code.constant(putStyled)}(b, p, ${unitsIn(holds, code, value)}, ${code.constant(style)})`
    : undefined;

/** By code: the digit, plus ten if it carries a minus; -1 for anything else. */
export const signedDigits = ({ zones = PUNCHES + ASCII_PUNCHES, raw }: Dialect, signed: boolean): Int8Array => {
  const digits = new Int8Array(256).fill(-1);
  for (const [i, punch] of [...zones].entries()) {
    const code = raw ? raw.codes.encode(punch)[0]! : punch.charCodeAt(0);
    if ((raw || code < 128) && (signed || i % 20 < 10)) digits[code] = i % 20;
  }
  return digits;
};

/** As `FieldType.fastUnits`, for up to fifteen digits of which the first or the last carries the sign. */
export const scanningZoned = (width: number, signed: boolean, leading: boolean, code: Code, at: string): string => {
  const [rest, offset] = [width - 1, Number(leading)];
  const digit = code.declare(`${code.constant(signedDigits(code.dialect, signed))}[b[${at}+${leading ? 0 : rest}]]`);
  const others = valueOfDigits(at, offset, rest);
  const size = leading ? `${digit} % 10 * ${10 ** rest} + ${others}` : `(${others}) * 10 + ${digit} % 10`;
  const units = code.declare(`${digit} >= 0 && ${allDigits(code, at, offset, rest) || 'true'} ? ${size} : NaN`);
  return `(${digit} < 10 ? ${units} : 0 - ${units})`;
};
