// A helper thread reads blocks of a file, on the guess that each holds nothing but good records of one list.
import { checkpointOf, type Handover, handoverOf, sharedRunOf } from '../../../engine/read/handover.js';
import type { Reader } from '../../../engine/read/reader.js';
import type { Settings } from '../../../engine/settings/settings.js';
import { sinkReader } from '../../../tables/decode/sink-reader.js';
import type { Sink } from '../../../tables/decode/sink.js';
import { CHUNK } from '../bytes.js';
import type { Span } from '../random-access/text-file.js';

/** A block, and the lines just before it, which show the helper how the file goes on there. */
export interface Job extends Span {
  readonly lead: number;
  /** Where the top of the file ends, which every reader reads for itself. */
  readonly top: number;
  /** Where to put the rows, if they fit. */
  readonly room?: SharedArrayBuffer;
}

/**
 * Undefined if the guess was wrong, and the block must be read in its turn. Of rows that are in the job's `room`, it gives
 * only the length.
 */
export type Outcome = { readonly handover: Handover; readonly rows: Uint8Array | number } | undefined;

export type Helper = (job: Job) => Promise<Outcome>;

const stored = (rows: Uint8Array, room: SharedArrayBuffer | undefined): Uint8Array | number => {
  if (!room || rows.length > room.byteLength) return rows.slice();
  new Uint8Array(room).set(rows);
  return rows.length;
};

/** `read` gives the bytes of the file, which it may overwrite at its next call. */
export const helperOf = (
  settings: Settings,
  sink: Sink,
  read: (span: Span) => Uint8Array,
  name = '',
): ((job: Job) => Outcome) => {
  let reader: Reader | undefined;
  let [issues, wanted] = [0, false];
  const readerPast = (top: number): Reader => {
    const fresh = sinkReader(
      settings,
      sink,
      () => issues++,
      () => wanted,
      name,
    );
    fresh.push(read({ start: 0, end: top }));
    return fresh;
  };
  return ({ top, lead, start, end, room }) => {
    reader ??= readerPast(top);
    reader.push(read({ start: lead, end: start }));
    sink.sharing!.rows();
    const run = sharedRunOf(reader);
    const before = run && checkpointOf(reader, run);
    [issues, wanted] = [0, true];
    for (let at = start; before && at < end && issues === 0; at += CHUNK)
      reader.push(read({ start: at, end: Math.min(end, at + CHUNK) }));
    wanted = false;
    const handover = before && issues === 0 ? handoverOf(reader, run, before) : undefined;
    const rows = sink.sharing!.rows();
    // After a wrong guess the reader may be in any section, so the next block starts with a new one.
    if (!handover) reader = undefined;
    return handover && { handover, rows: stored(rows, room) };
  };
};
