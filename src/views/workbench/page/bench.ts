// The panels around the file, which all follow one cursor: the grid and its ruler, the field's form, the rows, the
// profile and the issues.
import { afterKey, type Jump, jumpTo, jumpToText } from '../../inspect/page/cursor-moves.js';
import { byId } from '../../inspect/page/dom.js';
import { IssueList } from '../../inspect/page/issue-list.js';
import { columnsOf, nameOf } from '../../inspect/page/labels.js';
import { Grid } from '../../inspect/page/scrolling-grid.js';
import { type Cursor, Sheet } from '../../inspect/page/sheet.js';
import { issuesAt, type Line, nearestSegment, textOf } from '../../inspect/page/unpack-line.js';
import { formOf, rename, setOption } from '../fields.js';
import { listingOf } from '../listing.js';
import { FieldBar } from './field-bar.js';
import type { Files } from './files.js';
import { drawKinds } from './kind-tabs.js';
import { LayoutChanges, type Spot } from './layout-changes.js';
import type { ProfilePanel } from './profile.js';
import { Rows } from './rows.js';
import { Ruler } from './ruler.js';
import { say, type Store } from './store.js';
import type { View } from './view.js';
import type { YamlPane } from './yaml-pane.js';

const LONGEST_LABEL = 14;
const ISSUES_AT_ONCE = 30;

export class Bench {
  private readonly grid: Grid;
  private readonly ruler: Ruler;
  private readonly bar: FieldBar;
  private readonly rows: Rows;
  private readonly changes: LayoutChanges;
  private readonly issues = new IssueList((index) => this.goToIssue(index), ISSUES_AT_ONCE);
  /** By the line's number, which lasts when the rows change. The column is 0-based. */
  private cursor = { line: 1, column: 0 };
  /** The kind of record whose cuts are on the ruler. */
  private leaf = 0;
  private issue = -1;
  /** A jump that waits for its line to be read. */
  private awaited: string | undefined;
  private tabs: View['kinds'] = new Map();

  constructor(
    public view: View,
    private readonly store: Store,
    private readonly files: Files,
    private readonly pane: YamlPane,
    private readonly profile: ProfilePanel,
    private readonly fetch: (line: number) => void,
  ) {
    this.changes = new LayoutChanges(store, this);
    const grid = (this.grid = new Grid(view.sheet, LONGEST_LABEL));
    this.ruler = new Ruler(grid, {
      toggle: (cut) => this.onRuler(cut - 1, () => this.changes.toggle(cut)),
      move: (cut, to) => this.onRuler(to - 1, () => this.changes.move(cut, to)),
      choose: (column) => this.onRuler(column, () => undefined),
      rename: () => this.rename(),
    });
    this.bar = new FieldBar({
      rename: (name) => store.change((loaded) => rename(loaded, this.spot!.place!, name)),
      // Drawing puts a type that was refused back as it was.
      setType: (type) => this.changes.setType(this.spot!, type) || this.draw(),
      setOption: (key, text) => store.change((loaded) => setOption(loaded, this.spot!.place!, key, text)),
    });
    this.rows = new Rows({ choose: (line, column) => this.choose(line, column), edit: () => this.editValue() });
    grid.scroller.addEventListener('mousedown', (event) => {
      const place = grid.placeOf(event);
      if (place) this.choose(this.view.sheet.lineAt(place.row)!.number, place.column, false);
    });
    grid.scroller.addEventListener('dblclick', (event) => grid.placeOf(event) && this.editValue());
    grid.scroller.addEventListener('keydown', (event) => this.onKey(event));
    byId('new-kind').addEventListener('click', () => this.addKind());
    byId('new-field').addEventListener('click', () => this.changes.addField(this.spot!) && this.rename());
    byId('jump').addEventListener('submit', (event) => {
      event.preventDefault();
      this.jump((byId('place') as HTMLInputElement).value);
    });
    this.show(view, true);
  }

  get kind(): number {
    return this.leaf;
  }

  /** The last line that is in view, or has the cursor. */
  get reach(): number {
    const { sheet } = this.view;
    const last = sheet.rowCount > 0 ? sheet.at(Math.min(this.grid.lastRowInView, sheet.rowCount - 1)) : undefined;
    return Math.max(this.cursor.line, last && 'number' in last ? last.number : 0) + 1;
  }

  focus(): void {
    this.grid.scroller.focus();
  }

  /** With `isNew`, the view is of another file, and the cursor goes to the commonest kind of record. */
  show(view: View, isNew: boolean): void {
    const [isSame, oldRow] = [view === this.view && !isNew, this.row];
    const [wanted, last] = [this.cursor.line, isSame ? 1 : this.reach - 1];
    // Until the check gives the lines far into the file again, those from before the change are left in view.
    if (
      !isNew &&
      view.isChecking &&
      view.sheet.rowOf(last) === undefined &&
      this.view.sheet.rowOf(last) !== undefined
    ) {
      byId('bench').classList.add('stale');
      return;
    }
    byId('bench').classList.remove('stale');
    // The tabs of kinds that occur only later in the file stay while that is checked again.
    if (
      isNew ||
      !view.isChecking ||
      view.preview.settings.grammar.leaves.length !== this.view.preview.settings.grammar.leaves.length
    )
      this.tabs = view.kinds;
    this.view = view;
    if (isNew) {
      this.awaited = undefined;
      const commonest = [...view.kinds.values()].sort((a, b) => b.length - a.length)[0]?.[0] ?? 1;
      const first = view.sheet.lineAt(view.sheet.rowOf(commonest) ?? 0)?.segments.find(({ field }) => field?.hasValue);
      this.cursor = { line: commonest, column: first?.from ?? 0 };
      this.grid.scroller.scrollTo(0, 0);
    } else if (view.sheet.rowOf(wanted) === undefined) this.cursor = { ...this.cursor, line: 1 };
    if (!isSame) {
      this.issue = -1;
      this.grid.show(view.sheet);
      if (this.row !== oldRow) this.grid.reveal({ row: this.row, column: this.cursor.column });
      this.issues.show(view.contents.model.issues, view.isChecking || !view.file.isAll ? 'None so far.' : undefined);
    }
    this.draw();
    if (this.awaited !== undefined && !isSame && !view.isChecking) this.jump(this.awaited, false);
  }

  private get row(): number {
    return this.view.sheet.rowOf(this.cursor.line) ?? 0;
  }

  private get spot(): Spot | undefined {
    const line = this.view.sheet.lineAt(this.row);
    if (!line) return undefined;
    const segment = nearestSegment(line, this.cursor.column);
    return { line, segment, place: segment.field && { leaf: line.record!.leaf, path: segment.field.path } };
  }

  /** A line of the kind whose cuts are on the ruler. */
  get model(): Line | undefined {
    const { sheet, kinds } = this.view;
    const [own, first] = [this.spot?.line, kinds.get(this.leaf)?.[0]];
    return own?.record ? own : first === undefined ? undefined : sheet.lineAt(sheet.rowOf(first)!);
  }

  private draw(): void {
    const { view, spot, grid } = this;
    const { sheet, kinds, loaded } = view;
    this.leaf = spot?.line.record?.leaf ?? (kinds.has(this.leaf) ? this.leaf : ([...kinds.keys()][0] ?? 0));
    const form = spot?.place && formOf(loaded, spot.place);
    const isOwn = 'yaml' in loaded.source;
    const isRecord = !!spot?.line.record;
    grid.select({ row: this.row, column: this.cursor.column });
    grid.highlight(isRecord ? spot.segment : { from: 0, to: 0 });
    this.ruler.show(this.model, isRecord ? spot.segment : undefined);
    this.drawKinds();
    this.bar.show(form);
    if ('format' in loaded.source) {
      const { text, range } = listingOf(loaded.source.format, this.model?.record, spot?.segment.field);
      this.pane.show(text, [], true);
      this.pane.mark(range);
    } else this.pane.mark(this.store.work.layout?.errors.length === 0 ? form?.range : undefined);
    byId('bench').classList.toggle('fixed', !isOwn);
    this.rows.show(sheet, kinds.get(this.leaf) ?? [], spot?.line, spot?.segment);
    const { field, from = 0, to = 0 } = spot?.segment ?? {};
    byId('columns').textContent = isRecord ? columnsOf(from, to).replace('c', 'C') : `Line ${this.cursor.line}`;
    byId('about').textContent =
      !spot || form
        ? ''
        : field
          ? `${field.path}: ${[field.type, field.format].filter(Boolean).join(', ')}`
          : nameOf(spot.line, spot.segment);
    byId('new-field').hidden = !isOwn || !isRecord || !!field;
    byId('new-kind').hidden = !isOwn || !spot || !(field || spot.line.role === 'unclaimed');
    this.profile.show(view, spot?.place);
  }

  private drawKinds(): void {
    const { leaves } = this.view.preview.settings.grammar;
    const tabs = [...this.tabs].map(([leaf, lines]) => ({
      leaf,
      path: leaves[leaf]!.path || 'record',
      count: lines.length,
    }));
    drawKinds(tabs, this.leaf, (leaf) =>
      this.follow({ ...jumpTo(this.view.sheet, this.tabs.get(leaf)![0]!, this.cursor.column + 1), answer: '' }),
    );
  }

  private choose(line: number, column: number, reveals = true): void {
    // What was being typed in the form is taken in as the focus leaves it, for the field that it was typed for.
    this.focus();
    this.cursor = { line, column };
    if (reveals) this.grid.reveal({ row: this.row, column });
    this.draw();
    const { spot } = this;
    const issue = spot && issuesAt(spot.line, spot.segment)[0];
    say(issue?.message ?? '', issue?.severity);
  }

  private goTo({ row, column }: Cursor): void {
    const line = this.view.sheet.lineAt(row);
    if (line) this.choose(line.number, column);
  }

  private follow({ cursor, answer }: Jump): void {
    if (cursor) this.goTo(cursor);
    say(answer, cursor ? '' : 'error');
  }

  private jump(text: string, mayWait = true): void {
    const { sheet, isChecking } = this.view;
    // Until the file has been checked, any line may turn out to be in it.
    const jump = jumpToText(
      isChecking
        ? new Sheet({ ...sheet.model, lineCount: Infinity }, (index) => this.view.contents.lines[index]!)
        : sheet,
      text,
    );
    this.awaited = mayWait && jump.omitted !== undefined ? text : undefined;
    if (this.awaited === undefined) this.follow(jump);
    else this.fetch(jump.omitted!);
  }

  private goToIssue(index: number): void {
    const { issues } = this.view.contents.model;
    const issue = issues[index];
    if (!issue) return;
    this.issues.setCurrent((this.issue = index));
    this.follow(jumpTo(this.view.sheet, issue.line ?? 1, (issue.span?.[0] ?? 0) + 1));
    say(issue.message, issue.severity);
  }

  private onRuler(column: number, act: () => void): void {
    this.choose(this.model?.number ?? this.cursor.line, column, false);
    act();
  }

  /** Moves the cut at one end of the field, and keeps the cursor in the field. */
  private nudge(end: 'from' | 'to', step: number): void {
    const { segment } = this.spot!;
    const span = { ...segment, [end]: segment[end] + step };
    if (this.changes.move(segment[end], span[end]))
      this.cursor.column = Math.max(span.from, Math.min(span.to - 1, this.cursor.column));
    this.draw();
  }

  private rename(): void {
    this.bar.name.focus();
    this.bar.name.select();
  }

  private addKind(): void {
    if (this.changes.addKind(this.spot!, this.cursor.column)) this.focus();
  }

  /** A value that was `refused` comes back in its box, to be corrected. */
  private editValue(refused?: string): void {
    const { spot, view } = this;
    if (!spot?.place || !spot.segment.field!.hasValue) return say('there is no value here to change', 'warning');
    const { line, segment, place } = spot;
    const isMasked = !!view.preview.settings.masking && textOf(line, segment).includes('*');
    this.rows.edit(line, segment, { isMasked, refused }, (text, byKey) => {
      if (byKey) this.choose(line.number, segment.from, false);
      if (text === undefined) return;
      const { cursor } = this;
      const retry = (): void => {
        // The answer takes a moment, in which the user may have gone on.
        if (byKey && this.cursor === cursor && document.activeElement === this.grid.scroller) this.editValue(text);
      };
      this.store.queue(() => this.files.edit(view.loaded, { ...place, line: line.number, text }, retry));
    });
  }

  private onKey(event: KeyboardEvent): void {
    const { sheet, contents } = this.view;
    const count = contents.model.issues.length;
    const moved = event.altKey
      ? undefined
      : afterKey(sheet, { row: this.row, column: this.cursor.column }, event, this.grid.rowsInView);
    const commands: Readonly<Record<string, () => void>> = {
      c: () => this.changes.toggle(this.cursor.column),
      '[': () => this.nudge('from', -1),
      ']': () => this.nudge('from', 1),
      '{': () => this.nudge('to', -1),
      '}': () => this.nudge('to', 1),
      r: () => this.rename(),
      t: () => this.bar.type.focus(),
      k: () => this.addKind(),
      Enter: () => this.editValue(),
      n: () => this.goToIssue((this.issue + 1) % count),
      p: () => this.goToIssue((this.issue > 0 ? this.issue : count) - 1),
      g: () => (byId('place').focus(), (byId('place') as HTMLInputElement).select()),
    };
    // Many keyboards need AltGr for a bracket, which Windows reports as Ctrl with Alt.
    const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey);
    const command = isShortcut || !this.spot ? undefined : commands[event.key];
    if (!moved && !command) return;
    event.preventDefault();
    if (moved) this.goTo(moved);
    else command!();
  }
}
