import { PLAIN_DIALECT } from '../../model/fields/dialect.js';
import type { Leaf } from '../../model/sections/grammar.js';
import type { Hop } from '../../model/sections/paths.js';
import { UNKNOWN } from '../record/context.js';
import type { Bindings, Feed, Sight, Target } from '../totals/binding.js';
import type { FastCheck } from '../totals/checker.js';
import { unitsOf } from '../totals/running-totals.js';
import { DECODED } from '../totals/unmapped.js';
import { quotedKey, RETHROW, FunctionSource } from './source.js';
import { openingCode } from './transition.js';

/** The expression for a field that is a direct member of the record. */
const memberOf = ([hop, ...further]: readonly Hop[]): string | undefined =>
  hop?.kind === 'member' && further.length === 0 ? `read[${quotedKey(hop.name)}]` : undefined;

const headersOf = ({ headers }: Target): string =>
  `{ ${headers.map(({ name, leaf }) => `${quotedKey(name)}: views[${leaf.index}]`).join(', ')} }`;

/**
 * In the generated code, `value` is a record that was read with no error, and `read` is that record at the level where
 * the path is followed. It follows `Checker.record`, and hands the
 * checker each step that is unusual, fails or throws.
 */
class ControlSource extends FunctionSource {
  feed(feed: Feed): void {
    const { where, by } = feed.counter.control;
    const statement = by === undefined ? this.feeding(feed) : undefined;
    const interpreted = `checker.feed(${this.constant(feed)}, leaf, { value: read, view: value }, line);`;
    if (statement === undefined) return this.add(interpreted);
    this.add(`try { ${where ? `if (${this.constant(where)}(value))` : ''} ${statement} } catch { ${interpreted} }`);
  }

  claim(target: Target): void {
    const interpreted = `checker.claim(${this.constant(target)}, { value: read, view: value }, line);`;
    const holds = this.holding(target, headersOf(target));
    if (holds === undefined || target.bounds.length > 0 || (target.deferred && target.repeats))
      return this.add(interpreted);
    const known = target.headers.map(({ leaf }) => `views[${leaf.index}] !== ${this.constant(UNKNOWN)} && `).join('');
    if (target.deferred) return this.add(`if (${known}true) ${this.waiting(target)} else ${interpreted}`);
    this.add(`try { ok = ${known}${holds}; } catch { ok = false; }`);
    this.add(`if (!ok) ${interpreted}`);
    if (target.counter.control.kind === 'rule') this.add(`else totals[${target.counter.id}].value = value;`);
  }

  /** The claim takes with it the generated code that will judge it, once its scope has closed. */
  private waiting(target: Target): string {
    const later = new ControlSource(PLAIN_DIALECT, 'running, claim', false);
    later.add('const { totals } = running, { entry: { value: read, view: value }, headers } = claim;');
    later.add(`return ${later.holding(target, 'headers')};`);
    const holds = this.constant(later.build());
    const claim = `target: ${this.constant(target)}, entry: { value: read, view: value }, headers: ${headersOf(target)}`;
    const place = 'line: line.number, text: line.text, mayBeShifted: line.mayBeShifted, path: undefined, silent: false';
    return `checker.waiting[${target.counter.scope.id}].push({ ${claim}, ${place}, holds: ${holds} });`;
  }

  private feeding({ counter, hops, shift }: Feed): string | undefined {
    const { kind, subtract, monoid, of } = counter.control;
    const total = `totals[${counter.id}]`;
    if (kind === 'count' || kind === 'lines' || kind === 'ordinal') return `${total}.small++;`;
    const [member, nullable] = [memberOf(hops.slice(0, 1)), hops[1]];
    const skipsNull = hops.length === 2 && nullable?.kind === 'nullable' && !nullable.option;
    if (member === undefined || (hops.length > 1 && !skipsNull)) return undefined;
    const guard = skipsNull ? `if (${member} !== null) ` : '';
    const negated = subtract ? `, ${this.constant(subtract)}(value)` : '';
    if (kind === 'sum') return `${guard}${total}.add(${this.constant(unitsOf)}(${member}, ${shift})${negated});`;
    if (!monoid) return `${guard}${total}.value = ${member};`;
    const sofar = `${total}.value === undefined ? ${this.constant(monoid)}.empty : ${total}.value`;
    return `${guard}${total}.value = ${this.constant(monoid)}.concat(${sofar}, ${of ? `${this.constant(of)}(${member})` : member});`;
  }

  /** A condition under which the checker would surely find nothing. */
  private holding({ counter, field }: Target, headers: string): string | undefined {
    const { kind, by, map, check, start = 1, max } = counter.control;
    if (by !== undefined) return undefined;
    const total = `totals[${counter.id}]`;
    const mapped = (result: string): string => (map ? `${this.constant(map)}(${result}, value, ${headers})` : result);
    if (kind === 'rule') return `${total}.value !== ${this.constant(UNKNOWN)} && ${mapped(`${total}.value`)}`;
    const stated = memberOf(field.hops);
    if (stated === undefined || check !== true) return undefined;
    if (kind === 'count') return `${stated} === ${mapped(`${total}.small`)}`;
    const wrap = max === undefined ? '' : ` % ${max - start + 1}`;
    if (kind === 'ordinal') return `${stated} === ${mapped(`(${total}.small - 1)${wrap} + ${start}`)}`;
    return kind === 'derive' || (kind === 'same' && !map) ? `${stated} === ${mapped(`${total}.value`)}` : undefined;
  }
}

export const compileControls = (leaf: Leaf, bindings: Bindings, waived: readonly boolean[]): FastCheck => {
  const { feeds, targets, isHeader, unmappedRecords } = bindings.leaves[leaf.index]!;
  const source = new ControlSource(PLAIN_DIALECT, 'checker, value, line, readings', RETHROW);
  source.add(`const leaf = ${source.constant(leaf)}; const { totals, headerViews: views } = checker.running; let ok;`);
  const look = ({ reads, sees }: Sight): void => {
    if (unmappedRecords) source.add(`value = readings.${sees}; read = readings.${reads};`);
  };
  source.add(`let read = value; ${openingCode(bindings.places[leaf.place.id]!, source)}`);
  for (const feed of feeds) {
    look(feed);
    source.feed(feed);
  }
  for (const target of targets.filter(({ id, counter }) => !waived[id] && counter.control.check !== false)) {
    look(target);
    source.claim(target);
  }
  look(DECODED);
  if (isHeader) source.add(`views[${leaf.index}] = value;`);
  return source.build();
};
