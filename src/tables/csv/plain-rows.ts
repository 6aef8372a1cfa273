// The rows of most files need no parser: each is one line, and a quote only ever encloses a whole cell.
import { isAscii, stripEnd, stripStart } from '../../model/fields/columns.js';
import { NO_BYTES } from '../../engine/framing/bytes.js';
import type { Written } from '../input-items.js';
import type { DirectRow } from './direct.js';

const [SPACE, QUOTE] = [32, 34];

/** A mask that turns the -1 of `indexOf` into an offset past any text, which is still a small integer to the engine. */
const NONE = 2 ** 30 - 1;

/** A longer last row is split at once, and does not wait for the next piece of the text. */
const LONGEST_WAITING = 2 ** 14;

export interface CsvRecord {
  readonly record: string[];
  /** The row as it stands in the file, unless it is known to have no stray quote. */
  readonly raw: string | undefined;
}

export interface Split {
  /** Rows that `direct` has turned into fixed-width lines are not split. */
  readonly rows: (CsvRecord | Written)[];
  /** The text from the first row that is incomplete or needs the parser. */
  readonly rest: string;
  /** That row needs the parser. */
  readonly needsParser: boolean;
}

/** Trims spaces. Undefined if other white space remains at an end, which is left to the parser. */
const unpadded = (cell: string): string | undefined => {
  const trimmed = stripStart(stripEnd(cell));
  return /^\s|\s$/.test(trimmed) ? undefined : trimmed;
};

const mayBeBlank = (code: number): boolean => code <= SPACE || code >= 0xa0;

const encoder = new TextEncoder();

/** A byte for each UTF-16 unit of the text: ASCII as itself, and the rest above 127. */
const codesOf = (text: string): Uint8Array => {
  const codes = new Uint8Array(text.length);
  // Text beyond ASCII mostly shows it early, and is then slow to encode.
  if (isAscii(text.slice(0, 256)) && encoder.encodeInto(text, codes).read === text.length) return codes;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    codes[i] = unit | (((127 - unit) >> 24) & 0x80);
  }
  return codes;
};

export const splitPlainRows = (text: string, delimiter: string, mostCells: number, direct?: DirectRow): Split => {
  const rows: Split['rows'] = [];
  const after = (character: string, from: number): number => text.indexOf(character, from) & NONE;
  // The next offset of each character, which is searched for again only once it has been passed.
  let [quote, carriage, separator] = [after('"', 0), after('\r', 0), after(delimiter, 0)];
  let [start, width, written] = [0, 1, 0];
  const codes = direct ? codesOf(text) : NO_BYTES;
  const lastLineFeed = text.lastIndexOf('\n');
  const handOnWritten = (): void => {
    if (written > 0) rows.push({ lines: direct!.take(), count: written });
    written = 0;
  };
  const stopAt = (start: number, needsParser: boolean): Split => (
    handOnWritten(),
    { rows, rest: text.slice(start), needsParser }
  );
  const toParserAt = (start: number): Split => stopAt(start, true);
  if (delimiter.length !== 1 || delimiter === ' ') return toParserAt(0);
  for (let lineFeed = text.indexOf('\n'); lineFeed >= 0; lineFeed = text.indexOf('\n', (start = lineFeed + 1))) {
    if (carriage < start) carriage = after('\r', start);
    if (carriage < lineFeed - 1) return toParserAt(start);
    const end = Math.min(carriage, lineFeed);
    // The file's last row is split, as it may be a total. So the last of a text waits to see whether more follow.
    if (direct && lineFeed === lastLineFeed && end - start < LONGEST_WAITING) break;
    if (lineFeed < lastLineFeed && direct?.write(text, codes, start, end)) {
      written++;
      continue;
    }
    // Rows are alike, and an array that has to grow is slow.
    const cells = new Array<string>(width);
    let count = 0;
    for (let from = start, to: number; from <= end; from = to + 1) {
      let cell: string | undefined;
      if (from === quote) {
        cell = '';
        // Each piece but the last ends in a doubled quote.
        for (to = from; text.charCodeAt(to) === QUOTE; to = quote + 1) {
          quote = after('"', to + 1);
          if (quote >= end) return toParserAt(start);
          cell += text.slice(to === from ? to + 1 : to, quote);
        }
        if (to < end && text[to] !== delimiter) return toParserAt(start);
        quote = after('"', to);
      } else {
        if (separator < from) separator = after(delimiter, from);
        to = Math.min(separator, end);
        cell = text.slice(from, to);
        if (to > from && (mayBeBlank(text.charCodeAt(from)) || mayBeBlank(text.charCodeAt(to - 1))))
          cell = unpadded(cell);
        if (cell === undefined || quote < to) return toParserAt(start);
      }
      cells[count++] = cell;
    }
    if (count < width) cells.length = count;
    if (count > mostCells) return toParserAt(start);
    handOnWritten();
    rows.push({ record: cells, raw: undefined });
    width = cells.length;
  }
  return stopAt(start, false);
};
