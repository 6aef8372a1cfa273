// Most of a file is one kind of record, line after line. Once a line of it has been read as one
// more item, others like it make the same transition, so they need no frame and no choice.
import type { Leaf } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import { CR, LF } from '../framing/bytes.js';
import type { Chunk } from '../framing/frame.js';
import type { FastRead } from '../generate/read.js';
import { UNKNOWN } from '../record/context.js';
import { Line } from '../sections/line.js';
import type { Walker } from '../sections/walker.js';
import type { Settings } from '../settings/settings.js';
import type { Checker } from '../totals/checker.js';
import type { Listener } from './listener.js';
import type { Neighbours } from './neighbours.js';
import type { Padded } from './padded.js';
import type { Progress } from './reporter.js';

const SPACE = 32;

/** The transition repeats a record whose own generated code makes every test that choosing it would. */
const repeats = ({ from, to, bounded, closes, adds, ends }: Transition): boolean =>
  from === to &&
  !bounded &&
  closes.length + adds.length + ends.length === 0 &&
  !to.varies &&
  !to.record.trap &&
  to.record.sectionTraps.length === 0;

/** The parts of a `Reader` that a run moves on. */
interface RunReader extends Progress {
  readonly settings: Settings;
  readonly listener: Listener;
  readonly screen: { number: number };
  readonly walker: Walker;
  readonly checker: Checker | undefined;
  readonly neighbours: Neighbours;
  readonly scratch: Padded;
  codeFor(leaf: Leaf, isRow: boolean): FastRead | undefined;
  wasClean(): boolean;
}

/** Reads the lines that are like `reader.latest`, which `transition` led to, and gives the place after them. */
export const readRun = (
  reader: RunReader,
  transition: Transition,
  chunk: Chunk,
  from: number,
  limit: number,
): number => {
  const { settings, walker, screen, checker, listener, latest } = reader;
  const { to: leaf } = transition;
  const { width, place } = leaf;
  if (!repeats(transition) || latest?.number !== screen.number || latest.length > width) return from;
  const { ending } = latest.frame;
  const asRow = reader.codeFor(leaf, true);
  const read = asRow ?? reader.codeFor(leaf, false);
  const unsure = ending === 'CR' || (ending === 'cut' && settings.unit.name === 'display');
  if (!read || unsure || listener.seen || !settings.writesAscii || reader.neighbours.ending !== ending) return from;
  const { bytes, words } = chunk;
  const [text, state, many] = [asRow ? chunk : chunk.text, walker.state, transition.ancestor!.id];
  const gap = ending === 'CRLF' ? 2 : ending === 'LF' ? 1 : 0;
  const { raw } = settings.dialect;
  const alone = state.transitions.length === 1 && !settings.blocking;
  const filler = settings.blocking?.line.charCodeAt(0);
  const crosses = transition.operations.length > 1;
  // The first line that has lost its trailing blanks shows that the file is ragged, so the reader itself must see it.
  const takesShort = gap > 0 && !raw && reader.neighbours.unitIsKnown && settings.options.shortLines !== 'error';
  const endsAt = (end: number): boolean =>
    end + gap <= limit && (gap === 0 || (bytes[end + gap - 1] === LF && (gap === 1 || bytes[end] === CR)));
  const lineAt = (start: number, end: number, plain = chunk.isPlain(start, end)): Line =>
    new Line({ chunk, start, end, plain, ending }, screen.number, settings);
  const { spread } = reader.scratch;
  /** The end of a line that is not plain, or -1 if the reader itself must see it. */
  const endOfSpread = (start: number): number => {
    const end = spread.ofBytes(chunk, start, limit, leaf);
    if (end <= start || !endsAt(end) || (spread.hasWide && !reader.neighbours.unitIsKnown)) return -1;
    // A short line with as many bytes as the record has columns is a sign of the wrong unit.
    return spread.length === width || (takesShort && end - start !== width && bytes[end - 1] !== SPACE) ? end : -1;
  };
  // Only in text does the first byte say which transitions are worth trying.
  if (raw && !alone) return from;
  listener.upcoming?.(transition, screen.number + 1);
  let [start, previous, clean, cleanEnd] = [from, from, -1, -1];
  for (;;) {
    let end = start + width;
    let isSpread = false;
    if (!endsAt(end) || (!raw && !chunk.isPlain(start, end))) {
      if (raw) break;
      end = chunk.endOfPlain(start, Math.min(end, limit));
      isSpread = end < limit && bytes[end]! > 127;
      if (
        isSpread
          ? (end = endOfSpread(start)) < 0
          : !takesShort || end === start || bytes[end - 1] === SPACE || !endsAt(end)
      )
        break;
    }
    const first = bytes[start]!;
    if (!alone && (first === filler || first > 127 || state.transitionsFor(first)[0] !== transition)) break;
    const value = isSpread
      ? spread.read(read, width)
      : end - start === width
        ? read(text, bytes, start, end, words)
        : reader.scratch.readPlain(read, chunk, start, end, width);
    if (value === UNKNOWN) break;
    if (reader.wasClean()) {
      clean = start;
      cleanEnd = end;
    }
    screen.number++;
    reader.records++;
    if (crosses || checker) reader.latest = lineAt(start, end, raw ? undefined : !isSpread);
    if (crosses) walker.take(transition, screen.number);
    else walker.counts[many]!++;
    checker?.record(leaf, value, false, reader.latest!);
    walker.deliver(place, value);
    listener.record?.(leaf, screen.number, value, asRow !== undefined);
    previous = start;
    start = end + gap;
  }
  if (start === from) return from;
  reader.latest = lineAt(previous, start - gap);
  if (clean >= 0) reader.neighbours.overrunIn(lineAt(clean, cleanEnd), leaf);
  return start;
};
