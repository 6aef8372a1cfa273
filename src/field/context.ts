import { type Issue, joinPath, type Severity } from '../issue/issue.js';
import { Problem } from '../issue/problem.js';
import { CHARACTERS, type Unit } from './columns.js';

/** Stands for a value that could not be read or is not yet computed. */
export const UNKNOWN = Symbol.for('fixed-width-ts.unknown');
export type Unknown = typeof UNKNOWN;

/** An issue within one line, before the line's number and path are known. Columns are 0-based, `to` exclusive. */
export interface Finding {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly expected: string | undefined;
  readonly found: string | undefined;
  readonly from: number;
  readonly to: number;
  path: string;
}

/** Finds the first character of some kind, as a `RegExp` does. */
export interface CharacterFinder {
  exec(text: string): { readonly 0: string; readonly index: number } | null;
  test(text: string): boolean;
}

/** What the file's options mean to a field. */
export interface Dialect {
  readonly unit: Unit;
  readonly encoding: string;
  /** Matches a character that the encoding lacks. */
  readonly lacks: CharacterFinder | undefined;
  /** The last digit of a zoned number with its sign: +0 to +9, then -0 to -9. */
  readonly punches: string;
  readonly waived: ReadonlySet<string>;
  /** No message advises a change to the layout. */
  readonly standard: boolean;
}

/** What EBCDIC's signed digits are in most of its code pages, and so in files that were converted to ASCII. */
export const PUNCHES = '{ABCDEFGHI}JKLMNOPQR';

export const PLAIN_DIALECT: Dialect = {
  unit: CHARACTERS,
  encoding: 'utf-8',
  lacks: undefined,
  punches: PUNCHES,
  waived: new Set(),
  standard: false,
};

export interface Complaint {
  readonly code: string;
  readonly message: string;
  readonly expected?: string | undefined;
  readonly severity?: Severity;
  readonly key?: string | undefined;
}

/** Gathers the findings of one read or write. */
export class Context {
  readonly findings: Finding[] = [];
  errors = 0;

  /** Without `rules`, only conversion counts: patterns and refinements are passed over. */
  constructor(
    readonly dialect: Dialect,
    readonly rules = true,
  ) {}

  enforces(code: string): boolean {
    return this.rules && !this.dialect.waived.has(code);
  }

  report(complaint: Complaint, from: number, to: number, found?: string, path = complaint.key ?? ''): Unknown {
    const { code, expected, severity = 'error' } = complaint;
    const message = complaint instanceof Problem ? complaint.messageFor(this.dialect.standard) : complaint.message;
    if (severity === 'error') this.errors++;
    this.findings.push({ code, severity, message, expected, found, from, to, path });
    return UNKNOWN;
  }

  /** Reports a warning, unless it is waived. */
  warn(problem: Problem, from: number, to: number, found?: string, path?: string): void {
    if (!this.enforces(problem.code)) return;
    const warning = {
      code: problem.code,
      severity: 'warning',
      message: problem.messageFor(this.dialect.standard),
    } as const;
    this.report(warning, from, to, found, path);
  }

  /** Puts the findings made since `mark` under a name or an index. */
  nest(mark: number, name: string | number): void {
    for (let i = mark; i < this.findings.length; i++) {
      const finding = this.findings[i]!;
      finding.path = joinPath(String(name), finding.path);
    }
  }

  /** Takes over the findings of a trial that succeeded. */
  adopt(trial: Context): void {
    this.errors += trial.errors;
    for (const finding of trial.findings) this.findings.push(finding);
  }
}

export const issueOf = (finding: Finding, path: string, line?: number): Issue => {
  const { code, severity, message } = finding;
  const issue: { -readonly [K in keyof Issue]: Issue[K] } = {
    code,
    severity,
    message,
    path: joinPath(path, finding.path),
  };
  if (line !== undefined) issue.line = line;
  if (finding.to > finding.from) issue.columns = [finding.from + 1, finding.to];
  if (finding.expected !== undefined) issue.expected = finding.expected;
  if (finding.found !== undefined) issue.found = finding.found;
  return issue;
};
