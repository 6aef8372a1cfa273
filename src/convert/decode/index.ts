// From the bytes of a fixed-width file to a table.
import { type Listener, Reader } from '../../read/reader.js';
import type { Settings } from '../../read/settings.js';
import type { Place } from '../../section/plan.js';
import { isOutOfRoom, MORE_MEMORY } from '../heap-room.js';
import { jsonText } from '../json/print.js';
import { toPlain } from '../json/to-json.js';
import type { Chunks } from '../text-chunks.js';
import { shapeOf } from '../value-shape.js';
import { type Carried, carriedAfter, type Carry } from './carry.js';
import { itemReader } from './item-reader.js';

/** The decoded value of a record or section. */
export interface Row {
  readonly item: Place;
  readonly value: unknown;
  readonly carried: Carried;
}

/** An output format, set up for one file: the places whose values are its rows, and what it makes of them. */
export interface Sink<Out = string> {
  readonly items: readonly Place[];
  readonly carries?: readonly Carry[];
  rows(rows: readonly Row[]): Out;
  end(): Out;
}

/** Feeds a whole input to the reader, and gives what `take` makes after each chunk. */
async function* feeding<T>(reader: Reader, chunks: Chunks, take: () => T): AsyncGenerator<T, void> {
  for await (const chunk of chunks) {
    reader.push(chunk);
    if (reader.refused) break;
    yield take();
  }
  reader.end();
  yield take();
}

export const feed = async (reader: Reader, chunks: Chunks): Promise<void> => {
  const steps = feeding(reader, chunks, () => undefined);
  while (!(await steps.next()).done);
};

/** Holds one chunk's rows at a time. Rows with an error are left out, and so are all that come while not `wanted`. */
export async function* decodeRows<Out>(
  settings: Settings,
  chunks: Chunks,
  sink: Sink<Out>,
  report: Listener['issue'],
  wanted: () => boolean,
): AsyncGenerator<Out, void> {
  const rows: Row[] = [];
  const { items, carries = [] } = sink;
  let carried: Carried = {};
  const reader = itemReader(
    settings,
    items,
    report,
    (item, value) => wanted() && rows.push({ item, value, carried }),
    carries.length === 0 ? undefined : (leaf, value) => (carried = carriedAfter(carries, carried, leaf, value)),
  );
  yield* feeding(reader, chunks, () => sink.rows(rows.splice(0)));
  yield sink.end();
}

const TOO_LARGE = `the document is too large to hold in memory; use --to jsonl or --section, or ${MORE_MEMORY}`;

/** The whole document as JSON, if it is still `wanted` at its end. Throws if it does not fit in memory. */
export async function* decodeDocument(
  settings: Settings,
  chunks: Chunks,
  report: Listener['issue'],
  wanted: () => boolean,
): AsyncGenerator<string, void> {
  const reader = new Reader(settings, { issue: report }, true);
  for await (const full of feeding(reader, chunks, isOutOfRoom)) if (full) throw new Error(TOO_LARGE);
  if (wanted()) yield* jsonText(toPlain(shapeOf(settings.plan.root, settings), reader.walker.result));
}
