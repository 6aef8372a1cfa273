import type { IssueCode } from './codes.js';
import { type Issue, joinPath } from './issue.js';
import { describeError, show } from './show.js';

const BRAND = Symbol.for('fixed-width-ts.problem');

/** Why a conversion failed, before its place is known. Returned in place of a value: cheaper than an `Either`. */
export class Problem {
  constructor(
    readonly code: IssueCode,
    readonly message: string,
    readonly expected?: string,
    /** The key of a record's input that is at fault. */
    readonly key?: string,
  ) {}

  get [BRAND](): true {
    return true;
  }

  /** A description may come from another copy of the package, such as the CommonJS one, and return its problems. */
  static [Symbol.hasInstance](value: unknown): value is Problem {
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

export const wrongType = (expected: string, value: unknown, hint = ''): Problem =>
  new Problem('bad-type', `expected ${expected} but got ${show(value)}${hint}`, expected);

export const thrown = (error: unknown): Problem =>
  new Problem('exception', `a function threw instead of returning: ${describeError(error)}`);

/** Calls code that the user supplied, so that nothing it throws escapes `decode` or `encode`. */
export const attempt = <A, B>(call: (value: A) => B, value: A): B | Problem => {
  try {
    return call(value);
  } catch (error) {
    return thrown(error);
  }
};

export const errorOf = (problem: Problem, place: Partial<Pick<Issue, 'path' | 'line' | 'columns'>> = {}): Issue => ({
  code: problem.code,
  severity: 'error',
  message: problem.message,
  path: '',
  ...place,
  ...(problem.key === undefined ? {} : { path: joinPath(place.path ?? '', problem.key) }),
  ...(problem.expected === undefined ? {} : { expected: problem.expected }),
});
