import { isError, type Issue } from '../../model/issues/issue.js';
import { ECHO, errorOf, Problem } from '../../model/issues/problem.js';
import { quote } from '../../model/issues/show.js';
import { lineage } from '../../model/sections/grammar.js';
import { tooFew, tooMany } from '../../engine/sections/messages.js';
import { isOutOfRoom, MORE_MEMORY } from '../memory.js';
import type { Bypass, Item, Items, Source } from '../input-items.js';
import { isWithin } from '../issue-paths.js';
import type { Chunks } from '../text-chunks.js';
import { shapeOf } from '../value-shape.js';
import { flatten, type Line } from './flatten.js';
import { admit, eachBatch, isEcho, type Job, linesAreIndependent, reportAt, unplaced, writeWhole } from './job.js';
import { unknownControls, type OuterLines, outerLinesOf, type Purpose, RowPass } from './outer-lines.js';
import type { Destination } from './rest-of-document.js';

/** Takes the items of one section, and gives the bytes of the whole document. */
interface SectionWriter {
  push(lines: readonly Line[], value: unknown): void;
  take(): Uint8Array[];
  end(): Uint8Array[];
}

type OnIssue = (issue: Issue) => void;

const inMemory = ({ settings, many, fill }: Destination, onIssue: OnIssue): SectionWriter => {
  const values: unknown[] = [];
  return {
    push: (_, value) => values.push(value),
    take: () => [],
    end: () => writeWhole(settings, fill(many ? values : values[0]), onIssue),
  };
};

/** The index of the item that a path leads into, and the rest of the path. */
const itemAt = (path: string, { many, path: section }: Destination): [number, string] | undefined => {
  if (!isWithin(path, section)) return undefined;
  const inside = path.slice(section.length).replace(/^\./, '');
  if (!many) return [0, inside];
  const index = /^(\d+)(?:\.|$)/.exec(inside);
  return index ? [Number(index[1]), inside.slice(index[0].length)] : undefined;
};

/** The rows fill one item of any list around their section, which a user may not expect. */
const oneRowOnly = ({ section }: Destination): Problem => {
  const list = lineage(section).find(({ tag }) => tag === 'many');
  if (!list) return new Problem('too-many', 'this section stands once, so it takes one row');
  const name = list.path === '' ? 'the file' : quote(list.path);
  return new Problem(
    'too-many',
    `this section stands once in an item of ${name}, so it takes one row; for more, give whole items of ${name}`,
  );
};

const TOO_LARGE = new Problem('too-many', `the rows must all be held, and do not fit in memory; ${MORE_MEMORY}`);

/** The share of the heap that rows may take while they are held. The rest is for writing them. */
const HELD_SHARE = 1 / 2;

/** One pass over the items: between the outer lines, or else held until the last. */
async function* pass(
  job: Job,
  itemsOf: (bypass: () => Bypass | undefined) => Items,
  destination: Destination,
  outer: OuterLines | undefined,
  purpose: Purpose,
): AsyncGenerator<Uint8Array, void> {
  const { settings, many, path: section } = destination;
  // The items written, by index. When streaming, an issue concerns the current item or the one before, so two are kept.
  const written: (Pick<Item, 'number' | 'issues'> & { readonly index: number })[] = [];
  const slotOf = (index: number): number => (outer ? index % 2 : index);
  let [refused, lastRefused] = [0, -1];
  const onIssue: OnIssue = (issue) => {
    const [index = -1, path = ''] = itemAt(issue.path, destination) ?? [];
    const item = written[slotOf(index)]?.index === index ? written[slotOf(index)] : undefined;
    if (isError(issue) && (!item || !outer || !linesAreIndependent(settings))) job.invalidate();
    if (isError(issue) && item && index > lastRefused) [refused, lastRefused] = [refused + 1, index];
    if (issue.code === ECHO) return;
    if (!item) job.report(issue);
    else if (!isEcho({ ...issue, path }, item.issues)) reportAt(job, items, [{ ...issue, path }], item.number);
  };
  const rowPass =
    outer && new RowPass(outer, purpose, purpose === 'write' ? (issue) => onIssue(unplaced(issue)) : undefined);
  const writer: SectionWriter = rowPass ?? inMemory(destination, onIssue);
  const items = itemsOf(() => rowPass?.bypass());
  let count = 0;
  const finished = yield* eachBatch(job, items, (batch) => {
    for (const item of batch) {
      if ('lines' in item) {
        rowPass?.append(item);
        count += item.count;
        continue;
      }
      const issues: Issue[] = item.issues.length > 0 ? [...item.issues] : [];
      if (count === (many?.max ?? 1)) issues.push(errorOf(many ? tooMany(many) : oneRowOnly(destination)));
      const lines = flatten(destination.item, item.value, settings, issues);
      if (!admit(job, items, item, lines, issues) || count === (many?.max ?? 1)) continue;
      written[slotOf(count)] = { index: count++, number: item.number, issues };
      writer.push(lines, item.value);
    }
    if (!outer && many && isOutOfRoom(HELD_SHARE)) return void onIssue(errorOf(TOO_LARGE, { path: section }));
    return writer.take();
  });
  if (!finished) return;
  if (many && count < many.min) onIssue(errorOf(tooFew(many, count), { path: section }));
  else yield* writer.end();
  job.wrote?.(count - refused);
}

/**
 * Writes a document whose selected section holds the items. A total that is written before them needs an extra pass
 * over the input, for which `keep` makes it readable again.
 */
export async function* encodeSection<Input extends Chunks>(
  base: Job,
  destination: Destination,
  source: Source,
  input: Input,
  keep: (input: Input) => Promise<Chunks>,
): AsyncGenerator<Uint8Array, void> {
  const job = { ...base, settings: destination.settings };
  const shape = shapeOf(destination.item, job.settings, true);
  const outer = outerLinesOf(destination);
  const open = (): number => (outer ? unknownControls(outer).length : 0);
  const chunks = open() > 0 ? await keep(input) : input;
  const itemsOf = (bypass: () => Bypass | undefined): Items => source(chunks, shape, destination, bypass);
  const quiet: Job = { ...job, report: () => undefined, invalidate: () => undefined, wrote: undefined };
  const rehearse = async (purpose: Purpose): Promise<void> => {
    const steps = pass(quiet, itemsOf, destination, outer, purpose);
    while (!(await steps.next()).done);
  };
  if (open() > 0) await rehearse('skim');
  for (let before = Infinity; open() > 0 && open() < before;) {
    before = open();
    await rehearse('compute');
  }
  yield* pass(job, itemsOf, destination, outer, 'write');
}
