// The faults of a layout, which name the file that they stand in.
import { drawIssue } from '../../model/issues/draw.js';
import type { Issue } from '../../model/issues/issue.js';
import { escapeControls } from '../../model/issues/show.js';

const PARTS = Symbol('parts');

interface Fault extends Issue {
  readonly [PARTS]?: { readonly name: string; readonly issue: Issue };
}

/** An issue has no property for a file, so the name starts its message. The two are also kept apart, for `drawFaults`. */
export const inFile = (file: string | undefined, issue: Issue): Issue => {
  if (!file) return issue;
  const name = escapeControls(`${file}: `);
  return Object.defineProperty({ ...issue, message: name + issue.message }, PARTS, { value: { name, issue } });
};

const drawFault = (fault: Fault): string => {
  const { name, issue } = fault[PARTS] ?? { name: '', issue: fault };
  return name + drawIssue(issue);
};

/** Each file's name goes first, as it does for an issue in one of several data files. */
export const drawFaults = (faults: readonly Issue[]): string => faults.map(drawFault).join('\n');
