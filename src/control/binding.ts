import type { ValueType } from '../field/value-type.js';
import type { ConditionNode, ControlNode } from '../section/description.js';
import type { FieldMatch, Hop } from '../section/paths.js';
import type { Leaf, Place } from '../section/plan.js';

/** The running result of one control within one scope. It starts again whenever the scope opens. */
export interface Counter {
  readonly id: number;
  readonly control: ControlNode;
  readonly scope: Place;
  /** Of a sum: the places of its smallest unit, and the type that `map` sees. */
  readonly scale: number;
  readonly summed: ValueType | undefined;
}

/** What one kind of line adds to a counter. */
export interface Feed {
  readonly counter: Counter;
  readonly hops: readonly Hop[];
  /** Of a sum: how many places this field has fewer than the counter. */
  readonly shift: number;
}

/** A record that a control's functions can see by name. */
export interface Header {
  readonly name: string;
  readonly leaf: Leaf;
}

/** A field that a control stands in. */
export interface Target {
  readonly id: number;
  /** The path it was declared under. */
  readonly key: string;
  readonly field: FieldMatch;
  /** The field's type, unless it is mapped. */
  readonly holds: ValueType | undefined;
  readonly counter: Counter;
  readonly headers: readonly Header[];
  /** What it reads may come later, so it is settled when the scope closes. */
  readonly deferred: boolean;
  /** It can occur more than once in its scope. */
  readonly repeats: boolean;
}

export interface LeafBindings {
  readonly feeds: Feed[];
  readonly targets: Target[];
  isHeader: boolean;
}

export interface PlaceBindings {
  /** The counters whose scope this is. */
  readonly counters: Counter[];
  /** The counters that count this section as one item. */
  readonly countedBy: Counter[];
  /** What `ensure` requires when it closes, with a counter for each tally. */
  condition: { readonly node: ConditionNode; readonly counters: readonly Counter[] } | undefined;
  /** The headers to forget when it opens, each with what stands for it until it is read. */
  readonly headers: { readonly leaf: Leaf; readonly standIn: unknown }[];
  /** A control is settled when it closes. */
  waits: boolean;
}

/** Every control of a layout, resolved against its sections. Indexed by `Leaf.index` and `Place.id`. */
export interface Bindings {
  readonly leaves: readonly LeafBindings[];
  readonly places: readonly PlaceBindings[];
  readonly counters: Counter[];
  readonly targets: Target[];
}

/** A rule only checks; every other control also fills in its field. */
export const fills = (target: Target): boolean => target.counter.control.kind !== 'rule';
