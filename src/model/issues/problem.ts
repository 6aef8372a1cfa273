import type { IssueCode } from './codes.js';
import { type Issue, joinPath, type Severity } from './issue.js';
import { describeError, listOf } from './show.js';
import {
  type Datum,
  datum,
  type Mask,
  type Phrase,
  PLAIN_VOICE,
  shownData,
  spelled,
  type Voice,
  WITHHELD,
  type Words,
  words,
} from './words.js';

const BRAND = Symbol.for('fixed-width-ts.problem');

/** What would fix a problem: a change to the data or to an option, or one to the layout's fields or sections. */
export type Advice = string | { readonly inLayout: string };

export const inLayout = (advice: string): Advice => ({ inLayout: advice });

/**
 * What is wrong, as a code and the data that it is about. It is returned in place of a value, which is cheaper than an
 * `Either`. It gets a place later, and is masked and put into words only when it becomes an `Issue`.
 */
export class Problem implements Phrase {
  readonly severity: Severity = 'error';
  /** Alternatives, of which any one will do. */
  readonly advice: readonly Advice[] = [];
  /** Follows the advice. */
  readonly remark: Words = '';
  readonly mask: Mask | undefined = undefined;

  constructor(
    readonly code: IssueCode | typeof ECHO,
    readonly cause: Words,
    readonly expected?: Words,
    /** The key of a record's input that is at fault. */
    readonly key?: string,
  ) {}

  get message(): string {
    return spelled(this);
  }

  /** A layout that follows a standard is not the reader's to change, so advice on it is left out. */
  wordsFor(standard: boolean): Words {
    const fixes = this.advice.flatMap((fix) => (typeof fix === 'string' ? fix : standard ? [] : fix.inLayout));
    const advice = fixes.length === 2 ? fixes.join(', or ') : listOf(fixes);
    return [this.cause, advice && `; ${advice}`, this.remark];
  }

  with(changes: Partial<Pick<Problem, 'code' | 'cause' | 'key' | 'severity' | 'advice' | 'remark' | 'mask'>>): Problem {
    return Object.assign(new Problem(this.code, this.cause), this, changes);
  }

  /** The same cause with this advice. What is false or undefined is left out. */
  advise(...advice: readonly (Advice | false | undefined)[]): Problem {
    return this.with({ advice: advice.filter((fix): fix is Advice => !!fix) });
  }

  /** The same problem with more words at the end of its message. */
  adding(remark: Words): Problem {
    return this.with({ remark: [this.remark, remark] });
  }

  /** A mask that it has already stays. */
  maskedBy(mask: Mask | undefined): Problem {
    return mask && !this.mask ? this.with({ mask }) : this;
  }

  get [BRAND](): true {
    return true;
  }

  /** A description may come from another copy of the package, such as the CommonJS one, and return its problems. */
  static [Symbol.hasInstance](value: unknown): value is Problem {
    return typeof value === 'object' && (value as Partial<Problem> | null)?.[BRAND] === true;
  }
}

export const warning = (code: IssueCode, cause: Words): Problem =>
  new Problem(code, cause).with({ severity: 'warning' });

/** Stands for a part of an input that has been refused already. No field writes it. */
export const REFUSED = Symbol('refused');

/** The code of the writer's problem with `REFUSED`, which tells nothing new and is never shown. */
export const ECHO = 'echo';

const mistyped = (expected: string, given: Datum): Problem =>
  new Problem(given.value === REFUSED ? ECHO : 'bad-type', words`expected ${expected} but got ${given}`, expected);

export const wrongType = (expected: string, value: unknown): Problem => mistyped(expected, shownData(value));

/** For a value in place of a record or a list. It may be the whole of one, as a raw line or as JSON. */
export const notAContainer = (expected: string, value: unknown): Problem =>
  mistyped(expected, shownData(value, 'a value of another type'));

export const thrown = (error: unknown): Problem =>
  new Problem('exception', words`a function threw instead of returning: ${datum(error, describeError, WITHHELD)}`);

/** Calls code that the user supplied, so that nothing it throws escapes `decode` or `encode`. */
export const attempt = <A, B>(call: (value: A) => B, value: A): B | Problem => {
  try {
    return call(value);
  } catch (error) {
    return thrown(error);
  }
};

export type Whereabouts = Partial<Pick<Issue, 'path' | 'line' | 'columns'>>;

/** A problem at its place in a file or a value. */
export interface Placed extends Whereabouts {
  readonly problem: Problem;
  readonly found?: Words | undefined;
}

export const placed = (problem: Problem, where: Whereabouts = {}): Placed => ({
  ...where,
  problem,
  path: joinPath(where.path ?? '', problem.key ?? ''),
});

/** The one place where a problem is masked and put into words. */
export const issueOf = ({ problem, path = '', line, columns, found }: Placed, voice = PLAIN_VOICE): Issue => {
  const { code, severity, expected, mask } = problem;
  return {
    code,
    severity,
    message: spelled(problem, voice),
    path,
    ...(line !== undefined && { line }),
    ...(columns && { columns }),
    ...(expected !== undefined && { expected: spelled(expected, voice, mask) }),
    ...(found !== undefined && { found: spelled(found, voice) }),
  };
};

export const errorOf = (problem: Problem, where?: Whereabouts, voice?: Voice): Issue =>
  issueOf(placed(problem, where), voice);
