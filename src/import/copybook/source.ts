// From the lines of a copybook to its code. Line numbers are kept: a comment leaves an empty line.
import { withoutTabs } from '../../field/columns.js';

export interface SourceForm {
  /** Columns 1 to 6 hold anything, and column 7 is an indicator. */
  readonly fixed: boolean;
  /** What follows column 72 is no code. */
  readonly cut: boolean;
}

const INDICATOR = 6;
const MARGIN = 72;

const LISTING = /^(?:EJECT|SKIP[123]|TITLE +(?:'[^']*'|"[^"]*")|>> ?SOURCE(?: +FORMAT)?(?: +IS)? +(?:FREE|FIXED))\.?$/i;
/** A level in the columns of a sequence number, and a name after it. */
const STARTS_EARLY = /^ {0,5}(?:\d\d?[ \t]+\d*[\p{L}:]|COPY )/iu;
const LITERAL_OR_COMMENT = /'[^']*'|"[^"]*"|['"].*|\*>.*/g;

export const linesOf = (text: string): string[] =>
  text
    .replace(/^\ufeff|\x1a\s*$/g, '')
    .replace(/[\xa0\f]/g, ' ')
    .split(/\r\n|[\r\n\x85]/);

/** The forms to try, in order. Text past column 72 is dropped only if it makes no sense as code. */
export const formsOf = (lines: readonly string[]): SourceForm[] =>
  (lines.some((line) => STARTS_EARLY.test(line)) ? [false] : [true, false]).flatMap((fixed) => [
    { fixed, cut: false },
    { fixed, cut: true },
  ]);

/** Undefined for a comment. */
const areaOf = (written: string, { fixed, cut }: SourceForm): string | undefined => {
  // Nobody knows how wide the author's tabs were, so the margin is judged with each as one column.
  const line = withoutTabs(cut ? written.slice(0, MARGIN) : written);
  if (!fixed) return /^(?: *\*| {6}\/)/.test(line) ? undefined : line;
  const area = line.slice(INDICATOR);
  if (/^(?: *\*|\/|[Dd](?: |$))/.test(area)) return undefined;
  // An asterisk before column 7 may be part of a change tag, or start a comment that was moved.
  return /^ *\*/.test(line) && !/^ +\d\d? /.test(area) ? undefined : ' '.repeat(INDICATOR) + area;
};

const openQuoteIn = (code: string): string | undefined => /['"]/.exec(code.replace(/'[^']*'|"[^"]*"/g, ''))?.[0];

const withoutComment = (code: string): string =>
  code.replace(LITERAL_OR_COMMENT, (found) => (found.startsWith('*') ? '' : found));

export const codeOf = (lines: readonly string[], form: SourceForm): string => {
  const code = lines.map((): string[] => []);
  let pieces: string[] = [];
  let [last, open]: [string, string | undefined] = ['', undefined];
  for (const [index, line] of lines.entries()) {
    const area = areaOf(line, form);
    if (area === undefined || area.trim() === '' || LISTING.test(area.trim())) continue;
    const continues = /^ {6}-/.test(area) && pieces.length > 0;
    let text = continues ? area.slice(INDICATOR + 1).trimStart() : area;
    if (continues) {
      // An open literal runs through column 72, and resumes after a fresh quote.
      const piece = pieces.pop()!;
      const overhang = last.length - MARGIN;
      pieces.push(open ? piece.padEnd(piece.length - overhang).slice(0, piece.length - overhang) : piece.trimEnd());
    } else pieces = code[index]!;
    const resumes = continues && open !== undefined && text.startsWith(open);
    text = withoutComment(text);
    [last, open] = [area, openQuoteIn(text)];
    pieces.push(resumes ? text.slice(1) : text);
  }
  return code.map((parts) => parts.join('')).join('\n');
};
