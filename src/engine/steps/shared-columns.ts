// Which of the fields that share some columns applies, and how much of them it takes.
import {
  arrangementOf,
  closingTable,
  fieldAmong,
  isShared,
  type Link,
  mayEndEarly,
  varies,
} from '../../model/fields/dependence.js';
import {
  type Area,
  type Condition,
  coreOf,
  type FieldNode,
  isScalar,
  layersOf,
  type Member,
} from '../../model/fields/description.js';
import { withoutLossyOptions } from '../../model/fields/scalar.js';
import { refuse } from '../../model/issues/definition.js';
import { attempt, inLayout, Problem } from '../../model/issues/problem.js';
import { listOf, quote, quoted } from '../../model/issues/show.js';
import { shownData, words } from '../../model/issues/words.js';
import { type Context, type Unknown, UNKNOWN } from '../record/context.js';
import { valueAlong } from '../record/earlier-fields.js';
import type { AreaStep, Slot } from '../record/steps.js';

export const namesIn = ({ members }: Area, conjunction: 'and' | 'or'): string =>
  listOf(
    members.map(({ name }) => quoted(name)),
    conjunction,
  );

const noneApplies = (area: AreaStep, context: Context): Problem => {
  const paths = [...new Set(area.members.flatMap(({ when }) => when?.fields ?? []))];
  const states = paths.map((path, i) => {
    const lead = i === 0 ? '' : i === paths.length - 1 ? ' and ' : ', ';
    return words`${lead}${quoted(path)} is ${shownData(context.earlier(path)?.value)}`;
  });
  return new Problem('bad-value', words`${states}, so the when of ${namesIn(area, 'and')} does not hold`).advise(
    'correct that value',
    inLayout('add a field over these columns with no when, to take the rest'),
  );
};

/** The member that applies among those of a governed area. `UNKNOWN` if a test cannot tell, and undefined for a
 * field that shares no columns and does not apply. */
export const applying = (area: AreaStep, context: Context): Slot | Problem | Unknown | undefined => {
  for (const member of area.members) {
    const { when } = member;
    const values = when?.fields.map((path) => (context.earlier(path) ?? { value: UNKNOWN }).value) ?? [];
    if (values.includes(UNKNOWN)) return UNKNOWN;
    const verdict = when && attempt((given) => when.accepts(...given), values);
    if (verdict) return verdict instanceof Problem ? verdict : member;
  }
  return area.members.find(({ when }) => !when) ?? (area.members.length > 1 ? noneApplies(area, context) : undefined);
};

/** The columns of an area that follow what one of its fields takes with a value. `spare` is what it left of its own areas. */
export const spareAfter = ({ from, node }: Member, area: Area, spare: number, value: unknown): number => {
  const closing = closingTable(node);
  const items = closing && valueAlong(value, closing.names);
  const unused = closing && Array.isArray(items) ? closing.table.width - items.length * closing.table.item.width : 0;
  return area.from + area.width - from - node.width + Math.max(0, unused) + (mayEndEarly(node) ? spare : 0);
};

/** The runs of columns of an area that none of these fields stands in, from the start of its group. */
export const columnsBeside = (area: Area, fields: readonly Member[]): [from: number, to: number][] => {
  const runs: [number, number][] = [];
  let at = area.from;
  for (const { from, node } of fields.toSorted((a, b) => a.from - b.from)) {
    if (from > at) runs.push([at, from]);
    at = Math.max(at, from + node.width);
  }
  return at < area.from + area.width ? [...runs, [at, area.from + area.width]] : runs;
};

const isBare = (node: FieldNode): boolean =>
  layersOf(node).every((layer) => layer === coreOf(node) || layer.tag === 'sharing' || layer.tag === 'at');

const isPlainText = (core: FieldNode): boolean =>
  core.tag === 'text' && core.trim !== 'both' && !core.pattern && withoutLossyOptions(core) === core;

/** A text field over all of an area can write back whatever stands there. */
const keepsEveryColumn = ({ members, width }: Area): boolean =>
  members.some(
    ({ node }) => isBare('inner' in node ? node.inner : node) && isPlainText(coreOf(node)) && node.width === width,
  );

/** Each value of the field has one spelling, so what it reads is written back as it stood. */
export const keepsItsBytes = (given: FieldNode): boolean => {
  // A field that shares columns is null where it does not decode.
  const node = isShared(given) ? given.inner : given;
  const core = coreOf(node);
  if (!isBare(node) || varies(node)) return false;
  if (core.tag === 'repeat') return !core.flexible && keepsItsBytes(core.item);
  if (core.tag !== 'group') return isPlainText(core) || core.tag === 'digits' || core.tag === 'binary';
  const { areas, links } = arrangementOf(core);
  const keeps = (area: Area): boolean => (area.shared ? keepsEveryColumn(area) : keepsItsBytes(area.members[0].node));
  return links.length === 0 && areas.reduce((sum, { width }) => sum + width, 0) === core.width && areas.every(keeps);
};

/** Whether several readings of an area, each of them sound, may have no spelling in common. */
export const mayDisagree = (area: AreaStep): boolean => !area.governed && !keepsEveryColumn(area);

/** A group that reserves its room still moves the fields inside it. */
const isMoved = (node: FieldNode): boolean => {
  const core = coreOf(node);
  return core.tag === 'group' && core.members.some((member) => varies(member.node) || isMoved(member.node));
};

/** A condition of which some fields follow the one that it governs, or lie in the columns that it shares. */
export const lookingAhead = (condition: Condition, later: readonly string[]): Condition => ({
  ...condition,
  later,
  check: (members, user) => {
    const { areas } = arrangementOf({ members });
    const own = areas.findIndex((area) => area.members.some(({ name }) => name === user));
    for (const path of later) {
      const wrong = (reason: string): never =>
        refuse('when', `${quote(user)} depends on ${quote(path)}, ${reason}`, user);
      const ahead = areas.slice(own).flatMap((area) => area.members);
      const { names, node } = fieldAmong(ahead, path) ?? wrong('which is no later field beside it');
      const index = members.findIndex(({ name }) => name === names[0]);
      const liesShared = areas.slice(own + 1).some((area) => area.shared && area.members.includes(members[index]!));
      if (
        liesShared ||
        !isScalar(coreOf(node)) ||
        members.slice(0, index + 1).some((member) => varies(member.node)) ||
        isMoved(members[index]!.node)
      )
        wrong('which comes later, and so must have a fixed place, and share no columns but these');
    }
  },
});

/** The later fields that the tests of an area name, each with its column in the group. */
export const laterLinks = ({ members, group }: AreaStep): (readonly [Link, number])[] =>
  members
    .flatMap(({ when }) => when?.later ?? [])
    .map((path) => {
      const link = arrangementOf(group).links.find((one) => one.path === path)!;
      return [link, group.members.find(({ name }) => name === link.names[0])!.from + link.offset];
    });

/** Puts in view the later fields that the tests of an area name. `valueOf` gets one, and its column in the group. */
export const lookAhead = (
  area: AreaStep,
  start: number,
  context: Context,
  valueOf: (link: Link, from: number) => unknown,
): void => {
  for (const [link, column] of laterLinks(area)) {
    const [{ path }, from] = [link, start + column];
    const scope = context.scopes.at(-1)!;
    if (!scope.has(path))
      scope.set(path, { value: valueOf(link, from), path, from, to: from + link.node.width, scope });
  }
};
