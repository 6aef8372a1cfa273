// The entry point `fixed-width-ts/convert`.
import type { Either } from 'fp-ts/lib/Either.js';
import { settingsOrRefuse } from '../codec/given-layout.js';
import type { AnyLayout } from '../codec/layout.js';
import { refuse } from '../issue/definition.js';
import { isError, type Issue, type Issues } from '../issue/issue.js';
import { aBoolean, aFunction, among, aString, checkOptions, demand, expecting, listWith } from '../issue/options.js';
import { errorOf } from '../issue/problem.js';
import { missingText } from '../write/line-writer.js';
import { type CsvOptions, DELIMITER } from './csv/dialect.js';
import { csvSource } from './csv/read.js';
import { csvSink } from './csv/write.js';
import { decodeRows } from './decode/index.js';
import type { Job } from './encode/job.js';
import { encodeRecords } from './encode/records.js';
import { destinationOf } from './encode/rest-of-document.js';
import { encodeSection } from './encode/section.js';
import { jsonLinesSource, jsonRecords, jsonSource } from './json/sources.js';
import { jsonLinesSink, jsonSink } from './json/write.js';
import { type ByteSource, carriesOf, rowsOf, type TableOptions, withIssues } from './library.js';
import { flatSelection } from './selection.js';
import type { Chunks } from './text-chunks.js';

export type { ByteSource, TableOptions } from './library.js';

/** JSON is an array of rows, and JSON Lines has one a line. */
export type TableFormat = 'json' | 'jsonl' | 'csv';

/** What is left out of those for CSV is detected on reading, or refused where it is ambiguous. */
export interface ConvertOptions extends TableOptions {
  /** For `encodeFrom`: the document around the section, as JSON data. */
  readonly with?: unknown;
  readonly delimiter?: string;
  readonly decimalMark?: '.' | ',';
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** Default true: text such as `=1+1` has an apostrophe before it. */
  readonly escapeFormulas?: boolean;
  readonly ignoredColumns?: readonly string[];
  readonly bom?: boolean;
}

type Converted = AsyncGenerator<Either<Issues, Uint8Array>, void>;

const OPTIONS = {
  section: aString,
  carry: listWith(aString),
  onWarning: aFunction,
  with: expecting('JSON data', () => true),
  delimiter: expecting('one character such as ";"', (value) => typeof value === 'string' && DELIMITER.test(value)),
  decimalMark: among('.', ','),
  dateOrder: among('dmy', 'mdy', 'ymd'),
  escapeFormulas: aBoolean,
  ignoredColumns: listWith(aString),
  bom: aBoolean,
};

const checked = (caller: string, format: TableFormat, options: ConvertOptions): CsvOptions => {
  demand(caller, 'the format', format, among('json', 'jsonl', 'csv'));
  const {
    delimiter,
    decimalMark,
    dateOrder,
    escapeFormulas = true,
    ignoredColumns = [],
    bom = false,
  } = checkOptions(caller, options, OPTIONS);
  return { delimiter, decimalMark, dateOrder, escapeFormulas, ignoredColumns, bom };
};

async function* filled(chunks: AsyncIterable<Uint8Array>, wanted = (): boolean => true): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) if (chunk.length > 0 && wanted()) yield chunk;
}

async function* copies(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield chunk.slice();
}

/**
 * Decodes a file to the UTF-8 of a table, as `fwf decode --keep-going` does: a row with an error is left out, after a
 * `Left` that says why. Wrong options throw at once.
 */
export const decodeTo = (
  format: TableFormat,
  layout: AnyLayout,
  source: ByteSource,
  options: ConvertOptions = {},
): Converted => {
  const [settings, csv] = [settingsOrRefuse('decodeTo', layout, 'second'), checked('decodeTo', format, options)];
  const { section, carry } = options;
  const everyRecord = format === 'jsonl' && section === undefined && !carry && !flatSelection(settings.plan);
  const rows = everyRecord ? [] : rowsOf('decodeTo', settings, section);
  const items = rows.map(({ item }) => item);
  const carries = carriesOf('decodeTo', settings, items, carry);
  const sink =
    format === 'csv'
      ? csvSink(settings, items, csv, carries)
      : format === 'json'
        ? jsonSink(settings, rows, carries)
        : jsonLinesSink(settings, everyRecord ? undefined : rows, carries);
  return withIssues(source, options, (chunks, report) =>
    copies(filled(decodeRows(settings, chunks, sink, report, () => true))),
  );
};

const held = async (chunks: Chunks): Promise<Chunks> => {
  const all: Uint8Array[] = [];
  for await (const chunk of chunks) all.push(Uint8Array.from(chunk));
  return all;
};

/** Encodes the rows of a table. After a `Left` no more bytes come, and those so far are no valid file. */
export const encodeFrom = (
  format: TableFormat,
  layout: AnyLayout,
  source: ByteSource,
  options: ConvertOptions = {},
): Converted => {
  const [settings, csv] = [settingsOrRefuse('encodeFrom', layout, 'second'), checked('encodeFrom', format, options)];
  const { section } = options;
  const everyRecord = format === 'jsonl' && section === undefined && !flatSelection(settings.plan);
  const [rows, other] = everyRecord ? [] : rowsOf('encodeFrom', settings, section);
  if (other) refuse('encodeFrom', 'the rows fill one section, so its path can have no *');
  if (options.carry) refuse('encodeFrom', 'carry is for decoding; leave carried columns out with ignoredColumns');
  const reading = {
    json: jsonSource,
    jsonl: jsonLinesSource,
    csv: csvSource({ ...csv, standard: settings.dialect.standard, compile: settings.options.compile }),
  }[format];
  async function* written(job: Job, chunks: Chunks): AsyncGenerator<Uint8Array, void> {
    const missing = missingText(settings);
    if (missing) return job.report(errorOf(missing));
    if (!rows) return yield* encodeRecords(job, jsonRecords(chunks, settings));
    const destination = destinationOf(settings, rows, options.with);
    if (destination._tag === 'Left') return destination.left.forEach((issue) => job.report(issue));
    yield* encodeSection(job, destination.right, reading, chunks, held);
  }
  return withIssues(source, options, (chunks, tell) => {
    let sound = true;
    const report = (issue: Issue): void => ((sound &&= !isError(issue)), tell(issue));
    return filled(written({ settings, report, keepGoing: false, spoil: () => (sound = false) }, chunks), () => sound);
  });
};
