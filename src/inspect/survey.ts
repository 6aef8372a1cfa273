import { Collector } from '../issue/collector.js';
import { Reader } from '../layout/reader.js';
import type { Settings } from '../layout/settings.js';
import type { Issue } from '../issue/issue.js';
import { isChunk, notAChunk } from '../layout/document.js';

/** Of each severity. */
export const MAX_ISSUES = 5000;

/** What one pass over the whole file finds. */
export interface Survey {
  /** The listed ones, in file order. */
  readonly issues: readonly Issue[];
  readonly counts: Readonly<Record<Issue['severity'], number>>;
  readonly lines: number;
  readonly records: number;
  /** The first bytes showed that the file is no text in the layout's encoding. */
  readonly refused: boolean;
}

export const survey = (settings: Settings, input: unknown): Survey => {
  const collector = new Collector(MAX_ISSUES);
  const counts = { error: 0, warning: 0 };
  let lines = 0;
  const issue = (found: Issue): void => {
    counts[found.severity]++;
    collector.add(found);
  };
  // An `imap` on a section runs, and so can fail, only where the value is built.
  const keep = settings.plan.places.some(({ tag }) => tag === 'map');
  const reader = new Reader(settings, { issue, seen: () => void lines++ }, keep);
  if (isChunk(input)) {
    reader.push(input);
    reader.end();
  } else issue(notAChunk(input));
  const issues = collector.issues().filter(({ code, line }) => code !== 'more-issues' || line !== undefined);
  return { issues, counts, lines, records: reader.records, refused: reader.refused };
};
