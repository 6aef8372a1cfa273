import { isError } from '../issue/issue.js';
import type { Problem } from '../issue/problem.js';
import { misplaced, outOfBounds, unclaimed } from '../section/messages.js';
import type { Move } from '../section/moves.js';
import type { Walker } from '../section/walker.js';
import type { LineReader } from './line-reader.js';

/** What to do with a line that the grammar does not allow: a move to make all the same, and what to report. */
export interface Verdict {
  readonly move?: Move;
  readonly problem?: Problem;
}

/** Finds the footing again after a misplaced line, so that the lines after it are not blamed. */
export class Recovery {
  /** The value of `Reader.records` when a line was last set aside. */
  private setAsideAt = -2;
  private setAside: Move | undefined;

  constructor(
    private readonly walker: Walker,
    private readonly reader: LineReader,
  ) {}

  /** For a line that failed as a record with no trap: is it plainly another record, out of its place? */
  reconsider(record: number): Verdict | undefined {
    const claims = (move: Move): boolean => move.to.trapped && this.reader.line.fits(move.to) && this.readsAs(move);
    return this.byBounds(claims) ?? this.byDetour(claims, record);
  }

  /** For a line that no allowed record takes. `record` counts the lines read so far. */
  recover(last: boolean, record: number): Verdict {
    const { line } = this.reader;
    const trapped = (move: Move): boolean => move.to.trapped && line.fits(move.to);
    const untrapped = (move: Move): boolean => !move.to.trapped && (last || !move.to.record.last);
    const verdict =
      this.byBounds(trapped) ??
      this.byBounds(untrapped) ??
      this.byDetour((move) => trapped(move) && this.readsAs(move), record) ??
      this.byNearMiss() ??
      this.byDetour(trapped, record) ??
      this.byDetour((move) => untrapped(move) && this.readsAs(move), record);
    if (verdict) return verdict;
    this.setAsideAt = record;
    this.setAside = undefined;
    return { problem: unclaimed(this.walker) };
  }

  private readsAs({ to }: Move): boolean {
    return !this.reader.carefully(to).failed;
  }

  /** The grammar would take the line but for a `min` or `max`. */
  private byBounds(claims: (move: Move) => boolean): Verdict | undefined {
    const move = this.walker.junction.moves.find((candidate) => this.walker.obstacle(candidate) && claims(candidate));
    const many = move && this.walker.obstacle(move);
    if (!many) return undefined;
    return this.walker.countOf(many) > many.max ? { move } : { move, problem: outOfBounds(this.walker, many) };
  }

  /** The line belongs elsewhere. It is followed forwards at once, and backwards only if the next line agrees. */
  private byDetour(claims: (move: Move) => boolean, record: number): Verdict | undefined {
    const move = this.walker.junction.detours.find(claims);
    if (!move) return undefined;
    const afterStray = this.setAsideAt === record - 1;
    // A line that nothing took was most likely the one record that is now missing.
    if (afterStray && (move.backward ? this.setAside : !this.setAside && move.missing.length === 1)) return { move };
    const problem = misplaced(this.walker, move);
    if (!move.backward) return { move, problem };
    this.setAsideAt = record;
    this.setAside = move;
    return { problem };
  }

  /** An allowed record with a wrong literal, which reading it will point at. */
  private byNearMiss(): Verdict | undefined {
    const { moves } = this.walker.junction;
    const allowed = moves.filter((move) => !this.walker.obstacle(move));
    const marked = allowed.filter(
      ({ to }) => to.marks.length > 0 && !to.record.last && to.record.sectionTraps.length === 0,
    );
    const started = marked.filter(({ to }) => this.reader.line.has(to.marks[0]!));
    const [only] = started.length > 0 ? started : allowed.length === 1 ? marked : [];
    if (!only || started.length > 1) return undefined;
    const errors = this.reader.carefully(only.to).findings.filter(isError);
    const plausible =
      started.length > 0 ||
      this.walker.junction.detours.length === 1 ||
      errors.every(({ code }) => code === 'wrong-literal');
    return plausible && errors.length > 0 ? { move: only } : undefined;
  }
}
