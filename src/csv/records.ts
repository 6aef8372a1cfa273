import { finished } from 'node:stream/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { Refusal } from '../json/refusal.js';

const DELIMITERS = [',', ';', '\t', '|'];
const LONGEST_ROW = 2 ** 24;

/** The header is looked for in this many lines. */
export const HEAD_LINES = 50;

const formatOf = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
  max_record_size: LONGEST_ROW,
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
  const ends = [...head.matchAll(/\r\n|\r|\n/g)].slice(0, HEAD_LINES - 1);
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

/** A fault after which the rest of the file cannot be split into cells. */
export class SyntaxFault extends Refusal {
  readonly position: number | undefined;

  constructor(error: CsvError) {
    const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED' || error.code === 'CSV_MAX_RECORD_SIZE';
    const fault = unclosed
      ? `the cell opens a quote that is never closed, or the row is over ${LONGEST_ROW} bytes long`
      : 'the cell goes on after its closing quote';
    super('bad-csv', `${fault}; quote the whole cell, and double each quote within it`);
    this.position = typeof error.column === 'number' ? error.column : undefined;
  }
}

/** Splits text into rows of cells, one batch for each piece. Cells that are not quoted are trimmed. */
export async function* recordsOf(
  pieces: AsyncIterable<string>,
  delimiter: string,
): AsyncGenerator<string[][] | SyntaxFault> {
  const records: string[][] = [];
  const parser = parse({ ...formatOf(delimiter), on_record: (record: string[]) => void records.push(record) });
  const outcome = finished(parser.resume()).catch((error: unknown) => error);
  for await (const piece of pieces) {
    if (await new Promise((resolve) => parser.write(piece, resolve))) break;
    yield records.splice(0);
  }
  parser.end();
  const error = await outcome;
  yield records;
  if (error instanceof CsvError) yield new SyntaxFault(error);
  else if (error instanceof Error) throw error;
}
