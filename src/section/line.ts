import { Columns, type Unit } from '../field/columns.js';
import { attempt, Problem } from '../issue/problem.js';
import type { Trap } from '../record/description.js';
import { equivalentMarks, type Mark } from '../record/trap.js';
import type { Leaf } from './plan.js';

/** The line in hand, as a range of a larger text. One object serves every line, so a line costs no allocation. */
export class Line {
  source = '';
  start = 0;
  end = 0;
  number = 0;
  /** Every column is one UTF-16 unit. */
  simple = true;
  /** What a trap threw on this line. */
  failure: Problem | undefined = undefined;
  private addressed: Columns | undefined = undefined;

  /** Traps see no further than `trapLimit` columns, where a record's width is known only once it is chosen. */
  constructor(
    private readonly unit: Unit,
    private readonly trapLimit = Infinity,
  ) {}

  set(source: string, start: number, end: number, number: number, simple: boolean): void {
    this.source = source;
    this.start = start;
    this.end = end;
    this.number = number;
    this.simple = simple;
    this.failure = undefined;
    this.addressed = undefined;
  }

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  get columns(): Columns {
    return (this.addressed ??= new Columns(this.text, this.unit));
  }

  get length(): number {
    return this.simple ? this.end - this.start : this.columns.length;
  }

  /** The code of the first character if a mark there can be judged by it, else -1. */
  get firstCode(): number {
    return this.start < this.end && this.trapLimit === Infinity ? this.source.charCodeAt(this.start) : -1;
  }

  get blank(): boolean {
    let at = this.start;
    while (at < this.end && this.source.charCodeAt(at) === 32) at++;
    return at === this.end;
  }

  has({ from, to, text }: Mark): boolean {
    if (to > this.trapLimit) return true;
    const at = this.start + from;
    if (!this.simple || this.start + to > this.end) return this.columns.slice(from, to) === text;
    return this.source.charCodeAt(at) === text.charCodeAt(0) && (text.length === 1 || this.source.startsWith(text, at));
  }

  satisfies(trap: Trap, width: number): boolean {
    const marks = this.simple && this.trapLimit === Infinity ? equivalentMarks(trap) : undefined;
    if (marks) {
      for (let i = 0; i < marks.length; i++) if (this.has(marks[i]!)) return true;
      return false;
    }
    const whole = this.simple ? this.text.padEnd(width) : this.columns.aligned(width);
    const seen = this.trapLimit === Infinity ? whole : new Columns(whole).slice(0, this.trapLimit)!;
    const verdict = attempt(trap, seen);
    if (!(verdict instanceof Problem)) return Boolean(verdict);
    this.failure = verdict;
    return false;
  }

  /** Whether the record's trap accepts the line. A record with no trap accepts any. */
  fits({ marks, record, width }: Leaf): boolean {
    for (let i = 0; i < marks.length; i++) if (!this.has(marks[i]!)) return false;
    if (record.trap && !this.satisfies(record.trap, width)) return false;
    for (let i = 0; i < record.sectionTraps.length; i++)
      if (!this.satisfies(record.sectionTraps[i]!, width)) return false;
    return true;
  }
}
