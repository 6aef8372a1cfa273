// Changes the layout as the user asks on the grid and in the field's form, and says what came of it.
import type { Either } from 'fp-ts/lib/Either.js';
import { quote } from '../../../model/issues/show.js';
import type { PageField } from '../../inspect/model.js';
import { columnsOf } from '../../inspect/page/labels.js';
import { type Line, type Segment, textOf } from '../../inspect/page/unpack-line.js';
import { columnOf } from '../column.js';
import { join, move, split } from '../cuts.js';
import { type FieldPlace, setType } from '../fields.js';
import { addKind } from '../kinds.js';
import type { Loaded } from '../source.js';
import { suggest } from '../suggest.js';
import { cutsIn } from './ruler.js';
import { say, type Store } from './store.js';
import type { View } from './view.js';

/** What the cursor is on. */
export interface Spot {
  readonly line: Line;
  readonly segment: Segment;
  /** Undefined unless it is on a field. */
  readonly place: FieldPlace | undefined;
}

/** What is in view. It is read anew after a change, which draws the page again. */
interface Scene {
  readonly view: View;
  /** The kind of record whose cuts are on the ruler, and a line of that kind. */
  readonly kind: number;
  readonly model: Line | undefined;
}

export class LayoutChanges {
  constructor(
    private readonly store: Store,
    private readonly scene: Scene,
  ) {}

  /** Adds a cut after this column, or removes the one that is there. */
  toggle(cut: number): void {
    const { model } = this.scene;
    if (model && cutsIn(model).includes(cut))
      this.recut((loaded, leaf) => join(loaded, leaf, cut), `removed the cut after column ${cut}`);
    else this.recut((loaded, leaf) => split(loaded, leaf, cut), `cut after column ${cut}`);
  }

  move(cut: number, to: number): boolean {
    return this.recut((loaded, leaf) => move(loaded, leaf, cut, to), `moved the cut to after column ${to}`);
  }

  /** Makes a field of columns that no field takes. */
  addField({ segment }: Spot): boolean {
    return this.recut((loaded, leaf) => split(loaded, leaf, segment.to), '');
  }

  /** Makes a kind of record of the lines that have the same text there. False if that text is masked. */
  addKind({ line, segment, place }: Spot, column: number): boolean {
    const { settings, records } = this.scene.view.preview;
    // Of a line that no record takes, the text up to the cursor tells the kind.
    const span = line.record ? segment : { ...segment, to: column + 1 };
    const [text, { from }] = [textOf(line, span).padEnd(1), span];
    if (text.includes('*') && settings.masking && (!place || columnOf(settings, records, place).isMasked)) {
      say('these columns are masked; reveal them first', 'error');
      return false;
    }
    const kind = { from, text, width: line.cells.length, leaf: line.record?.leaf };
    if (this.isCurrent)
      this.store.change(
        (loaded) => addKind(loaded, kind),
        `lines with ${quote(text.trimEnd())} in ${columnsOf(from, span.to)} are a kind of their own`,
      );
    return true;
  }

  /** Gives a field a type, with the options that suit its column. False if that would show masked values. */
  setType({ place, segment, line }: Spot, type: string): boolean {
    const { preview } = this.scene.view;
    const { texts, isMasked } = columnOf(preview.settings, preview.records, place!);
    // These two would copy values into the YAML.
    if ((isMasked || (preview.settings.masking && texts.length === 0)) && (type === 'enum' || type === 'literal')) {
      say('this field is masked; reveal it first', 'error');
      return false;
    }
    const { options, rival } = suggest(
      type,
      segment.to - segment.from,
      texts.length > 0 ? texts : [textOf(line, segment)],
      preview.settings.dialect,
    );
    if (this.store.change((loaded) => setType(loaded, place!, options)) && rival)
      say(
        `the format ${rival} reads this column as well as ${options.format as string} does; check which is meant`,
        'warning',
      );
    return true;
  }

  /** The lines in view must be those of the present layout, or a cut would go to the wrong field. */
  private get isCurrent(): boolean {
    const isCurrent = this.scene.view.loaded === this.store.work.layout?.loaded;
    if (!isCurrent) say('wait for the check to reach this line again', 'warning');
    return isCurrent;
  }

  /** Changes the cuts, and says if a field has lost its type by that. */
  private recut(how: (loaded: Loaded, leaf: number) => Either<string, Loaded>, done: string): boolean {
    const fieldsNow = (): readonly PageField[] => this.scene.model?.record?.fields ?? [];
    const typed = new Set(fieldsNow().flatMap(({ path, type }) => (type === 'text' || type === 'rest' ? [] : path)));
    if (!this.isCurrent || !this.store.change((loaded) => how(loaded, this.scene.kind), done)) return false;
    const lost = fieldsNow().find(({ path, type }) => type === 'text' && typed.has(path));
    if (lost) say(`${done}; ${quote(lost.path)} has become text, since its type no longer fits`, 'warning');
    return true;
  }
}
