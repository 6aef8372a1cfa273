// What the generated rows of CSV and JSON share. In their code, `o` is the output and `q` the place in it.
import type { Adding, RowCell, RowCode } from '../../compile/row.js';
import { Output } from '../../io/output.js';

const [MINUS, ZERO] = [45, 48];

/** Past the end of any buffer, so that what follows is not written and the row is given up. */
const NO_ROOM = 2 ** 30 - 2 ** 20;

const encoder = new TextEncoder();

/** The text of a table, with a row that is written but not yet kept. */
export class TextRows extends Output {
  pending = 0;
  words = new DataView(this.bytes.buffer);

  /** Gives the place of the next row. */
  begin(room: number): number {
    this.reserve(room);
    if (this.viewed !== this.bytes) this.words = new DataView((this.viewed = this.bytes).buffer);
    return this.length;
  }

  private viewed = this.bytes;

  readonly keep = (): void => {
    this.length = this.pending;
  };
}

/** A table of the codes that cannot be copied into a cell as they are: these, controls, and all but ASCII. */
export const special = (characters: string): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, code) =>
    Number(code < 32 || code > 126 || characters.includes(String.fromCharCode(code))),
  );

/** Gives the new place, or -1 if a code is special. */
const copyCodes = (
  out: Uint8Array,
  place: number,
  codes: Uint8Array,
  from: number,
  to: number,
  specials: Uint8Array,
): number => {
  let found = 0;
  for (let at = from; at < to; at++) found |= specials[(out[place++] = codes[at]!)]!;
  return found === 0 ? place : -1;
};

const copyText = (out: Uint8Array, place: number, text: string, specials: Uint8Array): number => {
  let found = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    found |= (code >> 8) | specials[code & 255]!;
    out[place++] = code;
  }
  return found === 0 ? place : -1;
};

const putAnyText = (out: Uint8Array, place: number, text: string): number => {
  const { read, written } = encoder.encodeInto(text, out.subarray(place));
  return read === text.length ? place + written : NO_ROOM;
};

const putDigits = (out: Uint8Array, end: number, value: number, count: number): void => {
  for (let [at, rest] = [end, value | 0]; at > end - count;) {
    const tens = (rest / 10) | 0;
    out[--at] = ZERO + rest - tens * 10;
    rest = tens;
  }
};

const digitCount = (n: number): number =>
  n < 1e4
    ? n < 100
      ? n < 10
        ? 1
        : 2
      : n < 1e3
        ? 3
        : 4
    : n < 1e6
      ? n < 1e5
        ? 5
        : 6
      : n < 1e7
        ? 7
        : n < 1e8
          ? 8
          : 9;

/** A safe integer as a decimal of `scale` places. Gives the new place. */
const putUnits = (out: Uint8Array, place: number, units: number, scale: number, mark: number): number => {
  if (units < 0) out[place++] = MINUS;
  const size = Math.abs(units);
  const high = size < 1e9 ? 0 : Math.floor(size / 1e9);
  const low = size - high * 1e9;
  const count = Math.max(scale + 1, high > 0 ? 9 + digitCount(high) : digitCount(low));
  const end = place + count;
  putDigits(out, end, low, Math.min(count, 9));
  if (count > 9) putDigits(out, end - 9, high, count - 9);
  if (scale === 0) return end;
  for (let at = end; at > end - scale; at--) out[at] = out[at - 1]!;
  out[end - scale] = mark;
  return end + 1;
};

/** The statements that write to a `TextRows`. */
export class TextCode {
  private constantBytes = 0;

  constructor(
    private readonly code: RowCode,
    private readonly rows: TextRows,
  ) {}

  row(body: Adding): void {
    const { code } = this;
    const rows = code.constant(this.rows);
    // How much the constants take is known only after the body.
    const room = { fixed: 0 };
    code.add(
      `let q = ${rows}.begin(${code.constant(room)}.fixed + 6 * (end - p)), r; const { bytes: o, words: w } = ${rows};`,
    );
    body();
    room.fixed = this.constantBytes + 256;
    code.require('q <= o.length');
    code.add(`${rows}.pending = q;`);
  }

  /** Four bytes at a time. */
  constant(text: string): void {
    const bytes = encoder.encode(text);
    const padded = new DataView(Uint8Array.of(...bytes, 0, 0, 0).buffer);
    this.constantBytes += bytes.length + 8;
    if (bytes.length === 1) return this.code.add(`o[q++] = ${bytes[0]};`);
    for (let at = 0; at < bytes.length; at += 4)
      this.code.add(`w.setInt32(q+${at}, ${padded.getInt32(at, true)}, true);`);
    this.code.add(`q += ${bytes.length};`);
  }

  units(units: string, scale: number, mark = '.'): void {
    this.code.add(`q = ${this.code.constant(putUnits)}(o, q, ${units}, ${scale}, ${mark.charCodeAt(0)});`);
  }

  /** Any string, given as an expression. */
  text(text: string): void {
    this.code.add(`q = ${this.code.constant(putAnyText)}(o, q, ${text});`);
  }

  /** Copies a string. One with a special code, or whose copy from `q` to `r` is `odd`, goes through `spell`. */
  string(
    cell: Exclude<RowCell, { units: string }>,
    specials: Uint8Array,
    spell: (text: string) => string,
    odd = 'false',
  ): void {
    const { code } = this;
    const [copy, source, text] =
      'value' in cell
        ? [copyText, cell.value, cell.value]
        : [copyCodes, `b, ${cell.from}, ${cell.to}`, `s.slice(${cell.from}, ${cell.to})`];
    code.add(`r = ${code.constant(copy)}(o, q, ${source}, ${code.constant(specials)});`);
    code.add(`if (r >= 0 && !(${odd})) q = r; else`);
    this.text(`${code.constant(spell)}(${text})`);
  }
}
