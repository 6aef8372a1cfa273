// What generated rows call to write text. Each gives the place after what it wrote.
import { CONTINUED, type Sliceable } from '../../model/fields/fast/scan.js';

const [MINUS, POINT, ZERO] = [45, 46, 48];

/** Past the end of any buffer, so that the row is given up. */
const NO_ROOM = 2 ** 29;

const encoder = new TextEncoder();

/** Gives -1 if the text has a control, `a`, `b`, or anything but ASCII. */
export const copyText = (out: Uint8Array, place: number, text: string, a: number, b: number): number => {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if ((code - 32) >>> 0 > 95 || code === a || code === b) return -1;
    out[place + i] = code;
  }
  return place + text.length;
};

/** White space, and the wide forms of the signs that start a formula. */
const isOddEnd = (point: number): boolean =>
  point <= 0xa0 || point === 0x1680 || point >> 7 === 0x40 || point === 0x3000 || (point >= 0xfeff && point <= 0xff20);

/** As `copyText`, but it writes what is not ASCII as UTF-8, if the line has its `points` and the ends need no look. */
export const copyCodes = (
  out: Uint8Array,
  place: number,
  { points }: Sliceable,
  codes: Uint8Array,
  from: number,
  to: number,
  a: number,
  b: number,
): number => {
  if (points && (codes[from] === CONTINUED || codes[to] === CONTINUED)) return -1;
  let last = 0;
  for (let at = from; at < to; at++) {
    const code = codes[at]!;
    if (code < 128) {
      if (code < 32 || code === a || code === b) return -1;
      out[place++] = code;
      last = 0;
    } else if (!points) return -1;
    else if (code !== CONTINUED) {
      last = points[at]!;
      if (at === from && isOddEnd(last)) return -1;
      if (last >= 0x800) out[place++] = 0xe0 | (last >> 12);
      out[place++] = last < 0x800 ? 0xc0 | (last >> 6) : 0x80 | ((last >> 6) & 63);
      out[place++] = 0x80 | (last & 63);
    }
  }
  return last !== 0 && isOddEnd(last) ? -1 : place;
};

export const putAnyText = (out: Uint8Array, place: number, text: string): number => {
  const { read, written } = encoder.encodeInto(text, out.subarray(place));
  return read === text.length ? place + written : NO_ROOM;
};

/** The four digits of each number below 10,000, the first in the lowest byte. */
const QUADS = new Int32Array(10_000);
for (let n = 0; n < QUADS.length; n++)
  QUADS[n] = n === 0 ? 0x30303030 : (QUADS[(n / 10) | 0]! >>> 8) | ((ZERO + (n % 10)) << 24);

/** A whole number below 10^4. */
export const putLeading = (out: DataView, place: number, quad: number): number => {
  const word = QUADS[quad]!;
  // The lowest bit that is set shows the first digit that is not zero; the last digit always counts.
  const digits = (word & 0x0f0f0f0f) | 0x01000000;
  const zeros = (31 - Math.clz32(digits & -digits)) >> 3;
  out.setInt32(place, word >>> (8 * zeros), true);
  return place + 4 - zeros;
};

/** A whole number below 10^8. */
export const putSmall = (out: DataView, place: number, value: number): number => {
  if (value < 10_000) return putLeading(out, place, value);
  const high = (value / 10_000) | 0;
  const after = putLeading(out, place, high);
  out.setInt32(after, QUADS[value - high * 10_000]!, true);
  return after + 4;
};

/** The number `high` * 10^8 + `low`, where both are below 10^8 and `high` is not zero. */
export const putLong = (out: DataView, place: number, high: number, low: number): number => {
  const middle = (low / 10_000) | 0;
  const after = putSmall(out, place, high);
  out.setInt32(after, QUADS[middle]!, true);
  out.setInt32(after + 4, QUADS[low - middle * 10_000]!, true);
  return after + 8;
};

/** A safe integer. It may overwrite three bytes past it. */
export const putWhole = (out: DataView, place: number, value: number): number => {
  if (value < 0) out.setInt8(place++, MINUS);
  const size = Math.abs(value);
  const high = (size / 1e8) | 0;
  return high === 0 ? putSmall(out, place, size | 0) : putLong(out, place, high, (size - high * 1e8) | 0);
};

/** A finite number as `String` spells it. Fifteen digits never share a double, so any that give it back are its shortest. */
export const putDouble = (out: Uint8Array, words: DataView, place: number, value: number): number => {
  const size = Math.abs(value);
  const units = Math.round(size * 1e8);
  if (size >= 1e7 || units / 1e8 !== size || (size < 1e-6 && size !== 0)) return copyText(out, place, `${value}`, 0, 0);
  out[place] = MINUS;
  const whole = size | 0;
  const fraction = (units - whole * 1e8) | 0;
  const point = putSmall(words, place + Number(value < 0), whole);
  if (fraction === 0) return point;
  const high = (fraction / 10_000) | 0;
  const low = fraction - high * 10_000;
  out[point] = POINT;
  words.setInt32(point + 1, QUADS[high]!, true);
  words.setInt32(point + 5, QUADS[low]!, true);
  return point + (low === 0 ? 5 : 9) - (Math.clz32(QUADS[low || high]! & 0x0f0f0f0f) >> 3);
};

/** Turns the whole number between `from` and `to` into a decimal of `scale` places. */
export const putMark = (out: Uint8Array, from: number, to: number, scale: number, mark: number): number => {
  const first = out[from] === MINUS ? from + 1 : from;
  const end = Math.max(to, first + scale + 1) + 1;
  for (let i = 1; i <= scale; i++) out[end - i] = to - i >= first ? out[to - i]! : ZERO;
  out[end - scale - 1] = mark;
  if (to - first <= scale) out[first] = ZERO;
  return end;
};

/** A `packedDay` as YYYY-MM-DD. */
export const putDay = (out: DataView, place: number, day: number): number => {
  out.setInt32(place, QUADS[day >> 9]!, true);
  out.setInt32(place + 4, ((QUADS[(day >> 5) & 15]! >>> 16) << 8) | MINUS | (MINUS << 24), true);
  out.setInt16(place + 8, QUADS[day & 31]! >>> 16, true);
  return place + 10;
};
