import { ParquetFile, type RecordBatch } from 'parquet-wasm';
import { otherTable } from '../convert/text-chunks.js';
import { describeError } from '../issue/show.js';
import { BadTable } from './ipc.js';

const MARK = 'PAR1';
const BATCH_ROWS = 8192;

/** The rows of a Parquet file as Arrow streams, one after the other. It holds one row group at a time. */
export async function* streamsOfParquet(blob: Blob): AsyncGenerator<Uint8Array, void> {
  if ((await blob.slice(0, MARK.length).text()) !== MARK) {
    const head = new Uint8Array(await blob.slice(0, 8).arrayBuffer());
    throw new BadTable(otherTable(head, 'Parquet')?.message ?? 'this is not a Parquet file');
  }
  if (blob.size < 3 * MARK.length || (await blob.slice(blob.size - MARK.length).text()) !== MARK)
    throw new BadTable('the Parquet file is cut short');
  try {
    const file = await ParquetFile.fromFile(blob);
    try {
      const metadata = file.metadata();
      const groups = metadata.numRowGroups();
      metadata.free();
      yield file.schema().intoIPCStream();
      for (let group = 0; group < groups; group++) {
        const batches = await file.stream({ rowGroups: [group], batchSize: BATCH_ROWS });
        for await (const batch of batches as ReadableStream<RecordBatch>) yield batch.intoIPCStream();
      }
    } finally {
      file.free();
    }
  } catch (cause) {
    throw new BadTable(`the Parquet file cannot be read: ${describeError(cause)}`, { cause });
  }
}
