import { isRunOf, isSimple, type Unit } from '../field/columns.js';
import type { Encoding } from './encoding.js';

/** Empty after the last line of a file that has no final line end, and with no separators. */
export type Ending = '' | 'LF' | 'CRLF' | 'CR';

export interface Settings {
  readonly encoding: Encoding;
  readonly dialect: { readonly unit: Unit };
  readonly framing: 'lines' | 'fixed' | 'auto';
  readonly separator: string | undefined;
  readonly recordLength: number | undefined;
  readonly trapLimit: number;
  readonly maxLineLength: number;
}

/** Takes text in pieces of any size. */
export interface Stage {
  push(text: string): void;
  end(): void;
}

export interface LineSink {
  /** The next lines will be ranges of this text. */
  expect(text: string): void;
  /** A line is a range of `source`. `cut` says that the file has no separators. */
  line(source: string, start: number, end: number, cut: boolean, ending: Ending): void;
  /** A line too long to keep. */
  overflow(): void;
  /** The width of the record that starts with `head`, where records differ in width. */
  widthOf(head: string): number;
}

const LF = 10;
const CR = 13;

const indexOrEnd = (text: string, wanted: string, from: number): number => {
  const at = text.indexOf(wanted, from);
  return at < 0 ? text.length : at;
};

/** Ends a line at LF, CRLF or CR. */
class LineSplitter implements Stage {
  private partial = '';
  private afterCr = false;
  private discarding = false;

  constructor(
    private readonly sink: LineSink,
    private readonly limit: number,
  ) {}

  push(text: string): void {
    let start = this.afterCr && text.charCodeAt(0) === LF ? 1 : 0;
    if (this.afterCr) this.release(start === 1 ? 'CRLF' : 'CR');
    this.sink.expect(text);
    let lf = -1;
    let cr = -1;
    this.afterCr = text.charCodeAt(text.length - 1) === CR;
    while (start < text.length) {
      if (lf < start) lf = indexOrEnd(text, '\n', start);
      if (cr < start) cr = indexOrEnd(text, '\r', start);
      const end = lf < cr ? lf : cr;
      // A CR at the end of a piece may be half of a CRLF.
      if (end === text.length || (this.afterCr && end === text.length - 1)) return this.hold(text, start, end);
      const ending = end === lf ? 'LF' : lf === cr + 1 ? 'CRLF' : 'CR';
      if (this.partial === '' && !this.discarding && end - start <= this.limit)
        this.sink.line(text, start, end, false, ending);
      else {
        this.hold(text, start, end);
        this.release(ending);
      }
      start = ending === 'CRLF' ? end + 2 : end + 1;
    }
  }

  end(): void {
    if (this.afterCr || this.partial !== '') this.release(this.afterCr ? 'CR' : '');
  }

  private hold(text: string, start: number, end: number): void {
    if (this.discarding) return;
    this.discarding = this.partial.length + end - start > this.limit;
    this.partial = this.discarding ? '' : this.partial + text.slice(start, end);
    if (this.discarding) this.sink.overflow();
  }

  private release(ending: Ending): void {
    if (!this.discarding) this.sink.line(this.partial, 0, this.partial.length, false, ending);
    this.partial = '';
    this.discarding = false;
  }
}

/** Ends a record at its width. Line ends between records are passed over; one inside a record cuts it short. */
class WidthCutter implements Stage {
  private partial = '';
  private wanted = 0;

  constructor(
    private readonly sink: LineSink,
    private readonly settings: Settings,
  ) {}

  push(text: string): void {
    this.partial += text;
    // A character is at most four bytes, so less than this cannot complete the record.
    if (this.partial.length * 4 >= this.wanted) this.cut(false);
  }

  end(): void {
    this.cut(true);
  }

  private cut(last: boolean): void {
    const { recordLength, trapLimit, dialect } = this.settings;
    const text = this.partial;
    this.sink.expect(text);
    const simple = isSimple(text, dialect.unit);
    const advance = (from: number, columns: number): number => {
      let at = from;
      for (
        this.wanted = columns;
        !simple && columns > 0 && at < text.length;
        at += text.codePointAt(at)! > 0xffff ? 2 : 1
      ) {
        columns -= dialect.unit.columnsOf(text.codePointAt(at)!);
      }
      return at + Math.max(0, columns);
    };
    let [start, lineEnd] = [0, -1];
    const lineEnds = /[\r\n]/g;
    while (start < text.length) {
      lineEnds.lastIndex = start;
      if (lineEnd < start) lineEnd = lineEnds.exec(text)?.index ?? (last ? text.length : Infinity);
      if (lineEnd === start) {
        start++;
        continue;
      }
      let end = Math.min(lineEnd, advance(start, recordLength ?? trapLimit));
      if (recordLength === undefined && end <= text.length) {
        end = Math.min(lineEnd, advance(start, this.sink.widthOf(text.slice(start, end))));
      }
      if (end > text.length) break;
      this.sink.line(text, start, end, true, '');
      start = end;
    }
    this.partial = text.slice(start);
  }
}

/** Looks at the first line: if it holds two records or more, the file has no separators. */
class FramingDetector implements Stage {
  private head = '';
  private lineStart = -1;
  private scanned = 0;
  private chosen: Stage | undefined;

  constructor(
    private readonly sink: LineSink,
    private readonly settings: Settings,
  ) {}

  push(text: string): void {
    if (this.chosen) return this.chosen.push(text);
    this.head += text;
    // Looks again only when the text has doubled, so that tiny chunks cost linear time.
    if (this.head.length >= 2 * this.scanned || /[\r\n]/.test(text) === this.lineStart >= 0) this.decide(false);
  }

  end(): void {
    if (!this.chosen) this.decide(true);
    this.chosen?.end();
  }

  private decide(last: boolean): void {
    const { recordLength: width = 0, maxLineLength, dialect } = this.settings;
    this.scanned = this.head.length;
    const match = /[^\r\n]+/.exec(this.head);
    this.lineStart = match?.index ?? -1;
    const line = (match?.[0] ?? '').slice(0, Math.max(maxLineLength, 8 * width));
    let [columns, unbroken, past] = [0, false, false];
    for (const character of line) {
      past ||= columns >= width && !isRunOf(' ', character);
      columns += dialect.unit.columnsOf(character.codePointAt(0)!);
      if ((unbroken = past && columns >= 2 * width)) break;
    }
    const complete = last || (match !== null && this.lineStart + line.length < this.head.length);
    if (!unbroken && !complete) return;
    this.chosen = unbroken ? new WidthCutter(this.sink, this.settings) : new LineSplitter(this.sink, maxLineLength);
    this.chosen.push(this.head);
    this.head = '';
  }
}

export const framerFor = (sink: LineSink, settings: Settings): Stage => {
  if (settings.framing === 'lines') return new LineSplitter(sink, settings.maxLineLength);
  return settings.framing === 'fixed' ? new WidthCutter(sink, settings) : new FramingDetector(sink, settings);
};
