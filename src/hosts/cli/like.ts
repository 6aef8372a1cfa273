// `fwf encode --like`: the values come from the input, and every byte that they do not change from an original.
import { checkField, transitionsOf } from '../../edit/edit.js';
import { type Remarks, twinFinder, withRows } from '../../edit/like.js';
import { Omissions, OMITTED } from '../../edit/omissions.js';
import { type Original, readOriginal } from '../../edit/original.js';
import { rewrite } from '../../edit/rewrite.js';
import type { NewRecord } from '../../edit/spelling.js';
import { withoutTotals } from '../../edit/rewriter.js';
import { joinBytes } from '../../engine/framing/bytes.js';
import { warningsTo } from '../../engine/write/hidden-characters.js';
import { isObject } from '../../model/issues/definition.js';
import { isError, type Issue, joinPath } from '../../model/issues/issue.js';
import { suggest } from '../../model/issues/nearest.js';
import { errorOf, Problem } from '../../model/issues/problem.js';
import { plural, show } from '../../model/issues/show.js';
import { contains, type Leaf } from '../../model/sections/grammar.js';
import { flatten } from '../../tables/encode/flatten.js';
import { eachBatch, type Job, reportAt, unplaced } from '../../tables/encode/job.js';
import type { Items } from '../../tables/input-items.js';
import { revive } from '../../tables/json/from-json.js';
import { readJson } from '../../tables/json/read.js';
import { OTHER_FORMATS } from '../../tables/json/sources.js';
import { isOutOfRoom, MORE_MEMORY } from '../../tables/memory.js';
import type { Selection } from '../../tables/selection.js';
import type { Chunks } from '../../tables/text-chunks.js';
import { shapeOf } from '../../tables/value-shape.js';
import type { Command } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { EXIT, fail, Failure } from './failure.js';
import { fixedWidthInputOf, refuseUnpacking } from './input.js';
import type { Terminal } from './terminal.js';

/** A record of the input, which knows how to report an issue at its place there. */
interface GivenRecord extends NewRecord {
  readonly path?: string;
  readonly number?: number;
}

/** The input: the rows of a section, the records of the whole file, or else one JSON document. */
export type LikeInput =
  | { readonly selection: Selection; readonly items: Items }
  | { readonly selection?: undefined; readonly items: Items }
  | { readonly selection?: undefined; readonly items?: undefined; readonly chunks: Chunks };

const TOO_LARGE = '--like holds the original and the rows, and they do not fit';

const inDoubt = (line: number): Problem =>
  new Problem(
    'ambiguous',
    `this row may be the one on line ${line} of the original, or another that belongs elsewhere; add --key with a field that tells them apart and has not changed, or use "fwf edit"`,
  );

/** The records of each item. Undefined after an error. */
const rowsOf = async (
  job: Job,
  items: Items,
  selection: Selection | undefined,
  original: Original,
  omissions: Omissions,
): Promise<GivenRecord[][] | undefined> => {
  const { settings } = job;
  const leaves = new Map<unknown, Leaf>(settings.grammar.leaves.map((leaf) => [leaf.path, leaf]));
  const rows: GivenRecord[][] = [];
  const twinOf = twinFinder(original, selection?.item ?? settings.grammar.root);
  const linesOf = (value: unknown, issues: Issue[]): { leaf: Leaf; value: unknown; path: string }[] => {
    if (selection) return flatten(selection.item, value, settings, issues);
    const [leaf, row] = isObject(value) ? [leaves.get(value.section), value] : [];
    if (leaf) return [{ leaf, value: row?.value, path: leaf.path }];
    const advice = suggest(String(row?.section), [...leaves.keys()] as string[]);
    if (row)
      issues.push(
        errorOf(new Problem('unexpected-record', `no record has the section path ${show(row.section)}; ${advice}`)),
      );
    return [];
  };
  let isRefused = false;
  const steps = eachBatch(job, items, (batch) => {
    for (const item of batch) {
      if ('lines' in item) continue;
      const issues = [...item.issues];
      omissions.seeRow(item.value);
      rows.push(
        linesOf(item.value, issues).map(({ leaf, value, path }) => {
          omissions.seeRecord(leaf, value);
          const twin = twinOf(leaf, value);
          return { leaf, value: twin ? undefined : value, twin, path, number: item.number };
        }),
      );
      reportAt(job, items, issues, item.number);
      isRefused ||= issues.some(isError);
    }
    return isOutOfRoom(1 / 2) ? fail(`${TOO_LARGE}; ${MORE_MEMORY}`) : [];
  });
  return (await steps.next()).value === true && !isRefused ? rows : undefined;
};

const documentOf = async (
  { settings, report }: Job,
  chunks: Chunks,
): Promise<ReturnType<typeof flatten> | undefined> => {
  const json = await readJson(chunks, { ...OTHER_FORMATS, masked: !!settings.masking });
  if (json._tag === 'Left') return void report(json.left);
  const { root } = settings.grammar;
  const issues: Issue[] = [];
  const lines = flatten(root, revive(shapeOf(root, settings), json.right, '', issues), settings, issues);
  issues.forEach((issue) => report(issue));
  return issues.some(isError) ? undefined : lines;
};

/** Gives the file, unless it reports an error. */
export async function* encodeLike(
  job: Job,
  input: LikeInput,
  command: Command,
  terminal: Terminal,
): AsyncGenerator<Uint8Array, void> {
  const { flags, file } = command;
  const [path, key] = [flags.text('like')!, flags.text('key')];
  const { settings } = job;
  const unused = ['with', 'keep-going'].find((flag) => flags.has(flag));
  if (unused)
    fail(`--like takes the rest of the file from ${path}, and every row from the input; leave out --${unused}`);
  if (settings.dialect.renumber) fail('renumber replaces numbers that did not change; leave out --like');
  if (path === '-' && file === undefined) fail('the rows and --like cannot both be standard input');
  if (key !== undefined) checkField('--key', input.selection?.item.leaves ?? settings.grammar.leaves, key);
  await refuseUnpacking(path, command, terminal);

  const chunks: Uint8Array[] = [];
  for await (const chunk of fixedWidthInputOf(path === '-' ? undefined : path, terminal)) chunks.push(chunk);
  const faults = new Diagnostics(settings.maxIssues, settings.dialect.unit);
  const bytes = joinBytes(chunks.splice(0));
  const original = readOriginal(settings.dialect.recompute ? withoutTotals(settings) : settings, bytes, faults.report);
  if (faults.failed) {
    await faults.print(terminal);
    throw new Failure(`the original ${path} has errors; mend them with "fwf edit", or waive them`, '', EXIT.badData);
  }

  const { selection, items } = input;
  const omissions = new Omissions(settings, selection?.item);
  const rows = items && (await rowsOf(job, items, selection, { ...original, settings }, omissions));
  const lost = omissions.parts.find((part) => original.records.some(({ leaf }) => contains(part, leaf.place)));
  if (lost && rows?.length) return job.report(errorOf(OMITTED, { path: lost.path }));
  const lines = input.items ? undefined : await documentOf(job, input.chunks);
  let isInDoubt = false;
  const remarks: Remarks = {
    inDoubt: (row, rival) => {
      isInDoubt = true;
      reportAt(job, items!, [errorOf(inDoubt(rival.line))], rows![row]![0]!.number!);
    },
    takenAlong: ({ leaf, line }, count) => {
      const message = `no row is the record on line ${line} of the original, so it goes, with ${plural(count, 'record')} that belonged to it`;
      if (!isInDoubt)
        job.report({ ...errorOf(new Problem('would-change', message), { path: leaf.path }), severity: 'warning' });
    },
  };
  const records: readonly GivenRecord[] | undefined =
    lines ?? (rows && (selection ? withRows(original, selection.item, rows, key, remarks) : rows.flat()));
  if (!records || isInDoubt) return;
  const reportOf = (found: Issue, index: number): void => {
    const { path: at = records[index]!.leaf.path, number } = records[index]!;
    const issue = { ...unplaced(found), path: joinPath(at, found.path) };
    if (items && number !== undefined) reportAt(job, items, [issue], number);
    else job.report(issue);
  };
  const written = rewrite({ ...original, settings }, records, {
    key,
    omitted: rows && omissions.fields,
    intended: lines && transitionsOf(settings, lines),
    refuse: reportOf,
    written: (index, text, fields) => {
      if (settings.dialect.raw || !/[^ -~]/.test(text)) return;
      const warn = (found: Issue): void => {
        if (fields?.includes(found.path) ?? true) reportOf(found, index);
      };
      warningsTo(warn, settings.dialect).unusual!(text, records[index]!.leaf, '', 0);
    },
    // The original has been read without an error, and its warnings are not news.
    report: (issue, text) =>
      isError(issue) && job.report({ ...issue, text, message: `in the result, ${issue.message}` }),
  });
  job.wrote?.(rows?.length ?? records.length);
  if (written) yield written;
}
