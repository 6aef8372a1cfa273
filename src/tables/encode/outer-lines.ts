// Writes rows into the rest of a document, holding one row at a time.
import { prepare } from '../../engine/record/combinators.js';
import { UNKNOWN } from '../../engine/record/context.js';
import type { Settings } from '../../engine/settings/settings.js';
import { type Counter, fills, type Target } from '../../engine/totals/binding.js';
import { draftOf } from '../../engine/totals/drafts.js';
import { type Draft, Filler } from '../../engine/totals/filler.js';
import { appendLines, endingIfUnchecked } from '../../engine/write/bypass.js';
import { warningsTo } from '../../engine/write/hidden-characters.js';
import { HOLE, outermost } from '../../engine/write/tree-writer.js';
import { Writer } from '../../engine/write/writer.js';
import type { Issue } from '../../model/issues/issue.js';
import { type Leaf, lineage, type Place } from '../../model/sections/grammar.js';
import { type Operation, type State, statesOf, type Transition } from '../../model/sections/transitions.js';
import type { Bypass, Written } from '../input-items.js';
import { flatten, type Line } from './flatten.js';
import type { Destination } from './rest-of-document.js';

/** The lines of a document before and after its rows, such as headers and trailers. `hole` marks where the rows go. */
export interface OuterLines {
  readonly settings: Settings;
  readonly many: Place;
  readonly before: readonly Line[];
  readonly hole: Line;
  readonly after: readonly Line[];
  /** What has been computed for those lines stays here from one pass over the rows to the next. */
  readonly drafts: Map<Line, Draft>;
  /** The controls of a row that are computed from later lines of that row. */
  readonly waiting: readonly Target[];
}

/** Undefined if the rest of the document is faulty, or if a row cannot be written until all are known. */
export const outerLinesOf = ({ settings, item, many, fill }: Destination): OuterLines | undefined => {
  const { grammar, bindings, dialect } = settings;
  const waiting = item.leaves
    .flatMap(({ index }) => bindings.leaves[index]!.targets)
    .filter((target) => target.deferred && fills(target));
  // A section with no lines is counted only when the next line comes.
  const countedLate = grammar.places.flatMap(({ id, canBeEmpty }) =>
    canBeEmpty ? bindings.places[id]!.countedBy : [],
  );
  const looksPastItsRow = waiting.some(
    ({ counter }) => counter.scope.depth < item.depth || countedLate.includes(counter),
  );
  if (!many || looksPastItsRow || lineage(item.parent).some(({ tag }) => tag === 'normalize')) return undefined;
  const faults: Issue[] = [];
  const lines = flatten(grammar.root, fill(HOLE), settings, faults);
  if (faults.length > 0) return undefined;
  const at = lines.findIndex(({ value }) => value === HOLE);
  const [before, after] = [lines.slice(0, at), lines.slice(at + 1)];
  const drafts = [...before, ...after].map((line): [Line, Draft] => {
    const anyMove = statesOf(grammar)(undefined).towards(line.leaf, undefined);
    return [line, draftOf(anyMove, prepare(line.leaf, line.value, dialect), settings, () => UNKNOWN)];
  });
  return { settings, many, before, hole: lines[at]!, after, drafts: new Map(drafts), waiting };
};

/** The controls of the outer lines that stand ahead of what they are computed from, and are not known yet. */
export const unknownControls = ({ drafts }: OuterLines): Target[] =>
  [...drafts.values()].flatMap(({ missing }) => missing).filter(({ deferred }) => deferred);

const countersOf = (targets: readonly Target[]): Set<Counter> => new Set(targets.map(({ counter }) => counter));

/** The counters that the controls of a row may need: its own, and those of the lines above the rows. */
const countersOfRows = ({ settings, many, before, drafts }: OuterLines): Set<Counter> =>
  countersOf([
    ...many.leaves.flatMap(({ index }) => settings.bindings.leaves[index]!.targets.filter(fills)),
    ...before.flatMap((line) => drafts.get(line)!.missing.filter(({ deferred }) => !deferred)),
  ]);

/** What a pass is for: to write, to compute every control of the outer lines, or only those that are `unknownControls`. */
export type Purpose = 'write' | 'compute' | 'skim';

/** One pass over the rows. It needs a `report` only to write. */
export class RowPass {
  private readonly writer: Writer;
  /**
   * One for each waiting control, as they may depend on each other, and one more for the controls that depend on those.
   */
  private readonly fillers: readonly Filler[];
  /** When skimming, it alone computes anything that lasts. The others only find a complete input of each record. */
  private readonly skimmer: Filler | undefined;
  private readonly endOfRow: { readonly operations: readonly Operation[] };
  /** A control of an outer line is unknown, so that line will be refused and the output is of no use. */
  private readonly willFail: boolean;
  /** By `Leaf.index`: the latest input whose controls are all known. */
  private readonly latest: unknown[] = [];
  private readonly readQuickly = (leaf: Leaf, input: unknown): unknown => this.writer.lines.readQuickly(leaf, input);
  private state: State;
  private ancestor: Place | undefined;
  private started = false;
  private rows = 0;

  constructor(
    private readonly outer: OuterLines,
    purpose: Purpose,
    private readonly report?: (issue: Issue) => void,
  ) {
    const { settings, waiting, drafts } = outer;
    const length = settings.bindings.targets.some(fills) ? new Set(waiting.map(({ key }) => key)).size + 1 : 0;
    const scopes = [...new Set(waiting.map(({ counter }) => counter.scope))].sort((a, b) => b.depth - a.depth);
    this.writer = new Writer(
      settings,
      { issue: (issue) => report?.(issue), ...(report && warningsTo(report, settings.dialect)) },
      false,
    );
    const fillerOf = (only?: Set<Counter>): Filler => new Filler(settings.bindings, settings.dialect, true, only);
    // The last filler gets complete rows, so on writing it alone keeps the totals of the outer lines.
    const keepsAll = (i: number): boolean => purpose === 'compute' || (purpose === 'write' && i === length - 1);
    this.fillers = Array.from({ length }, (_, i) => fillerOf(keepsAll(i) ? undefined : countersOfRows(outer)));
    this.skimmer = purpose === 'skim' ? fillerOf(countersOf(unknownControls(outer))) : undefined;
    this.endOfRow = { operations: scopes.map((place) => ({ kind: 'exit', place })) };
    this.willFail = unknownControls(outer).length > 0;
    this.state = statesOf(settings.grammar)(undefined);
    for (const filler of this.fillers) drafts.forEach((draft) => filler.foresee(draft));
    this.pushOuter(outer.before, true);
    this.advance(outer.hole.ancestor);
  }

  push(lines: readonly Line[]): void {
    const { writer, outer } = this;
    if (this.rows++ > 0) this.advance(outer.many);
    if (this.fillers.length === 0) return lines.forEach((line) => writer.push(this.transitionTo(line), line.value));
    const drafts = lines.map((line) => {
      const prepared = prepare(line.leaf, line.value, outer.settings.dialect);
      return draftOf(this.transitionTo(line), prepared, outer.settings, this.readQuickly, this.latest[line.leaf.index]);
    });
    this.write(
      drafts,
      this.endOfRow,
      lines.some(({ leaf }) => this.latest[leaf.index] === undefined),
    );
    for (const { transition, input, missing } of drafts)
      if (missing.length === 0) this.latest[transition.to.index] = input;
  }

  bypass(): Bypass | undefined {
    const { settings, many } = this.outer;
    const leaf = many.leaves[0]!;
    const free = this.rows > 0 && this.fillers.length === 0 && many.max === Infinity && leaf.preparations.length === 0;
    const ending = free ? endingIfUnchecked(this.writer.lines, leaf) : undefined;
    return ending === undefined ? undefined : { leaf, dialect: settings.dialect, ending };
  }

  append({ lines, count }: Written): void {
    appendLines(this.writer.lines, this.outer.many, lines, count);
  }

  take(): Uint8Array[] {
    const bytes = this.writer.lines.output.take(this.outer.settings.encoding);
    return this.willFail ? [] : [bytes];
  }

  end(): Uint8Array[] {
    this.pushOuter(this.outer.after, false);
    this.write([], this.state.end, false);
    if (this.report) this.writer.end();
    return this.take();
  }

  private pushOuter(lines: readonly Line[], isNeeded: boolean): void {
    const { drafts } = this.outer;
    for (const line of lines) {
      drafts.set(line, { ...drafts.get(line)!, transition: this.transitionTo(line) });
      this.write([drafts.get(line)!], { operations: [] }, isNeeded);
    }
  }

  /** `isNeeded` says whether a pass that skims still needs the drafts to be completed. */
  private write(drafts: readonly Draft[], closing: Pick<Transition, 'operations'>, isNeeded: boolean): void {
    const { skimmer, fillers } = this;
    for (const filler of !skimmer ? fillers : isNeeded ? [skimmer, ...fillers] : [skimmer]) {
      for (const draft of drafts) filler.visit(draft);
      filler.follow(closing);
    }
    if (this.report) for (const draft of drafts) this.writer.send(draft);
  }

  private advance(place: Place | undefined): void {
    if (this.started) this.ancestor = outermost(this.ancestor, place);
  }

  private transitionTo({ leaf, ancestor }: Line): Transition {
    this.advance(ancestor);
    const transition = this.state.towards(leaf, this.ancestor);
    if (transition.to !== transition.from) this.state = statesOf(this.outer.settings.grammar)(leaf);
    this.ancestor = undefined;
    this.started = true;
    return transition;
  }
}
