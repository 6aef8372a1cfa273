import { Checker, type Comparison } from '../control/checker.js';
import type { Issue } from '../issue/issue.js';
import { Walker } from '../section/walker.js';
import type { Settings } from './settings.js';

/** One pass over a file's sections, the same for reading and for writing. With no controls there is no checker. */
export const startWalk = (
  { plan, dialect, bindings, waivedControls, generated }: Settings,
  keep: boolean,
  report: (issue: Issue) => void,
  compared?: Comparison,
): { readonly walker: Walker; readonly checker: Checker | undefined } => {
  const compiled = keep ? generated.keepingMove : generated.move;
  const walker = new Walker(plan, { keep, waived: dialect.waived, report, compiled });
  const options = { dialect, waived: waivedControls, report, compared, compiled: generated.controls };
  const checker = bindings.counters.length > 0 ? new Checker(bindings, walker, options) : undefined;
  walker.observer = checker;
  return { walker, checker };
};
