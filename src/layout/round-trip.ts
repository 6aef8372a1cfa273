import { type Either, isLeft, left, right } from 'fp-ts/lib/Either.js';
import { Columns, stripEnd } from '../field/columns.js';
import { Collector } from '../issue/collector.js';
import { isError, type Issue, type Issues, joinPath } from '../issue/issue.js';
import { errorOf, Problem } from '../issue/problem.js';
import { plural, quote } from '../issue/show.js';
import { cellsOf } from '../record/cells.js';
import { type Leaf, memoize, nameOf } from '../section/plan.js';
import { fillersAfter } from './blocking.js';
import { checkDocument, writeDocument } from './document.js';
import type { SeenLine } from './reader.js';
import { type Settings, settingsOf } from './settings.js';

/** A run of columns; a gap has no path. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly path?: string;
}

const stretchesOf = memoize((leaf: Leaf): Stretch[] => {
  const cells = cellsOf(leaf.record.body);
  const gaps = [...cells, { from: Infinity }].map(({ from }, i) => ({ from: cells[i - 1]?.to ?? 0, to: from }));
  return [...cells, ...gaps.filter(({ from, to }) => from < to)].sort((a, b) => a.from - b.from);
});

const change = (message: string, place: Parameters<typeof errorOf>[1]): Issue =>
  errorOf(new Problem('round-trip', message), place);

const changesIn = (seen: SeenLine, leaf: Leaf, written: string, inBytes: boolean): Issue[] => {
  if (stripEnd(seen.text) === stripEnd(written)) return [];
  const [before, after] = [new Columns(seen.text, inBytes), new Columns(written, inBytes)];
  return stretchesOf(leaf).flatMap(({ from, to: end, path }) => {
    const to = Math.max(from, Math.min(end, Math.max(before.length, after.length)));
    const [found, expected] = [before.slice(from, to), after.slice(from, to)];
    if (found === expected) return [];
    const place = { path: joinPath(seen.path ?? '', path ?? ''), line: seen.number, columns: [from + 1, to] as const };
    if (path === undefined) return [change('these columns belong to no field, so their text would be lost', place)];
    return [
      { ...change(`${quote(found ?? '')} would be written as ${quote(expected ?? '')}`, place), expected, found },
    ];
  });
};

const lostLines = (lines: readonly SeenLine[], records: number, { heading, blocking }: Settings): Issue[] => {
  const lost = lines.filter(
    ({ role, text, number }) =>
      role === 'skipped' || (role === 'heading' && stripEnd(text) !== stripEnd(heading?.[number - 1] ?? '')),
  );
  const changes = lost.map(({ role, number }) =>
    change(
      role === 'heading' && heading
        ? 'this line would be replaced by the heading'
        : 'this line is skipped, so it would be lost',
      { line: number },
    ),
  );
  const fillers = lines.filter(({ role }) => role === 'filler').length;
  const due = blocking ? fillersAfter(records, blocking) : 0;
  if (fillers === due) return changes;
  return [...changes, change(`the file has ${plural(fillers, 'filler line')} but would be written with ${due}`, {})];
};

/** Decodes, encodes again and lists what would change. */
export const roundTrip = (settings: Settings, input: unknown): Either<Issues, readonly Issue[]> => {
  const seen: SeenLine[] = [];
  const warned = new Set<string>();
  const read = checkDocument(settings, input, {
    seen: (line) => seen.push(line),
    issue: ({ code }) => warned.add(code),
  });
  if (isLeft(read)) return left(read.left.filter(isError) as Issues);
  const records = seen.filter(({ role }) => role === 'record');
  const { options, plan, dialect } = settings;
  const waiving =
    warned.size === 0
      ? settings
      : settingsOf(plan.root.node, { ...options, ignore: [...(options.ignore ?? []), ...warned] });
  const changes = new Collector(settings.maxIssues);
  let [next, aligned] = [0, true];
  const written = writeDocument(waiving, read.right.value, (leaf, text) => {
    const original = records[next++];
    if (aligned && original?.leaf === leaf)
      return changesIn(original, leaf, text, dialect.inBytes).forEach((found) => changes.add(found));
    if (aligned)
      changes.add(
        change(
          `${nameOf(leaf)} would be written here, and the lines after it would move`,
          original && { line: original.number },
        ),
      );
    aligned = false;
  });
  if (isLeft(written)) {
    // The writer numbers the lines it writes; the user knows those of the file.
    const onDisk = (line: number): number => records[line - 1 - (settings.heading?.length ?? 0)]?.number ?? line;
    return left(written.left.map((issue) => (issue.line ? { ...issue, line: onDisk(issue.line) } : issue)) as Issues);
  }
  if (aligned && records[next])
    changes.add(change('this line and those after it would be lost', { line: records[next]!.number }));
  for (const lost of lostLines(seen, records.length, settings)) changes.add(lost);
  return right(changes.issues());
};
