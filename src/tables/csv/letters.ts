// Text beyond ASCII that a row of CSV may hold and still go straight to its line.
import type { Dialect } from '../../model/fields/dialect.js';
import { putRun } from '../../model/fields/fast/put.js';
import { memoize } from '../../model/issues/memoize.js';

/** What can be seen for what it is, so that neither reading a cell nor writing it has anything to say of it. */
const ORDINARY = /[\p{L}\p{N}\p{P}\p{S}]/u;

const UNUSUAL = 0xff;

/** By UTF-16 unit: the columns that it takes, `UNUSUAL`, or 0 if it has not been met. */
export const columnsIn = memoize((_: Dialect) => new Uint8Array(0x10000).fill(1, 0, 128));

/** Whether some of a text is all ordinary. Its `codes` show which units are not ASCII. It adds those to `columnsIn`. */
export const isOrdinary = (
  text: string,
  codes: Uint8Array,
  from: number,
  to: number,
  dialect: Dialect,
  columns: Uint8Array,
): boolean => {
  for (let at = from; at < to; at++) {
    if (codes[at]! < 128) continue;
    const unit = text.charCodeAt(at);
    columns[unit] ||=
      (ORDINARY.test(text[at]!) && !dialect.lacks?.test(text[at]!) && dialect.unit.columnsOf(unit)) || UNUSUAL;
    if (columns[unit] === UNUSUAL) return false;
  }
  return true;
};

/** Writes ordinary text as UTF-8, with blanks after it. Gives the place after those, or -1 if it is too wide. */
export const putLetters = (
  bytes: Uint8Array,
  place: number,
  width: number,
  text: string,
  from: number,
  to: number,
  columns: Uint8Array,
): number => {
  let room = width;
  for (let at = from; at < to; at++) {
    const unit = text.charCodeAt(at);
    if ((room -= columns[unit]!) < 0) return -1;
    if (unit >= 0x800) bytes[place++] = 0xe0 | (unit >> 12);
    if (unit >= 0x80) bytes[place++] = unit < 0x800 ? 0xc0 | (unit >> 6) : 0x80 | ((unit >> 6) & 63);
    bytes[place++] = unit < 0x80 ? unit : 0x80 | (unit & 63);
  }
  putRun(bytes, place, place + room, 32);
  return place + room;
};
