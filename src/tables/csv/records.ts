import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { LINE_END } from '../text-chunks.js';
import { KEPT_DIGITS } from './apostrophe.js';
import type { DirectRow } from './direct.js';
import { type CsvRecord, type Split, splitPlainRows } from './plain-rows.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LONGEST_ROW = 2 ** 24;

/** The header is looked for in this many lines. */
export const HEAD_LINES = 50;

/** Four times the columns of a spreadsheet. The parser's own limit on a row does not count empty cells. */
const MOST_CELLS = 2 ** 16;

const formatOf = (delimiter: string, mostCells = MOST_CELLS): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  ignore_last_delimiters: mostCells + 1,
});

const firstRecord = (text: string, delimiter: string): string[] => {
  try {
    return parseAll(text, { ...formatOf(delimiter), to: 1 })[0] ?? [];
  } catch {
    // A title is free text, and need not be valid CSV.
    return [];
  }
};

export interface Start {
  readonly delimiter: string;
  /** Where the header starts in the text. */
  readonly offset: number;
  /** The cells of each line before it. */
  readonly above: readonly (readonly string[])[];
}

/** Finds the line and the delimiter that give the most known column names; the first, if several do. */
export const findStart = (
  head: string,
  stated: string | undefined,
  isName: (cell: string) => boolean,
): Start | undefined => {
  const declared = /^"?sep=([^\r\n"])/i.exec(head)?.[1];
  const ends = [...head.matchAll(LINE_END)].slice(0, HEAD_LINES - 1);
  const offsets = [0, ...ends.map((end) => end.index + end[0].length)];
  let best: Start | undefined;
  let most = 0;
  for (const delimiter of stated ? [stated] : declared ? [declared] : DELIMITERS) {
    // A name may be wrapped over a few lines.
    const lines = offsets.map((offset, i) => firstRecord(head.slice(offset, offsets[i + HEAD_LINES / 2]), delimiter));
    for (const [i, cells] of lines.entries()) {
      const known = declared && i === 0 ? 0 : new Set(cells.filter(isName)).size;
      // Half a point for each row that is all names, so that a title that holds one does not win a tie.
      const score = known + (known > 0 && cells.every((cell) => cell === '' || isName(cell)) ? 0.5 : 0);
      if (score > most) [best, most] = [{ delimiter, offset: offsets[i]!, above: lines.slice(0, i) }, score];
    }
  }
  return best;
};

export const QUOTE_FIX =
  'if the quote belongs to the text, put the whole cell in quotes and double that one; if not, remove it';

/** A fault after which the rest of the file cannot be split into cells. */
interface SyntaxFault {
  readonly message: string;
  readonly position?: number;
}

const TOO_LONG = { message: `the row is over ${LONGEST_ROW} bytes long, or opens a quote that is never closed` };
const NOT_CLOSED = `the cell opens a quote that is never closed; ${QUOTE_FIX}`;
const GOES_ON = 'the cell goes on after its closing quote; quote the whole cell, and double each quote within it';

const faultOf = ({ code, column }: CsvError): SyntaxFault => ({
  message: code === 'CSV_QUOTE_NOT_CLOSED' ? NOT_CLOSED : GOES_ON,
  ...(typeof column === 'number' && { position: column }),
});

/** The first cell that holds a quote but is not quoted, or -1. The parser lets it by, for the sake of `="007"`. */
export const strayQuoteIn = ({ record, raw }: CsvRecord, ignored: ReadonlySet<number>): number => {
  if (raw === undefined) return -1;
  let from = 0;
  return record.findIndex((cell, position) => {
    if (!cell.includes('"') || ignored.has(position) || KEPT_DIGITS.test(cell)) return false;
    const quoted = `"${cell.replaceAll('"', '""')}"`;
    const at = raw.indexOf(quoted, from);
    from = at + quoted.length;
    return at < 0;
  });
};

const LONGEST_PLAIN_ROW = 2 ** 16;

/** Pieces are short, so that their rows are freed young, which is cheap. One ends with a line if it can. */
const endOfPiece = (text: string, from: number): number => text.indexOf('\n', from + 2 ** 15) + 1 || text.length;

/** The same text in short pieces, and then undefined to mark the end. */
async function* shortPiecesThenEnd(pieces: AsyncIterable<string>): AsyncGenerator<string | undefined> {
  for await (const piece of pieces)
    for (let at = 0; at < piece.length;) yield piece.slice(at, (at = endOfPiece(piece, at)));
  yield undefined;
}

/**
 * Splits text into rows of cells, one batch for each piece. Cells that are not quoted are trimmed. `columns` is how
 * many the layout has.
 */
export async function* recordsOf(
  pieces: AsyncIterable<string>,
  delimiter: string,
  columns: number,
  direct: () => DirectRow | undefined,
): AsyncGenerator<Split['rows'] | SyntaxFault> {
  const records: CsvRecord[] = [];
  const mostCells = MOST_CELLS + columns;
  const keep = (record: unknown): undefined => {
    records.push(record as CsvRecord);
    // Past its first record, the parser builds an `Error` for each row of another length, which is slow.
    Object.assign(parser.info, { records: 0 });
  };
  const format = { ...formatOf(delimiter, mostCells), raw: true };
  const parser = parse({ ...format, on_record: keep });
  const outcome = new Promise<unknown>((resolve) => parser.on('error', resolve).on('end', resolve).resume());
  function* taken(): Generator<CsvRecord[] | SyntaxFault, boolean> {
    const wide = records.findIndex(({ record }) => record.length > mostCells);
    yield records.splice(0, wide < 0 ? records.length : wide);
    if (wide >= 0) yield { message: `the row has more than ${mostCells} cells` };
    return wide < 0;
  }
  let inRow = 0;
  /** Parses the whole lines of a text by themselves, and gives the rest. Undefined if a quote stays open, or is wrong. */
  const afterWholeLines = (text: string): string | undefined => {
    const end = text.lastIndexOf('\n') + 1;
    try {
      for (const record of parseAll(text.slice(0, end), format) as unknown as CsvRecord[]) records.push(record);
      return text.slice(end);
    } catch {
      return undefined;
    }
  };
  // Plain rows are split without the parser. It takes over for good only where a piece does not end with a whole row.
  let unsplit: string | undefined = '';
  for await (const next of shortPiecesThenEnd(pieces)) {
    let piece = next ?? '';
    if (unsplit !== undefined) {
      const { rows, rest, needsParser } = splitPlainRows(unsplit + piece, delimiter, mostCells, direct());
      yield rows;
      const isOver: boolean = next === undefined || rest.length > LONGEST_PLAIN_ROW;
      unsplit = isOver ? undefined : needsParser ? afterWholeLines(rest) : rest;
      if (records.length > 0 && !(yield* taken())) return;
      if (unsplit !== undefined) continue;
      piece = rest;
    }
    if (await new Promise((resolve) => parser.write(piece, resolve))) break;
    inRow = records.length > 0 ? 0 : inRow + new TextEncoder().encode(piece).length;
    if (!(yield* taken())) return;
    if (inRow > LONGEST_ROW) return void (yield TOO_LONG);
  }
  parser.end();
  const error = await outcome;
  if (!(yield* taken())) return;
  if (error instanceof CsvError) yield faultOf(error);
  else if (error instanceof Error) throw error;
}
