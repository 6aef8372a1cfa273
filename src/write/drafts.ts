import { fills } from '../control/binding.js';
import { type Draft, Filler } from '../control/filler.js';
import { memberAt, withMember } from '../control/values.js';
import { Context, UNKNOWN } from '../field/context.js';
import { readBack } from '../field/read.js';
import { stepBackward } from '../field/steps.js';
import { writeField } from '../field/write.js';
import { Problem } from '../issue/problem.js';
import type { Move } from '../section/moves.js';
import type { Leaf } from '../section/plan.js';
import type { Settings } from '../read/settings.js';

/** A record's input after its `withDefault` and `normalize`, or a `Problem`. */
export const prepare = ({ preparations }: Leaf, input: unknown, waived?: ReadonlySet<string>): unknown => {
  let prepared = input;
  for (let i = 0; i < preparations.length && !(prepared instanceof Problem); i++)
    prepared = stepBackward(preparations[i]!, prepared, waived);
  return prepared;
};

const readBackPartly = (leaf: Leaf, input: unknown, { dialect }: Settings): unknown => {
  const context = new Context(dialect, false);
  const text = writeField(leaf.field, input, 0, context);
  return context.findings.length > 0 ? UNKNOWN : readBack(leaf.field, text, dialect);
};

/**
 * `readQuickly` gives what a complete input reads back as, or `UNKNOWN` if it cannot tell. `earlier` is a complete
 * input of the same record, whose controls stand in for the missing ones while the other fields are read that way.
 */
export const draftOf = (
  move: Move,
  prepared: unknown,
  settings: Settings,
  readQuickly: (leaf: Leaf, input: unknown) => unknown,
  earlier?: unknown,
): Draft => {
  const leaf = move.to;
  const { feeds, targets, isHeader } = settings.bindings.leaves[leaf.index]!;
  const draft: Draft = { move, input: prepared, value: UNKNOWN, partial: true, missing: [], problem: undefined };
  if (prepared instanceof Problem) return { ...draft, problem: prepared };
  const missing = targets.filter((target) => fills(target) && memberAt(prepared, target.field.hops) === undefined);
  const blank = (record: unknown): unknown =>
    missing.reduce((rest, { field }) => withMember(rest, field.hops, UNKNOWN), record);
  const isRead = feeds.some(
    ({ hops, counter: { control } }) => hops.length > 0 || control.where || control.by || control.monoid,
  );
  if (missing.length === 0 && !isHeader && !isRead) return draft;
  const input = blank(prepared);
  const completed = (): unknown =>
    missing.reduce((rest, { field }) => withMember(rest, field.hops, memberAt(earlier, field.hops)), prepared);
  const quick = missing.length === 0 || earlier !== undefined ? readQuickly(leaf, completed()) : UNKNOWN;
  const value = blank(quick === UNKNOWN ? readBackPartly(leaf, input, settings) : quick);
  return { ...draft, input, value, partial: value === UNKNOWN, missing };
};

/** Fills in the controls of a whole document, in as many passes as they depend on each other. */
export const fillAll = (drafts: readonly Draft[], end: Move<undefined>, { bindings, dialect }: Settings): void => {
  while (drafts.some(({ missing }) => missing.length > 0)) {
    const filler = new Filler(bindings, dialect, true);
    for (const draft of drafts) filler.foresee(draft);
    for (const draft of drafts) filler.visit(draft);
    filler.follow(end);
    if (filler.filled === 0) return;
  }
};
