// Fields that share their columns, in generated code.
import { closingTable, sharedEnd } from '../../model/fields/dependence.js';
import { areUnused } from '../../model/fields/fast/scan.js';
import type { Adding } from '../generate/builder.js';
import { uncounted } from '../generate/read-scalar.js';
import { addNullable, type ReaderSource } from '../generate/read.js';
import { testOf } from '../generate/source.js';
import type { WriterSource } from '../generate/write.js';
import { Context } from '../record/context.js';
import { planOf } from '../record/plan.js';
import type { AreaStep, SharedKind, Slot } from '../record/steps.js';
import { readArea } from './read-shared.js';
import { requireUnused } from './reserved.js';
import { applying, columnsBeside, keepsItsBytes, laterLinks, mayDisagree } from './shared-columns.js';
import { whyUnwritable, writeArea } from './write-shared.js';

/** A condition under which no data lies in the columns of an area that a member leaves out. */
const isAllRead = (source: ReaderSource, area: AreaStep, member: Slot, start: string): string => {
  const runs = source.dialect.waived.has('filler-data') ? [] : columnsBeside(area, [member]);
  const tests = runs.map(
    ([from, to]) => `${source.constant(areUnused)}(b, ${start}+${from}, Math.min(end, ${start}+${to}))`,
  );
  return tests.join(' && ') || 'true';
};

/** A condition under which a record that may end within an area has all of a member, and no part of another's columns. */
const endsWell = (area: AreaStep, { from, step }: Slot, start: string): string => {
  const whole = `${start}+${area.from + area.width} <= end`;
  return area.members.some((member) => closingTable(member.node))
    ? whole
    : `(${whole} || ${start}+${from + step.width} === end)`;
};

const generateChosen = (source: ReaderSource, area: AreaStep, start: string, last: boolean): Adding[] => {
  const inView = new Map(source.earlier);
  for (const [{ path, node }, from] of laterLinks(area))
    uncounted(source, () => void inView.set(path, source.valueAt(planOf(node), `${start}+${from}`)));
  const tried = area.members.toSorted((a, b) => Number(!a.when) - Number(!b.when));
  const tests = tried.map((slot) => `${testOf(slot.when, source, inView)} ? ${area.members.indexOf(slot)} : `);
  const chosen = source.declare(`${tests.join('')}-1`);
  if (area.members.length > 1 || last) source.require(`${chosen} >= 0`);
  else {
    source.add(`if (${chosen} < 0) {`);
    requireUnused(source, `${start}+${area.from}`, `${start}+${area.from + area.width}`);
    source.add('}');
  }
  const { earlier } = source;
  return area.members.map(
    (slot, i) => (into) =>
      addNullable(source, `${chosen} !== ${i}`, false, into, (present) => {
        const later = source.earlier;
        source.earlier = earlier;
        if (last) source.require(endsWell(area, slot, start));
        source.require(isAllRead(source, area, slot, start));
        source.step(slot.step, `${start}+${slot.from}`, present);
        source.earlier = later;
      }),
  );
};

/** Variables for the value of a member, which is null if it does not decode, and for the number of its warnings. */
const generateAttempt = (
  source: ReaderSource,
  { step, from }: Slot,
  start: string,
  last: boolean,
): [string, string] => {
  const [at, value, { escape }, aside] = [`${start}+${from}`, source.declare('null'), source, { count: 0 }];
  const [done, attempt] = [source.variable(), source.variable()];
  const [warnings, failures] = [aside, source.failures].map((tally) => `${source.constant(tally)}.count`);
  source.add(`${warnings} = ${failures} = 0;`);
  if (last) source.add(`if (${at}+${step.width} > end) { ${sharedEnd(step.node) > 0 ? escape : ''} } else`);
  source.add(`${done}: { ${attempt}: {`);
  uncounted(
    source,
    () => {
      source.escape = `break ${attempt};`;
      source.add(`${value} = ${source.valueAt(step, at)}; break ${done}; }`);
      source.escape = escape;
      // Only the interpreter can say that a member does not decode, and one of its fields is enough for that.
      source.add(`if (${failures} > 0) break ${done}; ${warnings} = 0;`);
      source.add(`${value} = ${source.interpreted(step, at, null)}; }`);
    },
    aside,
  );
  source.add(`${failures} = 0;`);
  return [value, source.declare(warnings!)];
};

/** Gives a variable for the value of each member. As on reading, only the warnings of the one in use count. */
const generateEveryWay = (source: ReaderSource, area: AreaStep, start: string, last: boolean): string[] => {
  const attempts = new Map(area.members.map((slot) => [slot, generateAttempt(source, slot, start, last)]));
  const values = [...attempts.values()].map(([value]) => value);
  const used = area.preferred
    .map((slot) => attempts.get(slot)!)
    .map(([value, count]) => `${value} !== null ? ${count} : `);
  if (source.tally) source.add(`${source.constant(source.tally)}.count += ${used.join('')}0;`);
  else source.require(`(${used.join('')}0) === 0`);
  const some = (test: (slot: Slot) => string): string =>
    area.members.map((slot, i) => `${values[i]} !== null && ${test(slot)}`).join(' || ');
  if (last) source.require(some((slot) => endsWell(area, slot, start)));
  source.require(some((slot) => isAllRead(source, area, slot, start)));
  const { members } = area;
  if (!mayDisagree(area) || source.dialect.waived.has('unwritable')) return values;
  const disagree = (...read: unknown[]): unknown =>
    read.filter((value) => value !== null).length > 1 &&
    whyUnwritable(area, Object.fromEntries(members.map(({ name }, i) => [name, read[i]])), new Context(source.dialect));
  const areClean = [...attempts.values()].map(([value, count]) => `(${value} === null || ${count} === 0)`).join(' && ');
  const changesText = source.dialect.raw?.nulIsBlank || source.dialect.ascii;
  // If one member writes all of the columns back as they were, the others read as they did.
  const isKept = some(({ node }) => String(!changesText && node.width === area.width && keepsItsBytes(node)));
  source.require(`(${isKept}) && ${areClean} || !${source.constant(disagree)}(${values.join(', ')})`);
  return values;
};

/** Takes an area of which one field is given. */
const generateWrite = (source: WriterSource, area: AreaStep, holder: string, last: boolean): void => {
  // Fields are written in their order, so a look ahead is left to the interpreter.
  if (laterLinks(area).length > 0) return source.add('return -1;');
  const fields = area.members.map((member) => ({ ...member, input: source.inputOf(member, holder) }));
  const isLone = fields.length === 1;
  const tested = fields
    .flatMap(({ when }) => when?.fields ?? [])
    .map((path) => `${source.earlier.get(path)} !== undefined && `);
  source.require(
    `${tested.join('')}${fields.map(({ input }) => `(${input} != null)`).join(' + ')} ${isLone ? '<=' : '==='} 1`,
  );
  for (const { node, step, from, input, when } of fields.toSorted((a, b) => Number(!a.when) - Number(!b.when))) {
    source.add(`if (${area.governed ? testOf(when, source, source.earlier) : `${input} != null`}) {`);
    source.require(last && closingTable(node) ? 'false' : `${input} != null`);
    source.blanks(from - area.from);
    source.step(step, input, last);
    if (!last) source.blanks(area.from + area.width - from - step.width);
    source.add('} else');
  }
  if (!isLone) return source.add('return -1;');
  source.add('{');
  source.require(`${fields[0]!.input} == null`);
  source.blanks(area.width);
  source.add('}');
};

export const SHARED: SharedKind<ReaderSource, WriterSource> = {
  read: readArea,
  write: writeArea,
  applying,
  generateRead: (source, area, start, last) =>
    area.governed
      ? generateChosen(source, area, start, last)
      : generateEveryWay(source, area, start, last).map((value) => (into) => into.value(value)),
  generateWrite,
};
