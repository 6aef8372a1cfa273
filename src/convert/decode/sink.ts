import type { RowCode, RowFormat } from '../../compile/row.js';
import { UTF_8 } from '../../io/encoding.js';
import type { Place } from '../../section/plan.js';
import type { Carried, Carry } from './carry.js';
import type { TextRows } from './text-rows.js';

/** The decoded value of a record or section. */
export interface Row {
  readonly item: Place;
  readonly value: unknown;
  readonly carried: Carried;
}

/** The way by which generated code hands a sink its rows. */
export interface Shortcut {
  readonly formatOf: (item: Place) => (code: RowCode) => RowFormat;
  /** The row that the code last wrote is good. */
  readonly keep: () => void;
}

/** An output format, set up for one file: the places whose values are its rows, and what it makes of them. */
export interface Sink<Out = Uint8Array> {
  readonly items: readonly Place[];
  readonly carries?: readonly Carry[];
  readonly shortcut?: Shortcut | undefined;
  add(row: Row): void;
  /** What has been made of the rows since the last call. */
  take(): Out;
  end(): Out;
}

type TextParts = Pick<Sink, 'items' | 'carries' | 'add'> & {
  readonly formatOf?: Shortcut['formatOf'] | undefined;
  /** Gives the text that closes the file. */
  readonly closing?: () => string;
};

/** A sink whose parts write UTF-8 to `rows`. */
export const textSink = (rows: TextRows, { formatOf, closing, ...parts }: TextParts): Sink => ({
  ...parts,
  shortcut: formatOf && { formatOf, keep: rows.keep },
  take: () => rows.take(UTF_8),
  end: () => {
    rows.write(closing?.() ?? '');
    return rows.take(UTF_8);
  },
});
