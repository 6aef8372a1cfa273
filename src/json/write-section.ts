import { fills } from '../control/binding.js';
import type { Issue } from '../issue/issue.js';
import { errorOf } from '../issue/problem.js';
import type { Settings } from '../layout/settings.js';
import { tooFew, tooMany } from '../section/messages.js';
import { lineage } from '../section/plan.js';
import { flatten, HOLE, type Line, waitsForRows } from './flatten.js';
import type { Item, Items } from './items.js';
import { isWithin, Refusal } from './refusal.js';
import type { Selection } from './selection.js';
import type { Surround } from './surround.js';
import { admit, isEcho, type Job, linesAreIndependent, Reading, reportAt, Stream, writeWhole } from './write.js';

/** Takes the items of one section, and gives the bytes of the whole document. */
interface Filling {
  push(item: Item, lines: readonly Line[]): void;
  take(): Uint8Array[];
  end(): Uint8Array[];
}

type Complain = (issue: Issue) => void;

/** The lines before and after the rows. Undefined if they are faulty, or if anything has to wait for the last row. */
const linesAround = (
  settings: Settings,
  { item, many }: Selection,
  { fill }: Surround,
): [Line[], Line[]] | undefined => {
  const seesAllRows = lineage(item.parent).some(({ tag }) => tag === 'normalize');
  const waits = item.leaves.some(({ index }) =>
    settings.bindings.leaves[index]!.targets.some((target) => target.deferred && fills(target)),
  );
  if (!many || seesAllRows || waits) return undefined;
  const faults: Issue[] = [];
  const lines = flatten(settings.plan.root, fill(HOLE), settings, faults);
  const hole = lines.findIndex(({ value }) => value === HOLE);
  if (faults.length > 0 || lines.some((line, i) => i !== hole && waitsForRows(line, settings))) return undefined;
  return [lines.slice(0, hole), lines.slice(hole + 1)];
};

const streaming = (settings: Settings, [before, after]: [Line[], Line[]], complain: Complain): Filling => {
  const stream = new Stream(settings, complain);
  stream.pushLines(before);
  return {
    push: (_, lines) => stream.pushLines(lines),
    take: () => stream.take(),
    end: () => {
      stream.pushLines(after);
      return stream.end();
    },
  };
};

const inMemory = (settings: Settings, { many }: Selection, { fill }: Surround, complain: Complain): Filling => {
  const values: unknown[] = [];
  return {
    push: ({ value }) => values.push(value),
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

const ONE_ROW = new Refusal('too-many', 'this section stands once, so it takes one row');

/** Writes a document whose selected section holds the items: as they come, unless the layout needs them all first. */
export async function* writeSection(
  job: Job,
  items: Items,
  selection: Selection,
  surround: Surround,
): AsyncGenerator<Uint8Array, void> {
  const { settings } = job;
  const { many } = selection;
  const around = linesAround(settings, selection, surround);
  // By index. A stream can complain of the item in hand, or of the one that it closes.
  const written = new Map<number, Pick<Item, 'number' | 'issues'>>();
  const complain: Complain = (issue) => {
    const [index = -1, path = ''] = itemAt(issue.path, selection, surround) ?? [];
    const item = written.get(index);
    if (!item || !around || !linesAreIndependent(settings)) job.spoil();
    if (!item) job.report(issue);
    else if (!isEcho({ ...issue, path }, item.issues)) reportAt(job, items, [{ ...issue, path }], item.number);
  };
  const filling = around ? streaming(settings, around, complain) : inMemory(settings, selection, surround, complain);
  const reading = new Reading(job, items);
  let count = 0;
  for await (const batch of reading) {
    for (const item of batch) {
      const issues = [...item.issues];
      if (count === (many?.max ?? 1)) issues.push(many ? errorOf(tooMany(many)) : ONE_ROW.at({}));
      const lines = flatten(selection.item, item.value, settings, issues);
      if (!admit(job, items, item, lines, issues) || count === (many?.max ?? 1)) continue;
      if (around) written.delete(count - 2);
      written.set(count++, { number: item.number, issues });
      filling.push(item, lines);
    }
    yield* filling.take();
  }
  if (!reading.finished) return;
  if (many && count < many.min) complain(errorOf(tooFew(many, count), { path: surround.path }));
  else yield* filling.end();
}
