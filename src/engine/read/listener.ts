// What a reader tells of a file. Values, tables, checks, edits and the inspector all come of listening to this.
import type { Issue } from '../../model/issues/issue.js';
import type { Leaf, Place } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import type { SourceSpan, SourceSpans } from '../framing/source-spans.js';
import type { Generated } from '../generate/generated.js';
import type { Comparison } from '../totals/checker.js';
import type { Passed } from './screen.js';

/** Takes an issue, with the masked text of its line if that is the line in hand. */
export interface Report {
  (issue: Issue, text?: string): void;
  /** Where it is given, the warnings past `maxIssues` are only counted, which costs next to nothing. */
  readonly countWarnings?: ((count: number) => void) | undefined;
}

/** A line of the file and what became of it. */
export interface SeenLine {
  readonly number: number;
  readonly text: string;
  readonly role: 'record' | 'unclaimed' | Passed;
  /** Where it lies in the source, if the listener has `spans`. */
  readonly span?: SourceSpan | undefined;
  /** Of a record: which it is, and its path with indices. */
  readonly leaf?: Leaf;
  readonly path?: string;
  /** Its fields may not be where the layout says. */
  readonly mayBeShifted?: boolean;
}

export interface Listener {
  readonly issue: Report;
  /** Every line, in order unless the layout has a `lastLine`. It follows the line's issues. */
  seen?(line: SeenLine): void;
  /**
   * Follows `seen`. The value is `UNKNOWN` for a bad line, and there is no leaf if no record took it. `isRow` says that
   * the code from `rows` read it, and the value may then be incomplete.
   */
  record?(leaf: Leaf | undefined, line: number, value: unknown, isRow: boolean): void;
  /** The sections whose values are built for `closed`, one at a time. */
  readonly sections?: readonly Place[];
  /** One of the `sections` has ended. Its value is `UNKNOWN` if a line in it was bad or missing. */
  closed?(section: Place, firstLine: number, value: unknown): void;
  /** A control was compared with what it should be. */
  readonly control?: Comparison;
  /** A chunk has been read, and its bytes may now be used again. */
  released?(): void;
  /** At the end of a file of blocks that writing would fill differently: the first record that it would affect. */
  reblocked?(line: number): void;
  /** Precedes the code from `rows`, and `record`. The lines of a run that make the same transition share one call. */
  upcoming?(transition: Transition, line: number): void;
  /** Generated code to try before the record's own, as `Generated.reader` gives it. */
  readonly rows?: Generated['reader'] | undefined;
  /** A new `SourceSpans` gives each seen line its `span`. */
  readonly spans?: SourceSpans;
}
