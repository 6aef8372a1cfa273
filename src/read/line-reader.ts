import { mirror, mirrorOf } from '../compile/mirror.js';
import { isSimple } from '../field/columns.js';
import { Context, type Finding, UNKNOWN } from '../field/context.js';
import { readField } from '../field/read.js';
import type { Encoding } from '../io/encoding.js';
import { Line } from '../section/line.js';
import type { Leaf } from '../section/plan.js';
import { checkCharacters, checkColours, checkLength } from './line-faults.js';
import type { Settings } from './settings.js';

export interface Reading {
  /** Is or holds `UNKNOWN` where a field could not be read. */
  readonly value: unknown;
  readonly findings: readonly Finding[];
  readonly failed: boolean;
}

const UNUSUAL = /[\ufeff\ud800-\udfff]/;

/** Reads the line in hand as a given record, by generated code if it can and by the interpreter if not. */
export class LineReader {
  readonly line: Line;
  /** The file has no separators. */
  cut = false;
  /** The line has one UTF-16 unit a column and no character that needs a closer look. */
  private ordinary = true;
  /** The text last announced, if all of it is ordinary, and its codes for generated readers. */
  private chunk = '';
  private chunkBytes: Uint8Array | undefined = undefined;
  private chunkCodes: Uint8Array | undefined = undefined;
  private inChunk = false;
  private lineCodes = new Uint8Array(0);

  constructor(
    private readonly settings: Settings,
    private readonly input: { readonly encoding: Encoding } = settings,
  ) {
    this.line = new Line(settings.dialect.unit, settings.trapLimit);
  }

  private isOrdinary(text: string): boolean {
    const { unit, lacks } = this.settings.dialect;
    return isSimple(text, unit) && !UNUSUAL.test(text) && !text.includes('\x1a') && !lacks?.test(text);
  }

  /** Announces a text that many lines will come from. `bytes` is what it was decoded from, if `mirrorOf` can use it. */
  expect(text: string, bytes: Uint8Array | undefined): void {
    this.chunk = this.isOrdinary(text) ? text : '';
    this.chunkBytes = bytes;
    this.chunkCodes = undefined;
  }

  set(source: string, start: number, end: number, number: number): void {
    this.inChunk = source === this.chunk;
    this.ordinary = this.inChunk || this.isOrdinary(source.slice(start, end));
    this.line.set(source, start, end, number, this.ordinary);
  }

  /** The value of a line that has no issue of any kind; else `UNKNOWN`, which proves nothing. */
  quickly(leaf: Leaf): unknown {
    const { read } = this.settings.generated.record(leaf);
    if (!read || !this.ordinary) return UNKNOWN;
    const { source, start, end } = this.line;
    const length = end - start;
    if (length !== leaf.width && !(leaf.open && length > leaf.width) && !this.hasUsableLength(leaf)) return UNKNOWN;
    if (this.inChunk && length >= leaf.width) {
      return read(source, (this.chunkCodes ??= mirrorOf(source, this.chunkBytes)), start, end);
    }
    const text = this.line.text.padEnd(leaf.width);
    if (text.length > this.lineCodes.length) this.lineCodes = new Uint8Array(2 * text.length);
    mirror(text, this.lineCodes);
    return read(text, this.lineCodes, 0, text.length);
  }

  private hasUsableLength(leaf: Leaf): boolean {
    const context = new Context(this.settings.dialect);
    checkLength(this.line, leaf, this.cut, this.settings, context);
    return context.findings.length === 0;
  }

  /** The sole author of a line's issues. With no record, only its characters are checked. */
  carefully(leaf: Leaf | undefined): Reading {
    const { line, settings } = this;
    const context = new Context(settings.dialect);
    const legible =
      (this.ordinary || checkCharacters(line, leaf, settings, this.input.encoding, context)) &&
      leaf !== undefined &&
      checkLength(line, leaf, this.cut, settings, context);
    const value = legible ? readField(leaf.field, line.columns, 0, context) : UNKNOWN;
    const coloured = new Context(settings.dialect);
    if ((!leaf || context.findings.some(({ found }) => found?.includes('\x1b'))) && !checkColours(line, coloured))
      return { value: UNKNOWN, findings: coloured.findings, failed: true };
    return { value, findings: context.findings, failed: context.errors > 0 };
  }
}
