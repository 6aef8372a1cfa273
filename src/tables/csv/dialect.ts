import type { Encoding } from '../../engine/encodings/encoding.js';
import type { Mapping } from '../input-items.js';

export const DELIMITER = /^[^\p{L}\p{N}"'\r\n .]$/u;

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What the user has said about a CSV file. What is left out is detected, or refused where it is ambiguous. */
export interface CsvOptions {
  readonly delimiter?: string | undefined;
  readonly decimalMark?: '.' | ',' | undefined;
  readonly dateOrder?: DateOrder | undefined;
  readonly encoding?: Encoding | undefined;
  readonly escapeFormulas: boolean;
  readonly ignoredColumns: readonly string[];
  readonly mapping?: Mapping | undefined;
  readonly bom: boolean;
  /** As in a workbook, the cell of a mapped field holds its value from before the map, if it can be read as that. */
  readonly isUnmapped?: boolean;
  /** The layout follows a standard, so no message advises a change to it. */
  readonly standard?: boolean;
  /** The layout's option `compile`: false forbids generated code. */
  readonly compile?: boolean | undefined;
}

/** How the cells of one file are read. */
export interface CsvDialect extends CsvOptions {
  /** Commas separate the cells, and no number so far had a decimal comma: `1.234` has a decimal point. */
  pointIsLikely: boolean;
  /** The first cell whose point was taken as a decimal point only because of `pointIsLikely`. */
  presumed?: string;
}
