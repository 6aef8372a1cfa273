// The first pass of a streamed edit: it finds the rows that a test accepts, and patches or removes their lines.
import type { SourceSpan } from '../engine/framing/source-spans.js';
import type { FastRead } from '../engine/generate/read.js';
import type { Report, SeenLine } from '../engine/read/listener.js';
import { readCarefully } from '../engine/read/read-line.js';
import { prepare } from '../engine/record/combinators.js';
import { type Finding, issuesIn, UNKNOWN } from '../engine/record/context.js';
import { countOf } from '../engine/record/earlier-fields.js';
import { type Names, readingOnly } from '../engine/record/prune.js';
import type { Line } from '../engine/sections/line.js';
import type { Settings } from '../engine/settings/settings.js';
import type { Target } from '../engine/totals/binding.js';
import { settle } from '../engine/totals/mismatch.js';
import { adaptTo, guarded, memberAt, NOT_KNOWN } from '../engine/totals/values.js';
import { isObject } from '../model/issues/definition.js';
import { asError } from '../model/issues/issue.js';
import { attempt, errorOf, Problem } from '../model/issues/problem.js';
import { contains, type Leaf, lineage, type Place } from '../model/sections/grammar.js';
import { type LinePatch, overlaid, partAt, patchLine, type ReadLine } from './line-patch.js';
import { type Corrections, replacementOf, type Touch } from './mend.js';
import { fillerChange, Rewriter, withoutTotals } from './rewriter.js';

/** A new input for the field at a path in one kind of record. */
export interface Assignment {
  readonly leaf: Leaf;
  readonly path: string;
  readonly value: unknown;
  /** For a key that only the input has: the path of the field in whose place it is given. */
  readonly replaces?: string | undefined;
}

export interface RowEdit {
  /** The records or sections that are the rows. */
  readonly items: readonly Place[];
  readonly accepts: (row: { readonly item: Place; readonly value: unknown; readonly line: number }) => boolean;
  /** The parts of each kind of row that `accepts` looks at. */
  readonly tested: (item: Place) => readonly Names[];
  readonly action: 'delete' | readonly Assignment[];
}

interface HeldRecord extends ReadLine {
  readonly line: number;
  readonly path: string;
  readonly span: SourceSpan;
  /** Its place among the records, from 1. */
  readonly index: number;
  /** The lines that `skipLinesAfter` passes over. */
  readonly followers: SourceSpan[];
}

const withPart = (value: unknown, [name, ...rest]: readonly string[], part: unknown): unknown => {
  if (name === undefined) return part;
  const inner = withPart(partAt(value, name), rest, part);
  return Array.isArray(value)
    ? Object.assign([...(value as unknown[])], { [name]: inner })
    : { ...(isObject(value) && value), [name]: inner };
};

const nested = (names: Names, value: unknown): unknown => {
  let whole = value;
  for (let i = names.length - 1; i >= 0; i--) whole = { [names[i]!]: whole };
  return whole;
};

const unread = (): never => {
  throw NOT_KNOWN;
};

/** Stands for a row of several records, one of which did not read. Any look at it throws, so no test accepts it. */
const UNREAD_ROW = new Proxy({}, { get: unread, has: unread, getOwnPropertyDescriptor: unread });

/** The names that lead to the first record of a row, if that record always settles whether the row is picked. */
const namesToOpener = (item: Place, tested: readonly Names[]): Names | undefined => {
  const around = lineage(item.leaves[0]!.place).filter((place) => contains(item, place));
  if (!around.every(({ tag }) => ['record', 'sequence', 'controlled', 'refine', 'hint'].includes(tag)))
    return undefined;
  const names = around
    .flatMap(({ name, parent }, i) => (i + 1 < around.length && parent!.tag === 'sequence' ? [name] : []))
    .reverse();
  return tested.every((path) => names.every((name, i) => path[i] === name)) ? names : undefined;
};

/** It leaves totals alone and reports only the changes that it must refuse. A `Mender` reads its output for the rest. */
export class RowEditor extends Rewriter {
  matched = 0;
  changed = 0;
  private deleted = 0;
  /** The records of the row that has not yet ended. */
  private held: HeldRecord[] = [];
  /** By `Leaf.index`: the kind of row that such a record belongs to, if any. */
  private readonly itemOf: readonly (Place | undefined)[];
  /** By `Leaf.index`, for the records that settle whether their row is picked. */
  private readonly openers: readonly (Names | undefined)[];
  /** By `Leaf.index`: the paths of the record's check digits. */
  private readonly checkDigits: readonly (readonly string[])[];
  /** The row that has not yet ended was not picked. */
  private isPassed = false;
  /** For each `many` of stated length: where that was last stated, and how many items are left of it. */
  private readonly stated = new Map<Place, { readonly line: number; readonly target: Target; count: number }>();
  private fillers: SourceSpan[] = [];
  private lastRecord: SourceSpan | undefined = undefined;
  /** A deletion that may change blocking filler or a stated count must see each record, not runs of them. */
  private readonly endsAllRuns: boolean;

  /** `recounts` gathers the stated counts that deletions change. They stand earlier, so the next pass writes them. */
  constructor(
    settings: Settings,
    private readonly edit: RowEdit,
    private readonly touches: Touch[],
    private readonly recounts: Corrections,
    private readonly refuse: Report,
  ) {
    super(withoutTotals(settings), {
      issue: Object.assign(() => undefined, { countWarnings: () => undefined }),
      sections: edit.items.filter(({ tag }) => tag !== 'record'),
      closed: (item, _, value) => this.decide(item, value),
      record: (leaf, line, value) => (this.inRun ? (this.isPassed = true) : this.hold(leaf, line, value)),
    });
    this.itemOf = settings.grammar.leaves.map(({ place }) => edit.items.find((item) => contains(item, place)));
    this.openers = this.itemOf.map((item, index) =>
      item?.leaves[0]!.index === index ? namesToOpener(item, edit.tested(item)) : undefined,
    );
    this.checkDigits = settings.bindings.leaves.map(({ targets }) =>
      targets.filter(({ counter }) => counter.control.code === 'check-digit').map(({ field }) => field.path),
    );
    this.endsAllRuns = edit.action === 'delete' && (!!settings.blocking || settings.grammar.root.hasCounted);
  }

  override pass(line: Line, role: SeenLine['role']): void {
    const span = this.spanOf(line);
    if (role === 'filler') this.fillers.push(span);
    if (role === 'skipped' && this.settings.options.skipLinesAfter) this.held.at(-1)?.followers.push(span);
  }

  override record(line: Line, last: boolean): void {
    this.decideOnRecord();
    super.record(line, last);
  }

  override finish(): void {
    super.finish();
    this.decideOnRecord();
    const { settings, fillers, patcher, records, lastRecord } = this;
    const change = fillerChange(settings, fillers.length, records, records - this.deleted);
    for (const span of change < 0 ? fillers.slice(change) : []) patcher.add({ span, bytes: null });
    if (change <= 0) return;
    const filler = { bytes: this.bytesOfNew(settings.blocking!.line) };
    patcher.add({ span: fillers.at(-1) ?? lastRecord!, after: Array.from({ length: change }, () => filler) });
  }

  /** The mender checks every field, so here it is enough to read those that pick the rows. */
  protected override runCode(leaf: Leaf, whole: FastRead): FastRead {
    const { settings } = this;
    const item = this.itemOf[leaf.index];
    if (item && item !== leaf.place) return whole;
    const { generated } = readingOnly(settings, new Map([[leaf.place, this.edit.tested(leaf.place)]]), []);
    return generated.reader(leaf, whole !== settings.generated.reader(leaf)) ?? whole;
  }

  protected override endsRun(leaf: Leaf, value: unknown): boolean {
    const item = this.itemOf[leaf.index];
    if (this.endsAllRuns || this.held.length > 0) return true;
    const names = this.openers[leaf.index];
    return !!item && (!names || this.edit.accepts({ item, value: nested(names, value), line: this.screen.number + 1 }));
  }

  private hold(leaf: Leaf | undefined, line: number, read: unknown): void {
    const { settings, latest, recounts } = this;
    if (!leaf || !latest?.span) return;
    const span = (this.lastRecord = this.spanOf(latest));
    if (this.fillers.length > 0) this.fillers = [];
    this.settled = this.held[0]?.span.start ?? span.start;
    for (const target of this.endsAllRuns ? settings.bindings.leaves[leaf.index]!.targets : [])
      for (const many of target.bounds)
        this.stated.set(many, { line, target, count: countOf(memberAt(read, target.field.hops)) });
    const counts = recounts.get(line);
    if (counts) {
      const { columns, text } = latest;
      const replacements = [...counts].map(([target, count]) =>
        replacementOf(target, count, columns, settings.dialect),
      );
      const record = { leaf, text, line, span, path: this.pathOf(leaf.place), index: this.records };
      this.change(record, {
        pieces: overlaid(columns, replacements, leaf, settings),
        fields: [...counts.keys()].map(({ field }) => field.path),
      });
    }
    const item = this.itemOf[leaf.index];
    const names = this.openers[leaf.index];
    const value = item && read === UNKNOWN ? readCarefully(latest, leaf, settings).value : read;
    this.isPassed = names
      ? !this.accepts(item!, nested(names, read === UNKNOWN ? guarded(value) : value), line)
      : this.isPassed && !!this.openers[item?.leaves[0]!.index ?? -1];
    if (!item || this.isPassed) return;
    this.held.push({
      leaf,
      value,
      line,
      span,
      text: latest.text,
      path: this.pathOf(leaf.place),
      index: this.records,
      followers: [],
    });
  }

  /** A test that looks at a field which did not read is false. */
  private accepts(item: Place, value: unknown, line: number): boolean {
    return attempt(this.edit.accepts, { item, value, line }) === true;
  }

  /** A row of one record is held only if it was accepted. */
  private decideOnRecord(): void {
    const item = this.held[0] && this.itemOf[this.held[0].leaf.index];
    if (item?.tag === 'record') this.act(item, this.held.splice(0));
  }

  private decide(item: Place, value: unknown): void {
    this.isPassed = false;
    if (this.held.length === 0) return;
    const records = this.held.splice(0);
    const isPicked = records[0]!.leaf === item.leaves[0] && !!this.openers[records[0]!.leaf.index];
    if (isPicked || this.accepts(item, value === UNKNOWN ? UNREAD_ROW : value, records[0]!.line))
      this.act(item, records);
  }

  private act(item: Place, records: readonly HeldRecord[]): void {
    const { action } = this.edit;
    this.matched++;
    if (action === 'delete') return this.delete(item, records);
    for (const record of records) {
      const own = action.filter(({ leaf }) => leaf === record.leaf);
      if (own.length === 0 || record.value === UNKNOWN) continue;
      this.change(record, patchLine(record, this.assigned(record, own), this.settingsAt(record.span)));
    }
  }

  /**
   * The record with its new inputs, prepared for writing. The old check digit stays, so that it catches a typo, unless
   * a key that replaces a field brings its own.
   */
  private assigned({ leaf, value: old }: HeldRecord, own: readonly Assignment[]): unknown {
    const { dialect } = this.settings;
    const preparedWithout = (paths: readonly string[]): unknown => {
      const kept = paths.reduce((rest, path) => withPart(rest, path.split('.'), undefined), old);
      const input = own.reduce((rest, { path, value }) => withPart(rest, path.split('.'), value), kept);
      return prepare(leaf, input, dialect);
    };
    const replaced = own.flatMap(({ replaces }) => replaces ?? []);
    if (replaced.length === 0) return preparedWithout([]);
    const digits = this.checkDigits[leaf.index]!;
    const fresh = preparedWithout([...replaced, ...digits]);
    return digits.every((path) => partAt(fresh, path) !== undefined) ? fresh : preparedWithout(replaced);
  }

  private change(record: Omit<HeldRecord, 'value' | 'followers'>, patch: LinePatch | Finding[]): void {
    const { leaf, span, path, line, index } = record;
    const { dialect } = this.settings;
    if (Array.isArray(patch))
      return issuesIn({ findings: patch, dialect }, path, line).forEach((issue) => this.refuse(asError(issue)));
    if (patch.fields.length === 0) return;
    const bytes = this.bytesAfter(span, record, patch.pieces);
    if (bytes instanceof Problem) return this.refuse(errorOf(bytes, { path, line }, dialect));
    this.patcher.add({ span, bytes });
    this.touches.push({ record: index - this.deleted, kind: 'changed', leaf, fields: patch.fields });
    if (this.edit.action !== 'delete') this.changed++;
  }

  private delete(item: Place, records: readonly HeldRecord[]): void {
    for (const { span, followers, leaf, index } of records) {
      for (const gone of [span, ...followers]) this.patcher.add({ span: gone, bytes: null });
      this.touches.push({ record: index - this.deleted++, kind: 'removed', leaf });
      this.changed++;
    }
    const stated = item.parent && this.stated.get(item.parent);
    const text =
      stated && settle(stated.target.node, adaptTo(stated.target.holds, --stated.count), this.settings.dialect).text;
    if (text) this.recounts.set(stated.line, new Map(this.recounts.get(stated.line)).set(stated.target, text));
  }
}
