// Reads the rows of `fwf encode` from an Excel workbook.
import { describeError } from '../../model/issues/show.js';
import type { CsvOptions } from '../../tables/csv/dialect.js';
import { csvSource } from '../../tables/csv/read.js';
import { cellsSpanned, sheetPaths, type UnknownCell, unknownCellsIn } from '../../tables/excel/parts.js';
import type { Sheet } from '../../tables/excel/read.js';
import type { Batches, Source } from '../../tables/input-items.js';
import { heapRoom, MORE_MEMORY } from '../../tables/memory.js';
import { flatColumns } from '../../tables/query/fields.js';
import type { Chunks } from '../../tables/text-chunks.js';
import { wholeOf } from '../node/bytes.js';
import { entriesOf, entryChunks } from '../node/zip.js';
import { EXIT, fail, Failure, needing } from './failure.js';

/** The library unpacks a workbook whole, and fills the rectangle around the cells of each sheet. */
const MOST = { bytes: 256 * 2 ** 20, cells: 20_000_000 };

/** About how many bytes of heap a byte of a workbook's XML takes, from reading it to the cells. */
const HEAP_PER_BYTE = 6;

/** The columns that `decode` adds to a sheet. */
const KEYS = ['_line', '_parent', '_file'];

/** Throws unless the workbook is whole, and small enough once it is unpacked. Gives the unknown cells of a sheet. */
const surveyWorkbook = async (bytes: Buffer): Promise<(sheet: string) => readonly UnknownCell[]> => {
  if (bytes.subarray(0, 4).toString('hex') === 'd0cf11e0')
    throw new Error('it has a password, or is in the old .xls format; save it as .xlsx with no password');
  if (bytes.subarray(0, 2).toString() !== 'PK') throw new Error('it is no .xlsx file; if it is CSV, use --from csv');
  const entries = await entriesOf(bytes);
  const size = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (size > MOST.bytes)
    throw new Error(`it unpacks to more than the limit of ${MOST.bytes / 2 ** 20} MiB; save the sheet as CSV`);
  if (size * HEAP_PER_BYTE > heapRoom())
    throw new Error(`it does not fit in memory; save the sheet as CSV, or ${MORE_MEMORY}`);
  let cells = 0;
  const [index, unknown] = [new Map<string, string>(), new Map<string, UnknownCell[]>()];
  for (const entry of entries) {
    const xml = Buffer.from(await wholeOf(entryChunks(bytes, entry))).toString();
    if (entry.fileName.includes('workbook.xml')) index.set(entry.fileName, xml);
    if (!xml.includes('sheetData')) continue;
    unknown.set(entry.fileName, unknownCellsIn(xml));
    cells += cellsSpanned(xml);
    if (cells > MOST.cells)
      throw new Error(`its sheets span more than the limit of ${MOST.cells} cells; save the sheet as CSV`);
  }
  const paths = sheetPaths(index.get('xl/workbook.xml') ?? '', index.get('xl/_rels/workbook.xml.rels') ?? '');
  return (sheet) => unknown.get(paths.get(sheet) ?? '') ?? [];
};

export const workbookSource = async (options: CsvOptions, name: string | undefined): Promise<Source> => {
  const { sheetsOf, chosenSheet, csvOfSheet, keyHeading, unknownValues } = await needing(
    'Reading Excel',
    ['read-excel-file'],
    import('../../tables/excel/read.js'),
  );
  const sheetIn = async (chunks: Chunks, section: string): Promise<Sheet> => {
    const parts: Uint8Array[] = [];
    for await (const chunk of chunks) parts.push(chunk);
    const bytes = Buffer.concat(parts);
    const sheets = await surveyWorkbook(bytes)
      .then((unknownIn) => sheetsOf(bytes, unknownIn))
      .catch((error: unknown) =>
        Promise.reject(new Failure(`cannot read the workbook: ${describeError(error)}`, '', EXIT.badData)),
      );
    const sheet = chosenSheet(sheets, name, section);
    return sheet._tag === 'Left' ? fail(sheet.left) : sheet.right;
  };
  // A total that comes before its rows makes a second pass over them.
  let sheet: Promise<Sheet> | undefined;
  return (chunks, shape, selection, bypass) => {
    const columns = flatColumns({ items: [selection.item], carries: [], shapeOf: () => shape });
    const doubles = columns.filter(({ node }) => node.holds.is === 'double').map((column) => column.name);
    const keys = KEYS.filter((key) => !columns.some((column) => column.name === key));
    const read = (): Promise<Sheet> => (sheet ??= sheetIn(chunks, selection.section.path));
    async function* csv(): AsyncGenerator<Uint8Array, void> {
      yield* csvOfSheet(await read(), doubles, keys, options.decimalMark);
    }
    const items = csvSource({
      ...options,
      delimiter: ',',
      escapeFormulas: false,
      isUnmapped: true,
      ignoredColumns: [...options.ignoredColumns, ...keys.map(keyHeading)],
    })(csv(), shape, selection, bypass);
    async function* batches(): Batches {
      const issues = unknownValues(await read(), options.ignoredColumns);
      yield* issues.length > 0 ? issues : items.batches;
    }
    return { batches: batches(), locate: items.locate };
  };
};
