import type { Settings } from '../../engine/settings/settings.js';
import { branchValueOf, kindOf, propertyOf } from '../../model/fields/values.js';
import type { Issue } from '../../model/issues/issue.js';
import { attempt, errorOf, Problem } from '../../model/issues/problem.js';
import { plural, quote } from '../../model/issues/show.js';
import { valueWithCarried, withCarried } from '../decode/carry.js';
import { type RowSet, type Sink, textSink } from '../decode/sink.js';
import { TextRows } from '../decode/text-rows.js';
import { jsonOf } from '../json/print.js';
import { isData, toPlain, unwrapped } from '../json/to-json.js';
import type { MapShape } from '../value-shape.js';
import { countEscapedFormulas, EMPTY, escapeText, NULL } from './apostrophe.js';
import { isScalar, type Part, partOf, spellingOfNull, takesNull } from './columns.js';
import type { CsvOptions } from './dialect.js';
import { EITHER_MARK } from './number.js';
import { csvRows } from './rows.js';

/** Where the reader could take three decimals for thousands, a fourth settles it. */
const numberCell = (value: unknown, { decimalMark = '.', delimiter = ',' }: CsvOptions): string => {
  const text = String(value).replace('.', decimalMark);
  return (decimalMark !== '.' || delimiter !== ',') && EITHER_MARK.test(text) ? `${text}0` : text;
};

/** Makes the cells of a row, such that `RowReader` gives its value back. */
class RowWriter {
  private cells: string[] = [];
  /** Cells that are empty, each with what can stand in it to show that its row or group is there. */
  private markers: (string | undefined)[] = [];

  constructor(
    private readonly row: Part,
    private readonly options: CsvOptions,
  ) {}

  write(value: unknown): string[] {
    this.cells = this.row.columns.map(() => '');
    this.markers = [];
    this.put(this.row, value);
    if (!this.showPresence(this.row)) this.cells[0] = NULL;
    return this.cells;
  }

  /** The cells of one part of the row. */
  cellsOf(part: Part, value: unknown): string[] {
    for (const { id } of part.columns) [this.cells[id], this.markers[id]] = ['', undefined];
    this.put(part, value);
    return part.columns.map(({ id }) => this.cells[id]!);
  }

  private text(value: string): string {
    return escapeText(value, this.options.escapeFormulas);
  }

  private showPresence({ columns }: Part): boolean {
    if (columns.some(({ id }) => this.cells[id] !== '')) return true;
    const column = columns.find(({ id }) => this.markers[id] !== undefined);
    if (column) this.cells[column.id] = this.markers[column.id]!;
    return column !== undefined;
  }

  /** For a part that empty cells would make null or give its default. */
  private putPresent(part: Part, value: unknown): void {
    this.put(part, value);
    if (part.columns.length === 0 || this.showPresence(part)) return;
    throw new Error(`CSV cannot tell this value of ${quote(part.path)} from none; use JSON or JSON Lines`);
  }

  private put(part: Part, value: unknown): void {
    const { shape, parts, column } = part;
    if (value === undefined) return;
    switch (shape.tag) {
      case 'scalar': {
        if (!column) return;
        const numeric = shape.node.holds.is === 'exact' || shape.node.holds.is === 'double';
        this.cells[column.id] = numeric
          ? numberCell(value, this.options)
          : this.text(typeof value === 'string' ? value : jsonOf(value));
        this.markers[column.id] = EMPTY;
        return;
      }
      case 'object':
        return shape.members.forEach(({ name }, i) => this.put(parts[i]!, propertyOf(value as object, name)));
      case 'list':
        if (column) this.cells[column.id] = jsonOf(toPlain(shape, value));
        return parts.forEach((item, i) => this.put(item, (value as unknown[])[i]));
      case 'choice': {
        const kind = kindOf(shape.discriminant, value) as string;
        this.cells[column!.id] = this.text(kind);
        return this.put(
          parts[shape.members.findIndex(({ name }) => name === kind)]!,
          branchValueOf(shape.discriminant, value),
        );
      }
      case 'nullable': {
        const inner = unwrapped(shape.option, value);
        if (inner !== null)
          return shape.missing.length > 0 ? this.putPresent(parts[0]!, inner) : this.put(parts[0]!, inner);
        const spelling = spellingOfNull(shape);
        if (isScalar(shape)) this.markers[part.columns[0]!.id] = spelling ? this.text(spelling) : EMPTY;
        return;
      }
      case 'omittable':
        return takesNull(shape) || part.columns.length === 0
          ? this.put(parts[0]!, value)
          : this.putPresent(parts[0]!, value);
      case 'normalize':
        return this.put(parts[0]!, value);
      case 'map':
        return this.putMapped(part, shape, value);
    }
  }

  private putMapped({ parts, columns, path }: Part, shape: MapShape, value: unknown): void {
    const source = attempt(shape.backward, value);
    const [column] = columns;
    if (column && isScalar(shape) && isData(value) && source !== null) {
      const text = typeof value === 'string' ? this.text(value) || EMPTY : jsonOf(value);
      this.cells[column.id] = typeof value === 'number' ? numberCell(value, this.options) : text;
    } else if (source instanceof Problem) throw new Error(`cannot write ${quote(path)} as CSV: ${source.message}`);
    else this.put(parts[0]!, source);
  }
}

const escapedFormulas = (count: number): Issue => {
  const cause = `an apostrophe was put before ${plural(count, 'cell')} that a spreadsheet would run as a formula`;
  const problem = new Problem('escaped-formula', cause).advise('pass --no-escape-formulas to write text as it is');
  return { ...errorOf(problem), severity: 'warning' };
};

/** A header, then a row for each value. The `items` are all of one kind. */
export const csvSink = (settings: Settings, { items, carries, shapeOf }: RowSet, options: CsvOptions): Sink => {
  const own = shapeOf(items[0]!);
  const row = partOf(carries.length > 0 ? withCarried(carries, own) : own);
  if (row.columns.length === 0) throw new Error('this section has no values to put in columns');
  const writer = new RowWriter(row, options);
  const { delimiter = ',', escapeFormulas } = options;
  // Reading trims a cell that is not quoted.
  const needsQuotes = (cell: string): boolean => /["\r\n]|^\s|\s$/.test(cell) || cell.includes(delimiter);
  const quoted = (cell: string): string => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const rows = new TextRows();
  const put = (cells: readonly string[]): void => rows.write(`${cells.map(quoted).join(delimiter)}\n`);
  if (options.bom) rows.write('\ufeff');
  put(row.columns.map(({ name }) => escapeText(name, escapeFormulas)));
  const format = csvRows(rows, row, options, {
    text: (value) => quoted(escapeText(value, escapeFormulas)),
    number: (value) => quoted(numberCell(value, options)),
    part: (part, value) => writer.cellsOf(part, value).reduce((cells, cell) => cells + quoted(cell) + delimiter, ''),
  });
  let escaped = 0;
  return textSink(rows, {
    join: (bytes) => {
      if (escapeFormulas) escaped += countEscapedFormulas(bytes, delimiter);
      return bytes;
    },
    warnings: () =>
      escaped > 0 && !settings.options.ignore?.includes('escaped-formula') ? [escapedFormulas(escaped)] : [],
    items,
    carries,
    add: ({ carried, value }) => put(writer.write(carries.length > 0 ? valueWithCarried(carried, value) : value)),
    // Generated rows count on a delimiter of one byte that no number or date has.
    formatOf: /^[\t !#-,:-~]$/.test(delimiter) ? format : undefined,
  });
};
