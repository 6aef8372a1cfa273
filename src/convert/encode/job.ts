// Writes a fixed-width file from the items of JSON or CSV, and places each of the writer's issues in that input.
import { isObject } from '../../issue/definition.js';
import { isError, type Issue } from '../../issue/issue.js';
import { ECHO } from '../../issue/problem.js';
import { RowWriter } from '../../write/stream.js';
import type { Settings } from '../../read/settings.js';
import { writeTree } from '../../write/tree-writer.js';
import { Writer } from '../../write/writer.js';
import { type Leaf, lineage } from '../../section/plan.js';
import { faultsOf, type Line } from './flatten.js';
import { type InputIssue, isBatch, type Item, type Items, type Report } from '../input-items.js';
import { isWithin } from '../issue-paths.js';

export interface Job {
  readonly settings: Settings;
  readonly report: Report;
  /** Bad items are left out, and the totals count the others. */
  readonly keepGoing: boolean;
  /** Told of an error that leaving out an item does not cure, so that the output is of no use. */
  readonly spoil: () => void;
}

/** The writer's line and columns are those of a file that will not exist. */
export const unplaced = ({ line: _line, columns: _columns, ...issue }: Issue): Issue => issue;

/** The writer refuses a `REFUSED` value too, and knows less about why. Under a map, it has another path for it. */
export const isEcho = (issue: Issue, known: readonly Issue[]): boolean =>
  issue.code === ECHO || known.some(({ path }) => isWithin(issue.path, path));

export const reportAt = ({ report }: Job, items: Items, issues: readonly InputIssue[], number: number): void => {
  for (const issue of issues) {
    const located = items.locate(issue, number);
    if (located) report(located);
  }
};

/** Gives the bytes, or nothing if there was an error. */
export const writeWhole = (settings: Settings, value: unknown, report: (issue: Issue) => void): Uint8Array[] => {
  const writer = new Writer(settings, { issue: (issue) => report(unplaced(issue)) }, false);
  writeTree(writer, settings, value);
  return writer.lines.errors > 0 ? [] : [writer.lines.output.take(settings.encoding)];
};

/** Reports the issues of the input as a whole, and gives its items. `finished` is set if all were read. */
export class Reading {
  finished = false;

  constructor(
    private readonly job: Job,
    private readonly items: Items,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<readonly Item[], void> {
    let failed = false;
    for await (const next of this.items.batches) {
      if (isBatch(next) && failed) break;
      if (isBatch(next)) yield next;
      else this.job.report(next);
      failed ||= !isBatch(next) && isError(next);
    }
    if (failed) this.job.spoil();
    this.finished = !failed;
  }
}

/** Hands the writer's bytes on, and its issues to `complain`. */
class Stream {
  private readonly writer: RowWriter;
  private readonly chunks: Uint8Array[] = [];

  constructor(
    settings: Settings,
    private readonly complain: (issue: Issue) => void,
  ) {
    this.writer = new RowWriter(settings);
  }

  push(row: unknown): void {
    this.writer.push(row);
    if (this.writer.full) this.drain();
  }

  take(): Uint8Array[] {
    this.drain();
    return this.chunks.splice(0);
  }

  end(): Uint8Array[] {
    this.writer.end();
    return this.take();
  }

  private drain(): void {
    for (const result of this.writer.drain()) {
      if (result._tag === 'Right') this.chunks.push(result.right);
      else for (const issue of result.left) this.complain(unplaced(issue));
    }
  }
}

/** A line that the writer refuses has been counted already, which matters unless lines are all there is. */
export const linesAreIndependent = ({ plan, bindings }: Settings): boolean =>
  plan.leaves.length === 1 && bindings.targets.length === 0;

/** Reports what is known to be wrong with an item, and says whether it goes to the writer. */
export const admit = (job: Job, items: Items, { number }: Item, lines: readonly Line[], issues: Issue[]): boolean => {
  const { settings, keepGoing } = job;
  if (keepGoing && (issues.length > 0 || !linesAreIndependent(settings))) {
    issues.push(...lines.flatMap((line) => faultsOf(line, settings)).filter((fault) => !isEcho(fault, issues)));
  }
  reportAt(job, items, issues, number);
  return !keepGoing || issues.length === 0;
};

/** Whether the line is a whole item, so that no other line belongs to it. */
const standsAlone = ({ place }: Leaf): boolean =>
  lineage(place.parent).find(({ tag }) => tag === 'many' || tag === 'sequence')?.tag === 'many';

/** Writes rows of the form `{ section, value }`. */
export async function* writeRows(job: Job, items: Items): AsyncGenerator<Uint8Array, void> {
  const { settings } = job;
  const leaves = new Map<unknown, Leaf>(settings.plan.leaves.map((leaf) => [leaf.path, leaf]));
  let current: { readonly item: Item; readonly section: string | undefined } | undefined;
  const stream = new Stream(settings, (issue) => {
    job.spoil();
    if (!current) return job.report(issue);
    const { item, section } = current;
    const path = issue.path.replace(/(^|\.)\d+(?=\.|$)/g, '').replace(/^\./, '');
    // A control that stands ahead of its rows is found wrong when a later row closes its section.
    if (section !== undefined && issue.path !== '' && !isWithin(path, section)) return job.report(issue);
    if (item.issues.length === 0) reportAt(job, items, [issue], item.number);
  });
  const reading = new Reading(job, items);
  for await (const batch of reading) {
    for (const item of batch) {
      const row = isObject(item.value) ? item.value : {};
      const leaf = leaves.get(row.section);
      const lines = leaf ? [{ leaf, value: row.value, path: leaf.path }] : [];
      current = { item, section: leaf?.path };
      if (admit(job, items, item, lines, [...item.issues])) stream.push(item.value);
      else if (leaf && !standsAlone(leaf)) job.spoil();
    }
    yield* stream.take();
  }
  current = undefined;
  if (reading.finished) yield* stream.end();
}
