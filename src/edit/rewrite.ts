// Writes a list of records like an original: the old ones keep their bytes, and the changed ones are patched.
import type { Report } from '../engine/read/listener.js';
import { type Finding, issuesIn } from '../engine/record/context.js';
import { Walker } from '../engine/sections/walker.js';
import type { Settings } from '../engine/settings/settings.js';
import { withGaps } from '../engine/totals/drafts.js';
import { withMember } from '../engine/totals/values.js';
import { LineWriter } from '../engine/write/line-writer.js';
import { isObject } from '../model/issues/definition.js';
import { asError, type Issue } from '../model/issues/issue.js';
import { Problem } from '../model/issues/problem.js';
import type { Leaf } from '../model/sections/grammar.js';
import { statesOf, type Transition } from '../model/sections/transitions.js';
import { isWithin } from '../tables/issue-paths.js';
import { lineProblem } from './line-bytes.js';
import { patchLine, writtenLine } from './line-patch.js';
import { matched } from './match.js';
import { type Corrections, Mender, type Mending, trials } from './mend.js';
import { OMITTED } from './omissions.js';
import type { OldRecord, Original } from './original.js';
import { type Outcome, patchAll } from './placement.js';
import { inputOf, type NewRecord, OldSpelling, spellerFor, spellingOf, tidyText } from './spelling.js';

export interface Rewriting {
  /** The path of the field by which changed records are matched. */
  readonly key?: string | undefined;
  /** The transition to each record, if the input says which item each belongs to. */
  readonly intended?: readonly Transition[] | undefined;
  /** By `Leaf.index`: the fields that the input does not speak of, and which so must not change. */
  readonly omitted?: readonly (readonly string[])[] | undefined;
  /** Takes an issue of a record, with a path that starts there. */
  readonly refuse: (issue: Issue, index: number) => void;
  /** Hears of each record that is new, or that has changed `fields`, with the text that the layout gives it. */
  readonly written?: (index: number, text: string, fields: readonly string[] | undefined) => void;
  /** Takes the issues of the result. */
  readonly report: Report;
}

/** The transitions that a reader would make. */
const transitionsTo = ({ grammar, dialect }: Settings, records: readonly NewRecord[]): Transition[] => {
  const walker = new Walker(grammar, { keep: false, waived: dialect.waived, report: () => undefined });
  return records.map(({ leaf }) => {
    const { transitions, detours } = walker.state;
    const transition =
      transitions.find((one) => one.to === leaf && !walker.forbiddenBy(one)) ?? detours.find(({ to }) => to === leaf)!;
    walker.fault();
    walker.take(transition, 0);
    return transition;
  });
};

/**
 * The records' inputs with the omitted controls filled in, or undefined if none is omitted. A count that states the
 * length of a list is always computed here, since the patched file could not be read with a wrong one.
 */
const completed = (
  settings: Settings,
  records: readonly NewRecord[],
  intended: Rewriting['intended'],
): unknown[] | undefined => {
  const { bindings, engine, grammar } = settings;
  const setting = { ...settings, dialect: { ...settings.dialect, recompute: false, renumber: false } };
  const targetsOf = ({ leaf }: NewRecord) => bindings.leaves[leaf.index]!.targets;
  const opened = (record: NewRecord): unknown =>
    targetsOf(record).reduce(
      (rest, { bounds, field }) =>
        bounds.length > 0 && !field.mapped && isObject(rest) && !(rest instanceof Problem)
          ? withMember(rest, field.hops, undefined)
          : rest,
      inputOf(record, settings),
    );
  const isOpen = (record: NewRecord): boolean => {
    const targets = targetsOf(record);
    if (!targets.some(({ bounds }) => !record.twin || bounds.length > 0)) return false;
    const input = opened(record);
    return !(input instanceof Problem) && withGaps(targets, input, setting).missing.length > 0;
  };
  if (!engine || !records.some(isOpen)) return undefined;
  const writer = new LineWriter(settings, { issue: () => undefined }, false);
  const drafts = (intended ?? transitionsTo(settings, records)).map((transition, i) =>
    engine.draftOf(transition, opened(records[i]!), setting, (leaf, input) => writer.readQuickly(leaf, input)),
  );
  engine.fillAll(drafts, statesOf(grammar)(records.at(-1)?.leaf).end, setting);
  return drafts.map(({ input, problem }) => problem ?? input);
};

const UNCHANGED: Outcome = {};

const outcomeFor = (
  { settings, rewriter }: Original,
  leaf: Leaf,
  input: unknown,
  old: OldRecord | undefined,
  omitted: readonly string[] = [],
): Outcome | readonly Finding[] => {
  const refused = (problem: Problem, path = ''): Finding[] => [{ problem, found: undefined, from: 0, to: 0, path }];
  if (!old) {
    const { text, findings } = writtenLine(leaf, input, settings.dialect);
    const problem = lineProblem(text, leaf, rewriter.form.encoding, settings);
    return findings.length > 0 ? findings : problem ? refused(problem) : { bytes: rewriter.bytesOfNew(text) };
  }
  const patch = patchLine(old, input, rewriter.settingsAt(old.span));
  if (Array.isArray(patch)) return patch;
  if (patch.fields.length === 0) return UNCHANGED;
  const lost = omitted.filter((path) => patch.fields.some((field) => isWithin(field, path)));
  if (lost.length > 0) return lost.flatMap((path) => refused(OMITTED, path));
  const bytes = rewriter.bytesAfter(old.span, old, patch.pieces);
  return bytes instanceof Problem ? refused(bytes) : { bytes, fields: patch.fields };
};

/** The original with these records in place of its own. Undefined if one of them was refused. */
export const rewrite = (
  original: Original,
  records: readonly NewRecord[],
  rewriting: Rewriting,
): Uint8Array | undefined => {
  const { settings, records: olds, isString } = original;
  const { dialect } = settings;
  const { key, intended, omitted, refuse, report } = rewriting;
  const spell = spellerFor(settings, key);
  const inputs = completed(settings, records, intended);
  const before = olds.map((record) => new OldSpelling(record, spell, settings));
  const after = records.map((record, i) =>
    inputs ? spell(record.leaf, inputs[i]) : spellingOf(record, spell, settings),
  );
  const matches = matched(before, after, (i) => records[i]!.old);
  let isRefused = false;
  const outcomes = records.map((record, i) => {
    const [old, fresh] = [before[matches[i]!], after[i]!];
    if (old && (old.text === fresh.text || tidyText(old) === tidyText(fresh))) return UNCHANGED;
    const outcome = outcomeFor(
      original,
      record.leaf,
      inputs ? inputs[i] : inputOf(record, settings),
      olds[matches[i]!],
      omitted?.[record.leaf.index],
    );
    if ('bytes' in outcome) rewriting.written?.(i, fresh.text, outcome.fields);
    if (!Array.isArray(outcome)) return outcome as Outcome;
    isRefused = true;
    for (const issue of issuesIn({ findings: outcome as Finding[], dialect })) refuse(asError(issue), i);
    return UNCHANGED;
  });
  if (isRefused) return undefined;

  const touches = patchAll(original, records, matches, outcomes);
  if (touches.length === 0 && !dialect.recompute && !intended) return original.bytes;
  const patched = original.rewriter.patcher.end();
  const corrections: Corrections = new Map();
  const mend = (issue: Report, learn?: Mending['learn']): Uint8Array => {
    const mender = new Mender(settings, issue, { touches: [...touches], corrections, learn, intended, isString });
    mender.read(patched);
    return mender.end();
  };
  for (const learn of trials(settings)) mend(() => undefined, learn);
  return mend(report);
};
