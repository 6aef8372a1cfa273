// `fwf edit`: changes or deletes rows, and leaves every other byte of the file as it is.
import { settingsFor } from '../../api/layout.js';
import { startedBy } from '../../edit/match.js';
import type { Assignment, RowEdit } from '../../edit/row-editor.js';
import { type EditCounts, editRows, readsTwice } from '../../edit/rows.js';
import type { Settings } from '../../engine/settings/settings.js';
import { type Issue, joinPath, lastName } from '../../model/issues/issue.js';
import { suggest } from '../../model/issues/nearest.js';
import { listOf, plural, quote } from '../../model/issues/show.js';
import { commonAncestor, type Place } from '../../model/sections/grammar.js';
import { namesOf, partNamed } from '../../tables/csv/columns.js';
import { matcherOf, partWith } from '../../tables/csv/header.js';
import { rowSetOf } from '../../tables/decode/sink.js';
import type { Pair } from '../../tables/input-items.js';
import { type CellSpelling, cellValue } from '../../tables/mapped-source.js';
import { filterOf, predicateOf, Scope } from '../../tables/query/query.js';
import type { Chunks } from '../../tables/text-chunks.js';
import { shapeOf } from '../../tables/value-shape.js';
import { kept } from '../node/rereadable.js';
import type { Action, Given } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { pairsOf } from './encode.js';
import { EXIT, fail } from './failure.js';
import { usageOf } from './help.js';
import { fixedWidthInputOf, refuseUnpacking } from './input.js';
import { isRereadable } from './members.js';
import { cellSpellingOf } from './options.js';
import { isStandardOutput, writeOutput } from './output.js';
import { inFlags, neededRows } from './query.js';
import { send } from './terminal.js';

/**
 * What one `--set` means in each kind of record. The name may start with the record's own, or leave out its groups. If
 * no field has it, it may be a key that only the input has.
 */
const assignmentsOf = (
  settings: Settings,
  items: readonly Place[],
  [name, cell]: Pair,
  spelling: CellSpelling,
  forInput = false,
): Assignment[] => {
  const kinds = items
    .flatMap((item) =>
      item.leaves.map((leaf) => {
        const prefix = leaf.path.slice(item.path.length).replace(/^\./, '');
        const own = prefix && name.startsWith(`${prefix}.`) ? name.slice(prefix.length + 1) : name;
        const row = partWith(shapeOf(leaf.place, settings, forInput), [own]);
        const known = namesOf(row).map((path) => joinPath(prefix, path));
        return matcherOf(row)(own)
          .map(({ name: path }) => ({ item, leaf, row, path, full: joinPath(prefix, path), known }))
          .concat({ item, leaf, row, path: '', full: '', known });
      }),
    )
    .flat();
  const candidates = kinds.filter(({ path }) => path !== '');
  const found = candidates.some(({ full }) => full === name)
    ? candidates.filter(({ full }) => full === name)
    : candidates;
  if (found.length === 0 && !forInput) return assignmentsOf(settings, items, [name, cell], spelling, true);
  if (found.length === 0)
    fail(
      `--set: a row has no field ${quote(name)}; ${suggest(name, [...new Set(kinds.flatMap(({ known }) => known.map((path) => (name.includes('.') ? path : lastName(path)))))])}`,
    );
  // Records that are alternatives never share a row.
  const rivals = found.filter((a) =>
    found.some((b) => a !== b && a.item === b.item && commonAncestor(a.leaf.place, b.leaf.place).tag !== 'oneOf'),
  );
  if (rivals.length > 0)
    fail(
      `--set: several fields go by ${quote(name)}; use ${listOf([...new Set(rivals.map(({ full }) => quote(full)))])}`,
    );
  return found.map(({ leaf, row, path }) => {
    const part =
      partNamed(row, path) ??
      fail(`--set: ${quote(name)} lies in a choice or a mapped value; edit it with "fwf encode --like"`);
    const issues: Issue[] = [];
    const value = cellValue(part, cell, issues, spelling);
    if (issues[0]) fail(`--set ${name}: ${issues[0].message}`);
    const field = part.shape.tag === 'omittable' ? part.shape.replaces : undefined;
    return { leaf, path, value, replaces: field && path.replace(/[^.]*$/, () => field) };
  });
};

const rowEditOf = (settings: Settings, flags: Given): RowEdit | undefined => {
  if (flags.has('set') && flags.has('delete')) fail('give --set or --delete, not both');
  if (settings.dialect.renumber) fail('renumber replaces numbers that did not change; use "fwf encode" for that');
  if (!flags.has('set') && !flags.has('delete')) {
    const unused = ['where', 'section'].find((flag) => flags.has(flag));
    if (unused) fail(`--${unused} picks the rows for --set or --delete; give one of them`);
    return flags.has('recompute') ? undefined : fail('edit needs --set, --delete or --recompute', usageOf('edit'));
  }
  const items = neededRows(settings, flags, 'edit changes the rows of one section').map(({ item }) => item);
  const whole = flags.has('delete') ? items.map(startedBy).find(Boolean) : undefined;
  if (whole)
    fail(
      `the records that follow a deleted one would pass to the one before it; to delete them too, use --section ${whole.path}`,
    );
  const where = flags.text('where');
  const filter =
    where === undefined ? undefined : inFlags(() => filterOf(predicateOf(where), new Scope(rowSetOf(settings, items))));
  const pairs = pairsOf(flags, 'set');
  const assignments = pairs.flatMap((pair) => assignmentsOf(settings, items, pair, cellSpellingOf(flags)));
  const twice = assignments.find((a, i) => assignments.slice(0, i).some((b) => a.leaf === b.leaf && a.path === b.path));
  if (twice) fail(`--set: ${quote(twice.path)} is given twice; keep only the right one`);
  return {
    items,
    // The filter has no names for the other parts of a row.
    accepts: (filter?.accepts as RowEdit['accepts'] | undefined) ?? (() => true),
    tested: (item) => (filter?.fields ?? []).flatMap(([place, { path }]) => (place === item && path ? [path] : [])),
    action: flags.has('delete') ? 'delete' : assignments,
  };
};

const summaryOf = ({ changed, mended }: EditCounts, edit: RowEdit | undefined): string => {
  if (!edit) return `changed ${plural(mended, 'record')}`;
  const controls = mended > 0 ? `, and computed the controls of ${plural(mended, 'record')} again` : '';
  return `${edit.action === 'delete' ? 'deleted' : 'changed'} ${plural(changed, 'record')}${controls}`;
};

export const edit: Action = async (layout, command, terminal) => {
  const { file, flags } = command;
  const [settings, out] = [settingsFor(layout), flags.text('output')];
  const rowEdit = rowEditOf(settings, flags);
  await refuseUnpacking(file, command, terminal);
  const diagnostics = new Diagnostics(settings.maxIssues, settings.dialect.unit);
  const input = (): Chunks => fixedWidthInputOf(file, terminal, { printing: isStandardOutput(out), lent: true });
  const isOnce = file === undefined || !(await isRereadable(file).catch(() => true));
  const held = isOnce && readsTwice(settings, rowEdit) ? await kept(fixedWidthInputOf(file, terminal)) : undefined;
  let counts: EditCounts | undefined;
  const matchesNone = (): boolean => flags.has('where') && counts?.matched === 0;
  async function* edited(): AsyncGenerator<Uint8Array, void> {
    counts = yield* editRows(settings, rowEdit, () => held ?? input(), diagnostics.report);
  }
  await writeOutput(out, terminal, edited(), () => !diagnostics.failed && !matchesNone());
  const status = await diagnostics.print(terminal);
  if (!counts) return status;
  const verdict = diagnostics.failed
    ? 'the result would have errors'
    : matchesNone()
      ? '--where matches no row'
      : undefined;
  await send(terminal.stderr, `fwf: ${verdict ? `${verdict}, so nothing was changed` : summaryOf(counts, rowEdit)}\n`);
  return matchesNone() ? Math.max(status, EXIT.badData) : status;
};
