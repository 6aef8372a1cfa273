import { UTF_8 } from '../../engine/encodings/encoding.js';
import { concatBytes } from '../../engine/framing/bytes.js';
import type { RowFormat } from '../../engine/generate/row.js';
import type { Names } from '../../engine/record/prune.js';
import type { Settings } from '../../engine/settings/settings.js';
import type { Issue } from '../../model/issues/issue.js';
import { memoize } from '../../model/issues/memoize.js';
import type { Place } from '../../model/sections/grammar.js';
import { type Shape, shapeOf } from '../value-shape.js';
import type { Carried, Carry } from './carry.js';
import type { TextRows } from './text-rows.js';

/** The decoded value of a record or section. */
export interface Row {
  readonly item: Place;
  readonly value: unknown;
  readonly carried: Carried;
  /** Its first line. */
  readonly line: number;
  /** Of a record, if the sink `numbersLines`: the first line of the nearest repeated item around it that began earlier. */
  readonly parent: number | null;
  readonly file: string;
}

/** The rows that a sink is made for: the places whose values they are, and the values that are copied onto them. */
export interface RowSet {
  readonly items: readonly Place[];
  readonly carries: readonly Carry[];
  readonly shapeOf: (item: Place) => Shape;
}

export const rowSetOf = (settings: Settings, items: readonly Place[], carries: readonly Carry[] = []): RowSet => ({
  items,
  carries,
  shapeOf: memoize((item: Place) => shapeOf(item, settings)),
});

/** The way by which generated code hands a sink its rows. */
export interface Shortcut {
  /**
   * `carried` has an expression for each carried value, which may be undefined. `row` is one for the `Row` that `keep`
   * will get, whose value is for the code to set. Undefined if the rows need `add`.
   */
  readonly formatOf: (item: Place, carried: readonly string[], row: string) => RowFormat | undefined;
  /** The row that the code last wrote is good. */
  readonly keep: (row: Row) => void;
}

/** An output format, set up for one file: the places whose values are its rows, and what it makes of them. */
export interface Sink {
  readonly items: readonly Place[];
  readonly carries?: readonly Carry[];
  readonly shortcut?: Shortcut | undefined;
  /** The only parts of these items that it looks at. */
  readonly reads?: ReadonlyMap<Place, readonly Names[]> | undefined;
  /** It uses the lines of its rows, which only a reader of the whole file knows. */
  readonly numbersLines?: boolean;
  /** It wants no more rows, so the rest of the input is not read. */
  readonly isFull?: (() => boolean) | undefined;
  /** The next row may overwrite this one. */
  readonly add: (row: Row) => void;
  /** What has been made of the rows since the last call. The next row may overwrite it. */
  take(): Uint8Array;
  end(): Uint8Array;
  /** About the output as a whole, once it has ended. */
  readonly warnings?: () => Issue[];
  /**
   * Strings together the rows of several such sinks. `rows` is all that one has made since it was last
   * asked, which its next row may overwrite. `join` turns that into what `take` of the first sink would have given. Absent if one sink must get every row.
   */
  readonly sharing?: { rows(): Uint8Array; join(rows: Uint8Array): Uint8Array };
}

type TextParts = Pick<Sink, 'items' | 'carries' | 'add' | 'warnings'> & {
  readonly formatOf?: Shortcut['formatOf'] | undefined;
  /** Sees the bytes of the rows in their order, and may change them. */
  readonly join?: (rows: Uint8Array) => Uint8Array;
  /** Gives the text that closes the file. */
  readonly closing?: () => string;
};

/** A sink whose parts write UTF-8 to `rows`. */
export const textSink = (rows: TextRows, { formatOf, closing, join = (bytes) => bytes, ...parts }: TextParts): Sink => {
  const take = (): Uint8Array => join(rows.lend());
  return {
    ...parts,
    shortcut: formatOf && { formatOf, keep: rows.keep },
    sharing: { rows: () => rows.lend(), join },
    take,
    end: () => concatBytes(take(), UTF_8.encode(closing?.() ?? '')),
  };
};
