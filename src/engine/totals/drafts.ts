import type { Dialect } from '../../model/fields/dialect.js';
import { asNullable } from '../../model/fields/values.js';
import { isObject } from '../../model/issues/definition.js';
import { Problem } from '../../model/issues/problem.js';
import type { Leaf } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import { Context, UNKNOWN } from '../record/context.js';
import { readBack, writeField } from '../record/plan.js';
import {
  type Bindings,
  type Feed,
  fills,
  isRecomputable,
  isRenumberable,
  type LeafBindings,
  type Target,
} from './binding.js';
import { type Draft, Filler } from './filler.js';
import { openedFor, readingsBy, readingsOf } from './unmapped.js';
import { memberAt, setMember, withMember } from './values.js';

export interface Setting {
  readonly bindings: Bindings;
  readonly dialect: Dialect;
  readonly waivedControls: readonly boolean[];
  readonly streaming?: boolean;
}

const NONE_MISSING: readonly Target[] = [];

const readsRecord = ({ hops, counter: { control } }: Feed): boolean =>
  hops.length > 0 || !!(control.where || control.by || control.monoid);

const hasSameMembers = (value: unknown, input: unknown): boolean => {
  if (!isObject(value) || !isObject(input) || Object.getPrototypeOf(value) !== Object.getPrototypeOf(input))
    return false;
  const [keys, others] = [Object.keys(value), Object.keys(input)];
  return (
    keys.length > 0 &&
    keys.length === others.length &&
    keys.every((key, i) => key === others[i] && Object.is(value[key], input[key]))
  );
};

const readBackPartly = (leaf: Leaf, input: unknown, { dialect }: Setting): unknown => {
  const context = new Context(dialect, false);
  const text = writeField(leaf.field, input, 0, context);
  return context.findings.length > 0 ? UNKNOWN : readBack(leaf.field, text, dialect);
};

/** Null stays, as it means that nothing is stated. */
const isReplaced = (target: Target, given: unknown, { dialect, waivedControls, streaming = false }: Setting): boolean =>
  !!dialect.recompute &&
  (isRecomputable(target, streaming) || (!!dialect.renumber && isRenumberable(target))) &&
  !waivedControls[target.id] &&
  given !== UNKNOWN &&
  asNullable(target.field.node, given) !== null;

const leftOut = (targets: readonly Target[], input: unknown, setting: Setting): Target[] =>
  targets.filter((target) => {
    if (!fills(target)) return false;
    const given = memberAt(input, target.field.hops);
    return given === undefined || isReplaced(target, given, setting);
  });

/** A record's input with `UNKNOWN` for each control that was left out. What a map refuses is left for the writer. */
export const withGaps = (
  targets: readonly Target[],
  prepared: unknown,
  setting: Setting,
): Pick<Draft, 'input' | 'given' | 'missing'> => {
  const opened = openedFor(targets.filter(fills), prepared);
  const missing = opened instanceof Problem ? [] : leftOut(targets, opened, setting);
  const blank = (): unknown => missing.reduce((rest, { field }) => withMember(rest, field.hops, UNKNOWN), opened);
  return { input: missing.length > 0 ? blank() : prepared, given: opened, missing };
};

const beneathMaps = (
  draft: Draft,
  bound: LeafBindings,
  setting: Setting,
  readQuickly: (leaf: Leaf, input: unknown) => unknown,
): Draft => {
  const leaf = draft.transition.to;
  const { input, given, missing } = withGaps(bound.targets, draft.input, setting);
  const value = missing.length > 0 ? UNKNOWN : readQuickly(leaf, input);
  const quick = value !== UNKNOWN && readingsBy(bound, value, (unmappedRecord) => readQuickly(unmappedRecord, input));
  const known = quick && quick.fields !== UNKNOWN && quick.declared !== UNKNOWN;
  const readings = known ? quick : readingsOf(bound, leaf, input, missing, setting.dialect);
  return Object.assign(draft, { input, given, readings, partial: readings.decoded === UNKNOWN, missing });
};

/**
 * `readQuickly` gives what a complete input reads back as, or `UNKNOWN` if it cannot tell. `earlier` is a complete
 * input of the same record, whose controls stand in for the missing ones while the other fields are read that way.
 */
export const draftOf = (
  transition: Transition,
  prepared: unknown,
  settings: Setting,
  readQuickly: (leaf: Leaf, input: unknown) => unknown,
  earlier?: unknown,
): Draft => {
  const leaf = transition.to;
  const bound = settings.bindings.leaves[leaf.index]!;
  const { feeds, targets, isHeader } = bound;
  const draft: Draft = {
    transition,
    input: prepared,
    given: prepared,
    value: UNKNOWN,
    partial: true,
    missing: NONE_MISSING,
    problem: undefined,
  };
  if (prepared instanceof Problem) return { ...draft, problem: prepared };
  if (bound.unmappedRecords) return beneathMaps(draft, bound, settings, readQuickly);
  const missing = leftOut(targets, prepared, settings);
  if (missing.length === 0) {
    if (!isHeader && !feeds.some(readsRecord)) return draft;
    const quick = readQuickly(leaf, prepared);
    const value = quick === UNKNOWN ? readBackPartly(leaf, prepared, settings) : quick;
    // A whole document's drafts are all held at once, so they keep no second copy of a record.
    return Object.assign(draft, {
      value: settings.streaming === false && hasSameMembers(value, prepared) ? prepared : value,
      partial: value === UNKNOWN,
    });
  }
  const blank = (own: unknown): unknown =>
    missing.reduce((rest, { field }) => setMember(rest, field.hops, UNKNOWN), own);
  const completed = missing.reduce(
    (rest, { field }, i) => (i === 0 ? withMember : setMember)(rest, field.hops, memberAt(earlier, field.hops)),
    prepared,
  );
  const quick = earlier === undefined ? UNKNOWN : readQuickly(leaf, completed);
  draft.input = blank(completed);
  draft.value = blank(quick === UNKNOWN ? readBackPartly(leaf, draft.input, settings) : quick);
  draft.partial = draft.value === UNKNOWN;
  draft.missing = missing;
  return draft;
};

/** Fills in the controls of a whole document, in as many passes as they depend on each other. */
export const fillAll = (drafts: readonly Draft[], end: Transition<undefined>, { bindings, dialect }: Setting): void => {
  while (drafts.some(({ missing }) => missing.length > 0)) {
    const filler = new Filler(bindings, dialect, true);
    for (const draft of drafts) filler.foresee(draft);
    for (const draft of drafts) filler.visit(draft);
    filler.follow(end);
    if (filler.filled === 0) return;
  }
};
