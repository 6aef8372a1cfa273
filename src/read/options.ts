import { aLineOfText } from '../field/fit.js';
import {
  aBoolean,
  aFunction,
  among,
  aString,
  either,
  type Expectation,
  expecting,
  isObject,
} from '../issue/definition.js';
import { listWith, wholeNumber } from '../issue/definition.js';
import type { Trap } from '../record/description.js';
import { anEncoding, type CodePage, type EncodingName } from '../io/encoding.js';

/** How a file is laid out around its records. */
export interface FileOptions {
  /** Default `utf-8`. A byte-order mark overrides it on reading. */
  readonly encoding?: EncodingName | CodePage;
  /** What widths count. Default `char`: code points. */
  readonly unit?: 'char' | 'byte';
  /** `fixed` has no separators; `auto` reads either and writes lines. Default `lines`, or `auto` with `recordLength`. */
  readonly framing?: 'lines' | 'fixed' | 'auto';
  /** What `encode` writes: `lf` (default), `crlf`, `cr` or any other string. LF, CRLF and CR are always read. */
  readonly lineEnding?: 'lf' | 'crlf' | 'cr' | (string & {});
  /** Whether `encode` ends the last line too. Default true. */
  readonly finalLineEnding?: boolean;
  /** Default `pad`: a short line reads as if its trailing blanks were there. */
  readonly shortLines?: 'pad' | 'error';
  /** What data past the last column is. Default `error`. */
  readonly longLines?: 'error' | 'ignore';
  /** `blank` reads each NUL as a blank, for files that are padded with it. Default `keep`. */
  readonly nul?: 'keep' | 'blank';
  /** Lines to pass over at the top. Default: as many as `heading` has. */
  readonly skipLines?: number;
  /** What `encode` writes in the skipped lines. */
  readonly heading?: string | readonly string[];
  /** Lines to leave out, such as comments. */
  readonly skip?: Trap;
  /** Pads the file to a multiple of `factor` records with lines of `filler`, repeated to the width. */
  readonly blocking?: { readonly factor: number; readonly filler: string };
  /** The length of every record including its terminator, which is a line end or blanks. */
  readonly recordLength?: number;
  /** A longer line is refused unread. Default 1,048,576. */
  readonly maxLineLength?: number;
  /** How many errors, and how many warnings, are kept. Default 100. */
  readonly maxIssues?: number;
  /** Issue codes and control paths to waive, in both directions. */
  readonly ignore?: readonly string[];
  /** The layout follows a published standard, so no message advises a change to its fields or sections. */
  readonly standard?: boolean;
  /** Set to false to generate no code. The results are the same, only slower. */
  readonly compile?: boolean;
}

export const DEFAULT_MAX_LINE_LENGTH = 2 ** 20;

const aBlocking = expecting(
  '{ factor, filler } with a factor from 1 to 100000 and a filler such as "9"',
  (value) =>
    isObject(value) &&
    Object.keys(value).length === 2 &&
    wholeNumber(1, 100_000).accepts(value.factor) &&
    aLineOfText.accepts(value.filler) &&
    value.filler !== '',
);

export const FILE_OPTIONS: Readonly<Record<keyof FileOptions, Expectation>> = {
  encoding: anEncoding,
  unit: among('char', 'byte'),
  framing: among('lines', 'fixed', 'auto'),
  lineEnding: expecting(
    '"lf", "crlf", "cr" or another string that is not empty',
    (v) => typeof v === 'string' && v !== '',
  ),
  finalLineEnding: aBoolean,
  shortLines: among('pad', 'error'),
  longLines: among('error', 'ignore'),
  nul: among('keep', 'blank'),
  skipLines: wholeNumber(0),
  heading: either(aString, listWith(aLineOfText)),
  skip: aFunction,
  blocking: aBlocking,
  recordLength: wholeNumber(1),
  maxLineLength: wholeNumber(1),
  maxIssues: either(
    wholeNumber(1),
    expecting('Infinity', (value) => value === Infinity),
  ),
  ignore: listWith(aString),
  standard: aBoolean,
  compile: aBoolean,
};
