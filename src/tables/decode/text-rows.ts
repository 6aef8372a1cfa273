// What the generated rows of CSV and JSON share. In their code, `o` and `w` are the output and `q` the place in it.
import { concatBytes, joinBytes } from '../../engine/framing/bytes.js';
import type { CheckedScalar } from '../../engine/generate/builder.js';
import type { FunctionSource } from '../../engine/generate/source.js';
import type { ExactType } from '../../model/fields/value-type.js';
import {
  copyCodes,
  copyText,
  putAnyText,
  putDay,
  putDouble,
  putLeading,
  putLong,
  putMark,
  putSmall,
  putWhole,
} from './put-text.js';

const encoder = new TextEncoder();

/** A row that is longer than half of this may be left to the interpreter. */
const BUFFER_BYTES = 2 ** 22;

/**
 * The text of a table, with a row that is written but not yet kept. Its buffer is never replaced, since V8 makes much
 * faster code for a buffer that is a constant. Rows that fill it are moved aside.
 */
export class TextRows {
  readonly bytes = new Uint8Array(BUFFER_BYTES);
  /** The same bytes. */
  readonly words = new DataView(this.bytes.buffer);
  length = 0;
  pending = 0;
  private earlier: Uint8Array[] = [];

  readonly keep = (): void => {
    this.length = this.pending;
  };

  moveAside(): void {
    this.earlier.push(this.bytes.slice(0, this.length));
    this.length = 0;
  }

  write(text: string): void {
    if (this.length + 3 * text.length > BUFFER_BYTES) this.moveAside();
    if (3 * text.length > BUFFER_BYTES) this.earlier.push(encoder.encode(text));
    else this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** Everything written so far, which is then forgotten. The next row may overwrite it. */
  lend(): Uint8Array {
    const [earlier, latest] = [this.earlier, this.bytes.subarray(0, this.length)];
    [this.earlier, this.length] = [[], 0];
    return earlier.length === 0 ? latest : joinBytes([...earlier, latest]);
  }
}

type TextCell = Exclude<CheckedScalar, { units: string } | { day: string }>;

/** How a format writes a string. It is copied as it is, unless it has one of the two `specials` or is `odd`. */
export interface Quoting {
  readonly specials: readonly [string, string];
  /** A condition on the copy, which lies from `q` to `r`. */
  readonly odd: string;
  readonly spell: (text: string) => string;
  /** Writes the commonest strings that need more than a copy, from their codes. It gives -1 for any other. */
  readonly putSpelled?: (out: Uint8Array, place: number, codes: Uint8Array, from: number, to: number) => number;
}

/** The statements that write to a `TextRows`. */
export class TextCode {
  /** Constant text gathers, so that all of it between two values is written at once. */
  private waiting = '';
  /** The code that is being added is for a field whose copy has failed. */
  isCopying = false;
  /** How a double quote is written. */
  readonly quote: string = '"';

  constructor(
    readonly source: FunctionSource,
    readonly rows: TextRows,
  ) {}

  /** A row that outgrows the buffer is given up. */
  row(body: () => void): void {
    const { source } = this;
    const rows = source.constant(this.rows);
    source.add(`if (${rows}.length > ${BUFFER_BYTES / 2}) ${rows}.moveAside(); let q = ${rows}.length;`);
    this.resume();
    body();
    source.require(`q <= ${BUFFER_BYTES}`);
    source.add(`${rows}.pending = q;`);
  }

  /** Starts a function that writes. */
  readonly resume = (): void => {
    const { source, rows } = this;
    source.add(`let r = 0; const o = ${source.constant(rows.bytes)}, w = ${source.constant(rows.words)};`);
  };

  constant(text: string): void {
    this.waiting += text;
    this.source.pending = this.flush;
  }

  /** Four bytes at a time. */
  private readonly flush = (): void => {
    const bytes = encoder.encode(this.waiting);
    const padded = new DataView(concatBytes(bytes, new Uint8Array(3)).buffer);
    this.waiting = '';
    if (bytes.length === 1) return this.source.add(`o[q++] = ${bytes[0]};`);
    for (let at = 0; at < bytes.length; at += 4)
      this.source.add(`w.setInt32(q+${at}, ${padded.getInt32(at, true)}, true);`);
    this.source.add(`q += ${bytes.length};`);
  };

  /** `digits` is about the most that the number has, and only picks the code that is tried first. */
  units(expression: string, { digits, scale }: ExactType, mark = '.'): void {
    const { source } = this;
    const units = source.declare(expression);
    const call = (put: unknown, values: string): string => `${source.constant(put)}(w, q, ${values})`;
    const small =
      digits <= 4
        ? `${units} >= 0 && ${units} < 1e4 ? ${call(putLeading, `${units} | 0`)}`
        : `${units} >= 0 && ${units} < 1e8 ? ${call(putSmall, `${units} | 0`)}`;
    // Passed whole, a large number would be copied to the heap.
    const long =
      digits <= 8 ? '' : ` : ${units} > 0 ? ${call(putLong, `t = ${units} / 1e8 | 0, ${units} - t * 1e8 | 0`)}`;
    const whole = `(${small}${long} : ${call(putWhole, units)})`;
    source.add(
      `q = ${scale === 0 ? whole : `${source.constant(putMark)}(o, q, ${whole}, ${scale}, ${mark.charCodeAt(0)})`};`,
    );
  }

  double(value: string): void {
    this.source.add(`q = ${this.source.constant(putDouble)}(o, w, q, ${value});`);
  }

  day(day: string): void {
    this.source.add(`q = ${this.source.constant(putDay)}(w, q, ${day});`);
  }

  /** Any string, given as an expression. */
  text(text: string): void {
    this.source.add(`q = ${this.source.constant(putAnyText)}(o, q, ${text});`);
  }

  string(cell: TextCell, { specials, odd, spell, putSpelled }: Quoting): void {
    const { source } = this;
    const [a, b] = [specials[0].charCodeAt(0), specials[1].charCodeAt(0)];
    const stretch = 'from' in cell && `b, ${cell.from}, ${cell.to}`;
    source.add(
      `r = ${'from' in cell ? `${source.constant(copyCodes)}(o, q, s, ${stretch}` : `${source.constant(copyText)}(o, q, ${cell.value}`}, ${a}, ${b});`,
    );
    source.add(`if (r >= 0 && !(${odd})) q = r; else`);
    if (stretch && putSpelled)
      source.add(`if ((r = ${source.constant(putSpelled)}(o, q, ${stretch})) >= 0) q = r; else`);
    this.text(`${source.constant(spell)}(${'value' in cell ? cell.value : `s.slice(${cell.from}, ${cell.to})`})`);
  }
}
