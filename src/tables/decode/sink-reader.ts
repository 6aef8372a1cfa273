// Listens to a reader, and gives a sink its rows.
import { openingOf } from '../../engine/generate/row.js';
import { looksLike } from '../../engine/read/heading.js';
import type { Listener, Report } from '../../engine/read/listener.js';
import { readQuickly } from '../../engine/read/read-line.js';
import { Reader } from '../../engine/read/reader.js';
import { UNKNOWN } from '../../engine/record/context.js';
import { readingOnly } from '../../engine/record/prune.js';
import type { Line } from '../../engine/sections/line.js';
import type { Settings } from '../../engine/settings/settings.js';
import { isError, type Issue } from '../../model/issues/issue.js';
import { memoize } from '../../model/issues/memoize.js';
import { type Leaf, lineage, type Place } from '../../model/sections/grammar.js';
import type { Transition } from '../../model/sections/transitions.js';
import { isWithin } from '../issue-paths.js';
import { carriedAfter, nothingCarried } from './carry.js';
import { rowCode } from './row-code.js';
import type { Row, Sink } from './sink.js';

/** Hears which lines give no row. */
export interface RejectListener extends Required<Pick<Listener, 'spans' | 'seen'>> {
  /** The records from this line to the latest. */
  readonly leftOut: (firstLine: number) => void;
  /** A row of several records has ended. */
  readonly closed: () => void;
}

type Held = { -readonly [Key in keyof Row]: Row[Key] };

/** Keeps the line and the parent of `held` right for the record that is about to be read, as generated code needs them then. */
const lineFollower = (held: Held): { upcoming: NonNullable<Listener['upcoming']>; passed(line: number): void } => {
  const firstLines: number[] = [];
  const itemsOf = memoize(({ to, operations }: Transition) => {
    const around = lineage(to.place.parent).filter(({ parent }) => parent?.tag === 'many');
    const isNew = (item: Place): boolean =>
      operations.some(({ kind, place }) => kind === 'item' && place === item.parent);
    return { started: around.filter(isNew), parent: around.find((item) => !isNew(item)) };
  });
  let started: readonly Place[] = [];
  return {
    upcoming: (transition, line) => {
      const items = itemsOf(transition);
      started = items.started;
      held.line = line;
      held.parent = items.parent ? (firstLines[items.parent.id] ?? null) : null;
    },
    passed: (line) => {
      for (let i = 0; i < started.length; i++) firstLines[started[i]!.id] = line;
      held.line = line + 1;
    },
  };
};

/** A reader that gives its rows to a sink, but for those with an error and those whose first line is not `wanted`. */
export const sinkReader = (
  whole: Settings,
  sink: Sink,
  report: Report,
  wanted: (line: number) => boolean,
  file = '',
  rejects?: RejectListener,
): Reader => {
  const { items, carries = [], shortcut, reads, isFull } = sink;
  const settings = reads
    ? readingOnly(
        whole,
        reads,
        carries.map(({ leaf }) => leaf),
      )
    : whole;
  const sections = items.filter(({ tag }) => tag !== 'record');
  const isItem = settings.grammar.leaves.map(({ place }) => items.includes(place));
  const held: Held = {
    item: settings.grammar.root,
    value: undefined,
    carried: nothingCarried(carries),
    line: 0,
    parent: null,
    file,
  };
  const lines = sink.numbersLines ? lineFollower(held) : undefined;
  const code = rowCode(settings, sink, held);
  // A control that fails leaves the value whole, so its line and its section are known by the issue alone.
  let [badLine, misplacedLine] = [0, 0];
  let badSection: string | undefined;

  const openings = settings.grammar.places.map((place) =>
    sections.includes(place) && !settings.excuse ? openingOf(place) : undefined,
  );
  const isOpening = settings.grammar.leaves.map((leaf) => openings.includes(leaf));
  let opening: { readonly leaf: Leaf; readonly line: Line } | undefined;

  /** Writes the row of a section from its first line, if the bytes of that are still at hand. */
  const copyOpening = (section: Place, first: number, value: unknown): boolean => {
    if (!opening || opening.leaf !== openings[section.id] || opening.line.number !== first) return false;
    const { leaf, line } = opening;
    const read = line.frame.chunk === reader.latest!.frame.chunk ? code.ofSection(section) : undefined;
    if (read && readQuickly(line, leaf, settings, reader.scratch, read, true) !== UNKNOWN) return true;
    held.value = value;
    return false;
  };
  const add = (item: Place, line: number, value: unknown, isWritten: boolean): void => {
    if (value === UNKNOWN || !wanted(line)) return;
    held.item = item;
    if (!isWritten) {
      held.line = line;
      held.value = value;
    }
    if (isWritten || copyOpening(item, line, value) || code.ofValue(item)?.(value)) shortcut!.keep(held);
    else sink.add(held);
  };
  const issue = (found: Issue, text?: string): void => {
    if (isFull?.()) return;
    report(found, text);
    if (!isError(found)) return;
    if (found.code === 'missing-record' || found.code === 'unexpected-record') misplacedLine = found.line ?? 0;
    badLine = Math.max(badLine, found.line ?? 0);
    badSection = sections.map((place) => reader.pathOf(place)).find((path) => isWithin(found.path, path)) ?? badSection;
  };
  /** A record that is out of place may follow a header that the file has lost. */
  const isSurely = (leaf: Leaf, line: number): boolean =>
    line !== misplacedLine && (leaf.trapped || looksLike(leaf, reader.latest!.columns, settings.dialect));
  const { countWarnings } = report;
  const listener: Listener = {
    issue: Object.assign(issue, {
      countWarnings: countWarnings && ((count: number) => void (isFull?.() || countWarnings(count))),
    }),
    ...(lines && { upcoming: lines.upcoming }),
    // That code knows only the fields that the layout lets be null.
    rows: settings.excuse ? undefined : code.ofBytes,
    ...(rejects && { spans: rejects.spans, seen: rejects.seen }),
    record: (leaf, line, value, isRow) => {
      if (carries.length > 0 && !isRow)
        held.carried = carriedAfter(
          carries,
          held.carried,
          leaf,
          value,
          value === UNKNOWN && !!leaf && isSurely(leaf, line),
        );
      if (leaf && isItem[leaf.index] && line !== badLine) add(leaf.place, line, value, isRow);
      if (rejects && (!leaf || (isItem[leaf.index] && (line === badLine || value === UNKNOWN)))) rejects.leftOut(line);
      if (leaf && isOpening[leaf.index]) opening = { leaf, line: reader.latest! };
      if (leaf) lines?.passed(line);
    },
    released: () => (opening = undefined),
    sections,
    closed: (section, line, value) => {
      const next = held.line;
      const isBad = badSection !== undefined && reader.pathOf(section) === badSection;
      if (!isBad) add(section, line, value, false);
      if (isBad || value === UNKNOWN) rejects?.leftOut(line);
      rejects?.closed();
      held.line = next;
    },
  };
  const reader: Reader = new Reader(settings, listener, false);
  return reader;
};
