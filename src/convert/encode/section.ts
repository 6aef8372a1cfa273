import type { Issue } from '../../issue/issue.js';
import { errorOf, Problem } from '../../issue/problem.js';
import type { Settings } from '../../read/settings.js';
import { tooFew, tooMany } from '../../section/messages.js';
import { flatten, type Line } from './flatten.js';
import { type Frame, frameOf, FramePass, openControls } from './outer-lines.js';
import type { Item, Items } from '../input-items.js';
import { isOutOfRoom, MORE_MEMORY } from '../heap-room.js';
import { isWithin } from '../issue-paths.js';
import type { Selection } from '../selection.js';
import type { Surround } from './rest-of-document.js';
import { admit, isEcho, type Job, linesAreIndependent, Reading, reportAt, unplaced, writeWhole } from './job.js';

/** The items of an input: as they arrive, or taken in first so that they can be read several times. */
export interface ItemSource {
  once(): Items;
  again(): Promise<() => Items>;
}

/** Takes the items of one section, and gives the bytes of the whole document. */
interface Filling {
  push(lines: readonly Line[], value: unknown): void;
  take(): Uint8Array[];
  end(): Uint8Array[];
}

type Complain = (issue: Issue) => void;

const inMemory = (settings: Settings, { many }: Selection, { fill }: Surround, complain: Complain): Filling => {
  const values: unknown[] = [];
  return {
    push: (_, value) => values.push(value),
    take: () => [],
    end: () => writeWhole(settings, fill(many ? values : values[0]), complain),
  };
};

/** The index of the item that a path leads into, and the rest of the path. */
const itemAt = (path: string, { many }: Selection, surround: Surround): [number, string] | undefined => {
  if (!isWithin(path, surround.path)) return undefined;
  const inside = path.slice(surround.path.length).replace(/^\./, '');
  if (!many) return [0, inside];
  const index = /^(\d+)(?:\.|$)/.exec(inside);
  return index ? [Number(index[1]), inside.slice(index[0].length)] : undefined;
};

const ONE_ROW = new Problem('too-many', 'this section stands once, so it takes one row');

const TOO_LARGE = new Problem('too-many', `the rows must all be held, and do not fit in memory; ${MORE_MEMORY}`);

/** The rest of the room is for writing them. */
const HELD_SHARE = 1 / 2;

/** One pass over the items: into the frame, or else held until the last. A `rehearsal` writes nothing. */
async function* pass(
  job: Job,
  items: Items,
  [selection, surround]: readonly [Selection, Surround],
  frame: Frame | undefined,
  rehearsal = false,
): AsyncGenerator<Uint8Array, void> {
  const { settings } = job;
  const { many } = selection;
  // By index. A stream can complain of the item in hand, or of the one that it closes.
  const written = new Map<number, Pick<Item, 'number' | 'issues'>>();
  const complain: Complain = (issue) => {
    const [index = -1, path = ''] = itemAt(issue.path, selection, surround) ?? [];
    const item = written.get(index);
    if (!item || !frame || !linesAreIndependent(settings)) job.spoil();
    if (!item) job.report(issue);
    else if (!isEcho({ ...issue, path }, item.issues)) reportAt(job, items, [{ ...issue, path }], item.number);
  };
  const filling: Filling = frame
    ? new FramePass(frame, rehearsal ? undefined : (issue) => complain(unplaced(issue)))
    : inMemory(settings, selection, surround, complain);
  const reading = new Reading(job, items);
  let count = 0;
  for await (const batch of reading) {
    for (const item of batch) {
      const issues = [...item.issues];
      if (count === (many?.max ?? 1)) issues.push(many ? errorOf(tooMany(many)) : errorOf(ONE_ROW));
      const lines = flatten(selection.item, item.value, settings, issues);
      if (!admit(job, items, item, lines, issues) || count === (many?.max ?? 1)) continue;
      if (frame) written.delete(count - 2);
      written.set(count++, { number: item.number, issues });
      filling.push(lines, item.value);
    }
    if (!frame && many && isOutOfRoom(HELD_SHARE)) return complain(errorOf(TOO_LARGE, { path: surround.path }));
    yield* filling.take();
  }
  if (!reading.finished) return;
  if (many && count < many.min) complain(errorOf(tooFew(many, count), { path: surround.path }));
  else yield* filling.end();
}

/** Writes a document whose selected section holds the items. A control ahead of them takes a pass of its own. */
export async function* writeSection(
  job: Job,
  source: ItemSource,
  selection: Selection,
  surround: Surround,
): AsyncGenerator<Uint8Array, void> {
  const frame = frameOf(job.settings, selection, surround);
  if (!frame || openControls(frame) === 0) return yield* pass(job, source.once(), [selection, surround], frame);
  const items = await source.again();
  const quiet: Job = { ...job, report: () => undefined, spoil: () => undefined };
  for (let before = Infinity, open = openControls(frame); open > 0 && open < before;) {
    const steps = pass(quiet, items(), [selection, surround], frame, true);
    while (!(await steps.next()).done);
    [before, open] = [open, openControls(frame)];
  }
  yield* pass(job, items(), [selection, surround], frame);
}
