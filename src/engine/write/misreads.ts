import { measure } from '../../model/fields/columns.js';
import { Problem } from '../../model/issues/problem.js';
import { quote } from '../../model/issues/show.js';
import { type Leaf, nameOf } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import { readSignature, SIGNATURE_LENGTH } from '../encodings/signature.js';
import { NEXT_LINE } from '../framing/filters.js';
import { isPrefixed, roomUnder } from '../framing/prefix.js';
import { isFiller } from '../read/blocking.js';
import { overflowed } from '../read/line-faults.js';
import type { Line } from '../sections/line.js';
import type { Walker } from '../sections/walker.js';
import type { Settings } from '../settings/settings.js';

/** Whether the file's options give a reader any way to misread a line of this record. */
export const needsLineCheck = (
  { options, blocking, separator, encoding, framing, dialect }: Settings,
  leaf: Leaf,
): boolean =>
  (isPrefixed(framing) && leaf.width > roomUnder(framing)) ||
  leaf.open ||
  leaf.varies ||
  leaf.record.last ||
  !!options.skip ||
  !!options.tabs ||
  !!blocking ||
  separator !== undefined ||
  (encoding.ebcdic && !dialect.raw);

const skipped = (reason: string): Problem =>
  new Problem('skipped-line', `the line ${reason}, so a reader would leave it out; change its values`);

/** Why a reader would skip or split a written line. */
export const framingMisread = (line: Line, leaf: Leaf, settings: Settings): Problem | undefined => {
  const { options, blocking, separator, encoding, framing, maxLineLength } = settings;
  // Of a raw line only the length matters, and it is slow to decode.
  const text = (settings.dialect.raw ? ' '.repeat(line.length) : line.text).padEnd(
    (options.recordLength ?? 0) - settings.terminator.length,
  );
  const { emptyLines = settings.dialect.raw && 'record' } = options;
  if ((text === '' && emptyLines !== 'record') || (leaf.record.last && line.blank)) return skipped('is empty');
  const room = (options.recordLength ?? Infinity) - measure(settings.terminator, settings.unit);
  if (leaf.varies && line.length > room)
    return new Problem('too-wide', `the record needs ${line.length} columns but recordLength leaves it ${room}`);
  if (isPrefixed(framing) && line.length > roomUnder(framing))
    return new Problem(
      'too-wide',
      `the record needs ${line.length} bytes but the framing "${framing}" allows ${roomUnder(framing)}`,
    );
  if (text.length > maxLineLength) return overflowed(settings);
  if (blocking && isFiller(line, blocking)) return skipped('is the same as the blocking filler');
  if (options.skip && line.satisfies(options.skip, 0)) return skipped('matches the skip option');
  if (options.tabs && text.includes('\t'))
    return new Problem('bad-character', 'the line holds a tab, which a reader would expand').advise(
      'put spaces in its place',
    );
  const ends = [separator, encoding.ebcdic && settings.terminator !== '' ? NEXT_LINE : undefined];
  const held = ends.find((end) => end !== undefined && (text + end).indexOf(end) < text.length);
  if (held === undefined) return line.failure;
  return new Problem('bad-character', `the line holds ${quote(held)}, which ends a line in this file; remove it`);
};

export const PAGE_BREAK = new Problem(
  'bad-character',
  'the line starts with a form feed, which a reader takes for a page break',
).advise('remove it');

/** Why a reader would take the start of the file for a byte-order mark or the like. */
export const startMisread = (firstLine: string, { encoding, terminator }: Settings): Problem | undefined => {
  const head = encoding.encode([...(firstLine + terminator)].slice(0, SIGNATURE_LENGTH).join(''));
  if (readSignature(head, encoding) === encoding) return undefined;
  return new Problem(
    'encoding',
    'the file would start with bytes that announce another encoding; change the first value',
  );
};

/** Why a reader would give a written line to another record. */
export const trapMisread = (line: Line, transition: Transition, walker: Walker, last: boolean): Problem | undefined => {
  const chosen = walker.choose(line, last);
  if (line.failure || chosen === transition) return line.failure;
  const outcome = !line.fits(transition.to)
    ? `is not accepted by the trap of ${nameOf(transition.to)}`
    : chosen?.to === transition.to
      ? `would be read as part of the item before it`
      : `would be read back as ${nameOf(chosen?.to ?? transition.to)}, not as ${nameOf(transition.to)}`;
  return new Problem('trap', `this line ${outcome}; change its values or the traps`);
};
