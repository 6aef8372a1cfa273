import type { Dialect } from '../../model/fields/dialect.js';
import type { Grammar, Leaf, Place } from '../../model/sections/grammar.js';
import { planOf } from '../record/plan.js';
import type { FastTransitions } from '../sections/walker.js';
import type { Bindings } from '../totals/binding.js';
import type { FastCheck } from '../totals/checker.js';
import type { ControlEngine } from './control-engine.js';
import type { Tally } from './read-scalar.js';
import { compileReader, type FastRead } from './read.js';
import { ifPossible } from './source.js';
import type { compileTransition } from './transition.js';
import { compileWriter, type FastWriter } from './write.js';

/**
 * A layout's generated code, each piece made when first needed. It handles valid input only. Where there is none, or
 * where it gives up, the interpreter does the work.
 */
export interface Generated {
  /** Code that `counts` adds the warnings of fields to the `tally`, and does not give up on them. */
  readonly reader: (leaf: Leaf, counts?: boolean) => FastRead | undefined;
  /**
   * The same, for a writer that reads its lines back. V8 learns that the values of `reader` live long, and would keep these
   * as long.
   */
  readonly rereader: (leaf: Leaf) => FastRead | undefined;
  readonly tally: Tally;
  readonly writer: (leaf: Leaf) => FastWriter | undefined;
  readonly controls: (leaf: Leaf) => FastCheck | undefined;
  /** For a walker that builds the values of these sections, by `Place.id`, and tells of those that are `watched`. */
  readonly transitions: (keeps: readonly boolean[], watched: readonly Place[]) => FastTransitions;
}

const none = (): undefined => undefined;

export const NOT_GENERATED: Generated = {
  reader: none,
  rereader: none,
  tally: { count: 0 },
  writer: none,
  controls: none,
  transitions: () => none,
};

/** Generates once for each index. */
export const byIndex = <K extends { readonly index: number }, A>(
  make: (key: K) => A | undefined,
): ((key: K) => A | undefined) => {
  const made: (A | false)[] = [];
  return (key) => (made[key.index] ??= ifPossible(() => make(key)) ?? false) || undefined;
};

export const generate = (
  { places }: Grammar,
  bindings: Bindings,
  dialect: Dialect,
  waivedControls: readonly boolean[],
  engine: ControlEngine | undefined,
): Generated => {
  const readers = (tally?: Tally): Generated['reader'] =>
    byIndex((leaf: Leaf) => compileReader(planOf(leaf.field), dialect, tally));
  const tally = { count: 0 };
  const [strict, counting] = [readers(), readers(tally)];
  const [compile] = places.flatMap(({ node }) =>
    (node.tag === 'sequence' || node.tag === 'oneOf') && node.engine ? [node.engine as typeof compileTransition] : [],
  );
  const transitions = new Map<string, FastTransitions>();
  return {
    reader: (leaf, counts) => (counts ? counting : strict)(leaf),
    rereader: readers(),
    tally,
    writer: byIndex((leaf: Leaf) => compileWriter(planOf(leaf.field), dialect)),
    controls: byIndex((leaf: Leaf) => engine?.compileControls(leaf, bindings, waivedControls)),
    transitions: (keeps, watched) => {
      const key = `${keeps.map(Number).join('')} ${watched.map(({ id }) => id).join()}`;
      const mode = { keeps, watched, waived: dialect.waived };
      if (!transitions.has(key))
        transitions.set(
          key,
          byIndex((next) => compile?.(next, bindings, mode)),
        );
      return transitions.get(key)!;
    },
  };
};
