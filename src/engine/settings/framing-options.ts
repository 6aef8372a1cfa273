// What the options say of line ends and of raw files, and which of them do not suit each other.
import { isBlank } from '../../model/fields/columns.js';
import { holdsBytes } from '../../model/fields/description.js';
import type { Raw } from '../../model/fields/dialect.js';
import { refuse } from '../../model/issues/definition.js';
import { nearest } from '../../model/issues/nearest.js';
import { quote } from '../../model/issues/show.js';
import type { Grammar } from '../../model/sections/grammar.js';
import type { Encoding } from '../encodings/encoding.js';
import type { Framing } from '../framing/frame.js';
import { isPrefixed } from '../framing/prefix.js';
import { rawOf } from '../framing/raw-pages.js';
import { FILE_DEFAULTS, type FileOptions } from './options.js';

export const fault = (reason: string, ...about: (keyof FileOptions)[]): never => refuse('layout', reason, ...about);

/** Why no text stands for the file, if none does. */
export const whyNotText = ({ leaves }: Grammar, { framing }: FileOptions): string | undefined => {
  if (leaves.some(({ field }) => holdsBytes(field))) return 'the layout has a packed or binary field';
  return isPrefixed(framing) ? `the layout has the framing "${framing}"` : undefined;
};

/** Undefined for a file of text. */
export const rawFor = (options: FileOptions, encoding: Encoding, notText: string | undefined): Raw | undefined => {
  const { framing, unit, recordLength } = options;
  const isVariable = framing === 'variable';
  const { raw = notText !== undefined || isVariable } = options;
  if (!raw && (notText || isVariable))
    fault(`${notText ?? 'the framing is "variable"'}, so raw cannot be false`, 'raw');
  if (!raw) return options.skipBytes ? fault('skipBytes needs raw', 'skipBytes') : undefined;
  const because = notText ?? 'the layout is raw';
  if (framing === 'lines' || framing === 'auto') {
    const advice = 'set framing to "fixed", and add a filler for any line end after a record';
    fault(`${because}, so any byte may be data and none can end a line; ${advice}`, 'framing', 'raw');
  }
  if (unit === 'display' || (unit === 'char' && !encoding.table))
    fault(`${because}, so its widths count bytes; leave unit out`, 'unit');
  if ((isPrefixed(framing) || isVariable) && recordLength !== undefined)
    fault(`under the framing "${framing}" each record states its length; leave recordLength out`, 'recordLength');
  return (
    rawOf(encoding, options.nul === 'blank', isPrefixed(framing)) ??
    fault(
      `${because}, so its encoding must have one byte for each ASCII character, unlike ${encoding.name}`,
      'encoding',
    )
  );
};

export const LINE_ENDINGS: ReadonlyMap<string, string> = new Map([
  ['lf', '\n'],
  ['crlf', '\r\n'],
  ['cr', '\r'],
]);

/** Any string can end a line, so a slip such as `clrf` or `none` would be written after every record. */
export const isSlip = (ending: string): boolean =>
  /^(windows|dos|unix|mac|none|newline)$|\\[rn]/i.test(ending) ||
  (/^[a-z][a-z+/ -]+$/i.test(ending) &&
    !LINE_ENDINGS.has(ending.toLowerCase()) &&
    !!nearest(ending, ['lf', 'crlf', 'windows']));

export const framingOf = ({
  framing,
  recordLength,
  lineEnding = FILE_DEFAULTS.lineEnding,
}: FileOptions): Framing['framing'] => {
  if (!isBlank(lineEnding)) return framing ?? (recordLength === undefined ? 'lines' : 'auto');
  return recordLength
    ? 'fixed'
    : fault('blanks cannot end a line; set recordLength, and framing to "fixed"', 'recordLength', 'framing');
};

export const endingOf = ({ lineEnding = FILE_DEFAULTS.lineEnding }: FileOptions): string => {
  if (isSlip(lineEnding)) {
    fault(
      `the lineEnding cannot be ${quote(lineEnding)}; use "lf", "crlf" or "cr", or the framing "fixed" for none`,
      'lineEnding',
    );
  }
  const named = LINE_ENDINGS.get(lineEnding.toLowerCase());
  if (
    named === undefined &&
    /^[\r\n]|[\r\n][^\r\n]/.test(lineEnding) &&
    ![...LINE_ENDINGS.values()].includes(lineEnding)
  ) {
    fault(`the lineEnding ${quote(lineEnding)} would read as more than one line end`, 'lineEnding');
  }
  return named ?? lineEnding;
};
