import type { Issue } from '../issue/issue.js';
import type { Chunks } from './text-chunks.js';
import type { Selection } from './selection.js';
import type { Shape } from './value-shape.js';

/** An issue in JSON or CSV. `where` replaces its line and path when it is shown, and `text` is its line. */
export interface InputIssue extends Issue {
  readonly where?: string;
  readonly text?: string;
}

/** One line of JSON, row of CSV or element of an array, as an input for the writer. */
export interface Item {
  readonly value: unknown;
  /** Its line, row or index. */
  readonly number: number;
  /** Why parts of the value are `REFUSED`. Paths start at the item. */
  readonly issues: readonly InputIssue[];
}

/** An `InputIssue` is about the input as a whole; after an error nothing more can be read. */
export type Batches = AsyncGenerator<Item[] | InputIssue, void>;

export interface Items {
  readonly batches: Batches;
  /** Places an issue whose path starts at the item with this number. Undefined if it has been said already. */
  readonly locate: (issue: InputIssue, number: number) => InputIssue | undefined;
}

/** An input format: reads its bytes as items of the given shape, for the selected section. */
export type Source = (chunks: Chunks, shape: Shape, selection: Selection) => Items;
