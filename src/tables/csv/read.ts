// Reads the rows to encode from CSV.
import { LONE_SURROGATE } from '../../model/fields/scalar.js';
import type { IssueCode } from '../../model/issues/codes.js';
import type { Issue } from '../../model/issues/issue.js';
import { FENCE, FENCED } from '../../model/issues/pasted.js';
import { errorOf, Problem, REFUSED } from '../../model/issues/problem.js';
import { listOf, plural, quote } from '../../model/issues/show.js';
import type { Batch, Batches, Bypass, InputIssue, Items, Source } from '../input-items.js';
import { type Chunks, describeBadByte, LINE_END, textOf } from '../text-chunks.js';
import type { Shape } from '../value-shape.js';
import { namesOf, partOf } from './columns.js';
import type { CsvOptions } from './dialect.js';
import { compileDirect, type DirectRow } from './direct.js';
import { type Header, inCell, isNamedBy, matcherOf, readHeader } from './header.js';
import { formattedIdWarner, locatorOf } from './locate.js';
import type { CsvRecord } from './plain-rows.js';
import { findStart, HEAD_LINES, QUOTE_FIX, recordsOf, type Start, strayQuoteIn } from './records.js';
import { RowReader } from './row-reader.js';

const HEAD_LENGTH = 2 ** 20;
const ENCODING_FIX = 'save the CSV as UTF-8, or name the encoding that it was saved in with --csv-encoding';
const NOT_TEXT = { ifUnmarked: 'pass --csv-encoding utf-16le or utf-16be', otherwise: 'save it as CSV' };

/** The parser takes only valid text, so a bad byte passes through it as a noncharacter and its number. */
const MARKED_BAD_BYTE = /\uffff([0-9a-f]{4})\uffff/;
const markBadBytes = (text: string): string =>
  text.replace(new RegExp(LONE_SURROGATE, 'gu'), (character) => `\uffff${character.charCodeAt(0).toString(16)}\uffff`);

/** The method is many times quicker than the pattern, but older browsers lack it. */
const hasBadByte = (text: string & { isWellFormed?(): boolean }): boolean =>
  text.isWellFormed ? !text.isWellFormed() : LONE_SURROGATE.test(text);

const isFilled = (cell: string): boolean => cell !== '' && cell !== '\x1a';

const warning = (message: string, row: number): InputIssue => ({
  ...inCell(errorOf(new Problem('suspect-row', message)), row),
  severity: 'warning',
});

class CsvItems implements Items {
  readonly batches: Batches;
  private header: Header | undefined;
  private headerNumber = 0;
  /** The number of columns, if each has a name. */
  private named = -1;
  private hasBadBytes = false;
  private placeInRow: Items['locate'] | undefined;

  constructor(
    chunks: Chunks,
    private readonly shape: Shape,
    private readonly options: CsvOptions,
    private readonly bypass: (() => Bypass | undefined) | undefined,
  ) {
    this.batches = this.read(textOf(chunks, NOT_TEXT, options.encoding));
  }

  readonly locate: Items['locate'] = (issue, number) => (issue.where ? issue : this.placeInRow!(issue, number));

  private async *read(text: AsyncGenerator<string | Problem>): Batches {
    try {
      let head = '';
      while (head.length < HEAD_LENGTH && head.split(LINE_END, HEAD_LINES + 1).length <= HEAD_LINES) {
        const next = await text.next();
        if (next.done) break;
        if (next.value instanceof Problem) return void (yield errorOf(next.value));
        head += next.value;
      }
      const row = partOf(this.shape);
      const match = matcherOf(row);
      const { columns = [] } = this.options.mapping ?? {};
      const isName = (cell: string): boolean =>
        match(cell).length > 0 || columns.some(([name]) => isNamedBy(name, cell));
      const start = findStart(head, this.options.delimiter, isName);
      if (start) return yield* this.rows(this.marked(head.slice(start.offset), text), start);
      const names = namesOf(row).map(quote);
      const fault = head.trim() === '' ? 'the CSV is empty' : `none of the first ${HEAD_LINES} rows is a header`;
      const fix = LONE_SURROGATE.test(head)
        ? ENCODING_FIX
        : `start it with a row of column names: ${listOf(names, 'and')}, in the order of the cells. If it has headings of its own, map each with --column HEADING=FIELD`;
      yield errorOf(new Problem('bad-csv', `${fault}; ${fix}`));
    } finally {
      await text.return(undefined);
    }
  }

  private async *marked(head: string, rest: AsyncIterable<string | Problem>): AsyncGenerator<string, void> {
    const mark = (piece: string): string =>
      hasBadByte(piece) ? ((this.hasBadBytes = true), markBadBytes(piece)) : piece;
    yield mark(head);
    for await (const piece of rest) if (typeof piece === 'string') yield mark(piece);
  }

  private async *rows(pieces: AsyncIterable<string>, { delimiter, above }: Start): Batches {
    let reader: RowReader | undefined;
    let number = above.length;
    let last: { readonly cells: readonly string[]; readonly number: number } | undefined;
    const constants = this.options.mapping?.set.map(([, cell]) => cell) ?? [];
    const completed = (cells: readonly string[]): readonly string[] =>
      constants.length === 0 ? cells : [...this.header!.titles.map((_, i) => cells[i] ?? ''), ...constants];
    let warnOfIds: ReturnType<typeof formattedIdWarner>;
    let direct: DirectRow | undefined | null = null;
    const directly = (): DirectRow | undefined => {
      const bypass = direct === null && reader && !warnOfIds && constants.length === 0 && this.bypass?.();
      if (bypass) direct = this.directRow(bypass, reader!);
      return direct ?? undefined;
    };
    for await (const records of recordsOf(pieces, delimiter, partOf(this.shape).columns.length, directly)) {
      if ('message' in records)
        return void (yield this.inCell('bad-csv', records.message, number + 1, records.position));
      const items: Batch = [];
      const warnings: InputIssue[] = [];
      for (const record of records) {
        if ('lines' in record) {
          items.push(record);
          number += record.count;
          last = undefined;
          continue;
        }
        const cells = record.record;
        number++;
        if (!reader) {
          const { row, positions } = yield* this.start(cells, number, above);
          reader = new RowReader(row, positions, { ...this.options, delimiter, pointIsLikely: delimiter === ',' });
          if (this.options.standard) warnOfIds = formattedIdWarner(this.header!);
        } else if (cells.some(isFilled)) {
          if (warnOfIds) warnings.push(...warnOfIds(cells, number));
          last = { cells, number };
          const isRegular = record.raw === undefined && !this.hasBadBytes && cells.length === this.named;
          const issues: Issue[] = isRegular ? [] : this.faultsIn(record, number, delimiter);
          items.push({ value: issues.length > 0 ? REFUSED : reader.read(completed(cells), issues), number, issues });
        }
      }
      yield* warnings;
      yield items;
    }
    if (last && /^(grand |sub)?totals?:?$/i.test(last.cells.find(isFilled)!))
      yield warning('the last row looks like a total, but is read as data; if it is one, remove it', last.number);
  }

  private directRow(
    { leaf, dialect, ending }: Bypass,
    { dialect: learned, currencies }: RowReader,
  ): DirectRow | undefined {
    return compileDirect(leaf, dialect, this.header!, learned, ending, currencies.watches);
  }

  private *start(titles: readonly string[], number: number, above: Start['above']): Generator<InputIssue, Header> {
    const header = readHeader(titles, number, this.shape, this.options);
    [this.header, this.headerNumber] = [header, number];
    this.placeInRow = locatorOf(header, number, this.options);
    this.named = header.titles.every(Boolean) ? header.titles.length : -1;
    const width = titles.filter(isFilled).length;
    for (const [i, cells] of above.entries()) {
      if (FENCE.test(cells[0] ?? '')) yield this.inCell('bad-csv', FENCED, i + 1);
      else if (width > 1 && cells.filter(isFilled).length === width)
        yield warning('this row stands above the header, so it is left out; if it is data, move it below', i + 1);
    }
    const badBytes = this.badBytesIn(titles, number);
    yield* badBytes.length > 0 ? badBytes : header.issues;
    return header;
  }

  private inCell(code: IssueCode, message: string, number: number, position?: number): InputIssue {
    const title = number > this.headerNumber ? this.header?.titles[position ?? -1] : undefined;
    return inCell(errorOf(new Problem(code, message)), number, position, title);
  }

  private badBytesIn(cells: readonly string[], number: number): InputIssue[] {
    if (!this.hasBadBytes) return [];
    return cells.flatMap((cell, position) => {
      const code = MARKED_BAD_BYTE.exec(cell)?.[1];
      if (code === undefined || this.header?.ignored.has(position)) return [];
      const byte = describeBadByte(String.fromCharCode(parseInt(code, 16)));
      const message = `${byte} is not valid ${this.options.encoding?.name ?? 'UTF-8'}; ${ENCODING_FIX}`;
      return [this.inCell('encoding', message, number, position)];
    });
  }

  /** What keeps the row's cells from being read as the header's columns. */
  private faultsIn(record: CsvRecord, number: number, delimiter: string): InputIssue[] {
    const { titles, ignored, positions } = this.header!;
    const cells = record.record;
    const quoted = strayQuoteIn(record, ignored);
    if (quoted >= 0) return [this.inCell('bad-csv', `the cell holds a stray quote; ${QUOTE_FIX}`, number, quoted)];
    const counts = (): string => `the row has ${plural(cells.length, 'cell')} but the header has ${titles.length}`;
    const lacking = titles.findIndex((title, position) => position >= cells.length && title !== '');
    const isTaken = (position: number): boolean =>
      !!titles[position] || ignored.has(position) || (position < titles.length && positions.includes(position));
    const stray = cells.findIndex((cell, position) => cell !== '' && !isTaken(position));
    if (lacking < 0 && stray < 0) return this.badBytesIn(cells, number);
    if (cells.length === 1 && FENCE.test(cells[0]!)) return [this.inCell('bad-csv', FENCED, number)];
    const message =
      lacking >= 0
        ? `${counts()}; add the missing ones in their places, empty if need be`
        : stray >= titles.length
          ? `${counts()}; if a cell holds ${quote(delimiter)}, put it in quotes; if not, name every column`
          : 'this cell has no column name above it; name the column, or pass its letter to --ignore-column';
    return [this.inCell('bad-csv', message, number, lacking >= 0 ? lacking : stray)];
  }
}

export const csvSource =
  (options: CsvOptions): Source =>
  (chunks, shape, _, bypass) =>
    new CsvItems(chunks, shape, options, bypass);
