import { Columns } from '../../model/fields/columns.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { structurallyEqual } from '../../model/fields/equal.js';
import { asNullable } from '../../model/fields/values.js';
import type { Placed, Problem } from '../../model/issues/problem.js';
import { type Mask, wholeData } from '../../model/issues/words.js';
import { type Leaf, lineage, type Place } from '../../model/sections/grammar.js';
import { cellsIn } from '../record/cells.js';
import { brokenRule } from '../record/combinators.js';
import { Context, maskedFinding, placedIn, UNKNOWN } from '../record/context.js';
import { countOf } from '../record/earlier-fields.js';
import { readField } from '../record/plan.js';
import type { Line } from '../sections/line.js';
import type { Observer, Walker } from '../sections/walker.js';
import type { Bindings, Feed, LeafBindings, PlaceBindings, Readings, Target } from './binding.js';
import { asDecoded, mismatch, orRenumber, settle } from './mismatch.js';
import { type Entry, entryAt, entryOf, outcomeOf, RunningTotals } from './running-totals.js';
import { readingsBy } from './unmapped.js';
import { memberAt } from './values.js';

const NO_HEADERS = Object.freeze({});

/** What a control field says in the file, kept until it can be compared. */
interface Claim {
  readonly target: Target;
  readonly entry: Entry;
  readonly headers: unknown;
  readonly line: number;
  readonly text: string;
  readonly mayBeShifted: boolean;
  /** The record's path, where the walker will have moved on before the claim is judged. */
  readonly path: string | undefined;
  /** An earlier line made the same claim, and any mismatch is reported there. */
  readonly silent: boolean;
  /** Generated code, which is true only of a claim that is right. */
  readonly holds: ((running: RunningTotals, claim: Claim) => boolean) | undefined;
}

/** Told of each control that was compared, whether or not it agrees. Where it does not, the values are masked as in its issue. */
export interface Comparison {
  (target: Target, line: number, stated: unknown, computed: unknown, agrees: boolean): void;
  /** It need not hear of those that agree, so generated code may check them. */
  readonly wrongOnly?: boolean;
}

/** Does what `Checker.record` would for a record with no error. */
export type FastCheck = (checker: Checker, value: unknown, line: Line, readings: Readings | undefined) => void;

/** The mask for a control whose message could show a sensitive value, or a piece of a line that may be shifted. */
export type ControlMask = (target: Target, mayBeShifted: boolean, afterShift: boolean) => Mask | undefined;

export interface CheckerOptions {
  readonly dialect: Dialect;
  readonly masking: { readonly control: ControlMask } | undefined;
  /** By `Target.id`: the controls that `ignore` names. */
  readonly waived: readonly boolean[];
  /** `control` is the `Target.id` of a control that is wrong. */
  readonly report: (fault: Placed, control?: number) => void;
  readonly compared?: Comparison | undefined;
  /** Undefined on reading. */
  readonly writes?: 'whole' | 'stream';
  /** As `readQuickly`. */
  readonly read: (line: Line, leaf: Leaf) => unknown;
  readonly compiled: (leaf: Leaf) => FastCheck | undefined;
}

/** Checks controls as the lines pass. */
export class Checker implements Observer {
  /** The sections that have held a line that may be shifted since they were last opened. */
  private mayBeShifted: Set<Place> | undefined = undefined;
  readonly running: RunningTotals;
  /** By the `Place.id` of their scope. Generated code adds to them too. */
  readonly waiting: Claim[][];
  private readonly waitingKinds: (Set<string> | undefined)[];
  /** By `Counter.id`: how far an ordinal was off, so that one lost line is reported once. */
  private readonly drifts: (number | undefined)[] = [];

  constructor(
    private readonly bindings: Bindings,
    private readonly walker: Walker,
    private readonly options: CheckerOptions,
  ) {
    this.running = new RunningTotals(bindings);
    this.waiting = bindings.places.map(() => []);
    this.waitingKinds = bindings.places.map(() => undefined);
  }

  /** No line has been shifted and no ordinal off, so `enter` only starts totals again, which generated code does itself. */
  get isSteady(): boolean {
    return this.mayBeShifted === undefined && this.drifts.length === 0;
  }

  enter(place: Place): void {
    this.running.open(place);
    this.mayBeShifted?.delete(place);
    if (this.drifts.length > 0)
      for (const { id } of this.bindings.places[place.id]!.counters) this.drifts[id] = undefined;
  }

  exit(place: Place): void {
    const { id } = place;
    const { condition } = this.bindings.places[id]!;
    if (condition && !this.options.dialect.waived.has(condition.node.code)) this.ensure(place, condition);
    const claims = this.waiting[id]!;
    if (claims.length === 0) return;
    for (let i = 0; i < claims.length; i++) if (!claims[i]!.holds?.(this.running, claims[i]!)) this.judge(claims[i]!);
    while (claims.length > 0) claims.pop();
    this.waitingKinds[id] = undefined;
  }

  /** A line that no record took may have held anything, so only plain counts still stand. */
  lose(): void {
    for (const counter of this.bindings.counters) {
      const { kind, where, by } = counter.control;
      if (kind === 'sum' || kind === 'fold' || where || by) this.running.invalidate(counter);
    }
  }

  /** `partial` says that the value is or holds `UNKNOWN`. */
  record(leaf: Leaf, value: unknown, partial: boolean, line: Line): void {
    if (line.mayBeShifted) this.mayBeShifted = new Set([...(this.mayBeShifted ?? []), ...lineage(leaf.place.parent)]);
    const { compared } = this.options;
    const fast = partial || (compared && !compared.wrongOnly) ? undefined : this.options.compiled(leaf);
    const bound = this.bindings.leaves[leaf.index]!;
    const readings = bound.unmappedRecords && this.readingsOf(bound, value, line);
    if (fast) return fast(this, value, line, readings);
    this.running.open(leaf.place);
    const { feeds, targets, isHeader } = bound;
    const entry = entryOf(value, partial);
    for (const feed of feeds) this.feed(feed, leaf, readings ? entryAt(readings, feed, partial) : entry, line);
    for (const target of targets) this.claim(target, readings ? entryAt(readings, target, partial) : entry, line);
    if (isHeader) this.running.remember(leaf, entry);
  }

  private readingsOf(bound: LeafBindings, value: unknown, line: Line): Readings {
    return readingsBy(bound, value, (unmapped) => (value === UNKNOWN ? value : this.reread(line, unmapped)));
  }

  private reread(line: Line, unmappedRecord: Leaf): unknown {
    const quick = this.options.read(line, unmappedRecord);
    return quick === UNKNOWN
      ? readField(unmappedRecord.field, line.columns, 0, new Context(this.options.dialect))
      : quick;
  }

  feed(feed: Feed, leaf: Leaf, entry: Entry, line: Line): void {
    try {
      this.running.feed(feed, entry);
    } catch (error) {
      this.running.invalidate(feed.counter);
      const outcome = outcomeOf(error);
      if (outcome !== UNKNOWN)
        this.options.report({ problem: outcome, path: this.walker.pathOf(leaf.place), line: line.number });
    }
  }

  private ensure(place: Place, { node, counters }: NonNullable<PlaceBindings['condition']>): void {
    let problem: Problem | typeof UNKNOWN | undefined;
    try {
      const results = counters.map(
        (counter, i) => [node.tallies[i]!.name, this.running.result(counter, UNKNOWN, counter.summed)] as const,
      );
      problem = node.accepts(Object.fromEntries(results)) ? undefined : brokenRule(node, results);
    } catch (error) {
      problem = outcomeOf(error);
    }
    if (problem !== undefined && problem !== UNKNOWN) this.walker.reportOn(place, problem);
  }

  claim(target: Target, entry: Entry, line: Line): void {
    for (const many of target.bounds) {
      const stated = memberAt(entry.value, target.field.hops);
      // A count of null is none.
      this.walker.expect(many, stated === UNKNOWN ? undefined : countOf(stated) || 0);
    }
    if (this.options.waived[target.id] || target.counter.control.check === false) return;
    const { deferred, repeats, counter, field } = target;
    const silent = deferred && repeats && this.isRepetition(target, entry);
    if (silent && !this.options.compared) return;
    const headers = target.headers.length > 0 ? this.running.headersOf(target) : NO_HEADERS;
    const path = deferred && repeats ? this.walker.pathOf(field.leaf.place) : undefined;
    const claim = {
      target,
      entry,
      headers,
      line: line.number,
      text: line.text,
      mayBeShifted: line.mayBeShifted,
      path,
      silent,
      holds: undefined,
    };
    if (deferred) this.waiting[counter.scope.id]!.push(claim);
    else this.judge(claim);
  }

  /** Where every line states the same total, one claim stands for them all. A `map` may read each line's own fields. */
  private isRepetition({ id, counter, field, node }: Target, { value, view }: Entry): boolean {
    const { map, check } = counter.control;
    const stated = asNullable(node, memberAt(value, field.hops));
    if (map || check !== true || (typeof stated === 'object' && stated !== null)) return false;
    try {
      const kind = JSON.stringify([id, String(this.running.keyOf(counter, view)), String(stated)]);
      const kinds = (this.waitingKinds[counter.scope.id] ??= new Set());
      return kinds.size === kinds.add(kind).size;
    } catch {
      return false;
    }
  }

  private judge(claim: Claim): void {
    const afterShift = this.mayBeShifted?.has(claim.target.counter.scope) ?? false;
    const mask = this.options.masking?.control(claim.target, claim.mayBeShifted, afterShift);
    let problem: Problem | typeof UNKNOWN | undefined;
    try {
      problem = this.problemWith(claim, mask);
    } catch (error) {
      problem = outcomeOf(error);
    }
    if (problem === undefined || problem === UNKNOWN || claim.silent) return;
    const { leaf, node, path } = claim.target.field;
    const columns = new Columns(claim.text, this.options.dialect.unit);
    const moved = leaf.varies ? cellsIn(leaf.record.body, columns, this.options.dialect) : [];
    const { from } = moved.find((cell) => cell.path === path) ?? claim.target.field;
    const to = from + node.width;
    const found = path ? columns.slice(from, to) : undefined;
    const finding = { problem, found: found && wholeData(found), from, to, path };
    this.options.report(
      placedIn(maskedFinding(finding, mask), claim.path ?? this.walker.pathOf(leaf.place), claim.line),
      claim.target.id,
    );
  }

  private problemWith({ target, entry, headers, line }: Claim, mask: Mask | undefined): Problem | undefined {
    const { counter, field, node } = target;
    const { dialect } = this.options;
    const { control } = counter;
    if (control.kind === 'rule') {
      if (this.running.passes(target, entry, headers)) return undefined;
      const broken = brokenRule(control, memberAt(entry.value, field.hops));
      return this.options.writes ? orRenumber(broken, target, this.bindings.leaves[field.leaf.index]!.targets) : broken;
    }
    const stated = asNullable(node, memberAt(entry.value, field.hops));
    if (stated === UNKNOWN || stated === null) return undefined;
    const computed = this.running.computed(target, entry, headers);
    if (computed === undefined && control.kind !== 'derive') return undefined;
    if (computed === stated && control.check === true)
      return void this.options.compared?.(target, line, stated, computed, true);
    const settled = computed === stated ? { value: computed } : settle(node, computed, dialect);
    const expected = settled.value === UNKNOWN ? computed : settled.value;
    const agrees =
      typeof control.check === 'function'
        ? control.check(asDecoded(target, stated, dialect), asDecoded(target, expected, dialect), entry.view)
        : structurallyEqual(stated, expected);
    const shown = (value: unknown): unknown => (mask && !(agrees && stated === expected) ? mask.value(value) : value);
    this.options.compared?.(target, line, shown(stated), shown(expected), agrees);
    if (agrees) return undefined;
    if (control.kind === 'ordinal' && !control.map) {
      const { start = 1, max } = control;
      const ahead = Number(stated) - Number(computed);
      const drift = ahead < 0 && max !== undefined ? ahead + max - start + 1 : ahead;
      if (drift === this.drifts[counter.id]) return undefined;
      this.drifts[counter.id] = drift;
    }
    return mismatch(target, stated, expected, settled, this.options.writes);
  }
}
