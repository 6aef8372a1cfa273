import { PLAIN_DIALECT } from '../../model/fields/dialect.js';
import { discriminantOf } from '../../model/fields/values.js';
import type { Leaf, Place } from '../../model/sections/grammar.js';
import type { Operation, Transition } from '../../model/sections/transitions.js';
import type { FastTransition } from '../sections/walker.js';
import type { Bindings, PlaceBindings } from '../totals/binding.js';
import { FunctionSource, quotedKey, RETHROW } from './source.js';

/** Its value is that of one child. */
const wraps = ({ tag }: Place): boolean => tag !== 'many' && tag !== 'sequence';

interface Mode {
  /** By `Place.id`: the sections whose values are built. */
  readonly keeps: readonly boolean[];
  readonly watched: readonly Place[];
  readonly waived: ReadonlySet<string>;
}

/** The statements that do what `RunningTotals.open` would, on its `totals` and `views`. */
export const openingCode = ({ counters, countedBy, headers }: PlaceBindings, source: FunctionSource): string =>
  [
    ...counters.map(({ id }) => `totals[${id}].reset();`),
    ...countedBy.map(({ id }) => `totals[${id}].small++;`),
    ...headers.map(({ leaf, standIn }) => `views[${leaf.index}] = ${source.constant(standIn)};`),
  ].join(' ');

/** In the generated code, `w` is the walker. It follows `Walker.take`, without the steps that a place does not need. */
class TransitionSource extends FunctionSource {
  /** The section whose value is in the variable `value`, and was never stored. */
  private inHand: Place | undefined;

  constructor(
    private readonly bindings: Bindings,
    private readonly mode: Mode,
  ) {
    super(PLAIN_DIALECT, 'w, line', RETHROW);
  }

  /** `next` is the operation after this one. A section that is only passed through need not store its value. */
  enter(place: Place, next: Operation | undefined): void {
    const { id, tag } = place;
    const bound = this.bindings.places[id]!;
    const converts = tag === 'map' || tag === 'refine' || this.mode.watched.includes(place);
    if (tag === 'many') this.add(`counts[${id}] = 0;`);
    if (converts || bound.condition) this.add(`w.firstLines[${id}] = line;`);
    if (converts) this.add(`w.faultsOnEntry[${id}] = w.faults;`);
    const awaitsChild = wraps(place) && next?.kind === 'enter' && next.place.parent === place;
    if (this.mode.keeps[place.id] && !awaitsChild)
      this.add(`values[${id}] = ${tag === 'many' ? '[]' : tag === 'sequence' ? emptyObject(place) : 'null'};`);
    const opening = openingCode(bound, this);
    if (!opening) return;
    this.add(`if (w.observer.isSteady) { const { totals, headerViews: views } = w.observer.running; ${opening} }`);
    this.add(`else w.observer.enter(${this.constant(place)});`);
  }

  exit(place: Place, next: Operation | undefined): void {
    const { id, node } = place;
    const { condition, waits } = this.bindings.places[id]!;
    if (condition !== undefined || waits) this.add(`w.observer.exit(${this.constant(place)});`);
    if (!this.mode.keeps[place.id]) return;
    if (this.inHand !== place) this.add(`value = values[${id}];`);
    if (place.tag === 'refine' && node.tag === 'refine') {
      const holds = this.mode.waived.has(node.code) ? 'true' : `${this.constant(node.accepts)}(value)`;
      this.add(`try { ok = w.faults === w.faultsOnEntry[${id}] && ${holds}; } catch { ok = false; }`);
      this.add('if (!ok)');
    }
    if (place.tag === 'refine' || place.tag === 'map') this.add(`value = w.convert(${this.constant(place)}, value);`);
    if (this.mode.watched.includes(place)) this.add(`w.tell(${this.constant(place)}, value);`);
    this.deliver(place, next?.kind === 'exit');
  }

  private deliver({ parent, name }: Place, parentCloses: boolean): void {
    this.inHand = parent && parentCloses && wraps(parent) ? parent : undefined;
    if (!parent) return this.add('w.result = value;');
    if (!this.mode.keeps[parent.id]) return;
    const holder = this.inHand ? 'value' : `values[${parent.id}]`;
    if (parent.tag === 'many') this.add(`${holder}?.push(value);`);
    else if (parent.tag === 'sequence') this.add(`${holder}[${quotedKey(name)}] = value;`);
    else if (parent.tag !== 'oneOf') this.add(`${holder} = value;`);
    else {
      const discriminant = discriminantOf(parent.node);
      this.add(
        `${holder} = { ${quotedKey(discriminant ?? 'kind')}: ${quotedKey(name)}, ${discriminant === undefined ? '' : '...'}value };`,
      );
    }
  }
}

/** Every key at once, so that the object takes no more room than it needs. */
const emptyObject = ({ children }: Place): string =>
  `{ ${children.map(({ name }) => `${quotedKey(name)}: null`).join(', ')} }`;

export const compileTransition = (
  transition: Transition<Leaf | undefined>,
  bindings: Bindings,
  mode: Mode,
): FastTransition => {
  const source = new TransitionSource(bindings, mode);
  source.add('const { counts, values } = w; let value, ok;');
  for (const [i, { kind, place }] of transition.operations.entries()) {
    if (kind === 'item') source.add(`counts[${place.id}]++;`);
    else if (kind === 'missing') source.add('w.faults++;');
    else source[kind](place, transition.operations[i + 1]);
  }
  return source.build();
};
