import { hasLayer } from '../../model/fields/description.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { asNullable, fromNullable } from '../../model/fields/values.js';
import { Problem } from '../../model/issues/problem.js';
import type { Leaf } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import { ruleProblem } from '../record/combinators.js';
import { UNKNOWN } from '../record/context.js';
import type { Bindings, Counter, Feed, Readings, Target } from './binding.js';
import { asDecoded, settle } from './mismatch.js';
import { Numbering } from './numbering.js';
import { type Entry, entryAt, entryOf, outcomeOf, RunningTotals } from './running-totals.js';
import { DECODED, inputFor, readingsOf } from './unmapped.js';
import { memberAt, setMember, withMember } from './values.js';

const TAKEN = 'this number was computed for an earlier record; give all of the numbers, or none';

/** A line on its way out, with the controls that were left out of it. */
export interface Draft {
  readonly transition: Transition;
  /** What will be written. A control not yet computed is `UNKNOWN`, and then this and `value` are the draft's own to change. */
  input: unknown;
  /** The input before any control was taken out of it. */
  readonly given: unknown;
  /** What that would read back as, which is what controls see. */
  value: unknown;
  /** The same at each level, if a control reaches beneath a map of this record. */
  readings?: Readings;
  partial: boolean;
  missing: readonly Target[];
  problem: Problem | undefined;
}

/** What a filler has to do for each line of one record. */
interface Task {
  readonly feeds: readonly Feed[];
  /** Its controls that are running numbers which may not repeat. */
  readonly numbered: readonly Target[];
}

/**
 * One pass over the lines, computing every control whose inputs are known. A control that stands before what it
 * counts is filled when its scope closes, and whatever depends on it in a later pass.
 */
export class Filler {
  /** How many controls this pass has computed. */
  filled = 0;
  private readonly running: RunningTotals;
  private readonly waiting: { draft: Draft; target: Target; headers: unknown }[][];
  /** By `Leaf.index`. */
  private readonly tasks: Task[] = [];
  /** The latest entry with unknown fields, which is costly to make. A draft gets a new `missing` whenever it changes. */
  private partial: { readonly entry: Entry; readonly missing: Draft['missing'] } | undefined;
  private readonly numberings = new Map<Counter, Numbering>();
  /** By `Target.id`: the latest value that was computed, and what it reads back as. Most controls repeat theirs. */
  private readonly settled: (readonly [computed: unknown, value: unknown] | undefined)[] = [];

  /**
   * When streaming, lines leave at once, so nothing can wait for its scope to close. With `only`, it keeps just those
   * counters, and fills just their controls.
   */
  constructor(
    private readonly bindings: Bindings,
    private readonly dialect: Dialect,
    private readonly canWait: boolean,
    private readonly only?: ReadonlySet<Counter>,
  ) {
    this.running = new RunningTotals(bindings);
    this.waiting = bindings.places.map(() => []);
  }

  /** Notes the running numbers that a later line gives, so that none of them is computed for an earlier one. */
  foresee(draft: Draft): void {
    this.eachGiven(draft, (numbering, value) => numbering.reserve(value));
  }

  follow({ operations }: Pick<Transition, 'operations'>): void {
    for (let i = 0; i < operations.length; i++) {
      const { kind, place } = operations[i]!;
      if (kind === 'enter') this.running.open(place);
      const waiting = this.waiting[place.id]!;
      if (kind !== 'exit' || waiting.length === 0) continue;
      for (const { draft, target, headers } of waiting) this.fill(draft, target, headers);
      waiting.length = 0;
    }
  }

  visit(draft: Draft): void {
    const leaf = draft.transition.to;
    const { running } = this;
    this.follow(draft.transition);
    running.open(leaf.place);
    this.eachGiven(draft, (numbering, value, { counter: { control }, field }) => {
      if (!numbering.admit(value) && !this.dialect.waived.has(control.code))
        draft.problem ??= ruleProblem(control, control.message ?? TAKEN).with({ key: field.path });
    });
    // Controls on one line may need each other, so they are tried until no more can be computed.
    let { feeds } = this.taskFor(leaf);
    for (let before = -1; before < this.filled;) {
      before = this.filled;
      if (feeds.length > 0) feeds = this.feedAll(feeds, draft);
      for (const target of draft.missing) {
        const ready =
          !target.deferred && this.keeps(target) && !feeds.some(({ counter }) => counter === target.counter);
        if (ready) this.fill(draft, target, running.headersOf(target));
      }
    }
    for (const { counter } of feeds) running.invalidate(counter);
    for (const target of draft.missing) {
      if (this.canWait && target.deferred && this.keeps(target))
        this.waiting[target.counter.scope.id]!.push({ draft, target, headers: running.headersOf(target) });
    }
    if (this.bindings.leaves[leaf.index]!.isHeader) running.remember(leaf, this.entryOf(draft));
  }

  private keeps({ counter }: Feed | Target): boolean {
    return this.only?.has(counter) ?? true;
  }

  private taskFor({ index }: Leaf): Task {
    const { feeds, targets } = this.bindings.leaves[index]!;
    return (this.tasks[index] ??= {
      feeds: feeds.filter((feed) => this.keeps(feed)),
      numbered: targets.filter((target) => this.keeps(target) && this.numberingOf(target.counter)),
    });
  }

  private numberingOf(counter: Counter): Numbering | undefined {
    const { uniqueDigits } = counter.control;
    if (uniqueDigits === undefined) return undefined;
    if (!this.numberings.has(counter)) this.numberings.set(counter, new Numbering(uniqueDigits));
    return this.numberings.get(counter);
  }

  private eachGiven(draft: Draft, note: (numbering: Numbering, value: unknown, target: Target) => void): void {
    for (const target of this.taskFor(draft.transition.to).numbered) {
      const value = memberAt(target.reads === 'declared' ? draft.readings!.declared : draft.input, target.field.hops);
      if (typeof value === 'string' || typeof value === 'number')
        note(this.numberingOf(target.counter)!, value, target);
    }
  }

  private compute(target: Target, entry: Entry, headers: unknown): unknown {
    const plain = this.running.computed(target, entry, headers);
    const numbering = this.numberingOf(target.counter);
    if (!numbering) return plain;
    const least = this.running.result(target.counter, entry.view, undefined) as number;
    const free = numbering.next(least, plain);
    return free === least ? plain : this.running.computed(target, entry, headers, free);
  }

  private entryOf({ value, readings, partial, missing }: Draft, sight = DECODED): Entry {
    const incomplete = partial || missing.length > 0;
    if (readings) return entryAt(readings, sight, incomplete);
    if (!incomplete) return entryOf(value, false);
    if (this.partial?.missing !== missing || this.partial.entry.value !== value)
      this.partial = { entry: entryOf(value, true), missing };
    return this.partial.entry;
  }

  /** Gives those that could not be fed. The checker runs the same functions on the written line, and reports what they throw. */
  private feedAll(feeds: readonly Feed[], draft: Draft): Feed[] {
    const [unfed, entry] = [[] as Feed[], this.entryOf(draft)];
    for (const feed of feeds) {
      try {
        this.running.feed(feed, draft.readings ? this.entryOf(draft, feed) : entry);
      } catch {
        unfed.push(feed);
      }
    }
    return unfed;
  }

  /** Whether the control leaves room for the stated value, so that `recompute` has no cause to change it. */
  private allows(target: Target, stated: unknown, computed: unknown, { view }: Entry): boolean {
    const { check } = target.counter.control;
    if (computed === undefined || typeof check !== 'function') return computed === undefined;
    const { value } = settle(target.node, computed, this.dialect);
    return check(stated, asDecoded(target, value === UNKNOWN ? computed : value, this.dialect), view);
  }

  private fill(draft: Draft, target: Target, headers: unknown): void {
    const { node, hops } = target.field;
    const given = this.dialect.recompute ? memberAt(draft.given, hops) : undefined;
    let computed: unknown;
    let stands: boolean;
    try {
      const entry = this.entryOf(draft, target);
      computed = this.compute(target, entry, headers);
      stands = given !== undefined && this.allows(target, asNullable(node, given), computed, entry);
    } catch (error) {
      const outcome = outcomeOf(error);
      if (outcome instanceof Problem) draft.problem = outcome;
      return;
    }
    if (stands) computed = asNullable(node, given);
    else if (computed === undefined && hasLayer(node, 'nullable') && !hasLayer(node, 'default')) computed = null;
    const toInput = target.reads === 'declared' && !stands ? inputFor : fromNullable;
    const input = computed === undefined ? undefined : toInput(node, computed);
    draft.input = (draft.readings ? withMember : setMember)(draft.input, hops, input);
    draft.missing = draft.missing.filter((other) => other !== target);
    this.filled++;
    if (draft.readings) {
      const { leaf } = target.field;
      draft.readings = readingsOf(this.bindings.leaves[leaf.index]!, leaf, draft.input, draft.missing, this.dialect);
      draft.partial = draft.missing.length > 0 || draft.readings.decoded === UNKNOWN;
      return;
    }
    const latest = this.settled[target.id];
    const isRepeated = latest && Object.is(latest[0], computed) && typeof computed !== 'object';
    const value = isRepeated ? latest[1] : settle(node, computed, this.dialect).value;
    this.settled[target.id] = [computed, value];
    draft.value = setMember(draft.value, hops, value === UNKNOWN ? value : fromNullable(node, value));
    draft.partial ||= value === UNKNOWN;
  }
}
