import { none, some } from 'fp-ts/lib/Option.js';
import { unionOf } from '../../model/fields/values.js';
import { type Issue, joinPath } from '../../model/issues/issue.js';
import { memoize } from '../../model/issues/memoize.js';
import { suggest } from '../../model/issues/nearest.js';
import { attempt, Problem, REFUSED } from '../../model/issues/problem.js';
import { quote } from '../../model/issues/show.js';
import { quotedData, words } from '../../model/issues/words.js';
import { JsonError, parseJson } from '../../model/syntax/json.js';
import { restated, settled } from '../issue-paths.js';
import { isKept, lift, revive } from '../json/from-json.js';
import { Outline, recordRoom } from '../json/outline.js';
import { isData } from '../json/to-json.js';
import type { MapShape, ShapeWith } from '../value-shape.js';
import { EMPTY, NULL, unescapeText } from './apostrophe.js';
import { readCell, readDouble } from './cell.js';
import { type Column, isScalar, type Part, spellingOfNull, takesNull } from './columns.js';
import { Currencies } from './currency.js';
import type { CsvDialect } from './dialect.js';
import { compileCsvRow, numberList, type QuickRow } from './plain-cell.js';

const kindOf = (value: unknown): string => (value === null ? 'null' : typeof value);

/** Makes an input for the writer from the cells of a row. */
export class RowReader {
  readonly currencies: Currencies;
  private cells: readonly string[] = [];
  /** The items of a list that have columns in the file. */
  private readonly itemsIn = memoize(({ parts }: Part) => parts.filter((item) => !this.isAbsent(item)));
  private readonly quickly: QuickRow | undefined;

  /** `positions` gives the place in the file of each column that it has, by `Column.id`. */
  constructor(
    private readonly row: Part,
    private readonly positions: readonly (number | undefined)[],
    readonly dialect: CsvDialect,
  ) {
    this.currencies = new Currencies(row, positions);
    this.quickly =
      dialect.compile === false
        ? undefined
        : compileCsvRow(row, positions, dialect, (part, issues) => this.value(part, issues, false));
  }

  read(cells: readonly string[], issues: Issue[]): unknown {
    this.cells = this.currencies.strip(cells, issues);
    return this.quickly ? this.quickly(this.cells, issues) : this.value(this.row, issues, false);
  }

  private cell(column: Column | undefined): string | undefined {
    const position = column && this.positions[column.id];
    if (position === undefined) return undefined;
    return this.cells[position] === NULL ? '' : (this.cells[position] ?? '');
  }

  private isEmpty({ columns }: Part): boolean {
    return columns.every((column) => !this.cell(column));
  }

  private isAbsent({ columns }: Part): boolean {
    return columns.length > 0 && columns.every(({ id }) => this.positions[id] === undefined);
  }

  private value(part: Part, issues: Issue[], normalized: boolean): unknown {
    const { shape, path, parts } = part;
    switch (shape.tag) {
      case 'scalar': {
        const cell = this.cell(part.column);
        return cell === undefined
          ? cell
          : settled(readCell(cell, shape.node, this.dialect, normalized), path, issues, shape);
      }
      case 'object': {
        const members: Record<string, unknown> = {};
        for (let i = 0; i < parts.length; i++) {
          const member = this.value(parts[i]!, issues, normalized);
          if (member !== undefined) members[shape.members[i]!.name] = member;
        }
        return members;
      }
      case 'list':
        if (shape.times === undefined) return this.openList(part, issues);
        return parts.map((item) => this.value(item, issues, normalized));
      case 'choice':
        return this.choice(part, shape, issues);
      case 'nullable':
        return this.nullable(part, shape, issues, normalized);
      case 'omittable':
        if (this.isAbsent(part) || (this.isEmpty(part) && !takesNull(shape))) return undefined;
        return this.value(parts[0]!, issues, normalized);
      case 'normalize':
        return this.value(parts[0]!, issues, true);
      case 'map':
        return this.isAbsent(part) ? undefined : this.mapped(part, shape, issues);
    }
  }

  private nullable(part: Part, shape: ShapeWith<'nullable'>, issues: Issue[], normalized: boolean): unknown {
    if (this.isAbsent(part)) return undefined;
    const cell = isScalar(shape) ? this.cell(part.columns[0]) : undefined;
    const spelling = cell ? spellingOfNull(shape) : undefined;
    const spellsNull =
      cell && (spelling ? unescapeText(cell, this.dialect.escapeFormulas) === spelling : cell === EMPTY);
    if (spellsNull || this.isEmpty(part)) return shape.option ? none : null;
    const value = this.value(part.parts[0]!, issues, normalized);
    return shape.option ? some(value) : value;
  }

  private openList(part: Part, issues: Issue[]): unknown {
    const cell = this.cell(part.column);
    const items = this.itemsIn(part).filter((item) => !this.isEmpty(item));
    if (!cell || cell === EMPTY || (cell === '[]' && items.length > 0))
      return items.map((item) => this.value(item, issues, false));
    const holdsScalars = part.shape.tag === 'list' && part.shape.item.tag === 'scalar' && items.length === 0;
    const numbers = holdsScalars && numberList(cell);
    if (numbers) return numbers;
    if (new Outline(recordRoom()).push(cell).overflows)
      return settled(new Problem('bad-csv', 'the list is too large to hold in memory'), part.path, issues);
    const json = parseJson(cell);
    if (Array.isArray(json) && items.length === 0) return revive(part.shape, json, part.path, issues);
    const example = part.shape.tag === 'list' && !isScalar(part.shape.item) ? `${part.path}.0.NAME` : `${part.path}.0`;
    const fault = json instanceof JsonError ? words` (${json.problem})` : '';
    const message = words`give this list either as a JSON array${fault} or in columns such as ${example}`;
    return settled(new Problem('bad-csv', message), part.path, issues, part.shape);
  }

  private choice(
    { column, parts, path }: Part,
    { members, discriminant }: ShapeWith<'choice'>,
    issues: Issue[],
  ): unknown {
    const refuse = (message: string): unknown => settled(new Problem('bad-csv', message), path, issues);
    const names = members.map(({ name }) => name);
    const filled = names.filter((_, i) => !this.isEmpty(parts[i]!));
    const kind = unescapeText(this.cell(column) ?? '', this.dialect.escapeFormulas) || filled[0];
    if (kind === undefined) return refuse(`the kind is not given; ${suggest('', names)}`);
    if (!names.includes(kind)) return refuse(`there is no kind ${quote(kind)}; ${suggest(kind, names)}`);
    const other = filled.find((name) => name !== kind);
    if (other)
      return refuse(`the kind is ${quote(kind)}, so the cells of ${quote(joinPath(path, other))} must be empty`);
    return unionOf(discriminant, kind, this.value(parts[names.indexOf(kind)]!, issues, false));
  }

  /**
   * A mapped group has the columns of its declared fields. The cell of a mapped scalar holds the map's result if that
   * is JSON data, and otherwise the value before the map.
   */
  private mapped(part: Part, shape: MapShape, issues: Issue[]): unknown {
    const trial: Issue[] = [];
    const source = this.value(part.parts[0]!, trial, false);
    const lifted = trial.length > 0 ? REFUSED : lift(shape, source, part.path, trial);
    const cell = isScalar(shape) ? this.cell(part.columns[0]) : undefined;
    const certain = lifted !== REFUSED && (this.dialect.isUnmapped || !isData(lifted) || isKept(shape, source, lifted));
    const own = cell && !certain ? this.ownValue(cell, shape, trial) : undefined;
    if (own !== undefined) return own;
    if (lifted !== REFUSED && (certain || !cell)) return lifted;
    // The map knows best what is wrong with a cell that cannot be the field's own text.
    const refusal = cell && trial[0]?.code === 'too-wide' && attempt(shape.backward, cell);
    if (refusal instanceof Problem) return settled(refusal, part.path, issues, shape);
    if (trial.length === 0)
      settled(new Problem('bad-value', words`the field takes no ${quotedData(cell!)}`), part.path, trial, shape);
    for (const issue of trial) issues.push(restated(issue, issue.path));
    return REFUSED;
  }

  /**
   * Reads a cell as the result of a map. Its type is not declared, so this takes the first of text, number and JSON
   * that keeps its type through the map and back.
   */
  private ownValue(cell: string, shape: MapShape, trial: readonly Issue[]): unknown {
    const text = unescapeText(cell, this.dialect.escapeFormulas);
    const readings = [
      text,
      readDouble(cell, { ...this.dialect }, false),
      parseJson(text.replace(/^(TRUE|FALSE)$/, (word) => word.toLowerCase())),
    ];
    return readings.find((reading, i) => {
      if (!isData(reading) || (i === 2 && (typeof reading === 'number' || typeof reading === 'string'))) return false;
      const source = attempt(shape.backward, reading);
      // The cell has already been refused as the value before the map, perhaps for being ambiguous.
      if (source instanceof Problem || (source === reading && trial.length > 0)) return false;
      return kindOf(lift(shape, source, '', [])) === kindOf(reading);
    });
  }
}
