import type { AnyLayout } from '../codec/layout.js';
import { escapeControls } from '../issue/show.js';
import type { Settings } from '../layout/settings.js';
import { aString, checkOptions } from '../issue/definition.js';
import type { Issue } from '../issue/issue.js';
import { isChunk } from '../layout/document.js';
import { readSignature } from '../layout/signature.js';
import { BYTES_PER_ROW, type Excerpt, excerptOf, excerptOfBytes, MAX_LINES, MAX_SIZE, NO_LINES } from './excerpt.js';
import { pageHtml } from './html.js';
import type { PageIssue } from './model.js';
import { settingsOrRefuse } from './settings.js';
import { MAX_ISSUES, type Survey, survey } from './survey.js';
import { counted, grouped } from './wording.js';

/** Options of `inspect`. */
export interface InspectOptions {
  /** Heads the page; usually the file's name. */
  readonly title?: string;
}

const pageIssue = ({ severity, code, message, path, line, columns, expected }: Issue): PageIssue => ({
  severity,
  code,
  message: escapeControls(message),
  path: escapeControls(path),
  line,
  span: columns && [columns[0] - 1, columns[1]],
  expected: expected && escapeControls(expected),
});

const excerptFor = (settings: Settings, input: unknown, { refused, issues }: Survey): Excerpt => {
  if (!isChunk(input)) return NO_LINES;
  if (refused && typeof input !== 'string') return excerptOfBytes(input);
  const issueLines = issues.flatMap(({ line }) => line ?? []);
  return excerptOf(settings, input, issueLines);
};

/** A byte-order mark overrides the layout's encoding, and a string has none. */
const encodingRead = ({ encoding }: Settings, input: unknown): string[] => {
  if (!isChunk(input) || typeof input === 'string') return [];
  const read = readSignature(input, encoding);
  return 'name' in read ? [read.name] : [];
};

/** Says what the page leaves out. */
const noticesOf = ({ refused, lines, counts }: Survey, excerpt: Excerpt): string[] => {
  const notices: string[] = [];
  if (refused) notices.push(`The file could not be read as text. These are its first bytes, ${BYTES_PER_ROW} a row.`);
  else if (excerpt.lines.length < lines) {
    const limit = `${grouped(MAX_LINES)} lines or ${MAX_SIZE / 1e6} MB`;
    notices.push(
      `This page shows ${grouped(excerpt.lines.length)} of ${counted(lines, 'line')}: the start of the file, up to ${limit}, and the lines with issues. The whole file was checked.`,
    );
  }
  for (const [severity, count] of Object.entries(counts)) {
    if (count > MAX_ISSUES) {
      notices.push(`Only the first ${grouped(MAX_ISSUES)} of ${counted(count, severity)} are marked and listed.`);
    }
  }
  return notices;
};

/**
 * One self-contained HTML page that shows a file under its layout: every field, its value, and each issue in place.
 * It gives a page whatever is wrong with the file. The page holds the file's data, so guard it as you would the file.
 */
export const inspect = (layout: AnyLayout, input: string | Uint8Array, options: InspectOptions = {}): string => {
  const settings = settingsOrRefuse('inspect', layout);
  const { title } = checkOptions('inspect', options, { title: aString });
  const found = survey(settings, input);
  const excerpt = excerptFor(settings, input, found);
  const { lines, ...shown } = excerpt;
  const { inBytes } = settings.dialect;
  const sizes = found.refused ? [] : [counted(found.lines, 'line'), counted(found.records, 'record')];
  return pageHtml({
    title: title || 'Fixed-width file',
    counts: found.counts,
    facts: [...sizes, ...encodingRead(settings, input), ...(inBytes ? ['columns count bytes'] : [])],
    notices: noticesOf(found, excerpt),
    model: { ...shown, lineCount: Math.max(found.lines, lines.length), inBytes, issues: found.issues.map(pageIssue) },
    lines,
  });
};
