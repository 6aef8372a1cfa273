// Most of a file is one kind of record, line after line. Once a plain line of exactly its width has been read as one
// more item, others like it make the same move, so they need no frame and no choice.
import type { Checker } from '../control/checker.js';
import { UNKNOWN } from '../field/context.js';
import { CR, LF } from '../io/bytes.js';
import type { Chunk } from '../io/frame.js';
import { Line } from '../section/line.js';
import type { Move } from '../section/moves.js';
import type { Walker } from '../section/walker.js';
import type { Listener } from './listener.js';
import type { StrayEndings } from './neighbours.js';
import type { Settings } from './settings.js';

/** The move repeats a record whose own generated code makes every test that choosing it would. */
const repeats = ({ from, to, bounded, closes, adds, ends }: Move): boolean =>
  from === to &&
  !bounded &&
  closes.length + adds.length + ends.length === 0 &&
  !to.varies &&
  !to.record.trap &&
  to.record.sectionTraps.length === 0;

/** The parts of a `Reader` that a stride moves on. */
interface Striding {
  readonly settings: Settings;
  readonly walker: Walker;
  readonly screen: { number: number };
  readonly checker: Checker | undefined;
  readonly strays: StrayEndings;
  readonly listener: Listener;
  latest: Line | undefined;
  records: number;
}

/** Reads the lines that are like `reader.latest`, which `move` led to, and gives the place after them. */
export const stride = (reader: Striding, move: Move, chunk: Chunk, from: number, limit: number): number => {
  const { settings, walker, screen, checker, listener, latest } = reader;
  const { to: leaf } = move;
  const { width, place } = leaf;
  if (!repeats(move) || latest?.number !== screen.number || latest.length !== width) return from;
  const { ending } = latest.frame;
  const shortcut = listener.shortcuts?.[leaf.index];
  const read = shortcut ?? settings.generated.record(leaf).read;
  const unsure = ending === 'CR' || (ending === 'cut' && settings.unit.name === 'display');
  if (!read || unsure || listener.seen || !settings.writesAscii || reader.strays.memory !== ending) return from;
  const { bytes, words } = chunk;
  const [text, junction, many] = [shortcut ? chunk : chunk.text, walker.junction, move.pivot!.id];
  const step = width + (ending === 'CRLF' ? 2 : ending === 'LF' ? 1 : 0);
  const { raw } = settings.dialect;
  const alone = junction.moves.length === 1 && !settings.blocking;
  const filler = settings.blocking?.line.charCodeAt(0);
  const crosses = move.operations.length > 1;
  const lineAt = (start: number): Line =>
    new Line(
      { chunk, start, end: start + width, plain: !raw || chunk.isPlain(start, start + width), ending },
      screen.number,
      settings,
    );
  // Only in text does the first byte say which moves are worth trying.
  if (raw && !alone) return from;
  let start = from;
  for (; start + step <= limit; start += step) {
    const end = start + width;
    if (step > width && (bytes[start + step - 1] !== LF || (step > width + 1 && bytes[end] !== CR))) break;
    if (!raw && !chunk.isPlain(start, end)) break;
    if (!alone && (bytes[start] === filler || junction.movesFor(bytes[start]!)[0] !== move)) break;
    const value = read(text, bytes, start, end, words);
    if (value === UNKNOWN) break;
    screen.number++;
    reader.records++;
    if (crosses || checker) reader.latest = lineAt(start);
    if (crosses) walker.take(move, screen.number);
    else walker.counts[many]!++;
    checker?.record(leaf, value, false, reader.latest!);
    walker.deliver(place, value);
    listener.record?.(leaf, screen.number, value, shortcut !== undefined);
  }
  if (start > from) reader.latest = lineAt(start - step);
  return start;
};
