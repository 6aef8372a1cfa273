import type { Either } from 'fp-ts/lib/Either.js';
import { left, right } from '../../model/issues/either.js';
import { showBytes } from '../../model/fields/bytes.js';
import { Columns, stripEnd } from '../../model/fields/columns.js';
import { Collector } from '../../model/issues/collector.js';
import { type Issue, type Issues, joinPath } from '../../model/issues/issue.js';
import { memoize } from '../../model/issues/memoize.js';
import { errorOf, Problem } from '../../model/issues/problem.js';
import { plural, quote } from '../../model/issues/show.js';
import { type Grammar, type Leaf, nameOf } from '../../model/sections/grammar.js';
import { LARGEST_BLOCK } from '../framing/prefix.js';
import { outputFor } from '../framing/raw-output.js';
import { chunkOf, notAChunk } from '../framing/source.js';
import { roomToWrite } from '../generate/write.js';
import { shownText } from '../masking/shown.js';
import { fillersAfter } from '../read/blocking.js';
import type { Listener, Report, SeenLine } from '../read/listener.js';
import { Reader } from '../read/reader.js';
import { cellsOf } from '../record/cells.js';
import { prepare } from '../record/combinators.js';
import { Context, issuesIn, UNKNOWN } from '../record/context.js';
import { writeField } from '../record/plan.js';
import { settingsOf } from '../settings/resolve.js';
import type { Settings } from '../settings/settings.js';
import { writeDocument } from './document.js';

/** A run of columns; a gap has no path. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly path?: string;
}

const stretchesOf = memoize((leaf: Leaf): Stretch[] => {
  const cells = cellsOf(leaf.record.body);
  const gaps = [...cells, { from: Infinity }].map(({ from }, i) => ({ from: cells[i - 1]?.to ?? 0, to: from }));
  return [...cells, ...gaps.filter(({ from, to }) => from < to)].sort((a, b) => a.from - b.from);
});

const changeOf = (message: string, place: Parameters<typeof errorOf>[1]): Issue =>
  errorOf(new Problem('round-trip', message), place);

const changesIn = (seen: SeenLine, leaf: Leaf, written: string, settings: Settings): Issue[] => {
  if (stripEnd(seen.text) === stripEnd(written)) return [];
  const { unit, raw } = settings.dialect;
  const masked = [seen.text, written].map((text) => new Columns(shownText({ ...seen, text }, settings), unit));
  const [before, after] = [new Columns(seen.text, unit), new Columns(written, unit)];
  return stretchesOf(leaf).flatMap(({ from, to: end, path }) => {
    const to = Math.max(from, Math.min(end, Math.max(before.length, after.length)));
    if (before.slice(from, to) === after.slice(from, to)) return [];
    const [found, expected] = masked.map((line) => line.slice(from, to));
    const isWhole = found === before.slice(from, to) && expected === after.slice(from, to);
    const place = { path: joinPath(seen.path ?? '', path ?? ''), line: seen.number, columns: [from + 1, to] as const };
    if (path === undefined) return [changeOf('these columns belong to no field, so their text would be lost', place)];
    const shown = (text = ''): string => (raw && isWhole ? `hex ${showBytes(raw.bytes.encode(text))}` : quote(text));
    return [{ ...changeOf(`${shown(found)} would be written as ${shown(expected)}`, place), expected, found }];
  });
};

const lostLine = ({ role, text, number }: SeenLine, { heading, footing }: Settings): Issue | undefined => {
  if (role === 'footing') {
    if (footing?.some((line) => stripEnd(line) === stripEnd(text))) return undefined;
    return changeOf(`this line ${footing ? 'would be replaced by the footing' : 'is skipped, so it would be lost'}`, {
      line: number,
    });
  }
  if (role !== 'skipped' && (role !== 'heading' || stripEnd(text) === stripEnd(heading?.[number - 1] ?? '')))
    return undefined;
  const fate = role === 'heading' && heading ? 'would be replaced by the heading' : 'is skipped, so it would be lost';
  return changeOf(`this line ${fate}`, { line: number });
};

const changedFiller = (fillers: number, records: number, { blocking }: Settings): Issue | undefined => {
  const due = blocking ? fillersAfter(records, blocking) : 0;
  return fillers === due
    ? undefined
    : changeOf(`the file has ${plural(fillers, 'filler line')} but would be written with ${due}`, {});
};

const changedBlock = (line: number): Issue =>
  changeOf(`the blocks would change from this record on, as writing fills each up to ${LARGEST_BLOCK} bytes`, { line });

const movedLines = (leaf: Leaf, line: SeenLine | undefined): Issue =>
  changeOf(`${nameOf(leaf)} would be written here, and the lines after it would move`, line && { line: line.number });

/** Whether a function of the user's gets a whole section, and so may drop, add or reorder its lines. */
export const reshapes = ({ places }: Grammar): boolean =>
  places.some(({ tag }) => tag === 'map' || tag === 'normalize');

/** Reads a file and writes it again, and reports what would change or cannot be written. */
export interface RoundTrip {
  /** Takes the file. Its own issues go to `issue`, and the changes mean nothing if one of those is an error. */
  readonly reader: Reader;
  /** Follows the end of a file that had no error. */
  finish(): void;
}

/** Gives the text of a record that was read from a line, or why it cannot be written. */
type RecordWriter = (line: SeenLine, leaf: Leaf, value: unknown) => string | Issue[];

/** Writes each record alone, so it cannot show what a map `reshapes`. */
export const recordWriter = (settings: Settings): RecordWriter => {
  const { dialect } = settings;
  const output = outputFor(settings, dialect);
  return (line, leaf, value) => {
    const input = prepare(leaf, value, { reveal: dialect.reveal });
    output.reserve(roomToWrite(leaf));
    const end = settings.generated.writer(leaf)?.write(input, output.bytes, 0) ?? -1;
    if (end >= 0) return output.textAt(0, end);
    const context = new Context(dialect, false);
    const text =
      input instanceof Problem ? void context.report(input, 0, 0) : writeField(leaf.field, input, 0, context);
    return text === undefined || context.findings.length > 0 ? issuesIn(context, line.path, line.number) : text;
  };
};

/** With `writeRecord` it streams. Otherwise it holds the lines and the value of the file, and writes that at the end. */
export const startRoundTrip = (
  settings: Settings,
  issue: Report,
  change: Report,
  writeRecord?: RecordWriter,
): RoundTrip => {
  const holdsFile = !writeRecord;
  const counts = { record: 0, filler: 0 };
  /** Only the latest, unless it `holdsFile`. */
  const records: SeenLine[] = [];
  const warned = new Set<string>();
  const report = (found: Issue | undefined, line?: SeenLine): void =>
    found && change(settings.masking?.marked({ ...found }) ?? found, line && shownText(line, settings));
  const compare = (line: SeenLine, written: string | Issue[]): void => {
    for (const found of typeof written === 'string' ? changesIn(line, line.leaf!, written, settings) : written)
      report(found, line);
  };

  const writeFile = (value: unknown): void => {
    const { options, grammar } = settings;
    // On writing, a rule that only warned the reader would be an error.
    const ignore = [...(options.ignore ?? []), ...warned];
    const waiving = warned.size === 0 ? settings : settingsOf(grammar.root.node, { ...options, ignore });
    const lines: [Leaf, string][] = [];
    const written = writeDocument({ ...waiving, maxIssues: Infinity }, value, (...line) => lines.push(line));
    if (written._tag === 'Left')
      return written.left.forEach((found) => {
        // The writer numbers the lines it writes; the user knows those of the file.
        const line = found.line ? records[found.line - 1 - (settings.heading?.length ?? 0)] : undefined;
        report(line ? { ...found, line: line.number } : found, line);
      });
    for (const [i, [leaf, text]] of lines.entries()) {
      const line = records[i];
      if (line?.leaf !== leaf) return report(movedLines(leaf, line), line);
      compare(line, text);
    }
    const lost = records[lines.length];
    if (lost) report(changeOf('this line and those after it would be lost', { line: lost.number }), lost);
  };

  const listener: Listener = {
    issue: holdsFile ? (found, text) => (warned.add(found.code), issue(found, text)) : issue,
    seen: (line) => {
      if (line.role === 'record') records[holdsFile ? counts.record : 0] = line;
      if (line.role === 'record' || line.role === 'filler') counts[line.role]++;
      report(lostLine(line, settings), line);
    },
    record: (leaf, _, value) => {
      if (writeRecord && leaf && value !== UNKNOWN) compare(records[0]!, writeRecord(records[0]!, leaf, value));
    },
    reblocked: (line) => report(changedBlock(line)),
  };
  const reader = new Reader(settings, listener, holdsFile);
  return {
    reader,
    finish: () => {
      if (holdsFile) writeFile(reader.value);
      report(changedFiller(counts.filler, counts.record, settings));
    },
  };
};

/**
 * Lists what would change in an input that is held anyway. A `Left` says that it cannot be read, or that `encode` would
 * refuse its value, which only writing the whole value shows.
 */
export const roundTrip = (settings: Settings, input: unknown): Either<Issues, readonly Issue[]> => {
  const chunk = chunkOf(input);
  if (chunk === undefined) return left([notAChunk(input)]);
  const [errors, changes] = [new Collector(settings.maxIssues), new Collector(settings.maxIssues)];
  const trip = startRoundTrip(settings, errors.report, (found) =>
    (found.code === 'round-trip' ? changes : errors).add(found),
  );
  trip.reader.push(chunk);
  trip.reader.end();
  if (!errors.failed) trip.finish();
  return errors.failed ? left(errors.errors() as Issues) : right(changes.issues());
};
