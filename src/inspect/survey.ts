import { Collector } from '../issue/collector.js';
import { Reader } from '../layout/reader.js';
import type { Settings } from '../layout/settings.js';
import type { Issue } from '../issue/issue.js';
import { notAChunk } from '../layout/document.js';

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

/** A file in pieces, which can be gone through more than once. */
export type Chunks = Iterable<string | Uint8Array>;

export const readAll = (reader: Reader, chunks: Chunks): void => {
  for (const chunk of chunks) if (!reader.refused) reader.push(chunk);
  reader.end();
};

/** The value of a longer file is not built, as it may not fit in memory. */
const LONGEST_BUILT = 2 ** 24;

const isShort = (chunks: Chunks): boolean => {
  let length = 0;
  for (const chunk of chunks) if ((length += chunk.length) > LONGEST_BUILT) return false;
  return true;
};

export const surveyOfNoFile = (input: unknown): Survey => ({
  issues: [notAChunk(input)],
  counts: { error: 1, warning: 0 },
  lines: 0,
  records: 0,
  refused: false,
});

export const survey = (settings: Settings, chunks: Chunks): Survey => {
  const collector = new Collector(MAX_ISSUES);
  const counts = { error: 0, warning: 0 };
  let lines = 0;
  const issue = (found: Issue): void => {
    counts[found.severity]++;
    collector.add(found);
  };
  // An `imap` on a section runs, and so can fail, only where the value is built.
  const keep = settings.plan.places.some(({ tag }) => tag === 'map') && isShort(chunks);
  const reader = new Reader(settings, { issue, seen: () => void lines++ }, keep);
  readAll(reader, chunks);
  const issues = collector.issues().filter(({ code, line }) => code !== 'more-issues' || line !== undefined);
  return { issues, counts, lines, records: reader.records, refused: reader.refused };
};
