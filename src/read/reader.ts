import type { Checker, Comparison } from '../control/checker.js';
import { type Finding, issueOf, UNKNOWN } from '../field/context.js';
import { isError, type Issue } from '../issue/issue.js';
import { errorOf, type Problem } from '../issue/problem.js';
import { endsEarly } from '../section/messages.js';
import type { Move } from '../section/moves.js';
import type { Leaf } from '../section/plan.js';
import type { Walker } from '../section/walker.js';
import { fillerTooEarly, isFiller, wrongFillerCount } from './blocking.js';
import { Decoder } from '../io/decoder.js';
import { filtered } from '../io/filters.js';
import { type Ending, framerFor, type LineSink, type Stage } from '../io/framing.js';
import { mayBeHeading } from './heading.js';
import { overflowed } from './line-faults.js';
import { LineReader, type Reading } from './line-reader.js';
import { Overruns, StrayEndings } from './neighbours.js';
import { Recovery } from './recovery.js';
import type { Settings } from './settings.js';
import { startWalk } from './walk.js';

/** A line of the file and what became of it. */
export interface SeenLine {
  readonly number: number;
  readonly text: string;
  readonly role: 'record' | 'unclaimed' | 'heading' | 'skipped' | 'blank' | 'filler';
  /** Of a record: which it is, and its path with indices. */
  readonly leaf?: Leaf;
  readonly path?: string;
}

export interface Listener {
  /** `text` is the issue's line, if that is the line in hand. */
  issue(issue: Issue, text: string | undefined): void;
  /** Follows the issues of its line. The value is `UNKNOWN` for a bad line; there is no leaf if no record took it. */
  record?(leaf: Leaf | undefined, line: number, value: unknown): void;
  /** Every line, in order unless the layout has a `lastLine`. */
  seen?(line: SeenLine): void;
  control?: Comparison;
}

/** Large inputs are decoded in pieces, so that no text as large as the file is ever built. */
const PIECE = 1 << 16;

/** The one reader. It takes a file in chunks cut anywhere and tells its listener of each record and issue. */
export class Reader implements LineSink {
  /** Lines read, but for skipped and filler ones. */
  records = 0;
  readonly walker: Walker;
  private readonly decoder: Decoder;
  private readonly input: Stage;
  private readonly lines: LineReader;
  private readonly recovery: Recovery;
  private readonly checker: Checker | undefined;
  private number = 0;
  private lastUsed = 0;
  private fillers = 0;
  private firstFiller = 0;
  private hinted = false;
  private lastLength = 0;
  private ending: Ending = '';
  private readonly strays = new StrayEndings();
  private readonly overruns: Overruns;
  /** With a `lastLine`, each line waits until the next shows that it is not the last. */
  private held: { text: string; number: number; ending: Ending }[] = [];

  /** `keep` builds the value of the whole file, as `walker.result`. */
  constructor(
    private readonly settings: Settings,
    private readonly listener: Listener,
    keep: boolean,
  ) {
    const walk = startWalk(settings, keep, (issue) => this.report(issue), listener.control?.bind(listener));
    this.walker = walk.walker;
    this.checker = walk.checker;
    this.decoder = new Decoder(settings.encoding);
    this.lines = new LineReader(settings, this.decoder);
    this.recovery = new Recovery(this.walker, this.lines);
    this.overruns = new Overruns(settings.dialect);
    this.input = filtered(framerFor(this, settings), settings);
  }

  /** The first bytes showed that the input is no text, so there is no use in reading on. */
  get refused(): boolean {
    return this.decoder.refusal !== undefined;
  }

  push(chunk: string | Uint8Array): void {
    for (let at = 0; at < chunk.length; at += PIECE) {
      const piece = typeof chunk === 'string' ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE);
      this.pushText(this.decoder.push(piece));
    }
  }

  end(): void {
    this.pushText(this.decoder.end());
    if (this.decoder.refusal) return this.report(errorOf(this.decoder.refusal, { line: 1 }));
    this.input.end();
    this.release(true);
    const { walker, settings } = this;
    const line = Math.max(1, this.lastUsed);
    const early = endsEarly(walker);
    if (early) this.fail(early, line, walker.junction.end.missing[0]?.path);
    walker.take(walker.junction.end, line);
    const count = settings.blocking && wrongFillerCount(this.records, this.fillers, line, settings.blocking);
    this.warn(count);
  }

  line(source: string, start: number, end: number, cut: boolean, ending: Ending): void {
    const number = ++this.number;
    const { lines, settings } = this;
    const { line } = lines;
    lines.cut = cut;
    this.ending = ending;
    lines.set(source, start, end, number);
    if (number <= settings.skipLines) return this.pass('heading');
    if (start === end) return this.pass('blank');
    if (settings.blocking && isFiller(line, cut, settings.blocking)) {
      if (this.fillers++ === 0) this.firstFiller = number;
      return this.pass('filler');
    }
    if (settings.options.skip && line.satisfies(settings.options.skip, 0)) return this.pass('skipped');
    if (!settings.hasLastLine || line.failure) return this.read(false);
    const waiting = { text: line.text, number, ending };
    if (!line.blank) this.release(false);
    this.held.push(waiting);
  }

  expect(text: string): void {
    this.lines.expect(text, this.decoder.bytesOf(text));
  }

  overflow(): void {
    this.release(false);
    this.lines.set('', 0, 0, ++this.number);
    if (this.number <= this.settings.skipLines) return this.pass('heading');
    this.records++;
    this.setAside(overflowed(this.settings));
  }

  widthOf(head: string): number {
    const { lines, walker } = this;
    lines.set(head, 0, head.length, this.number + 1);
    const move = walker.choose(lines.line, false) ?? walker.junction.detours.find(({ to }) => lines.line.fits(to));
    return move?.to.width ?? this.settings.trapLimit;
  }

  private pushText(text: string): void {
    if (text === '') return;
    this.input.push(this.settings.options.nul === 'blank' ? text.replaceAll('\0', ' ') : text);
    // The source may use its buffer again.
    this.lines.expect('', undefined);
  }

  private pass(role: SeenLine['role']): void {
    const { line } = this.lines;
    this.listener.seen?.({ number: line.number, text: line.text, role });
  }

  private release(last: boolean): void {
    for (const [i, { text, number, ending }] of this.held.splice(0).entries()) {
      this.ending = ending;
      this.lines.set(text, 0, text.length, number);
      this.read(last && i === 0 && !this.lines.line.blank);
    }
  }

  private read(last: boolean): void {
    const { lines, walker } = this;
    const move = walker.choose(lines.line, last);
    const value = move && !lines.line.failure ? lines.quickly(move.to) : UNKNOWN;
    if (value === UNKNOWN) return this.readCarefully(move, last);
    this.count();
    this.accept(move!, value, undefined);
  }

  private readCarefully(chosen: Move | undefined, last: boolean): void {
    const { lines, recovery } = this;
    let reading = lines.carefully(chosen?.to);
    if (lines.line.failure) {
      this.count();
      return this.setAside(lines.line.failure);
    }
    if (lines.line.blank && (!chosen || reading.failed)) return this.pass('blank');
    this.count();
    const suspect = chosen && reading.failed && !chosen.to.trapped;
    const verdict = chosen
      ? suspect
        ? recovery.reconsider(this.records)
        : undefined
      : recovery.recover(last, this.records);
    const move = verdict ? verdict.move : chosen;
    // Bytes in the wrong encoding explain why nothing took the line better than the grammar does.
    if (!move)
      return this.setAside(chosen || !reading.failed ? verdict?.problem : undefined, chosen ? [] : reading.findings);
    if (verdict?.problem) this.fail(verdict.problem, lines.line.number, move.to.path);
    if (move !== chosen) reading = lines.carefully(move.to);
    this.accept(move, reading.value, verdict?.problem ? { ...reading, failed: true } : reading);
  }

  private count(): void {
    this.records++;
    this.lastUsed = this.lines.line.number;
    if (this.fillers === 0 || this.firstFiller > this.lastUsed) return;
    this.warn(fillerTooEarly(this.firstFiller));
    this.fillers = 0;
  }

  private accept(move: Move, value: unknown, reading: Reading | undefined): void {
    const { walker, listener } = this;
    const { line } = this.lines;
    const leaf = move.to;
    const failed = reading !== undefined && reading.failed;
    walker.take(move, line.number);
    if (reading && reading.findings.length > 0) {
      const path = walker.pathOf(leaf.place);
      for (const finding of reading.findings) this.report(issueOf(finding, path, line.number));
    }
    if (failed) walker.fault();
    this.compareWithNeighbours(leaf, !reading || reading.findings.length === 0);
    this.checker?.record(leaf, value, failed, line);
    walker.deliver(leaf.place, value);
    listener.seen?.({ number: line.number, text: line.text, role: 'record', leaf, path: walker.pathOf(leaf.place) });
    listener.record?.(leaf, line.number, failed ? UNKNOWN : value);
  }

  private compareWithNeighbours(leaf: Leaf, clean: boolean): void {
    const { line } = this.lines;
    const { number, length } = line;
    this.warn(this.strays.see(number, length, this.ending, leaf));
    const { longLines, recordLength } = this.settings.options;
    if (!clean || leaf.open || longLines === 'ignore' || recordLength !== undefined) return;
    // Records of several widths may all be padded to one length.
    const suspect = length > leaf.width && length !== this.lastLength;
    const long = suspect ? { number, text: line.text, leaf, path: this.walker.pathOf(leaf.place) } : undefined;
    const overrun = this.overruns.see(length - leaf.width, long);
    if (overrun?.line !== number) this.lastLength = length;
    this.warn(overrun);
  }

  private warn(issue: Issue | undefined): void {
    if (issue && !this.settings.dialect.waived.has(issue.code)) this.report(issue);
  }

  private setAside(problem: Problem | undefined, findings: readonly Finding[] = []): void {
    const { number } = this.lines.line;
    this.warn(this.strays.see(number, this.lines.line.length, this.ending, undefined));
    if (problem) this.report(errorOf(problem, { line: number }, this.settings.dialect.standard));
    for (const finding of findings) this.report(issueOf(finding, '', number));
    this.walker.fault();
    this.checker?.lose();
    this.pass('unclaimed');
    this.listener.record?.(undefined, number, UNKNOWN);
  }

  private fail(problem: Problem, line: number, path = ''): void {
    this.walker.fault();
    this.report(errorOf(problem, { path, line }, this.settings.dialect.standard));
  }

  private report(issue: Issue): void {
    const { line } = this.lines;
    const inHand = issue.line === line.number;
    // A title above the data is the commonest reason for a first line to fail.
    const hint =
      inHand &&
      this.records === 1 &&
      !this.hinted &&
      !this.settings.midFile &&
      isError(issue) &&
      mayBeHeading(issue, line.columns, this.settings.plan.leaves, this.settings.dialect);
    this.hinted ||= hint;
    const message = `${issue.message}. If this line is a heading, set skipLines to ${line.number}`;
    this.listener.issue(hint ? { ...issue, message } : issue, inHand ? line.text : undefined);
  }
}
