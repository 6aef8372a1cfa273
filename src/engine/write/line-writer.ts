import { measure } from '../../model/fields/columns.js';
import type { Issue } from '../../model/issues/issue.js';
import { issueOf, type Placed, placed, Problem } from '../../model/issues/problem.js';
import { type Leaf, lineage } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import { type Encoding, inAsciiOrder, UTF_8 } from '../encodings/encoding.js';
import { wholeFrame } from '../framing/frame.js';
import type { Output } from '../framing/output.js';
import { outputFor } from '../framing/raw-output.js';
import { bytewise } from '../framing/raw-pages.js';
import { roomToWrite } from '../generate/write.js';
import { fillersAfter } from '../read/blocking.js';
import { Padded } from '../read/padded.js';
import { readQuickly } from '../read/read-line.js';
import { FORM_FEED } from '../read/screen.js';
import { Context, placedIn, UNKNOWN } from '../record/context.js';
import { readField, writeField } from '../record/plan.js';
import { Line } from '../sections/line.js';
import { startWalk } from '../sections/walk.js';
import { isChecked, type Walker } from '../sections/walker.js';
import type { Settings } from '../settings/settings.js';
import type { Checker } from '../totals/checker.js';
import { framingMisread, needsLineCheck, PAGE_BREAK, startMisread, trapMisread } from './misreads.js';

export interface WriterListener {
  issue(issue: Issue): void;
  /** For a caller that can show them: the faults that the option `warn` names. */
  readonly warning?: ((issue: Issue) => void) | undefined;
  /** Each line that is not printable ASCII, for a caller that can warn of what it hides. */
  readonly unusual?: ((text: string, leaf: Leaf, path: string, line: number) => void) | undefined;
  /** Each record that was written. */
  line?(leaf: Leaf, text: string): void;
}

export type WriterWarnings = Pick<WriterListener, 'warning' | 'unusual'>;

/** Writes complete records, and checks that a reader would take each line for the same record. */
export class LineWriter {
  readonly output: Output;
  readonly walker: Walker;
  errors = 0;
  /** The lines written or refused so far. */
  number = 0;
  records = 0;
  private endsEmpty = false;
  private readonly checker: Checker | undefined;
  private readonly scratch: Padded;
  /** The encoding of `output`. */
  private readonly spelling: Encoding;
  /** By `Leaf.index`: whether a control or a rule needs the line's value, and whether anything needs its text. */
  private readonly needsValue: boolean[];
  readonly needsText: boolean[];
  /** What would be wrong with the latest line if no other followed it. */
  private ifLast: Placed | undefined;

  constructor(
    readonly settings: Settings,
    private readonly listener: WriterListener,
    streaming: boolean,
  ) {
    const { grammar } = settings;
    const walk = startWalk(settings, {
      keep: false,
      report: (fault) => this.report(fault),
      warn: (fault) => listener.warning?.(issueOf(fault, settings.dialect)),
      writes: streaming ? 'stream' : 'whole',
    });
    this.scratch = new Padded(settings.dialect);
    this.output = outputFor(settings, settings.dialect);
    this.walker = walk.walker;
    this.checker = walk.checker;
    this.spelling = settings.dialect.raw ? inAsciiOrder(bytewise(settings.encoding))!.encoding : UTF_8;
    this.needsValue = grammar.leaves.map(({ place }) => !!this.checker || lineage(place.parent).some(isChecked));
    this.needsText = grammar.leaves.map(
      (leaf) =>
        this.needsValue[leaf.index]! ||
        grammar.leaves.length > 1 ||
        leaf.trapped ||
        needsLineCheck(settings, leaf) ||
        !!listener.line ||
        leaf.place.depth > 1,
    );
    for (const line of settings.heading ?? []) this.writeText(line);
  }

  /** On writing, every rule is an error. */
  report(fault: Placed): void {
    this.passOn(issueOf({ ...fault, problem: fault.problem.with({ severity: 'error' }) }, this.settings.dialect));
  }

  /** An error that has its words already. */
  passOn(error: Issue): void {
    this.errors++;
    this.listener.issue(this.settings.masking?.marked({ ...error }) ?? error);
  }

  /** Notes that a line is absent from the output, so that nothing is concluded from the rest. */
  lose(): void {
    this.walker.fault();
    this.checker?.lose();
  }

  /** What an input reads back as, or `UNKNOWN` if generated code cannot tell. Nothing is written. */
  readQuickly(leaf: Leaf, input: unknown): unknown {
    // The leaf may be a copy of the record without its maps, which can only read.
    const end = this.writeQuickly(leaf.place.leaves[0]!, input);
    return end < 0 ? UNKNOWN : this.readBack(this.lineUpTo(end), leaf);
  }

  write(transition: Transition, input: unknown): void {
    const leaf = transition.to;
    const { output, settings } = this;
    const mark = this.beginLine();
    const start = output.length;
    const end = this.writeQuickly(leaf, input);
    const checked = end >= 0 && !settings.generated.writer(leaf)!.needsReadingBack;
    if (checked && !this.needsText[leaf.index] && this.number > 1 && output.bytes[start] !== FORM_FEED) {
      this.walker.take(transition, this.number);
      output.length = end;
      return this.endRecord(leaf, start);
    }
    let line = end < 0 ? undefined : this.lineUpTo(end);
    const wanted = !checked || this.needsValue[leaf.index];
    const value = line && wanted ? this.readBack(line, leaf) : UNKNOWN;
    const quick = checked || value !== UNKNOWN;
    if (!line || !quick) {
      const context = new Context(settings.dialect);
      const text = writeField(leaf.field, input, 0, context);
      const spare = settings.dialect.raw?.prefixed ? context.spare : 0;
      line = Line.of(text.slice(0, text.length - spare), settings, this.number);
      if (context.findings.length > 0) return this.fail(transition, context, mark);
    }
    if (!this.verify(line, transition, value)) return void (output.length = mark);
    if (quick) output.length = end;
    else output.write(line.text);
    this.listener.line?.(leaf, line.text);
    this.endRecord(leaf, start, line.length);
  }

  /** Passes over a record that cannot be completed, reporting what else is wrong with it. */
  refuse(transition: Transition, input: unknown, problem: Problem | undefined): void {
    const context = new Context(this.settings.dialect, false);
    if (problem) context.report(problem, 0, 0);
    else writeField(transition.to.field, input, 0, context);
    this.fail(transition, context, this.beginLine());
  }

  end(): void {
    const { walker, settings } = this;
    const { blocking, options, terminator } = settings;
    if (this.ifLast) this.report(this.ifLast);
    walker.take(walker.state.end, Math.max(1, this.number));
    for (let due = blocking ? fillersAfter(this.records, blocking) : 0; due > 0; due--) this.writeText(blocking!.line);
    for (const line of settings.footing ?? []) this.writeText(line);
    // An empty last line exists only through its line end.
    if (options.finalLineEnding === false && this.endsEmpty) this.output.write(terminator);
    this.output.endBlock();
  }

  private readBack(line: Line, leaf: Leaf): unknown {
    return readQuickly(line, leaf, this.settings, this.scratch, this.settings.generated.rereader(leaf));
  }

  private writeQuickly(leaf: Leaf, input: unknown): number {
    const writer = this.settings.generated.writer(leaf);
    if (!writer) return -1;
    this.output.reserve(roomToWrite(leaf));
    return writer.write(input, this.output.bytes, this.output.length);
  }

  /** What generated code has put after the output so far. */
  private lineUpTo(end: number): Line {
    const { bytes, length } = this.output;
    return new Line(wholeFrame(bytes.subarray(length, end), this.spelling, ''), this.number, this.settings);
  }

  private verify(line: Line, transition: Transition, quick: unknown): boolean {
    const { walker, settings, number } = this;
    const leaf = transition.to;
    const errors = this.errors;
    const allowed = walker.state.transitions.includes(transition) && !walker.forbiddenBy(transition);
    const { recordLength } = settings.options;
    if (recordLength) line.paddedTo = recordLength - measure(settings.terminator, settings.unit);
    const problem =
      (line.firstCode === FORM_FEED && settings.terminator !== '' ? PAGE_BREAK : undefined) ??
      (needsLineCheck(settings, leaf) ? framingMisread(line, leaf, settings) : undefined) ??
      (number === 1 && !settings.dialect.raw ? startMisread(line.text, settings) : undefined) ??
      (allowed ? trapMisread(line, transition, walker, leaf.record.last) : undefined);
    const mayBeLast = settings.hasLastLine && allowed && !problem && !line.blank;
    const ifLast = mayBeLast ? trapMisread(line, transition, walker, true) : undefined;
    walker.take(transition, number);
    if (mayBeLast) this.ifLast = ifLast && placed(ifLast, { path: walker.pathOf(leaf.place), line: number });
    if (problem) this.report(placed(problem, { path: walker.pathOf(leaf.place), line: number }));
    const before = problem ? errors : this.errors;
    if (this.needsValue[leaf.index]) {
      const context = new Context(settings.dialect, false);
      const value = quick === UNKNOWN ? readField(leaf.field, line.columns, 0, context) : quick;
      this.checker?.record(leaf, value, context.errors > 0, line);
      walker.deliver(leaf.place, value);
    }
    return this.errors === before;
  }

  private fail(transition: Transition, { findings }: Context, mark: number): void {
    const { walker, number } = this;
    this.output.length = mark;
    walker.take(transition, number);
    walker.fault();
    for (const finding of findings) this.report(placedIn(finding, walker.pathOf(transition.to.place), number));
    this.checker?.record(transition.to, UNKNOWN, true, Line.of('', this.settings, number));
  }

  /** Gives the length to go back to if the line is refused. */
  private beginLine(): number {
    const { length } = this.output;
    if (this.number++ > 0 && this.settings.options.finalLineEnding === false)
      this.output.write(this.settings.terminator);
    this.output.beginRecord();
    return length;
  }

  private endRecord(leaf: Leaf, start: number, width = leaf.width): void {
    const { output, listener } = this;
    if (listener.unusual && !this.settings.dialect.raw && !output.isPrintableAscii(start))
      listener.unusual(output.textAt(start, output.length), leaf, this.walker.pathOf(leaf.place), this.number);
    this.records++;
    this.endsEmpty = output.length === start && !this.settings.options.recordLength;
    this.endLine(width);
    for (let due = this.settings.options.skipLinesAfter ?? 0; due > 0; due--) this.writeText('');
  }

  paddingAfter(width: number): string {
    const { options, terminator, framing, recordLength = 0, dialect } = this.settings;
    if (options.recordLength === undefined && framing !== 'fixed') return '';
    return ' '.repeat(Math.max(0, recordLength - width - measure(terminator, dialect.unit)));
  }

  private endLine(width: number): void {
    const { options, terminator } = this.settings;
    const padding = this.paddingAfter(width);
    if (padding !== '') this.output.write(padding);
    if (options.finalLineEnding !== false && terminator !== '') this.output.write(terminator);
    this.output.endRecord();
  }

  private writeText(text: string): void {
    this.beginLine();
    this.output.write(this.settings.dialect.raw?.columnsOf(text) ?? text);
    this.endsEmpty = text === '';
    this.endLine(measure(text, this.settings.dialect.unit));
  }
}

const lacksText = (count: string, end: string, text: string): Problem =>
  new Problem(
    'missing-heading',
    `${count} passes over the ${end} of the file, so writing needs text for those lines; set ${text}`,
  );

export const MISSING_HEADING = lacksText('skipLines', 'top', 'heading');

const MISSING_BYTES = new Problem(
  'missing-heading',
  'skipBytes passes over the start of the file, and those bytes cannot be written',
).advise('set skipBytes to 0, and put them in front yourself');

/** Why no file can be written: it has lines that a reader passes over, and no text for them. */
export const missingText = ({
  skipBytes,
  skipLines,
  heading,
  skipLastLines,
  footing,
}: Settings): Problem | undefined => {
  if (skipBytes > 0) return MISSING_BYTES;
  if (skipLines > 0 && !heading) return MISSING_HEADING;
  return skipLastLines > 0 && !footing ? lacksText('skipLastLines', 'bottom', 'footing') : undefined;
};
