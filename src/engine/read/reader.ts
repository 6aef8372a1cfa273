import { placed, type Problem } from '../../model/issues/problem.js';
import { contains, type Leaf, type Place } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import type { Chunk, FrameSink } from '../framing/frame.js';
import { Input } from '../framing/input.js';
import { RawInput } from '../framing/raw-input.js';
import type { SourceSpans } from '../framing/source-spans.js';
import type { FastRead } from '../generate/read.js';
import { Context, type Finding, placedIn, UNKNOWN } from '../record/context.js';
import { readField } from '../record/plan.js';
import { Line } from '../sections/line.js';
import { endsEarly } from '../sections/messages.js';
import { startWalk } from '../sections/walk.js';
import type { Walker } from '../sections/walker.js';
import type { Settings } from '../settings/settings.js';
import type { Checker } from '../totals/checker.js';
import { RECORD_IN_FOOTER } from './footer.js';
import { overflowed } from './line-faults.js';
import type { Listener, SeenLine } from './listener.js';
import { Neighbours } from './neighbours.js';
import { Padded } from './padded.js';
import { readCarefully, type Reading, readQuickly } from './read-line.js';
import { EMPTY_LINE, isDueInItem, Recovery } from './recovery.js';
import { type Progress, Reporter } from './reporter.js';
import { readRun } from './run.js';
import { type LineSink, Screen } from './screen.js';
import { stayWarm } from './warm.js';

/**
 * The one reader. It takes a file in chunks cut anywhere, and tells its listener what it sees. `Input` frames the lines,
 * `Screen` sets aside those that are no records, and `record` chooses, reads, checks and delivers each of the others.
 */
export class Reader implements LineSink, Progress {
  records = 0;
  latest: Line | undefined = undefined;
  claimant: Leaf | undefined = undefined;
  // The engine's own parts, which `run.ts` and `handover.ts` move on too.
  input: Input | RawInput;
  readonly screen: Screen;
  readonly walker: Walker;
  readonly checker: Checker | undefined;
  readonly neighbours: Neighbours;
  readonly scratch: Padded;
  private readonly recovery: Recovery;
  private readonly reporter: Reporter;
  /** The transition to the latest line, if generated code read it. */
  private repeated: Transition | undefined = undefined;

  /** `keep` builds the `value` of the whole file. */
  constructor(
    readonly settings: Settings,
    readonly listener: Listener,
    private readonly keep: boolean,
  ) {
    const { issue, sections, control, spans } = listener;
    this.scratch = new Padded(settings.dialect);
    this.reporter = new Reporter(settings, issue, this, () => this.input.framingWarning);
    const closed = listener.closed?.bind(listener);
    const walk = startWalk(settings, {
      keep,
      report: this.reporter.report,
      warn: this.reporter.report,
      watched: sections,
      closed,
      compared: control,
    });
    [this.walker, this.checker] = [walk.walker, walk.checker];
    this.screen = new Screen(settings, this, spans);
    this.input = inputFor(settings, this.screen, spans);
    this.recovery = new Recovery(this.walker, settings);
    this.neighbours = new Neighbours(settings, ({ place }) => this.pathOf(place));
  }

  /** The value of the whole file, once it has ended. */
  get value(): unknown {
    return this.walker.result;
  }

  /** The input proved to be no text, so there is no use in reading on. */
  get refused(): boolean {
    return this.input.refusal !== undefined;
  }

  /** The path of a section that is open, with indices. */
  pathOf(section: Place): string {
    return this.walker.pathOf(section);
  }

  push(chunk: string | Uint8Array): void {
    this.input.push(chunk);
    this.screen.detach();
    this.latest?.detach();
    this.listener.released?.();
  }

  end(): void {
    const { input, screen, walker, reporter } = this;
    input.end();
    if (input.refusal) return reporter.report({ problem: input.refusal, line: screen.number + 1 });
    screen.end();
    const line = this.latest?.number ?? 1;
    const [early, [missing]] = [endsEarly(walker), walker.state.end.missing];
    if (early) this.fail(early, walker.state.end, line, missing && walker.pathOf(missing));
    walker.take(walker.state.end, line);
    reporter.warn(screen.fillers?.after(this.records, line));
    if (input instanceof RawInput && input.words?.reblocked) this.listener.reblocked?.(input.words.reblocked);
    reporter.end();
    stayWarm(this.settings, 'reader', this.records, () => idleReader(this.settings));
  }

  record(line: Line, last: boolean): void {
    line.unitIsKnown = this.neighbours.unitIsKnown;
    const chosen = this.walker.choose(line, last);
    if (chosen && !line.failure && (this.takeQuickly(line, chosen, true) || this.takeQuickly(line, chosen, false)))
      return;
    const outcome = this.recovery.settle(line, chosen, last, this.records + 1);
    if (!outcome) return this.pass(line, 'blank');
    const { transition, problem } = outcome;
    const isInPlace = !problem || (transition && this.tolerates(problem, transition));
    line.mayBeShifted &&= !isInPlace;
    const read = problem && isInPlace ? readCarefully(line, transition?.to, this.settings) : outcome.reading;
    const reading = { ...read, ...(isInPlace && this.settings.excuse?.(read.value, read.findings)) };
    line.mayBeShifted = !!reading.mayBeShifted;
    this.count(line, transition?.to);
    if (!transition) return this.setAside(line, problem, reading.findings);
    if (problem) this.fail(problem, transition, line.number, this.walker.pathAfter(transition));
    this.deliver(line, transition, reading.value, reading, reading.findings.length === 0, false);
  }

  /** The generated code for a record: that of the listener's rows, or its own. */
  codeFor(leaf: Leaf, isRow: boolean): FastRead | undefined {
    return (isRow ? this.listener.rows : this.settings.generated.reader)?.(leaf, this.countsWarnings);
  }

  /** Passes on the warnings that generated code has counted in the line that it just read, and says whether there were none. */
  wasClean(): boolean {
    const count = this.countsWarnings ? this.settings.generated.tally.count : 0;
    if (count > 0) this.listener.issue.countWarnings!(count);
    return count === 0;
  }

  /** In a layout with a sensitive field, a warning may decide what later messages show. */
  private get countsWarnings(): boolean {
    return this.reporter.isFull && !this.settings.masking;
  }

  private takeQuickly(line: Line, transition: Transition, isRow: boolean): boolean {
    this.listener.upcoming?.(transition, line.number);
    const read = this.codeFor(transition.to, isRow);
    const value = read ? readQuickly(line, transition.to, this.settings, this.scratch, read, isRow) : UNKNOWN;
    if (value === UNKNOWN) return false;
    const isClean = this.wasClean();
    this.count(line, transition.to);
    this.repeated = transition;
    this.deliver(line, transition, value, undefined, isClean, isRow);
    return true;
  }

  private count(line: Line, claimant: Leaf | undefined): void {
    this.records++;
    this.claimant = claimant;
    this.latest = line;
    this.repeated = undefined;
    this.reporter.warn(this.screen.fillers?.before(line.number));
  }

  /** `reading` is absent for a line that generated code read. `isClean` says that its fields gave no issue. */
  private deliver(
    line: Line,
    transition: Transition,
    value: unknown,
    reading: Reading | undefined,
    isClean: boolean,
    isRow: boolean,
  ): void {
    const { walker, listener, reporter, neighbours } = this;
    const { number, span } = line;
    const leaf = transition.to;
    const failed = reading !== undefined && reading.failed;
    if (reading) listener.upcoming?.(transition, number);
    walker.take(transition, number);
    if (reading)
      for (const finding of reading.findings) reporter.report(placedIn(finding, walker.pathOf(leaf.place), number));
    const standIn = reading?.standIn;
    if (failed && !standIn) walker.fault();
    reporter.warn(neighbours.see(line, leaf, failed));
    if (isClean) reporter.warn(neighbours.overrunIn(line, leaf));
    this.checker?.record(leaf, value, failed, line);
    walker.deliver(leaf.place, standIn ?? value);
    listener.seen?.({
      number,
      text: line.text,
      span,
      role: 'record',
      leaf,
      path: walker.pathOf(leaf.place),
      mayBeShifted: line.mayBeShifted,
    });
    listener.record?.(leaf, number, failed ? (standIn ?? UNKNOWN) : value, isRow);
  }

  private setAside(line: Line, problem: Problem | undefined, findings: readonly Finding[]): void {
    const { reporter } = this;
    reporter.warn(this.neighbours.see(line, undefined, true));
    if (problem) reporter.report(placed(problem, { line: line.number }));
    for (const finding of findings) reporter.report(placedIn(finding, '', line.number));
    this.walker.fault();
    this.checker?.lose();
    this.pass(line, 'unclaimed');
    this.listener.record?.(undefined, line.number, UNKNOWN, false);
  }

  /** `warn` lets records be missing, unless a value that is being built needs them. */
  private tolerates({ code }: Problem, { missing }: Transition<Leaf | undefined>): boolean {
    const isNeeded = (place: Place): boolean => !!this.listener.sections?.some((section) => contains(section, place));
    return !!this.settings.dialect.warned?.has(code) && !this.keep && !missing.some(isNeeded);
  }

  private fail(problem: Problem, transition: Transition<Leaf | undefined>, line: number, path = ''): void {
    if (this.tolerates(problem, transition))
      return this.reporter.report(placed(problem.with({ severity: 'warning' }), { path, line }));
    this.walker.fault();
    this.reporter.report(placed(problem, { path, line }));
  }

  note(problem: Problem, line: number): void {
    this.reporter.report({ problem, line });
  }

  pass(line: Line, role: SeenLine['role']): void {
    this.listener.seen?.({ number: line.number, text: line.text, span: line.span, role });
  }

  empty(line: Line): void {
    const transition = this.recovery.asRecord(line);
    if (!transition || !isDueInItem(transition, this.walker)) return this.pass(line, 'blank');
    // It is taken as the record, so that the lines after it are not blamed.
    const findings = [{ problem: EMPTY_LINE, found: undefined, from: 0, to: 0, path: '' }];
    this.count(line, transition.to);
    this.deliver(line, transition, UNKNOWN, { value: UNKNOWN, findings, failed: true }, false, false);
  }

  inFooter(line: Line): void {
    if (this.recovery.asRecord(line)) this.reporter.warn({ problem: RECORD_IN_FOOTER, line: line.number });
  }

  overflow(line: Line): void {
    this.count(line, undefined);
    this.setAside(line, overflowed(this.settings), []);
  }

  readRun(chunk: Chunk, start: number, limit: number): number {
    return this.repeated && this.settings.framing !== 'variable'
      ? readRun(this, this.repeated, chunk, start, limit)
      : start;
  }

  widthOf(head: Line): number {
    const { walker } = this;
    const transition = walker.choose(head, false) ?? walker.state.detours.find(({ to }) => head.fits(to));
    const { trapLimit, framing, dialect } = this.settings;
    const leaf = transition?.to;
    if (framing !== 'variable' || !leaf || head.length < leaf.width) return leaf?.width ?? trapLimit;
    const trial = new Context(dialect, false);
    readField(leaf.record.body, head.columns, 0, trial);
    return Math.max(leaf.width, trial.statedLength ?? (trial.lost ? Infinity : leaf.width + trial.extra));
  }
}

export const inputFor = (settings: Settings, sink: FrameSink, spans?: SourceSpans): Input | RawInput =>
  new (settings.dialect.raw ? RawInput : Input)(settings, sink, spans);

const idleReader = (settings: Settings): Reader =>
  Object.assign(new Reader(settings, { issue: () => undefined }, false), { latest: Line.of('', settings) });
