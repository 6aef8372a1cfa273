// The second half of every edit: it reads the patched file, computes again the controls whose sources changed, and
// reports whatever is still wrong. A control that stands before what it counts, such as a count in a header, has been
// passed by the time its value is known. Trial passes, whose output is dropped, find those values for the real pass.
import type { Listener, Report } from '../engine/read/listener.js';
import { readCarefully, readQuickly } from '../engine/read/read-line.js';
import { cellsIn } from '../engine/record/cells.js';
import { UNKNOWN } from '../engine/record/context.js';
import { Line } from '../engine/sections/line.js';
import { Walker } from '../engine/sections/walker.js';
import type { Settings } from '../engine/settings/settings.js';
import { type Feed, fills, isRecomputable, type Target } from '../engine/totals/binding.js';
import type { Checker } from '../engine/totals/checker.js';
import { settle } from '../engine/totals/mismatch.js';
import { adaptTo, memberAt } from '../engine/totals/values.js';
import type { Columns } from '../model/fields/columns.js';
import type { Dialect } from '../model/fields/dialect.js';
import { errorOf, inLayout, Problem } from '../model/issues/problem.js';
import { type Leaf, lineage, nameOf } from '../model/sections/grammar.js';
import type { Transition } from '../model/sections/transitions.js';
import { isWithin } from '../tables/issue-paths.js';
import { joinPieces, overlaid, type Piece, type Replacement } from './line-patch.js';
import { Rewriter } from './rewriter.js';

/** What an edit did at one record of the patched file, counted from 1. A removal is noted at the record after it. */
export interface Touch {
  readonly record: number;
  readonly kind: 'changed' | 'added' | 'removed';
  readonly leaf: Leaf;
  /** The paths of the fields that changed. A control among them is the user's, and is only checked. */
  readonly fields?: readonly string[];
}

/** New text for controls that stand before what they count, by line. Only an earlier pass can know it. */
export type Corrections = Map<number, Map<Target, string>>;

export interface Mending {
  /** A queue in the order of the records. An earlier pass may add to it until the record is read. */
  readonly touches: Touch[];
  readonly corrections: Corrections;
  /** Given only in a trial pass, which adds to `corrections` and calls this with each control that it corrects. */
  readonly learn?: ((target: Target) => void) | undefined;
  /** The transition to each record, if the input says which item it belongs to. Another reading is an error. */
  readonly intended?: readonly Transition[] | undefined;
  readonly isString?: boolean;
}

const isMendable = (target: Target, { waivedControls }: Settings): boolean =>
  fills(target) && isRecomputable(target, false) && !waivedControls[target.id];

export const needsTrial = (settings: Settings): boolean =>
  settings.bindings.targets.some((target) => target.deferred && isMendable(target, settings));

/** Whether a correction of this control may change another, so that one more trial is due. */
const feedsOthers = ({ field }: Target, { bindings }: Settings): boolean => {
  const { feeds, isHeader, targets } = bindings.leaves[field.leaf.index]!;
  return (
    isHeader || feeds.some((feed) => reads(feed, [field.path])) || targets.some(({ counter }) => counter.control.map)
  );
};

/** Whether a total may depend on one of these fields. One that has a function of the user's may depend on any. */
const reads = ({ counter: { control }, hops: [hop] }: Feed, fields: readonly string[]): boolean =>
  !!(control.where ?? control.by ?? control.subtract ?? control.monoid) ||
  (hop?.kind === 'member' && fields.some((path) => isWithin(path, hop.name)));

const overlaps = (a: string, b: string): boolean => isWithin(a, b) || isWithin(b, a);

/** The new text of a control, at its place in a line. */
export const replacementOf = ({ field }: Target, text: string, line: Columns, dialect: Dialect): Replacement => {
  const moved = field.leaf.varies ? cellsIn(field.leaf.record.body, line, dialect) : [];
  const { from } = moved.find(({ path }) => path === field.path) ?? field;
  return { from, to: from + field.node.width, text };
};

/** Totals by key that can be added to without harm to those that they start from. */
class Copies<K, V extends object> extends Map<K, V> {
  constructor(private readonly originals: ReadonlyMap<K, V>) {
    super();
  }

  override get(key: K): V | undefined {
    const original = this.originals.get(key);
    return super.get(key) ?? (original && Object.assign(Object.create(original) as V, original));
  }
}

const misread = (meant: Leaf, taken: Leaf): Problem =>
  new Problem(
    'trap',
    `this line would be read ${meant === taken ? 'as part of the item before it' : `back as ${nameOf(taken)}, not as ${nameOf(meant)}`}`,
  ).advise('change its values', inLayout('change the traps'));

export class Mender extends Rewriter {
  /** How many records it changed. */
  mended = 0;
  /** The index of the first touch that has not been handled. */
  private next = 0;
  /** By `Counter.id`: the latest line at which one of its sources changed. */
  private readonly changedAt: number[];
  /** By `Place.id`: the line at which it was last entered. */
  private readonly openedAt: number[];
  /** By `Leaf.index`: the latest such record was changed, which matters if controls see it as a header. */
  private readonly changedHeaders: boolean[] = [];
  /** By `Leaf.index`: the controls that can be computed as soon as their line is read. */
  private readonly mendable: readonly (readonly Target[])[];
  /** For the controls that are judged when their scope closes: the touches of their lines. */
  private readonly touched = new Map<number, Touch>();
  /** A second checker, which tries a line on a copy of the running totals. */
  private readonly trial: Checker | undefined;
  /** By `Target.id`: the controls that it passes over. */
  private readonly untried: boolean[] = [];
  /** The controls that it found wrong, each with its computed value. */
  private found: [Target, unknown][] = [];

  constructor(
    settings: Settings,
    issue: Report,
    private readonly mending: Mending,
  ) {
    const control: Listener['control'] = (target, line, _, computed, agrees) =>
      agrees || this.correct(target, line, computed);
    // A masked value could not be written.
    super(
      mending.learn ? { ...settings, masking: undefined } : settings,
      { issue, control: mending.learn && Object.assign(control, { wrongOnly: true }) },
      mending.isString,
    );
    const { bindings, dialect, grammar, engine } = settings;
    this.openedAt = grammar.places.map(() => 1);
    this.changedAt = bindings.counters.map(() => (dialect.recompute ? Infinity : 0));
    this.mendable = bindings.leaves.map(({ targets }) =>
      targets.filter((one) => !one.deferred && isMendable(one, settings)),
    );
    const report = (): void => undefined;
    this.trial =
      engine &&
      new engine.Checker(bindings, new Walker(grammar, { keep: false, waived: dialect.waived, report }), {
        dialect,
        report,
        masking: undefined,
        waived: this.untried,
        compared: (target, _line, _stated, computed, agrees) => agrees || this.found.push([target, computed]),
        read: () => UNKNOWN,
        compiled: () => undefined,
      });
  }

  /** With no control to mend, the file need only be read. */
  override push(chunk: Uint8Array): Uint8Array {
    return this.settings.bindings.targets.length > 0 ? super.push(chunk) : this.passOn(chunk);
  }

  override record(given: Line, last: boolean): void {
    const { touches, corrections, intended, learn } = this.mending;
    const { number } = given;
    if (this.isNoRecord(given, last)) return super.record(given, last);
    let own: Touch | undefined;
    this.settled = this.spanOf(given).start;
    for (; touches[this.next]?.record === this.records + 1; this.next++) {
      const touch = touches[this.next]!;
      this.mark(touch, number);
      if (touch.kind !== 'removed') own = touch;
    }
    if (this.next > 1024 && 2 * this.next > touches.length) this.next -= touches.splice(0, this.next).length;
    const transition = this.trial || own || intended ? this.walker.choose(given, last) : undefined;
    if (!transition) return super.record(given, last);

    const { to: leaf } = transition;
    const meant = intended?.[this.records];
    const isMisread = meant ? meant.to !== leaf || meant.ancestor !== transition.ancestor : !!own && own.leaf !== leaf;
    if (isMisread)
      this.listener.issue(errorOf(misread(meant?.to ?? own!.leaf, leaf), { line: number }, this.settings.dialect));
    if (own && learn && this.settings.bindings.leaves[leaf.index]!.targets.length > 0) this.touched.set(number, own);
    this.changedHeaders[leaf.index] = own !== undefined;
    const mendable = this.mendable[leaf.index]!;
    const stale =
      mendable.length === 0
        ? mendable
        : mendable.filter((one) => this.isStale(one, this.startOf(one, transition, number), own));
    const known = corrections.get(number);
    super.record(stale.length > 0 || known ? this.mend(given, transition, stale, new Map(known)) : given, last);
    for (const { kind, place } of transition.operations) if (kind === 'enter') this.openedAt[place.id] = number;
  }

  override finish(): void {
    for (const touch of this.mending.touches.slice(this.next)) this.mark(touch, Infinity);
    super.finish();
  }

  protected override mayEndRun(leaf: Leaf): boolean {
    const { touches, corrections } = this.mending;
    return this.next < touches.length || corrections.size > 0 || this.mendable[leaf.index]!.length > 0;
  }

  protected override endsRun(leaf: Leaf): boolean {
    const { touches, corrections } = this.mending;
    if (touches[this.next]?.record === this.records + 1) return true;
    if (corrections.size > 0 && corrections.has(this.screen.number + 1)) return true;
    const mendable = this.mendable[leaf.index]!;
    for (let i = 0; i < mendable.length; i++) {
      const { scope } = mendable[i]!.counter;
      if (this.isStale(mendable[i]!, scope === leaf.place ? this.screen.number : this.openedAt[scope.id]!, undefined))
        return true;
    }
    return false;
  }

  /** A line of blanks that no record reads is passed over. */
  private isNoRecord(line: Line, last: boolean): boolean {
    if (this.settings.dialect.raw || !line.blank) return false;
    const leaf = this.walker.choose(line, last)?.to;
    return !leaf || readCarefully(line, leaf, this.settings).failed;
  }

  /** Notes that the totals over these fields, or with no fields over the whole record, changed at this line. */
  private mark({ leaf, fields }: Pick<Touch, 'leaf' | 'fields'>, line: number): void {
    const { leaves, places } = this.settings.bindings;
    const fed = leaves[leaf.index]!.feeds.filter((feed) => !fields || reads(feed, fields)).map(
      ({ counter }) => counter,
    );
    const counted = fields ? [] : lineage(leaf.place).flatMap(({ id }) => places[id]!.countedBy);
    for (const { id } of [...fed, ...counted]) this.changedAt[id] = Math.max(this.changedAt[id]!, line);
    this.changedHeaders[leaf.index] = true;
  }

  /** The first line of the control's scope, once the transition is made. */
  private startOf({ counter: { scope } }: Target, { ancestor }: Transition, line: number): number {
    return !ancestor || scope.depth > ancestor.depth ? line : this.openedAt[scope.id]!;
  }

  /** Whether the edit may have changed a control's right value. One that the user set is left as it is. */
  private isStale({ counter, headers, field }: Target, scopeStart: number, own: Touch | undefined): boolean {
    // A running number follows its place, whichever record has come to stand there.
    if (
      counter.control.kind !== 'ordinal' &&
      !this.settings.dialect.recompute &&
      own?.fields?.some((path) => overlaps(path, field.path))
    )
      return false;
    if (this.changedAt[counter.id]! >= scopeStart) return true;
    if (own && (own.kind === 'added' || counter.control.map || counter.control.by)) return true;
    return headers.some(({ leaf }) => this.changedHeaders[leaf.index]);
  }

  /** In a trial pass, keeps the right text of a control whose line has been passed. */
  private correct(target: Target, line: number, computed: unknown): void {
    const { corrections, learn } = this.mending;
    if (!target.deferred || !isMendable(target, this.settings)) return;
    if (!this.isStale(target, this.openedAt[target.counter.scope.id]!, this.touched.get(line))) return;
    const { text } = settle(target.node, computed, this.settings.dialect);
    if (text === undefined || corrections.get(line)?.get(target) === text) return;
    corrections.set(line, new Map(corrections.get(line)).set(target, text));
    learn!(target);
  }

  /** The controls that disagree in a line, each with the text that it should have. */
  private tried(line: Line, transition: Transition, stale: readonly Target[]): [Target, string][] {
    const { settings, trial, checker } = this;
    if (!trial || !checker || stale.length === 0) return [];
    const quick = readQuickly(line, transition.to, settings, this.scratch);
    const { value, failed } =
      quick === UNKNOWN ? readCarefully(line, transition.to, settings) : { value: quick, failed: false };
    checker.running.totals.forEach((total, id) =>
      Object.assign(trial.running.totals[id]!, total, { byKey: total.byKey && new Copies(total.byKey) }),
    );
    Object.assign(trial.running.headerViews, checker.running.headerViews);
    for (const { kind, place } of transition.operations) if (kind === 'enter') trial.running.open(place);
    this.untried.length = settings.bindings.targets.length;
    this.untried.fill(true);
    for (const { id } of stale) this.untried[id] = false;
    // Only a control that reads is compared, so one that does not is first made zero.
    const unread = settings.dialect.recompute && value !== UNKNOWN ? stale : [];
    this.found = unread.flatMap((one): [Target, unknown][] =>
      memberAt(value, one.field.hops) === UNKNOWN ? [[one, adaptTo(one.holds, 0)]] : [],
    );
    trial.record(transition.to, value, failed, line);
    return this.found.flatMap(([target, computed]): [Target, string][] => {
      const { text } = settle(target.node, computed, settings.dialect);
      return text === undefined ? [] : [[target, text]];
    });
  }

  /** Controls on one line may need each other, so it is tried until they all agree. */
  private mend(given: Line, transition: Transition, stale: readonly Target[], texts: Map<Target, string>): Line {
    const { settings } = this;
    const { columns, text, number } = given;
    const leaf = transition.to;
    let [line, pieces] = [given, [] as Piece[]];
    for (let round = 0; round <= stale.length + 1; round++) {
      if (texts.size > 0) {
        pieces = overlaid(
          columns,
          [...texts].map(([target, fresh]) => replacementOf(target, fresh, columns, settings.dialect)),
          leaf,
          settings,
        );
        line = Line.of(joinPieces(pieces, text), settings, number, given.frame.ending);
      }
      const found = this.tried(line, transition, stale);
      if (found.length === 0) break;
      for (const [target, fresh] of found) texts.set(target, fresh);
      this.mark({ leaf, fields: found.map(([{ field }]) => field.path) }, number);
    }
    const span = this.spanOf(given);
    const bytes = line.text === text ? undefined : this.bytesAfter(span, { text, leaf }, pieces);
    if (bytes === undefined || bytes instanceof Problem) return given;
    this.mark({ leaf, fields: [...texts.keys()].map(({ field }) => field.path) }, number);
    this.patcher.add({ span, bytes });
    this.mended++;
    return line;
  }
}

const MOST_TRIALS = 16;

/** Yields the `learn` of each trial pass that is due before the real one. */
export function* trials(settings: Settings): Generator<(target: Target) => void, void> {
  let isDue = needsTrial(settings);
  for (let count = 0; isDue && count < MOST_TRIALS; count++) {
    isDue = false;
    yield (target) => (isDue ||= feedsOthers(target, settings));
  }
}
