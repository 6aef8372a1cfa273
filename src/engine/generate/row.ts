// Generated code that takes a record from its bytes to a row of a table, with no object between.
import { arrangementOf, varies } from '../../model/fields/dependence.js';
import { type FieldNode, hasLayer, mapChildren } from '../../model/fields/description.js';
import type { ControlNode } from '../../model/sections/description.js';
import type { Leaf, Place } from '../../model/sections/grammar.js';
import { planOf } from '../record/plan.js';
import { type Slot, standsAlone, type Step } from '../record/steps.js';
import { isKept } from '../sections/walker.js';
import type { Settings } from '../settings/settings.js';
import type { LeafBindings } from '../totals/binding.js';
import { type Adding, ValueBuilder, valueOf } from './builder.js';
import { type Tally, uncounted } from './read-scalar.js';
import { type FastRead, ReaderSource } from './read.js';
import { type FunctionSource, quotedKey } from './source.js';

/** Adds the code that writes one row. `row` hands it to a builder. */
export type RowFormat = (source: FunctionSource, row: Adding) => void;

/** Any function may be given the records that feed it, but for these, which get the record that the control stands in. */
const maySeeRecords = ({ map: _map, check: _check, by, ...others }: ControlNode): boolean =>
  by !== undefined || Object.values(others).some((option) => typeof option === 'function');

/** The members of a record that its controls read; undefined if they may see all of it. */
export const membersRead = ({ feeds, targets, isHeader, unmappedRecords }: LeafBindings): string[] | undefined => {
  if (isHeader || unmappedRecords || targets.length > 0) return undefined;
  if (feeds.some(({ counter }) => maySeeRecords(counter.control))) return undefined;
  const hops = feeds.flatMap(({ hops: [first], counter }) =>
    ['count', 'lines'].includes(counter.control.kind) && !first ? [] : [first],
  );
  return hops.every((hop) => hop?.kind === 'member') ? hops.map(({ name }) => name) : undefined;
};

/** The members that the reader needs beside the row, often none. Undefined if it needs the whole value. */
const membersNeeded = (plan: Step, leaf: Leaf, bound: LeafBindings): Slot[] | undefined => {
  const names = isKept(leaf.place) ? undefined : membersRead(bound);
  if (!names || names.length === 0) return names && [];
  if (plan.kind !== 'group' || plan.varies) return undefined;
  const areas = plan.areas.filter(({ members }) => members.some(({ name }) => names.includes(name)));
  return areas.every(standsAlone) ? areas.map(({ members }) => members[0]) : undefined;
};

/** Where columns are shared, a rule may decide which field has them, so it stays. */
const withoutRules = (node: FieldNode): FieldNode => {
  if (node.tag === 'refine') return withoutRules(node.inner);
  const decides =
    node.tag === 'group'
      ? arrangementOf(node).areas.some(({ shared }) => shared)
      : ['choice', 'nullable', 'map', 'sharing'].includes(node.tag);
  return decides ? node : mapChildren(node, withoutRules);
};

const isCopyable = (field: FieldNode): boolean => !hasLayer(field, 'map') && !varies(field);

/** Hands over a record that was read as `value`. To copy its line is much quicker than to take that value apart. */
const fromItsLine =
  (source: ReaderSource, field: FieldNode, value: string): Adding =>
  (into) =>
    into instanceof ValueBuilder || !isCopyable(field)
      ? into.value(value)
      : uncounted(source, () => source.step(planOf(withoutRules(field)), 'p', into, source.mayEndEarly), { count: 0 });

/** A reader that also writes the record as a row. It gives only as much of the value as the layout's checks need. */
export const compileRow = (
  leaf: Leaf,
  { bindings, dialect, fields }: Settings,
  formatOf: (source: FunctionSource) => RowFormat | undefined,
  tally?: Tally,
): FastRead | undefined => {
  const field = fields?.[leaf.index] ?? leaf.field;
  const plan = planOf(field);
  const source = new ReaderSource(plan, dialect, tally);
  const format = formatOf(source);
  if (!format) return undefined;
  const needed = hasLayer(field, 'refine') ? undefined : membersNeeded(plan, leaf, bindings.leaves[leaf.index]!);
  if (!needed) {
    const value = valueOf(source.record, source);
    format(source, fromItsLine(source, field, value));
    return source.returning(value);
  }
  format(source, source.record);
  const members = uncounted(source, () =>
    needed.map(({ name, step, from }) => `${quotedKey(name)}: ${source.valueAt(step, `p+${from}`)}`),
  );
  return source.returning(members.length > 0 ? `{ ${members.join(', ')} }` : source.constant({}));
};

const sequenceAt = (place: Place): Place | undefined =>
  place.tag === 'sequence'
    ? place
    : ['record', 'map', 'many', 'oneOf', 'optional'].includes(place.tag)
      ? undefined
      : sequenceAt(place.children[0]!);

/** The record whose value is the first member of a section's, if its line can be copied to a row. */
export const openingOf = (section: Place): Leaf | undefined => {
  const first = sequenceAt(section)?.children[0];
  return first?.tag === 'record' && isCopyable(first.leaves[0]!.field) ? first.leaves[0] : undefined;
};

/** Writes the row of a section that has ended, given the line of its `openingOf`. The rest comes from `held.value`. */
export const compileSectionRow = (
  section: Place,
  { dialect, fields }: Settings,
  formatOf: (source: FunctionSource) => RowFormat | undefined,
  held: { readonly value: unknown },
): FastRead | undefined => {
  const leaf = openingOf(section)!;
  const field = fields?.[leaf.index] ?? leaf.field;
  const source = new ReaderSource(planOf(field), dialect);
  const format = formatOf(source);
  if (!format) return undefined;
  const value = source.declare(`${source.constant(held)}.value`);
  const names = leaf.place.parent!.children.map(({ name }) => name);
  const memberOf = (name: string): string => source.declare(`${value}[${quotedKey(name)}]`);
  format(source, (into) =>
    into instanceof ValueBuilder
      ? into.value(value)
      : into.object(names, false, (object) => {
          object.member(leaf.place.name, fromItsLine(source, field, memberOf(leaf.place.name)));
          for (const name of names.slice(1))
            source.apart([value], object.cursor, () => {
              object.resume?.();
              object.member(name, (member) => member.value(memberOf(name)));
            });
        }),
  );
  return source.returning('true');
};
