// One reader goes through the whole file and reports every issue. It skips the blocks in which a helper thread found only
// good records of one list, so that threads cannot change a result.
import { isBetweenLines, sharedRunOf, takeOver } from '../../../engine/read/handover.js';
import type { Listener } from '../../../engine/read/listener.js';
import { endOf } from '../../../tables/decode/index.js';
import { sinkReader } from '../../../tables/decode/sink-reader.js';
import type { Sink } from '../../../tables/decode/sink.js';
import { CHUNK, chunksBetween, started, TRANSFER } from '../bytes.js';
import { byArithmetic } from '../random-access/line-starts.js';
import { GLANCE, nextLineEnd, type Span, type TextFile } from '../random-access/text-file.js';
import type { Helper, Job, Outcome } from './helper.js';

export interface Sharing {
  /** Starts the helpers. It is called only if the file proves fit to be shared. */
  readonly helpers: () => readonly Helper[];
  /** In bytes. */
  readonly block: number;
  /** How often each helper reads a first block that nobody waits for, since it is slow until it has warmed up. */
  readonly warmUps: number;
  /** Told how many bytes are done. */
  readonly reached?: (byte: number) => void;
  /** Told how many records the file has. */
  readonly ended?: ((records: number) => void) | undefined;
}

/** The jobs that a helper has in hand, so that it need not wait for the next. */
const QUEUED = 2;

/** How many blocks are started beyond the one whose rows are being written. */
const windowFor = (helpers: readonly Helper[]): number => 2 * QUEUED * (helpers.length + 1);

/** Rows seldom take more than so many times the bytes of their block. */
const GROWTH = 4;

/** After this many blocks in a row that had to be read again, the helpers get no more. */
const MAX_MISSES = 8;

/** A likely start of a record, at or after `target`. A wrong one costs only time. */
const boundary = async (file: TextFile, target: number): Promise<number> => {
  const { cut, size, settings, spelling } = file;
  if (target >= size) return size;
  if (!cut) return (await nextLineEnd(file, target - (target % spelling.unit)))?.end ?? size;
  return byArithmetic(file, (settings.recordLength ?? 1) * spelling.unit)(target, 0);
};

/** The blocks after the top. The reader takes those for which no helper is free, and the last. */
async function* planned(
  file: TextFile,
  top: number,
  { block, warmUps }: Sharing,
  helpers: readonly Helper[],
): AsyncGenerator<Planned> {
  const lead = Math.min(
    block / 2,
    Math.max(GLANCE, 8 * Math.max(...file.settings.grammar.leaves.map(({ width }) => width))),
  );
  const jobOf = async (start: number, end: number): Promise<Job> => ({
    top,
    start,
    end,
    lead: Math.min(start, await boundary(file, Math.max(top, start - lead))),
  });
  // Each is used again once its rows must have been written. New buffers would keep the garbage collector busy.
  const rooms = Array.from({ length: windowFor(helpers) + 1 }, () => new SharedArrayBuffer(GROWTH * block));
  let jobs = 0;
  const inHand = helpers.map(() => 0);
  const ask = (i: number, job: Job): Promise<Outcome> => {
    inHand[i]!++;
    return started(helpers[i]!(job).finally(() => inHand[i]!--));
  };
  for (let start = top; start < file.size;) {
    const end = await boundary(file, start + block);
    const isShared = end < file.size && helpers.length > 0;
    if (isShared && start === top) {
      const job = await jobOf(start, end);
      for (const i of helpers.keys()) for (let n = 0; n < warmUps; n++) void ask(i, job);
    }
    const freest = inHand.indexOf(Math.min(...inHand));
    const isTaken = isShared && inHand[freest]! < QUEUED;
    const job = isTaken && { ...(await jobOf(start, end)), room: rooms[jobs++ % rooms.length]! };
    yield { start, end, ...(job && { outcome: ask(freest, job), room: job.room }) };
    start = end;
  }
}

interface Planned extends Span {
  readonly outcome?: Promise<Outcome>;
  readonly room?: SharedArrayBuffer;
}

/** Keeps `count` items started beyond the one in hand. */
export async function* ahead<A>(items: AsyncIterable<A>, count: number): AsyncGenerator<A> {
  const queue: A[] = [];
  for await (const item of items) if (queue.push(item) > count) yield queue.shift()!;
  yield* queue;
}

/** As `decodeRows`, for a file on disk. */
export async function* decodeShared(
  file: TextFile,
  sharing: Sharing,
  sink: Sink,
  report: Listener['issue'],
  wanted: () => boolean,
  name = '',
): AsyncGenerator<Uint8Array, void> {
  const reader = sinkReader(file.settings, sink, report, wanted, name);
  const room = Buffer.allocUnsafe(TRANSFER);
  async function* reading({ start, end }: Span): AsyncGenerator<Uint8Array, void> {
    for await (const chunk of chunksBetween(file.handle, start, end, room)) {
      if (reader.refused) return;
      reader.push(chunk);
      yield sink.take();
    }
  }
  const top = await boundary(file, Math.min(CHUNK, sharing.block) + 1);
  yield* reading({ start: 0, end: top });
  const run = sharedRunOf(reader);
  const carriesFromRun = sink.carries?.some(({ leaf }) => run?.leaves.some(({ index }) => index === leaf.index));
  const helpers = run && !carriesFromRun && isBetweenLines(reader) ? [...sharing.helpers()] : [];
  let misses = 0;
  for await (const { outcome, room: shared, ...span } of ahead(
    planned(file, top, sharing, helpers),
    windowFor(helpers),
  )) {
    const done = await outcome;
    const taken = done && run && takeOver(reader, run, done.handover);
    if (!taken) yield* reading(span);
    else if (wanted())
      yield sink.sharing!.join(typeof done.rows === 'number' ? new Uint8Array(shared!, 0, done.rows) : done.rows);
    sharing.reached?.(span.end);
    misses = taken ? 0 : outcome ? misses + 1 : misses;
    if (misses === MAX_MISSES) helpers.length = 0;
  }
  reader.end();
  sharing.ended?.(reader.records);
  yield sink.take();
  yield endOf(sink, report, wanted);
}
