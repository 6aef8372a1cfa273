// Decides how many threads `fwf decode` and `fwf check` use, and shares the file out among them.
import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import type { Writable } from 'node:stream';
import type { Listener } from '../../engine/read/listener.js';
import type { Settings } from '../../engine/settings/settings.js';
import type { Sink } from '../../tables/decode/sink.js';
import { CHUNK } from '../node/bytes.js';
import type { Helper, Job, Outcome } from '../node/split/helper.js';
import { decodeShared } from '../node/split/threads.js';
import type { Command } from './arguments.js';
import { withTextFile } from './input.js';
import { withProgress } from './terminal.js';
import { isBuiltIn } from './verbs.js';
import { startThread, type Thread } from './workers.js';

/** Below these sizes a second thread costs more to start than it saves. Of two cores, one is already busy with the disk. */
const [LARGE, LARGE_IF_SLOW] = [(availableParallelism() > 2 ? 192 : 384) * 2 ** 20, 32 * 2 ** 20];
const BLOCK = 2 ** 20;
const MOST_BY_DEFAULT = 16;

/** How many blocks a worker reads before the main thread relies on it. */
const WARM_UPS = 6;

const sizeOnDisk = (path: string): Promise<number> =>
  stat(path).then(
    (stats) => (stats.isFile() ? stats.size : 0),
    () => 0,
  );

/** How many threads to use: one, unless the file can be read from any offset and each thread can load the layout. */
export const threadsFor = async (
  asked: number | undefined,
  { layout, file }: Command,
  settings: Settings,
  isSlow = false,
): Promise<number> => {
  if (asked === 1 || file === undefined || !(isBuiltIn(layout) || (await sizeOnDisk(layout)) > 0)) return 1;
  const size = await sizeOnDisk(file);
  if (size < (asked ? 4 * CHUNK : isSlow ? LARGE_IF_SLOW : LARGE)) return 1;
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

interface Destination {
  readonly sink: Sink;
  readonly report: Listener['issue'];
  readonly usable: () => boolean;
  /** Given by `check`, which wants no rows: told how many records the file has. */
  readonly ended?: (records: number) => void;
}

/** `screen` is where to show progress. */
export async function* decodeOnThreads(
  { layout, file = '', flags }: Command,
  threads: number,
  settings: Settings,
  { sink, report, usable, ended }: Destination,
  screen: Writable | undefined,
): AsyncGenerator<Uint8Array, void> {
  const workers: Thread<Job, Outcome>[] = [];
  const helpers = (): Helper[] => {
    while (workers.length < threads - 1)
      workers.push(startThread({ layout, file, flags: flags.values, isCheck: !!ended }));
    return workers.map(({ ask }) => ask);
  };
  try {
    yield* withTextFile(file, settings, (opened) => {
      let read = 0;
      const block = Math.max(CHUNK, Math.min(BLOCK, Math.floor(opened.size / (4 * threads))));
      const warmUps = Math.min(WARM_UPS, Math.floor(opened.size / block / 16));
      const output = decodeShared(
        opened,
        { helpers, block, warmUps, reached: (byte) => (read = byte), ended },
        sink,
        report,
        usable,
        file,
      );
      return screen ? withProgress(output, screen, opened.size, () => read) : output;
    });
  } finally {
    for (const { stop } of workers) stop();
  }
}
