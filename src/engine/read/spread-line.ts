// Generated code finds a field by its column, and wants one byte for each. A line that is not all ASCII is spread so.
import { CHARACTERS, isSimple } from '../../model/fields/columns.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { DISPLAY_CELLS } from '../../model/fields/display.js';
import { putRun } from '../../model/fields/fast/put.js';
import { CONTINUED, LOOKS_BLANK, mayLookBlank, NOT_ASCII, type Sliceable } from '../../model/fields/fast/scan.js';
import { memoize } from '../../model/issues/memoize.js';
import type { Leaf } from '../../model/sections/grammar.js';
import { codePointAt, sequenceLength } from '../encodings/utf-8.js';
import { NO_BYTES } from '../framing/bytes.js';
import type { Chunk } from '../framing/frame.js';
import { Output } from '../framing/output.js';
import type { FastRead } from '../generate/read.js';
import { cellsOf } from '../record/cells.js';

/** Flags beside the columns of a character: it may look blank, only the interpreter may see it, or it is wide on a terminal. */
const [BLANK, UNUSUAL, WIDE] = [0x20, 0x40, 0x80];

/** The columns at which a field starts or ends. No character may lie across one. */
const edgesOf = memoize(({ record, width }: Leaf) => {
  const edges = new Uint8Array(width + 1);
  for (const { from, to } of cellsOf(record.body)) edges[from] = edges[Math.min(to, width)] = 1;
  return edges;
});

/** Copies up to `most` bytes while they are printable ASCII, and gives their number. It may touch seven bytes more. */
const copyPlain = (source: DataView, from: number, target: DataView, to: number, most: number): number => {
  let count = 0;
  for (; count < most; count += 8) {
    const low = source.getInt32(from + count, true);
    const high = source.getInt32(from + count + 4, true);
    target.setInt32(to + count, low, true);
    target.setInt32(to + count + 4, high, true);
    const first = (low | (low - 0x20202020)) & 0x80808080;
    const marks = first || (high | (high - 0x20202020)) & 0x80808080;
    if (marks !== 0) return Math.min(most, count + (first ? 0 : 4) + ((31 - Math.clz32(marks & -marks)) >> 3));
  }
  return Math.min(count, Math.max(0, most));
};

/** One line at a time, as codes. Where a code is not ASCII, `points` has the character. */
export class SpreadLine implements Sliceable {
  points = new Uint16Array(0);
  /** The columns of the line, without its padding. */
  length = 0;
  /** The line has a character that takes one column here, and two cells of a terminal. */
  hasWide = false;
  private readonly codes = new Output();
  /** By character, 0 until it is first met. */
  private known: Uint8Array | undefined = undefined;
  /** The line as text, if its indices are its columns. */
  private text: string | undefined = undefined;
  private leaf: Leaf | undefined = undefined;
  private edges: Uint8Array = NO_BYTES;

  constructor(private readonly dialect: Dialect) {}

  /** Takes bytes until it has the record's width or meets a control. Gives the place after them, or -1 if it cannot. */
  ofBytes({ bytes, words, encoding: { table } }: Chunk, start: number, limit: number, leaf: Leaf): number {
    const { width } = leaf;
    this.begin(leaf, width, undefined);
    const { bytes: codes, words: codeWords } = this.codes;
    const { points } = this;
    const known = (this.known ??= new Uint8Array(0x10000));
    let at = start;
    let column = 0;
    while (column < width && at < limit) {
      let byte = bytes[at]!;
      if (byte < 32) break;
      if (byte < 128) {
        codes[column++] = byte;
        at++;
        const copied = copyPlain(words, at, codeWords, column, Math.min(width - column, limit - at - 7));
        at += copied;
        column += copied;
        continue;
      }
      do {
        const isPair = !table && (byte - 0xc2) >>> 0 < 30 && (bytes[at + 1]! & 0xc0) === 0x80;
        const point = table
          ? table[byte]!
          : isPair
            ? ((byte & 31) << 6) | (bytes[at + 1]! & 63)
            : codePointAt(bytes, at, false);
        at += table ? 1 : isPair ? 2 : sequenceLength(byte);
        if (point >>> 0 <= 0xffff && known[point] === 1) {
          points[column] = point;
          codes[column++] = NOT_ASCII;
        } else if ((column = this.put(point, column)) < 0 || column > width) return -1;
      } while (column < width && at < limit && (byte = bytes[at]!) > 127);
    }
    this.length = column;
    return at;
  }

  /** False if it cannot. */
  ofText(text: string, leaf: Leaf): boolean {
    const isPlain = isSimple(text, this.dialect.unit);
    this.begin(leaf, Math.max(leaf.width, isPlain ? text.length : 4 * text.length), isPlain ? text : undefined);
    const { bytes: codes } = this.codes;
    let column = 0;
    for (let i = 0; i < text.length && column >= 0; i++) {
      const point = text.charCodeAt(i);
      if ((point - 32) >>> 0 < 96) codes[column++] = point;
      else column = this.put(point, column);
    }
    this.length = column;
    return column >= 0;
  }

  /** Runs the code on the line, padded with blanks to `width`. */
  read(read: FastRead, width: number): unknown {
    const { bytes, words } = this.codes;
    const end = Math.max(width, this.length);
    putRun(bytes, this.length, end, 32);
    bytes[end] = 32;
    this.text &&= this.text.padEnd(end);
    return read(this, bytes, 0, end, words);
  }

  /** Throws if either end is inside a character, which makes generated code give up. */
  slice(from: number, to: number): string {
    if (this.text) return this.text.slice(from, to);
    if (!this.isWhole(from, to)) throw new RangeError('inside a character');
    const [{ bytes: codes }, { points }] = [this.codes, this];
    const units: number[] = [];
    for (let at = from; at < to; at++)
      if (codes[at] !== CONTINUED) units.push(codes[at]! < 128 ? codes[at]! : points[at]!);
    return String.fromCharCode(...units);
  }

  startsWith(text: string, at: number): boolean {
    if (!isSimple(text, this.dialect.unit)) throw new RangeError('its length is not its width');
    return this.slice(at, at + text.length) === text;
  }

  private isWhole(from: number, to: number): boolean {
    return this.codes.bytes[from] !== CONTINUED && this.codes.bytes[to] !== CONTINUED;
  }

  private begin(leaf: Leaf, columns: number, text: string | undefined): void {
    if (leaf !== this.leaf && this.dialect.unit !== CHARACTERS) [this.leaf, this.edges] = [leaf, edgesOf(leaf)];
    this.codes.reserve(columns + 8);
    if (this.points.length < columns + 4) this.points = new Uint16Array(2 * columns + 4);
    this.hasWide = false;
    this.text = text;
  }

  /** Gives the column after a character, or -1. */
  private put(point: number, column: number): number {
    if (point >>> 0 > 0xffff) return -1;
    const known = (this.known ??= new Uint8Array(0x10000));
    const columns = (known[point] ||= this.columnsOf(point));
    if (columns === UNUSUAL) return -1;
    const { bytes: codes } = this.codes;
    if (columns & WIDE) this.hasWide = true;
    this.points[column] = point;
    codes[column] = point < 128 ? point : columns & BLANK ? LOOKS_BLANK : NOT_ASCII;
    const end = column + (columns & 7);
    while (++column < end) {
      if (this.edges[column] === 1) return -1;
      this.points[column] = 0;
      codes[column] = CONTINUED;
    }
    return end;
  }

  private columnsOf(point: number): number {
    const { unit, lacks } = this.dialect;
    const character = String.fromCharCode(point);
    if (/[\x0e\x1a\ufeff\ud800-\udfff]/.test(character) || lacks?.test(character)) return UNUSUAL;
    const isWide = unit === CHARACTERS && DISPLAY_CELLS.columnsOf(point) > 1;
    const columns = unit.columnsOf(point);
    // Code sees only the last column of a value's last character.
    if (mayLookBlank(point)) return columns === 1 ? 1 | BLANK : UNUSUAL;
    return columns === 0 ? UNUSUAL : columns | (isWide ? WIDE : 0);
  }
}
