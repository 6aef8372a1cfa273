// Refuses file options that do not suit the records, or each other, in ways that show only once they are resolved.
import { CHARACTERS, isAscii, measure } from '../../model/fields/columns.js';
import { standsLast } from '../../model/fields/dependence.js';
import { holdsLength } from '../../model/fields/description.js';
import { DISPLAY_CELLS } from '../../model/fields/display.js';
import { characterProblem } from '../../model/fields/scalar.js';
import { plural, quote } from '../../model/issues/show.js';
import { marksOf, testsLength } from '../../model/records/trap.js';
import { type Leaf, nameOf } from '../../model/sections/grammar.js';
import { isPrefixed, roomUnder } from '../framing/prefix.js';
import { fault } from './framing-options.js';
import type { Settings } from './settings.js';

/** Whether the file shows where a record of this kind ends. */
const knowsLength = ({ framing }: Settings, { field }: Leaf): boolean =>
  framing === 'variable' ? !standsLast(field) || holdsLength(field) : framing === 'lines' || isPrefixed(framing);

export const checkWidths = (settings: Settings): void => {
  const { grammar, options, framing, terminator, recordLength, dialect, maxLineLength, skipLines } = settings;
  for (const leaf of grammar.leaves) {
    const { width, open, record } = leaf;
    if (width > maxLineLength)
      fault(`${nameOf(leaf)} is ${width} wide, past the maxLineLength of ${maxLineLength}`, 'maxLineLength');
    if (isPrefixed(framing) && width > Math.max(0xffff, roomUnder(framing)))
      fault(`${nameOf(leaf)} is ${width} wide, more than the framing "${framing}" can state`, 'framing');
    if (open && (!knowsLength(settings, leaf) || options.recordLength)) {
      fault(
        `${nameOf(leaf)} ends in a rest field, so it needs the framing "lines" and no recordLength`,
        'framing',
        'recordLength',
      );
    }
    if (leaf.varies && !options.recordLength && (!knowsLength(settings, leaf) || options.blocking)) {
      fault(
        `the width of ${nameOf(leaf)} varies, so it needs the framing "lines" and no blocking, or a recordLength`,
        'framing',
        'blocking',
      );
    }
    if (options.recordLength && width + measure(terminator, dialect.unit) > options.recordLength) {
      fault(
        `${nameOf(leaf)} and its terminator need more than the recordLength of ${options.recordLength}`,
        'recordLength',
      );
    }
    const wide = dialect.unit !== CHARACTERS && marksOf(record.body).find(({ text }) => !isAscii(text));
    if (wide)
      fault(
        `the literal ${quote(wide.text)} of ${nameOf(leaf)} must be ASCII when widths count ${dialect.unit === DISPLAY_CELLS ? 'cells' : `${dialect.encoding.toUpperCase()} bytes`}`,
      );
  }
  if (recordLength !== undefined) return;
  const needsOneWidth =
    (framing === 'auto' && 'the framing "auto"') ||
    (options.blocking && 'blocking') ||
    (settings.trapLimit < Infinity &&
      (skipLines > 0 || settings.skipLastLines > 0 || options.skip || options.skipLinesAfter || settings.hasLastLine) &&
      'skipping lines, or lastLine, with no separators');
  if (needsOneWidth)
    fault(
      `${needsOneWidth} needs records of one width; pad them with fillers, or set recordLength`,
      framing === 'auto' ? 'framing' : options.blocking ? 'blocking' : 'recordLength',
      'recordLength',
    );
};

/** The heading, the footing, the blocking filler and the line end must be text that the file can hold. */
export const checkFixedText = ({
  heading,
  skipLines,
  footing,
  skipLastLines,
  blocking,
  terminator,
  separator,
  dialect,
  framing,
  recordLength,
}: Settings): void => {
  if (heading && heading.length !== skipLines) {
    fault(
      `the heading has ${plural(heading.length, 'line')} but skipLines is ${skipLines}; make them agree`,
      'heading',
    );
  }
  if (footing && footing.length !== skipLastLines)
    fault(
      `the footing has ${plural(footing.length, 'line')} but skipLastLines is ${skipLastLines}; make them agree`,
      'footing',
    );
  if (footing?.length && /^\f*$/.test(footing.at(-1)!))
    fault('the footing cannot end in an empty line, as those at the end of a file are not counted', 'footing');
  for (const text of [...(heading ?? []), ...(footing ?? []), blocking?.line ?? '']) {
    const part = footing?.includes(text) ? 'footing' : 'heading';
    const problem = characterProblem(text, dialect);
    if (problem) fault(`in the ${part} or filler, ${problem.message}`, part, 'encoding');
    if (separator && text.includes(separator))
      fault(`the ${part} or filler holds the lineEnding ${quote(separator)}`, part, 'lineEnding');
    if (framing !== 'lines' && !dialect.raw?.prefixed && measure(text, dialect.unit) > (recordLength ?? 0)) {
      fault(`the ${part} is wider than a record, which only the framing "lines" allows`, part, 'framing');
    }
  }
  if (characterProblem(terminator.replace(/[\r\n]/g, ''), dialect) || dialect.lacks?.test(terminator)) {
    fault(
      `the lineEnding ${quote(terminator)} cannot be written in the encoding ${dialect.encoding}`,
      'lineEnding',
      'encoding',
    );
  }
};

/** With no separators, a record's length must be known before it is looked at. */
export const checkNeedOfLines = ({ framing, options, grammar }: Settings): void => {
  if (options.skipLinesAfter && (options.skipLastLines || options.footing || options.blocking))
    fault(
      'skipLinesAfter counts lines from the top, so it cannot go with a footing or with blocking',
      'skipLinesAfter',
    );
  if (framing === 'lines') return;
  if (options.tabs) fault('tabs needs the framing "lines"', 'tabs', 'framing');
  if (isPrefixed(framing)) return;
  const traps = grammar.leaves.flatMap(({ record }) => [record.trap, ...record.sectionTraps]);
  if ([options.skip, ...traps].some(testsLength))
    fault('a test of length needs the framing "lines"', 'framing', 'recordLength');
};
