import {
  Compression,
  EnabledStatistics,
  type RecordBatch,
  Table,
  transformParquetStream,
  writeParquet,
  type WriterProperties,
  WriterPropertiesBuilder,
} from 'parquet-wasm';
import type { Chunks } from '../convert/text-chunks.js';
import { isEnd, joined, messagesOf } from './ipc.js';

/** The writer holds one row group. */
const [GROUP_ROWS, GROUP_BYTES] = [2 ** 17, 2 ** 25];

const properties = (): WriterProperties =>
  new WriterPropertiesBuilder()
    .setCompression(Compression.SNAPPY)
    .setDictionaryEnabled(false)
    .setStatisticsEnabled(EnabledStatistics.Chunk)
    .setMaxRowGroupSize(GROUP_ROWS)
    .setMaxRowGroupBytes(GROUP_BYTES)
    .build();

const batchOf = (schema: Uint8Array, message: Uint8Array): RecordBatch => {
  const table = Table.fromIPCStream(joined([schema, message]));
  const batch = table.recordBatch(0)!;
  table.free();
  return batch;
};

/** A Parquet file of the rows of an Arrow stream, which may come in any pieces. */
export async function* parquetOf(stream: Chunks): AsyncGenerator<Uint8Array, void> {
  const messages = messagesOf(stream);
  const nextMessage = async (): Promise<Uint8Array | undefined> => {
    for (let next = await messages.next(); !next.done; next = await messages.next())
      if (!isEnd(next.value)) return next.value;
    return undefined;
  };
  try {
    const schema = (await nextMessage())!;
    const first = await nextMessage();
    if (!first) return void (yield writeParquet(Table.fromIPCStream(schema), properties()));
    // The library would not pass an error on, so its input just ends.
    let failure: { readonly error: unknown } | undefined;
    const batches = new ReadableStream<RecordBatch>(
      {
        start: (controller) => controller.enqueue(batchOf(schema, first)),
        pull: async (controller) => {
          try {
            const message = await nextMessage();
            if (message) return controller.enqueue(batchOf(schema, message));
          } catch (error) {
            failure = { error };
          }
          controller.close();
        },
      },
      { highWaterMark: 0 },
    );
    for await (const bytes of (await transformParquetStream(batches, properties())) as ReadableStream<Uint8Array>) {
      if (failure) break;
      yield bytes;
    }
    if (failure) throw failure.error;
  } finally {
    await messages.return();
  }
}
