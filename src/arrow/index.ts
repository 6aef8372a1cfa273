// The entry point `fixed-width-ts/arrow`.
import { type RecordBatch, RecordBatchReader, type Schema } from 'apache-arrow';
import { type Either, left, right } from 'fp-ts/lib/Either.js';
import { isNonEmpty } from 'fp-ts/lib/Array.js';
import { type AnyLayout, settingsFor } from '../codec/layout.js';
import { carryOf } from '../convert/decode/carry.js';
import { decodeRows } from '../convert/decode/index.js';
import { flatSelection, sectionPaths, select } from '../convert/selection.js';
import type { Chunks } from '../convert/text-chunks.js';
import type { Issues } from '../index.js';
import { refuse } from '../issue/definition.js';
import { isError, type Issue } from '../issue/issue.js';
import { errorOf, Problem } from '../issue/problem.js';
import { describeError, listOf, quote } from '../issue/show.js';
import type { Settings } from '../read/settings.js';
import { Unfit } from './fill.js';
import { joined, schemaMessage } from './ipc.js';
import { arrowSink, type ArrowSink } from './sink.js';

/** Which rows make the table. */
export interface ArrowOptions {
  /** The path of the section whose items are the rows. A layout of one kind of record needs none. */
  readonly section?: string;
  /** Paths of earlier fields or records, which are copied onto each row. */
  readonly carry?: readonly string[];
  readonly onWarning?: (warning: Issue) => void;
}

const sinkFor = (name: string, settings: Settings, { section, carry = [] }: ArrowOptions): ArrowSink => {
  const { plan } = settings;
  const orRefuse = <A>(result: Either<string, A>): A =>
    result._tag === 'Left' ? refuse(name, result.left) : result.right;
  const selections = section === undefined ? [flatSelection(plan)] : orRefuse(select(plan, section));
  const items = selections.flatMap((selection) => selection?.item ?? []);
  if (new Set(items.map(({ node }) => node)).size !== 1)
    refuse(name, `a table holds rows of one kind; set section to ${listOf(sectionPaths(plan).map(quote))}`);
  return arrowSink(
    settings,
    items,
    [...new Set(carry)].map((path) => orRefuse(carryOf(settings, items, path))),
  );
};

/** The schema of `arrowBatches`, which is known before any row is. */
export const arrowSchema = (layout: AnyLayout, options: ArrowOptions = {}): Schema =>
  sinkFor('arrowSchema', settingsFor(layout), options).schema;

async function* batchesOf(
  settings: Settings,
  chunks: Chunks,
  sink: ArrowSink,
  { onWarning }: ArrowOptions,
): AsyncGenerator<Either<Issues, RecordBatch>, void> {
  const errors: Issue[] = [];
  const report = (issue: Issue): void => void (isError(issue) ? errors.push(issue) : onWarning?.(issue));
  let broken = false;
  async function* read(): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      broken = true;
      throw error;
    }
  }
  const schema = schemaMessage(sink.schema);
  try {
    for await (const messages of decodeRows(settings, read(), sink, report, () => true)) {
      const found = errors.splice(0);
      if (isNonEmpty(found)) yield left(found);
      if (messages.length > 0)
        for (const batch of RecordBatchReader.from(joined([schema, messages]))) yield right(batch);
    }
  } catch (error) {
    if (!broken && !(error instanceof Unfit)) throw error;
    yield left([errorOf(new Problem(broken ? 'io' : 'out-of-range', describeError(error)))]);
  }
}

/**
 * Decodes bytes to Arrow record batches, and holds one at a time. A row with an error is left out, after a `Left` that
 * says why. Wrong options throw at once.
 */
export const arrowBatches = (
  layout: AnyLayout,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: ArrowOptions = {},
): AsyncGenerator<Either<Issues, RecordBatch>, void> => {
  const settings = settingsFor(layout);
  return batchesOf(settings, chunks, sinkFor('arrowBatches', settings, options), options);
};
