// Arrow and Parquet, whose libraries are optional and are loaded only here.
import type { Carry } from '../convert/decode/carry.js';
import type { Sink } from '../convert/decode/sink.js';
import type { Chunks } from '../convert/text-chunks.js';
import type { Settings } from '../read/settings.js';
import type { Place } from '../section/plan.js';
import { needing } from './optional.js';
import type { Columnar } from './options.js';

const loaded = <M>(format: Columnar, loading: Promise<M>): Promise<M> =>
  format === 'arrow'
    ? needing('Arrow', ['apache-arrow'], loading)
    : needing('Parquet', ['apache-arrow', 'parquet-wasm'], loading);

/** What the sink gives, or several such sinks one after the other, becomes a file through `finish`. */
export interface FinishedSink extends Sink {
  readonly finish?: (pieces: Chunks) => AsyncIterable<Uint8Array>;
}

export const columnarSink = async (
  format: Columnar,
  settings: Settings,
  items: readonly Place[],
  carries: readonly Carry[],
): Promise<FinishedSink> => {
  const [{ arrowSink }, { arrowStream }] = await loaded(
    format,
    Promise.all([import('../arrow/sink.js'), import('../arrow/ipc.js')]),
  );
  const sink = arrowSink(settings, items, carries);
  async function* finish(pieces: Chunks): AsyncGenerator<Uint8Array, void> {
    const stream = arrowStream(sink.schema, pieces);
    yield* format === 'arrow' ? stream : (await loaded(format, import('../arrow/to-parquet.js'))).parquetOf(stream);
  }
  return { ...sink, finish };
};
