import type { Combinator, MapCombinator, RefineCombinator, Rule } from '../../model/fields/description.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { maskOf } from '../../model/fields/sensitive.js';
import type { IssueCode } from '../../model/issues/codes.js';
import { isObject } from '../../model/issues/definition.js';
import { attempt, inLayout, Problem } from '../../model/issues/problem.js';
import { quoted } from '../../model/issues/show.js';
import { foreignText, type Mask, shownData, type Words, words } from '../../model/issues/words.js';
import type { Leaf } from '../../model/sections/grammar.js';

export const MISSING = new Problem('missing-value', 'a value is required').advise(
  'give one',
  inLayout('make it nullable or defaulted'),
);

const DECLARED = Symbol.for('fixed-width-ts.declared');

/** An input that has passed back through a map already, so that a control can be filled in beneath it. */
export interface Declared {
  /** In a list, so that it is there even if the input is undefined. */
  readonly [DECLARED]: readonly [unknown];
}

export const declared = (input: unknown): Declared => ({ [DECLARED]: [input] });

export const isDeclared = (input: unknown): input is Declared =>
  typeof input === 'object' && (input as Partial<Declared> | null)?.[DECLARED] !== undefined;

export const contentOf = (input: Declared): unknown => input[DECLARED][0];

const backward = (combinator: Combinator, input: unknown, { waived, warned }: Terms): unknown => {
  switch (combinator.tag) {
    case 'default':
      return input === undefined ? combinator.value : input;
    case 'normalize': {
      if (input === undefined || input === null || isDeclared(input)) return input;
      const { rule } = combinator;
      const broken =
        rule && isObject(input) && !waived?.has(rule.code) && !warned?.has(rule.code) && judge(rule, input);
      return broken ? broken.with({ key: rule.field }) : attempt(combinator.apply, input);
    }
    case 'map':
      if (isDeclared(input)) return contentOf(input);
      return input === undefined ? MISSING : attempt(combinator.backward, input);
    default:
      return input;
  }
};

/** What of the file's options a combinator needs. */
export type Terms = Partial<Pick<Dialect, 'waived' | 'warned' | 'reveal'>>;

const NO_TERMS: Terms = {};

/** What a combinator hands inwards on writing, or a `Problem`. */
export const applyBackward = (combinator: Combinator, input: unknown, terms = NO_TERMS): unknown => {
  const inner = backward(combinator, input, terms);
  return inner instanceof Problem ? inner.maskedBy(maskOf(combinator, terms)) : inner;
};

/** What a map makes of a value on reading, or a `Problem`. */
export const applyForward = (combinator: MapCombinator, value: unknown, terms: Terms): unknown => {
  const mapped = attempt(combinator.forward, value);
  return mapped instanceof Problem ? mapped.maskedBy(maskOf(combinator, terms)) : mapped;
};

/** A rule's code is the layout's own. */
export const ruleProblem = ({ code, severity }: Rule, cause: Words, expected?: Words): Problem =>
  new Problem(code as IssueCode, cause, expected).with({ severity });

export const brokenRule = (rule: Rule, value: unknown): Problem => {
  const subject = typeof value === 'object' && value !== null ? 'the value' : shownData(value);
  const name = rule.code === 'rule' ? 'a rule' : `the rule ${quoted(rule.code)}`;
  return ruleProblem(rule, rule.message ?? words`${subject} breaks ${name} of the layout`);
};

const judge = (rule: RefineCombinator, value: unknown): Problem | undefined => {
  const { accepts, explain } = rule;
  const verdict = attempt(accepts, value);
  if (verdict) return verdict instanceof Problem ? verdict : undefined;
  const message = explain && attempt(explain, value);
  if (typeof message !== 'string') return message instanceof Problem ? message : brokenRule(rule, value);
  const ifMasked = (mask: Mask): string => {
    // The function may fail for want of what is masked.
    const again = attempt(explain!, mask.value(value));
    return typeof again === 'string' ? again : brokenRule(rule, value).maskedBy(mask).message;
  };
  return ruleProblem(rule, foreignText(message, ifMasked));
};

export const checkRefinement = (rule: RefineCombinator, value: unknown, terms = NO_TERMS): Problem | undefined =>
  judge(rule, value)?.maskedBy(maskOf(rule, terms));

/** A record's input after its `withDefault` and `normalize`, or a `Problem`. */
export const prepare = ({ preparations }: Leaf, input: unknown, terms?: Terms): unknown => {
  let prepared = input;
  for (let i = 0; i < preparations.length && !(prepared instanceof Problem); i++)
    prepared = applyBackward(preparations[i]!, prepared, terms);
  return prepared;
};
