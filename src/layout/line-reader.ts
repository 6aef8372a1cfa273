import { isSimple } from '../field/columns.js';
import { Context, type Finding, UNKNOWN } from '../field/context.js';
import { readField } from '../field/read.js';
import { Line } from '../section/line.js';
import type { Leaf } from '../section/plan.js';
import type { Encoding } from './encoding.js';
import { checkCharacters, checkLength } from './line-faults.js';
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

  constructor(
    private readonly settings: Settings,
    private readonly input: { readonly encoding: Encoding } = settings,
  ) {
    this.line = new Line(settings.dialect.inBytes, settings.trapLimit);
  }

  isOrdinary(text: string): boolean {
    const { inBytes, lacks } = this.settings.dialect;
    return (inBytes ? isSimple(text, true) : !UNUSUAL.test(text)) && !text.includes('\x1a') && !lacks?.test(text);
  }

  /** `vouched` says that the whole of `source` is known to be ordinary. */
  set(source: string, start: number, end: number, number: number, vouched: boolean): void {
    this.ordinary = vouched || this.isOrdinary(source.slice(start, end));
    this.line.set(source, start, end, number, this.ordinary);
  }

  /** The value of a line that has no issue of any kind; else `UNKNOWN`, which proves nothing. */
  quickly(leaf: Leaf): unknown {
    const { read } = this.settings.compiled(leaf);
    if (!read || !this.ordinary) return UNKNOWN;
    const { source, start, end } = this.line;
    if (end - start === leaf.width || (leaf.open && end - start > leaf.width)) return read(source, start, end);
    const context = new Context(this.settings.dialect);
    checkLength(this.line, leaf, this.cut, this.settings, context);
    if (context.errors > 0) return UNKNOWN;
    return end - start > leaf.width ? read(source, start, end) : read(this.line.text.padEnd(leaf.width), 0, leaf.width);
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
    return { value, findings: context.findings, failed: context.errors > 0 };
  }
}
