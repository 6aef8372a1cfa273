// The fast path for reading cells. It takes only the commonest spellings, and gives what `readCell` would.
import { FunctionSource, ifPossible, quotedKey, RETHROW } from '../../engine/generate/source.js';
import { PLAIN_DIALECT } from '../../model/fields/dialect.js';
import { yearOfDate } from '../../model/fields/fast/put.js';
import type { ValueType } from '../../model/fields/value-type.js';
import type { Issue } from '../../model/issues/issue.js';
import { Problem } from '../../model/issues/problem.js';
import type { Shape } from '../value-shape.js';
import { NULL } from './apostrophe.js';
import { readCell } from './cell.js';
import { isScalar, type Part, spellingOfNull } from './columns.js';
import type { CsvDialect } from './dialect.js';

const [APOSTROPHE, PLUS, MINUS, POINT, ZERO, EQUALS] = [39, 43, 45, 46, 48, 61];

/** Undefined for any other spelling. */
export type PlainCell = (cell: string) => unknown;

/** Where the digits that start at `from` end. */
const endOfDigits = (cell: string, from: number): number => {
  let at = from;
  while (at < cell.length && (cell.charCodeAt(at) - ZERO) >>> 0 <= 9) at++;
  return at;
};

const text: PlainCell = (cell) => {
  if (cell === '') return undefined;
  const first = cell.charCodeAt(0);
  return first === APOSTROPHE || first === EQUALS || (cell.length > 3 && cell.charCodeAt(cell.length - 3) === PLUS)
    ? undefined
    : cell;
};

const anyText: PlainCell = (cell) => (cell === '' ? cell : text(cell));

const integer: PlainCell = (cell) => {
  if (cell === '' || cell.length > 15) return undefined;
  const negative = cell.charCodeAt(0) === MINUS;
  let value = 0;
  for (let at = negative ? 1 : 0; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - ZERO;
    if (digit >>> 0 > 9) return undefined;
    value = value * 10 + digit;
  }
  return negative ? -value || undefined : value;
};

/** Whether a point before three digits is known to be no mark of thousands, with nothing more to note about it. */
const isSettled = ({ decimalMark, pointIsLikely, presumed }: CsvDialect): boolean =>
  decimalMark === '.' || (pointIsLikely && presumed !== undefined);

const isPoint = (places: number, dialect: CsvDialect): boolean =>
  dialect.decimalMark !== ',' && (places !== 3 || isSettled(dialect));

const decimal =
  (scale: number, dialect: CsvDialect): PlainCell =>
  (cell) => {
    const first = cell.startsWith('-') ? 1 : 0;
    const point = endOfDigits(cell, first);
    if (point === cell.length) return point > first ? cell : undefined;
    const places = cell.length - point - 1;
    const plain = point > first && cell.charCodeAt(point) === POINT && endOfDigits(cell, point + 1) === cell.length;
    return plain && places > 0 && places <= scale && isPoint(places, dialect) ? cell : undefined;
  };

/** Fifteen digits always survive a double. */
const double = (dialect: CsvDialect): PlainCell => {
  const isDecimal = decimal(15, dialect);
  return (cell) => (cell.length <= 15 && isDecimal(cell) ? (cell === '0' ? 0 : Number(cell) || undefined) : undefined);
};

/** Whether printable ASCII is a number just as JavaScript would print it with no exponent, and surely means that number. */
export const isShortestDouble = (codes: Uint8Array, from: number, to: number, dialect: CsvDialect): boolean => {
  const first = codes[from] === MINUS ? from + 1 : from;
  let point = to;
  for (let at = first; at < to; at++) {
    if ((codes[at]! - ZERO) >>> 0 <= 9) continue;
    if (codes[at] !== POINT || point < to) return false;
    point = at;
  }
  if (to - from > 15 || point === first || (codes[first] === ZERO && point > first + 1)) return false;
  if (point === to) return first === from || codes[first] !== ZERO;
  const places = to - point - 1;
  return places > 0 && codes[to - 1] !== ZERO && isPoint(places, dialect);
};

const day: PlainCell = (cell) => (yearOfDate(cell) < 0 ? undefined : cell);

const NONE: PlainCell = () => undefined;

/** `optional` says that an empty cell stands for no value, not for empty text. */
const forScalar = (holds: ValueType, dialect: CsvDialect, optional: boolean): PlainCell => {
  if (holds.is === 'string') return optional ? text : anyText;
  if (holds.is === 'numeral')
    return (cell) => (cell.length === holds.digits && endOfDigits(cell, 0) === cell.length ? cell : undefined);
  if (holds.is === 'moment') return holds.form === 'YYYY-MM-DD' ? day : NONE;
  if (holds.is !== 'exact') return holds.is === 'double' ? double(dialect) : NONE;
  return holds.as === 'number' ? integer : decimal(holds.scale, dialect);
};

export const plainCellOf = (shape: Shape, options: CsvDialect, optional = false): PlainCell => {
  if (shape.tag === 'scalar' && 'codes' in shape.node.holds) {
    const [{ node }, dialect] = [shape, { ...options, pointIsLikely: false }];
    return (cell) => {
      const value = text(cell) && readCell(cell, node, dialect, false);
      return value instanceof Problem ? undefined : value;
    };
  }
  if (shape.tag === 'scalar') return forScalar(shape.node.holds, options, optional);
  const passes = shape.tag === 'omittable' || (shape.tag === 'nullable' && !shape.option && !spellingOfNull(shape));
  return passes ? plainCellOf(shape.inner, options, true) : NONE;
};

const NUMBER_LIST = /^\[(?:(?:"[-\d.]+"|0|-?[1-9]\d{0,14})(?:,(?!\])|(?=\]$)))*\]$/;
const LONGEST_NUMBER_LIST = 2 ** 12;

/** The items of a JSON list of numbers that are quoted, or short and whole. Undefined for any other cell. */
export const numberList = (cell: string): (string | number)[] | undefined => {
  if (cell.length > LONGEST_NUMBER_LIST || !NUMBER_LIST.test(cell)) return undefined;
  const items = [];
  for (let from = 1, to; from < cell.length - 1; from = to + 1) {
    to = cell.indexOf(',', from);
    if (to < 0) to = cell.length - 1;
    items.push(cell[from] === '"' ? cell.slice(from + 1, to - 1) : Number(cell.slice(from, to)));
  }
  return items;
};

export type QuickRow = (cells: readonly string[], issues: Issue[]) => unknown;

const withoutGaps = (row: Record<string, unknown>): object => {
  const filled: typeof row = {};
  for (const key in row) if (row[key] !== undefined) filled[key] = row[key];
  return filled;
};

/** Generates a function that builds the object of a row. A cell that is not in a common spelling goes to `readPart`. */
export const compileCsvRow = (
  { shape, parts }: Part,
  positions: readonly (number | undefined)[],
  options: CsvDialect,
  readPart: (part: Part, issues: Issue[]) => unknown,
): QuickRow | undefined => {
  if (shape.tag !== 'object') return undefined;
  /** For a group or a repeat. One that may be null or left out is known to be there if its first cell is filled. */
  const nested = (part: Part): QuickRow | undefined => {
    const { shape: own, parts: inner, columns } = part;
    if (own.tag === 'list' && own.times !== undefined) {
      const items = inner.map((item) => nested(item));
      return items.every((item) => item !== undefined)
        ? (cells, issues) => items.map((item) => item(cells, issues))
        : undefined;
    }
    if (own.tag !== 'omittable' && (own.tag !== 'nullable' || own.option))
      return compileCsvRow(part, positions, options, readPart);
    const [present, first] = [nested(inner[0]!), positions[columns[0]?.id ?? -1] ?? -1];
    return (
      present &&
      ((cells, issues) => (cells[first] && cells[first] !== NULL ? present(cells, issues) : readPart(part, issues)))
    );
  };
  const source = new FunctionSource(PLAIN_DIALECT, 'cells, issues', RETHROW);
  const members = parts.flatMap((part, i) => {
    const position = part.columns[0] && positions[part.columns[0].id];
    if (position === undefined && part.columns.length === 1 && isScalar(part.shape)) return [];
    const interpreted = `${source.constant(readPart)}(${source.constant(part)}, issues)`;
    const group = isScalar(part.shape) ? undefined : nested(part);
    const plain =
      position === undefined
        ? ''
        : `${source.constant(plainCellOf(part.shape, options))}(cells[${position}] ?? '') ?? `;
    const value = source.declare(group ? `${source.constant(group)}(cells, issues)` : plain + interpreted);
    return [{ key: quotedKey(shape.members[i]!.name), value }];
  });
  source.add(`const row = { ${members.map(({ key, value }) => `${key}: ${value}`).join(', ')} };`);
  source.add(
    `return ${members.map(({ value }) => `${value} === undefined || `).join('')}false ? ${source.constant(withoutGaps)}(row) : row;`,
  );
  return ifPossible(() => source.build<QuickRow>());
};
