// A thread of `fwf decode`, which reads blocks of the file or writes the Parquet.
import { on } from 'node:events';
import { openSync, readSync } from 'node:fs';
import { Writable } from 'node:stream';
import { parentPort, workerData } from 'node:worker_threads';
import { CHUNK, SHRUNK } from '../node/bytes.js';
import { reportHeap } from '../node/heap.js';
import type { Span } from '../node/random-access/text-file.js';
import type { Job } from '../node/split/helper.js';
import type { ReadTask, Task } from './workers.js';

const port = parentPort!;

// Listening starts before anything is awaited, since Deno drops a message that finds no listener.
const inbox = on(port, 'message');

const readerOf = (file: string): ((span: Span) => Uint8Array) => {
  const descriptor = openSync(file, 'r');
  let buffer = new Uint8Array(CHUNK);
  return ({ start, end }) => {
    if (buffer.length < end - start) buffer = new Uint8Array(end - start);
    if (readSync(descriptor, buffer, 0, end - start, start) < end - start) throw new Error(SHRUNK);
    return buffer.subarray(0, end - start);
  };
};

/** Builds the same layout and sink as the main thread, then decodes each block that it is sent. */
const readBlocks = async ({ layout, file, flags: values, isCheck }: ReadTask): Promise<void> => {
  const [{ settingsFor }, { helperOf }, { Given }, { layoutFor }, { emptySink, sinkFor }] = await Promise.all([
    import('../../api/layout.js'),
    import('../node/split/helper.js'),
    import('./arguments.js'),
    import('./layout.js'),
    import('./sink.js'),
  ]);
  const flags = new Given(values);
  // The main thread has already printed any warning about the layout.
  const silence = new Writable({ write: (_, __, done) => done() });
  const terminal = { stdin: process.stdin, stdout: silence, stderr: silence };
  const command = { layout, file, files: [file], flags };
  const settings = settingsFor(await layoutFor(command, terminal));
  const sink = isCheck ? emptySink() : await sinkFor(settings, command, terminal);
  const help = helperOf(settings, sink!, readerOf(file), file);
  for await (const [job] of inbox as AsyncIterable<[Job]>) port.postMessage(help(job));
};

const writeParquet = async (): Promise<void> => {
  const { parquetOf } = await import('../../tables/arrow/to-parquet.js');
  const ready: Uint8Array[] = [];
  async function* messages(): AsyncGenerator<Uint8Array, void> {
    for await (const [message] of inbox as AsyncIterable<[Uint8Array | null]>) {
      if (message === null) return;
      yield message;
      port.postMessage(ready.splice(0));
    }
  }
  for await (const bytes of parquetOf(messages())) ready.push(bytes);
  port.postMessage(ready);
};

const task = workerData as Task;

reportHeap();
void (task === 'parquet' ? writeParquet() : readBlocks(task));
