import type { ValueType } from '../../model/fields/value-type.js';
import { isOption } from '../../model/fields/values.js';
import { type Problem, thrown } from '../../model/issues/problem.js';
import type { Leaf, Place } from '../../model/sections/grammar.js';
import { UNKNOWN } from '../record/context.js';
import type { Bindings, Counter, Feed, Readings, Sight, Target } from './binding.js';
import { adaptTo, guarded, NOT_KNOWN, numberFor, valuesAt } from './values.js';

/** A result so far. Sums stay in a double while that is exact, and spill into a bigint. */
class Total {
  small = 0;
  big = 0n;
  /** Of a fold, a copy or a rule. */
  value: unknown = undefined;

  add(amount: number | bigint, negated = false): void {
    const units = negated ? -amount : amount;
    if (typeof units === 'number' && Number.isSafeInteger(this.small + units)) this.small += units;
    else this.big += BigInt(units);
  }

  get total(): number | bigint {
    return this.big === 0n ? this.small : this.big + BigInt(this.small);
  }
}

class KeyedTotal extends Total {
  byKey: Map<unknown, Total> | undefined = undefined;
  /** Something that it reads could not be read, so its result means nothing. */
  invalid = false;

  reset(): void {
    this.small = 0;
    this.big = 0n;
    this.value = undefined;
    this.byKey = undefined;
    this.invalid = false;
  }
}

/** A line's value, and the view of it that a user's function gets. The view is `UNKNOWN` if nothing could be read. */
export interface Entry {
  readonly value: unknown;
  readonly view: unknown;
}

export const entryOf = (value: unknown, partial: boolean): Entry => ({
  value,
  view: partial && value !== UNKNOWN ? guarded(value) : value,
});

/** The entry that one control takes of a line that was read at several levels. */
export const entryAt = (readings: Readings, { reads, sees }: Sight, partial: boolean): Entry => ({
  value: readings[reads],
  view: entryOf(readings[sees], partial).view,
});

const known = (value: unknown): unknown => {
  if (value === UNKNOWN) throw NOT_KNOWN;
  return value;
};

/** `UNKNOWN` where a function met an unknown value, and a `Problem` where it threw by itself. */
export const outcomeOf = (error: unknown): typeof UNKNOWN | Problem => (error === NOT_KNOWN ? UNKNOWN : thrown(error));

/** Up to fifteen digits, with any point passed over; NaN for anything else. */
const plainUnits = (text: string): number => {
  let units = text.length > 15 ? NaN : 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit !== -2) units = digit >>> 0 > 9 ? NaN : units * 10 + digit;
  }
  return units;
};

export const unitsOf = (value: unknown, shift: number): number | bigint => {
  if (typeof value !== 'string' && shift === 0) return value as number | bigint;
  const plain = typeof value === 'string' && shift === 0 ? plainUnits(value) : NaN;
  if (plain === plain) return plain;
  const digits = String(value).replace('.', '') + '0'.repeat(shift);
  return digits.length <= 15 ? Number(digits) : BigInt(digits);
};

const folded = ({ control: { monoid, of } }: Counter, sum: unknown, item: unknown): unknown =>
  monoid!.concat(sum, of ? of(item) : item);

const addTo = (total: Total, { counter, shift }: Feed, item: unknown, negated: boolean | undefined): void => {
  const { kind, monoid } = counter.control;
  if (kind === 'sum') total.add(unitsOf(item, shift), negated);
  else total.value = monoid ? folded(counter, total.value === undefined ? monoid.empty : total.value, item) : item;
};

/** The running results of a layout's controls, for one pass over one file. Its methods may throw: see `outcomeOf`. */
export class RunningTotals {
  // By `Counter.id` and `Leaf.index`. Generated code uses these too.
  readonly totals: KeyedTotal[];
  readonly headerViews: unknown[];
  private readonly headerSets: (Record<string, unknown> | undefined)[];

  constructor(private readonly bindings: Bindings) {
    this.totals = bindings.counters.map(() => new KeyedTotal());
    this.headerViews = bindings.leaves.map(() => UNKNOWN);
    this.headerSets = bindings.targets.map(() => undefined);
  }

  open(place: Place): void {
    const { counters, countedBy, headers } = this.bindings.places[place.id]!;
    for (let i = 0; i < counters.length; i++) this.totals[counters[i]!.id]!.reset();
    for (let i = 0; i < countedBy.length; i++) this.totals[countedBy[i]!.id]!.small++;
    for (let i = 0; i < headers.length; i++) this.headerViews[headers[i]!.leaf.index] = headers[i]!.standIn;
  }

  invalidate(counter: Counter): void {
    this.totals[counter.id]!.invalid = true;
  }

  remember(leaf: Leaf, { view }: Entry): void {
    this.headerViews[leaf.index] = view;
  }

  /** Adds a line to a counter. If it throws, nothing was added. */
  feed(feed: Feed, { value, view }: Entry): void {
    const { counter, hops } = feed;
    const { kind, where, subtract, monoid } = counter.control;
    if (where && !where(known(view))) return;
    const total = this.totalFor(counter, view);
    if (kind === 'count' || kind === 'lines' || kind === 'ordinal') {
      total.small++;
      return;
    }
    const negated = subtract?.(known(view));
    const hop = hops[0];
    const record = kind === 'fold' ? view : value;
    if (hops.length === 1 && hop?.kind === 'member')
      return addTo(total, feed, known((known(record) as Record<string, unknown>)[hop.name]), negated);
    const values = valuesAt(record, hops).map(known);
    if (kind === 'sum') for (const addend of values) addTo(total, feed, addend, negated);
    else if (!monoid) total.value = values[0];
    else
      total.value = values.reduce(
        (sum, item) => folded(counter, sum, item),
        total.value === undefined ? monoid.empty : total.value,
      );
  }

  /** The same object until one of the headers changes, so that a later check can hold on to it. */
  headersOf({ id, headers }: Target): unknown {
    const last = this.headerSets[id];
    let current = last !== undefined;
    for (let i = 0; current && i < headers.length; i++) {
      current = last![headers[i]!.name] === this.headerViews[headers[i]!.leaf.index];
    }
    const set = current ? last! : (this.headerSets[id] = {});
    let partial = false;
    for (const { name, leaf } of headers) {
      if (!current) set[name] = this.headerViews[leaf.index];
      partial ||= this.headerViews[leaf.index] === UNKNOWN;
    }
    return partial ? guarded(set, 1) : set;
  }

  /** The result so far, a sum being a value of `type`; undefined if there is nothing to copy. */
  result(counter: Counter, view: unknown, type: ValueType | undefined): unknown {
    const { kind, modulo, absolute, monoid, start = 1, max = Infinity } = counter.control;
    if (this.totals[counter.id]!.invalid) throw NOT_KNOWN;
    const total = this.totalFor(counter, view);
    if (kind === 'count' || kind === 'lines') return total.small;
    if (kind === 'ordinal') return ((total.small - 1) % (max - start + 1)) + start;
    if (kind !== 'sum') return monoid && total.value === undefined ? monoid.empty : total.value;
    const sum = absolute && total.total < 0 ? -total.total : total.total;
    const units = modulo ? BigInt(sum) % (BigInt(modulo) * 10n ** BigInt(counter.scale)) : sum;
    return numberFor(type, units, counter.scale);
  }

  /** What the field should hold; undefined if there is nothing to copy. `instead` replaces the result so far. */
  computed({ counter, holds }: Target, { view }: Entry, headers: unknown, instead?: number): unknown {
    const { kind, map } = counter.control;
    const result = instead ?? this.result(counter, view, map ? counter.summed : holds);
    if (kind === 'same' && result === undefined) return undefined;
    if (map) return adaptTo(holds, map(result, known(view), headers));
    if (kind === 'same' && isOption(result)) return result._tag === 'Some' ? adaptTo(holds, result.value) : null;
    return kind === 'sum' ? result : adaptTo(holds, result);
  }

  /** Whether a record passes a rule, which then remembers it as the previous one. */
  passes({ counter }: Target, { view }: Entry, headers: unknown): boolean {
    const total = this.totals[counter.id]!;
    const previous = total.value;
    total.value = view;
    return Boolean(counter.control.map?.(known(previous), known(view), headers));
  }

  keyOf({ control: { by } }: Counter, view: unknown): unknown {
    if (by === undefined) return undefined;
    const key = typeof by === 'string' ? (known(view) as Record<string, unknown>)[by] : by(known(view));
    return typeof key === 'object' && key !== null ? JSON.stringify(key) : key;
  }

  private totalFor(counter: Counter, view: unknown): Total {
    const all = this.totals[counter.id]!;
    if (counter.control.by === undefined) return all;
    const key = this.keyOf(counter, view);
    const total = (all.byKey ??= new Map<unknown, Total>()).get(key) ?? new Total();
    all.byKey.set(key, total);
    return total;
  }
}
