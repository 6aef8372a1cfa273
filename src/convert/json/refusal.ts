import { type Issue, joinPath } from '../../issue/issue.js';

/** Why a piece of JSON or CSV cannot become a value. Converters return it in place of one. */
export class Refusal {
  constructor(
    readonly code: string,
    readonly message: string,
  ) {}

  at(place: Partial<Pick<Issue, 'path' | 'line' | 'columns'>>): Issue {
    return { code: this.code, severity: 'error', message: this.message, path: '', ...place };
  }
}

/** Stands where a refused value would. No field writes it, so the writer leaves that line out of its checks. */
export const REFUSED = Symbol('refused');

/** Notes the refusal, if it is one, and gives what to put in the value. */
export const settled = (result: unknown, path: string, issues: Issue[]): unknown => {
  if (!(result instanceof Refusal)) return result;
  issues.push(result.at({ path }));
  return REFUSED;
};

export const isWithin = (path: string, outer: string): boolean =>
  outer === '' || path === outer || path.startsWith(`${outer}.`);

export const under = (path: string, issue: Issue): Issue => ({ ...issue, path: joinPath(path, issue.path) });
