import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Writable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { describeError } from '../issue/show.js';
import { CHUNK } from '../node/bytes.js';
import type { Helper, Outcome } from '../node/split/helper.js';
import { decodeShared } from '../node/split/threads.js';
import type { Listener } from '../read/listener.js';
import type { Settings } from '../read/settings.js';
import type { Command, Given } from './arguments.js';
import type { FinishedSink } from './columnar.js';
import { withTextFile } from './input.js';
import { withProgress } from './progress.js';
import { isBuiltIn } from './verbs.js';

/** A smaller file is done before a second thread has started. */
const LARGE = 64 * 2 ** 20;
const BLOCK = 2 ** 20;
const MOST_BY_DEFAULT = 16;

/** What one thread reads while another starts, in blocks. */
const HEAD_START = 32;

/** Enough to build the same layout and sink again. */
export interface WorkerData {
  readonly layout: string;
  readonly file: string;
  readonly flags: Given['values'];
}

const sizeOnDisk = (path: string): Promise<number> =>
  stat(path).then(
    (stats) => (stats.isFile() ? stats.size : 0),
    () => 0,
  );

/** One, unless the file can be entered anywhere and each thread can load the layout for itself. */
export const threadsFor = async (
  asked: number | undefined,
  { layout, file }: Command,
  settings: Settings,
): Promise<number> => {
  if (asked === 1 || file === undefined || !(isBuiltIn(layout) || (await sizeOnDisk(layout)) > 0)) return 1;
  const size = await sizeOnDisk(file);
  if (size < (asked ? 4 * CHUNK : LARGE)) return 1;
  const opens = await withTextFile(file, settings, async function* () {})
    .next()
    .then(
      () => true,
      () => false,
    );
  return opens
    ? Math.min(asked ?? Math.min(availableParallelism(), MOST_BY_DEFAULT), Math.floor(size / (2 * CHUNK)))
    : 1;
};

/** A worker answers its jobs in order. Once it has died, every job fails. */
const helperIn = (worker: Worker): Helper => {
  const waiting: { resolve(outcome: Outcome): void; reject(error: Error): void }[] = [];
  let death: Error | undefined;
  const die = (cause: string): void => {
    death ??= new Error(`a worker thread ${cause}; --threads 1 does without it`);
    for (const job of waiting.splice(0)) job.reject(death);
  };
  worker.on('error', (error) => die(`failed: ${describeError(error)}`));
  worker.on('exit', (status) => die(`stopped with status ${status}`));
  worker.on('message', (outcome: Outcome) => waiting.shift()?.resolve(outcome));
  return (job) =>
    new Promise((resolve, reject) => {
      if (death) return reject(death);
      waiting.push({ resolve, reject });
      worker.postMessage(job);
    });
};

interface Destination {
  readonly sink: FinishedSink;
  readonly report: Listener['issue'];
  readonly usable: () => boolean;
}

/** `screen` is where to show progress. */
export async function* decodeOnThreads(
  { layout, file = '', flags }: Command,
  threads: number,
  settings: Settings,
  { sink, report, usable }: Destination,
  screen: Writable | undefined,
): AsyncGenerator<Uint8Array, void> {
  const workerData: WorkerData = { layout, file, flags: flags.values };
  const workers: Worker[] = [];
  const helpers = (): Helper[] => {
    // Whatever a layout in JavaScript prints as it loads has been printed once already.
    while (workers.length < threads - 1)
      workers.push(new Worker(new URL('worker.js', import.meta.url), { workerData, stdout: true, stderr: true }));
    return workers.map(helperIn);
  };
  try {
    yield* withTextFile(file, settings, (opened) => {
      let read = 0;
      const block = Math.max(CHUNK, Math.min(BLOCK, Math.floor(opened.size / (4 * threads))));
      const busy = sink.finish !== undefined;
      const headStart = Math.min(busy ? HEAD_START / 4 : HEAD_START, Math.floor(opened.size / block / 3));
      const output = decodeShared(
        opened,
        { helpers, block, headStart, busy, reached: (byte) => (read = byte) },
        sink,
        report,
        usable,
      );
      return screen ? withProgress(output, screen, opened.size, () => read) : output;
    });
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
