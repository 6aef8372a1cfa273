import type { IssueCode } from '../issue/codes.js';
import { isObject } from '../issue/definition.js';
import { attempt, inLayout, Problem } from '../issue/problem.js';
import { quote, show } from '../issue/show.js';
import type { Complaint } from './context.js';
import type { RefineStep, Rule, Step } from './description.js';

export const MISSING = new Problem('missing-value', 'a value is required').advise(
  'give one',
  inLayout('make it nullable or defaulted'),
);

/** A broken rule that stops a record from being written. Its code is the layout's own. */
export const refusalBy = ({ code, message }: Complaint, key: string | undefined): Problem =>
  new Problem(code as IssueCode, message, undefined, key);

const DECLARED = Symbol.for('fixed-width-ts.declared');

/** An input that has passed back through a map already, so that a control can be filled in beneath it. */
export interface Declared {
  readonly [DECLARED]: unknown;
}

export const declared = (input: unknown): Declared => ({ [DECLARED]: input });

export const isDeclared = (input: unknown): input is Declared =>
  typeof input === 'object' && input !== null && DECLARED in input;

export const contentOf = (input: Declared): unknown => input[DECLARED];

/** What a step hands inwards on writing, or a `Problem`. */
export const stepBackward = (step: Step, input: unknown, waived?: ReadonlySet<string>): unknown => {
  switch (step.tag) {
    case 'default':
      return input === undefined ? step.value : input;
    case 'normalize': {
      if (input === undefined || input === null || isDeclared(input)) return input;
      const { rule } = step;
      const complaint = rule && isObject(input) && !waived?.has(rule.code) && checkRefinement(rule, input);
      return complaint ? refusalBy(complaint, rule.field) : attempt(step.apply, input);
    }
    case 'map':
      if (isDeclared(input)) return contentOf(input);
      return input === undefined ? MISSING : attempt(step.backward, input);
    default:
      return input;
  }
};

export const brokenRule = ({ code, severity, message }: Rule, value: unknown): Complaint => {
  const subject = typeof value === 'object' && value !== null ? 'the value' : show(value);
  return {
    code,
    severity,
    message: message ?? `${subject} breaks ${code === 'rule' ? 'a rule' : `the rule ${quote(code)}`} of the layout`,
  };
};

export const checkRefinement = (step: RefineStep, value: unknown): Complaint | undefined => {
  const verdict = attempt(step.accepts, value);
  if (verdict) return verdict instanceof Problem ? verdict : undefined;
  const message = step.explain ? attempt(step.explain, value) : step.message;
  return message instanceof Problem ? message : brokenRule({ ...step, message }, value);
};
