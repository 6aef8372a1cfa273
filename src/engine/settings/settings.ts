import type { FieldNode } from '../../model/fields/description.js';
import type { Dialect } from '../../model/fields/dialect.js';
import type { Grammar } from '../../model/sections/grammar.js';
import type { Encoding } from '../encodings/encoding.js';
import type { Framing } from '../framing/frame.js';
import type { ControlEngine } from '../generate/control-engine.js';
import type { Generated } from '../generate/generated.js';
import type { Masking } from '../masking/shown.js';
import type { Finding } from '../record/context.js';
import type { Bindings } from '../totals/binding.js';
import type { FileOptions } from './options.js';

/** A section and its file options, checked and resolved: all that the reader and the writer need. */
export interface Settings extends Framing {
  readonly grammar: Grammar;
  readonly options: FileOptions;
  readonly bindings: Bindings;
  /** Undefined for a layout with no controls. */
  readonly engine: ControlEngine | undefined;
  /** By `Target.id`. */
  readonly waivedControls: readonly boolean[];
  readonly warnedControls: readonly boolean[];
  readonly fallback: Encoding | undefined;
  /** Lets a record with errors in its fields pass: it gives the value to deliver, with the findings as warnings. */
  readonly excuse?: (
    value: unknown,
    findings: readonly Finding[],
  ) => { standIn: unknown; findings: Finding[] } | undefined;
  readonly dialect: Dialect;
  /** What is written after a line; empty with no separators. */
  readonly terminator: string;
  readonly skipLines: number;
  /** The input starts within a file, so its first line cannot be a heading. */
  readonly midFile?: boolean;
  readonly heading: readonly string[] | undefined;
  readonly skipLastLines: number;
  readonly footing: readonly string[] | undefined;
  readonly blocking: { readonly factor: number; readonly line: string } | undefined;
  readonly maxIssues: number;
  readonly hasLastLine: boolean;
  /** The encoding has all of printable ASCII. */
  readonly writesAscii: boolean;
  readonly generated: Generated;
  /** By `Leaf.index`: what is read of each record, if that is not all of it. */
  readonly fields?: readonly FieldNode[];
  /** Undefined unless a field is sensitive, and is not revealed. */
  masking?: Masking | undefined;
}
