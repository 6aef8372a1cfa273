// Puts new rows in the place of a section's old ones, among the other records of an original.
import { prepare } from '../engine/record/combinators.js';
import { contains, type Leaf, type Place } from '../model/sections/grammar.js';
import { doubtsOf, type Placed } from './doubts.js';
import { matched, startedBy } from './match.js';
import type { OldRecord, Original } from './original.js';
import { type NewRecord, OldSpelling, spellerFor, spellingOf } from './spelling.js';

/**
 * Takes the new records of a section in order, and gives for each an old one that is equal, if one is near. Most records
 * have one, and so their values need not be held.
 */
export const twinFinder = (
  { settings, records }: Original,
  section: Place,
): ((leaf: Leaf, value: unknown) => OldRecord | undefined) => {
  const olds = records.filter(({ leaf }) => contains(section, leaf.place));
  const spell = spellerFor(settings, undefined);
  const textOf = (leaf: Leaf, value: unknown): string => spell(leaf, prepare(leaf, value, settings.dialect)).text;
  let [next, misses] = [0, 0];
  return (leaf, value) => {
    const text = textOf(leaf, value);
    // The records that had no twin were added, or changed, or came after as many that were removed.
    for (let step = 0; step < (misses === 0 ? 1 : 3); step++) {
      const old = olds[next + step * misses];
      if (old?.leaf !== leaf || (old.text !== text && textOf(leaf, old.value) !== text)) continue;
      [next, misses] = [next + step * misses + 1, 0];
      return old;
    }
    misses++;
    return undefined;
  };
};

/** What `withRows` has to say about the rows. */
export interface Remarks {
  /** The row with this index could be one of another part of the file, whose old record is given. */
  readonly inDoubt: (row: number, rival: OldRecord) => void;
  /** No row is this old record, so those that belonged to it go too. */
  readonly takenAlong: (gone: OldRecord, count: number) => void;
}

/**
 * The records of the whole file. A section may stand many times, as the entries of each batch do. A row then stays where
 * it was, and a new one joins the row before it. A row that starts a larger item takes the rest of that item along.
 */
export const withRows = <R extends NewRecord>(
  { settings, records: olds }: Original,
  item: Place,
  rows: readonly (readonly R[])[],
  key: string | undefined,
  remarks: Remarks,
): (R | NewRecord)[] => {
  const whole = startedBy(item) ?? item;
  const [isRow, isInRun] = [item, whole].map((section) =>
    settings.grammar.leaves.map(({ place }) => contains(section, place)),
  ) as [boolean[], boolean[]];
  const indices: number[] = [];
  /** For each of those old records, the index of the first record of its run of rows. */
  const runs: number[] = [];
  /** By place in `indices`: the rest of the item that a row starts. */
  const rests = new Map<number, NewRecord[]>();
  const kept = (old: number): NewRecord => ({ leaf: olds[old]!.leaf, value: undefined, old, twin: olds[old] });
  olds.forEach(({ leaf }, i) => {
    if (isRow[leaf.index]) {
      runs.push(i > 0 && isInRun[olds[i - 1]!.leaf.index] ? runs.at(-1)! : i);
      indices.push(i);
    } else if (isInRun[leaf.index] && !rests.get(indices.length - 1)?.push(kept(i)))
      rests.set(indices.length - 1, [kept(i)]);
  });
  const later = olds.findIndex(({ leaf }) => leaf.index > item.leaves[0]!.index);
  const [first = later < 0 ? olds.length : later] = runs;
  const groups = new Map<number, (readonly (R | NewRecord)[])[]>();
  if (runs[0] === runs.at(-1) && rests.size === 0) groups.set(first, [...rows]);
  else {
    const spell = spellerFor(settings, key);
    const before = indices.map((i) => new OldSpelling(olds[i]!, spell, settings));
    const after = rows.flat().map((record) => spellingOf(record, spell, settings));
    const matches = matched(before, after);
    const placed: Placed[] = [];
    let [at, run] = [0, first];
    rows.forEach((row, index) => {
      if (row.length === 0) return;
      const old = matches[at]!;
      run = runs[old] ?? run;
      const records = [{ ...row[0]!, old: indices[old] }, ...row.slice(1), ...(rests.get(old) ?? [])];
      if (!groups.get(run)?.push(records)) groups.set(run, [records]);
      placed.push({ index, record: after[at]!, old, home: rests.has(old) ? -1 - old : run });
      at += row.length;
    });
    // What a row takes along ties it to its old record, as a run ties it to its part of the file.
    const homes = runs.map((own, old) => (rests.has(old) ? -1 - old : own));
    for (const [row, rival] of doubtsOf(before, homes, placed, settings.dialect.unit))
      remarks.inDoubt(row, olds[indices[rival]!]!);
    for (const { old } of placed) rests.delete(old);
    for (const [old, { length }] of rests) remarks.takenAlong(olds[indices[old]!]!, length);
  }
  const records: (R | NewRecord)[] = [];
  for (let old = 0; old <= olds.length; old++) {
    for (const row of groups.get(old) ?? []) for (const record of row) records.push(record);
    if (old < olds.length && !isInRun[olds[old]!.leaf.index]) records.push(kept(old));
  }
  return records;
};
