import { aLineOfText } from '../../model/fields/fit.js';
import { anEncoding, type EncodingChoice } from '../encodings/encoding.js';
import { isObject } from '../../model/issues/definition.js';
import type { Issue } from '../../model/issues/issue.js';
import {
  aBoolean,
  aLimit,
  among,
  aString,
  type Declared,
  defaultsOf,
  described,
  either,
  expecting,
  listWith,
  wholeNumber,
} from '../../model/issues/options.js';
import { aTrap, type Trap } from '../../model/records/description.js';

/** How a file is laid out around its records. */
export interface FileOptions {
  /** Default `utf-8`; `fixed-width-ts/encodings` has more. A byte-order mark overrides it on reading. */
  readonly encoding?: EncodingChoice;
  /** A line that is not valid in `encoding` is read in this one, with a warning. */
  readonly fallbackEncoding?: EncodingChoice;
  /** What widths count. `char` is code points and `display` the cells of a terminal. Default `char`, but `byte` in Shift_JIS and its like. */
  readonly unit?: 'char' | 'byte' | 'display';
  /**
   * `fixed` has no separators; `auto` reads either and writes lines. Under `variable` a record is as long as its
   * fields make it. Under the others four bytes state its length.
   * Default `lines`, `auto` with `recordLength`, and `fixed` in a raw file.
   */
  readonly framing?:
    'lines' | 'fixed' | 'auto' | 'rdw' | 'rdw-exclusive' | 'rdw-little' | 'vb' | 'length32' | 'variable';
  /** No byte is special, and widths count bytes. A binary field, or a framing that states lengths, implies it. */
  readonly raw?: boolean;
  /** Bytes to pass over at the start of a raw file. They are written as blank lines. */
  readonly skipBytes?: number;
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
  /** Lines to pass over at the bottom, counted from the last that is not empty. Default: as many as `footing` has. */
  readonly skipLastLines?: number;
  /** What `encode` writes in those lines. */
  readonly footing?: string | readonly string[];
  /** Lines to pass over after each record, whatever they hold. Such a file cannot be written. */
  readonly skipLinesAfter?: number;
  /** `record` reads an empty line as a line of blanks. By default it is skipped, unless that could shift later records. */
  readonly emptyLines?: 'skip' | 'record';
  /** Expands tabs to stops that are so many columns apart. */
  readonly tabs?: number;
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
  readonly ignore?: readonly Issue['code'][];
  /** As `ignore`, but the issue is listed as a warning. Where rows are read, it also takes `missing-record`. */
  readonly warn?: readonly Issue['code'][];
  /** Writing computes totals, counts and their like anew, in place of checking those given: for an edited value. */
  readonly recompute?: boolean;
  /** As `recompute`, and also for ordinals that are never checked, such as ACH trace numbers. */
  readonly renumber?: boolean;
  /** Shows `sensitive` fields whole in issues, excerpts and the inspector. Default false. */
  readonly reveal?: boolean;
  /** Lossy: writes `é` as `e`, in the fields marked `prose` only. */
  readonly ascii?: 'fold';
  /** Lossy: `truncate` cuts text that is too wide, in the fields marked `prose` only. */
  readonly overflow?: 'error' | 'truncate';
  /** The layout follows a published standard, so no message advises a change to its fields or sections. */
  readonly standard?: boolean;
  /** Set to false to generate no code. The results are the same, only slower. */
  readonly compile?: boolean;
}

const BLOCKING = {
  factor: described(wholeNumber(1, 100_000), 'the records in a block'),
  filler: described(aLineOfText, 'the text that fills the added lines, such as 9'),
};

const aBlocking = expecting(
  '{ factor, filler } with a factor from 1 to 100000 and a filler such as "9"',
  (value) =>
    isObject(value) &&
    Object.keys(value).length === 2 &&
    BLOCKING.factor.accepts(value.factor) &&
    BLOCKING.filler.accepts(value.filler) &&
    value.filler !== '',
  { is: 'map', keys: BLOCKING },
);

const aLineEnding = expecting(
  '"lf", "crlf", "cr" or another string that is not empty',
  (value) => typeof value === 'string' && value !== '',
  aString.form,
);

const someLines = either(aString, listWith(aLineOfText), { is: 'some', item: { is: 'string' } });

/** The run-time check, the key of layout files and the flag all follow from an entry here. */
export const FILE_OPTIONS = {
  encoding: described(anEncoding, "the file's encoding, such as cp037 or shift_jis", 'utf-8'),
  fallbackEncoding: described(anEncoding, 'the encoding of lines that are not valid in the first'),
  unit: described(among('char', 'byte', 'display'), 'what widths count'),
  framing: described(
    among('lines', 'fixed', 'auto', 'rdw', 'rdw-exclusive', 'rdw-little', 'vb', 'length32', 'variable'),
    'fixed and variable have no separators; auto reads either; the others state lengths',
  ),
  raw: described(aBoolean, 'no byte is special: line ends and Ctrl-Z are data'),
  skipBytes: described(wholeNumber(0), 'bytes to pass over at the start of a raw file', 0),
  lineEnding: described(aLineEnding, 'what ends a written line', 'lf'),
  finalLineEnding: described(aBoolean, 'end the last line too', true),
  shortLines: described(among('pad', 'error'), 'what becomes of a short line', 'pad'),
  longLines: described(among('error', 'ignore'), 'what becomes of data past the last column', 'error'),
  nul: described(among('keep', 'blank'), 'what a NUL is read as', 'keep'),
  skipLines: described(wholeNumber(0), 'lines to pass over at the top'),
  heading: described(someLines, 'the lines to write at the top'),
  skipLastLines: described(wholeNumber(0), 'lines to pass over at the bottom'),
  footing: described(someLines, 'the lines to write at the bottom'),
  skipLinesAfter: described(wholeNumber(0), 'lines to pass over after each record', 0),
  emptyLines: described(among('skip', 'record'), 'what becomes of an empty line'),
  tabs: described(wholeNumber(1, 64), 'expand tabs to stops so far apart'),
  skip: described(aTrap, `lines to leave out, such as 1 == "#"`),
  blocking: described(aBlocking, 'pad the file to a multiple of so many records'),
  recordLength: described(wholeNumber(1), 'the length of every record, with its line end'),
  maxLineLength: described(wholeNumber(1), 'a longer line is refused unread', 2 ** 20),
  maxIssues: described(aLimit, 'how many errors, and warnings, are listed', 100),
  ignore: described(listWith(aString), 'issue codes or control paths to waive'),
  warn: described(listWith(aString), 'issue codes or control paths to list as warnings'),
  recompute: described(aBoolean, 'write totals and counts anew, after an edit', false),
  renumber: described(aBoolean, 'recompute, and replace trace numbers and their like', false),
  ascii: described(among('fold'), 'write é as e in names and descriptions'),
  overflow: described(among('error', 'truncate'), 'what becomes of a name or description that is too wide', 'error'),
  reveal: described(aBoolean, 'show sensitive fields whole in issues and the inspector', false),
  standard: described(aBoolean, 'the layout is fixed, so advise no change to it', false),
  compile: described(aBoolean, 'generate code; the results are the same', true),
} satisfies Declared<FileOptions>;

export const FILE_DEFAULTS = defaultsOf(FILE_OPTIONS) satisfies FileOptions;
