import { fills } from '../../control/binding.js';
import { memberAt, withMember } from '../../control/values.js';
import { Context, issueOf, UNKNOWN } from '../../field/context.js';
import { chosenBranch, propertyOf, unknownKeys } from '../../field/input.js';
import { stepBackward } from '../../field/steps.js';
import { writeField } from '../../field/write.js';
import { isObject } from '../../issue/definition.js';
import { type Issue, joinPath } from '../../issue/issue.js';
import { errorOf, Problem, REFUSED, wrongType } from '../../issue/problem.js';
import { prepare } from '../../write/drafts.js';
import { isOmittable } from '../../write/omittable.js';
import type { Settings } from '../../read/settings.js';
import { isWrapper } from '../../section/description.js';
import { tooFew, tooMany } from '../../section/messages.js';
import { type Leaf, nameOf, type Place } from '../../section/plan.js';

/** The input of one line, with its path from the section that was flattened. */
export interface Line {
  readonly leaf: Leaf;
  readonly value: unknown;
  readonly path: string;
  /** The outermost section that has moved on since the line before. */
  readonly pivot?: Place | undefined;
}

export const outermost = (a: Place | undefined, b: Place | undefined): Place | undefined =>
  a && (!b || a.depth <= b.depth) ? a : b;

/** Marks where the rows go in the rest of a document. It comes out as one `Line`. */
export const HOLE = Symbol('hole');

const firstRequired = (place: Place): Place[] =>
  place.tag === 'sequence' ? place.children.filter((child) => !child.canBeEmpty) : place.children.slice(0, 1);

/** The lines of a section's input, in file order. A part of the wrong form is noted and gives `REFUSED` lines. */
export const flatten = (start: Place, whole: unknown, { bindings }: Settings, issues: Issue[]): Line[] => {
  const lines: Line[] = [];
  let pivot: Place | undefined;
  const visitPart = (whole: Place, index: number, part: Place, input: unknown, path: string): void => {
    if (index > 0 && lines.length > 0) pivot = outermost(pivot, whole);
    visit(part, input, path);
  };
  const visit = (place: Place, input: unknown, path: string): void => {
    const { node, children } = place;
    const fail = (problem: Problem): void => {
      issues.push(errorOf(problem, { path }));
      visit(place, REFUSED, path);
    };
    if (input === undefined && !isOmittable(place, bindings)) {
      fail(new Problem('missing-record', `${nameOf(place)} is required but was left out; give it`));
    } else if (place.tag === 'record' || input === HOLE) {
      lines.push({ leaf: place.leaves[0]!, value: input, path, pivot });
      pivot = undefined;
    } else if (input === REFUSED) firstRequired(place).forEach((child, i) => visitPart(place, i, child, input, path));
    else if (place.tag === 'many') {
      if (!Array.isArray(input)) return fail(wrongType('an array', input));
      if (input.length < place.min) return fail(tooFew(place, input.length));
      if (input.length > place.max) return fail(tooMany(place));
      input.forEach((item, i) => visitPart(place, i, children[0]!, item, joinPath(path, String(i))));
    } else if (place.tag === 'sequence') {
      const parts = input === undefined ? {} : input;
      if (!isObject(parts)) return fail(wrongType('an object', input));
      const names = children.map(({ name }) => name);
      for (const [key, problem] of unknownKeys(parts, names))
        issues.push(errorOf(problem, { path: joinPath(path, key) }));
      children.forEach((child, i) =>
        visitPart(place, i, child, propertyOf(parts, child.name), joinPath(path, child.name)),
      );
    } else if (place.tag === 'oneOf') {
      const chosen = chosenBranch(children, input);
      if (chosen instanceof Problem) fail(chosen);
      else visit(chosen.branch, chosen.value, joinPath(path, chosen.branch.name));
    } else if (place.tag !== 'optional' || (input !== undefined && input !== null)) {
      const inner = isWrapper(node) ? stepBackward(node, input) : input;
      if (inner instanceof Problem) fail(inner);
      else visit(children[0]!, inner, path);
    }
  };
  visit(start, whole, '');
  return lines;
};

/** What is wrong with a line's own fields, found without counting it towards any total. */
export const faultsOf = ({ leaf, value, path }: Line, { bindings, dialect }: Settings): Issue[] => {
  const prepared = prepare(leaf, value, dialect.waived);
  if (prepared instanceof Problem) return [errorOf(prepared, { path })];
  const computed = bindings.leaves[leaf.index]!.targets.filter(
    (target) => fills(target) && memberAt(prepared, target.field.hops) === undefined,
  );
  const input = computed.reduce((record, { field }) => withMember(record, field.hops, UNKNOWN), prepared);
  const context = new Context(dialect, computed.length === 0);
  writeField(leaf.field, input, 0, context);
  return context.findings.map((finding) => ({ ...issueOf(finding, path), severity: 'error' }));
};
