import type { Frame, FrameSink } from '../io/frame.js';
import { Line } from '../section/line.js';
import { Fillers } from './blocking.js';
import type { Settings } from './settings.js';

/** Why a line is no record. */
export type Passed = 'heading' | 'skipped' | 'blank' | 'filler';

export interface LineSink {
  /** A line that should be a record. `last` says that no other follows, where the layout asks. */
  record(line: Line, last: boolean): void;
  pass(line: Line, role: Passed): void;
  /** A line that was too long to keep, and so is empty. */
  overflow(line: Line): void;
  widthOf(head: Line): number;
}

/** Numbers the frames of a file, and sets aside those that its options say are no records. */
export class Screen implements FrameSink {
  readonly fillers: Fillers | undefined;
  number = 0;
  /** With a `lastLine`, a line and the blank ones after it wait until another shows that it is not the last. */
  private held: Line[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly sink: LineSink,
  ) {
    this.fillers = settings.blocking && new Fillers(settings.blocking);
  }

  frame(frame: Frame): void {
    const { settings, sink } = this;
    const { maxLineLength, skipLines, hasLastLine, options } = settings;
    const line = new Line(frame, this.number + 1, settings);
    if (frame.end - frame.start > maxLineLength && !line.cut && line.text.length > maxLineLength)
      return this.overflow();
    if (++this.number <= skipLines) return sink.pass(line, 'heading');
    if (frame.start === frame.end) return sink.pass(line, 'blank');
    if (this.fillers?.takes(line)) return sink.pass(line, 'filler');
    if (options.skip && line.satisfies(options.skip, 0)) return sink.pass(line, 'skipped');
    if (!hasLastLine || line.failure) return sink.record(line, false);
    if (line.blank) line.detach();
    else this.release(false);
    this.held.push(line);
  }

  overflow(): void {
    this.release(false);
    const line = Line.of('', this.settings, ++this.number);
    if (line.number <= this.settings.skipLines) this.sink.pass(line, 'heading');
    else this.sink.overflow(line);
  }

  widthOf(head: Frame): number {
    return this.sink.widthOf(new Line(head, this.number + 1, this.settings));
  }

  /** The source may use its buffer again. */
  detach(): void {
    this.held[0]?.detach();
  }

  /** Lets the waiting lines go. `last` says that the file has ended. */
  release(last: boolean): void {
    const { held } = this;
    this.held = [];
    held.forEach((line, i) => this.sink.record(line, last && i === 0 && !line.blank));
  }
}
