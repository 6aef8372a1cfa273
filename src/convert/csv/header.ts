import type { IssueCode } from '../../issue/codes.js';
import type { Issue } from '../../issue/issue.js';
import { nearest, suggest, suggestKey } from '../../issue/nearest.js';
import { errorOf, Problem } from '../../issue/problem.js';
import { quote } from '../../issue/show.js';
import type { InputIssue } from '../input-items.js';
import { coreShape, type Shape } from '../value-shape.js';
import { unescapeText } from './apostrophe.js';
import { type Column, type Part, partOf } from './columns.js';
import type { CsvOptions } from './dialect.js';

/** A name without its letter case, spacing and punctuation. */
const keyOf = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/gu, '\0')
    .replace(/[^\p{L}\p{M}\p{N}\0]/gu, '');

const endingsOf = ({ name }: Column): string[] =>
  /(^|\.)\d+(\.|$)/.test(name) ? [] : [...name.matchAll(/\./g)].map(({ index }) => name.slice(index + 1));

/** Gives the columns that a header cell may name: by their exact name, else loosely, else by the end of their path. */
export const matcherOf = ({ columns }: Part): ((cell: string) => readonly Column[]) => {
  const [exact, loose, short] = [new Map<string, Column[]>(), new Map<string, Column[]>(), new Map<string, Column[]>()];
  const add = (index: Map<string, Column[]>, key: string, column: Column): void => {
    if (key !== '') index.set(key, [...(index.get(key) ?? []), column]);
  };
  for (const column of columns) {
    add(exact, column.name, column);
    add(loose, keyOf(column.name), column);
    for (const ending of endingsOf(column)) add(short, keyOf(ending), column);
  }
  return (cell) => exact.get(unescapeText(cell, true)) ?? loose.get(keyOf(cell)) ?? short.get(keyOf(cell)) ?? [];
};

/** As a spreadsheet names it: A to Z, then AA. */
const lettersOf = (position: number): string =>
  (position >= 26 ? lettersOf(Math.floor(position / 26) - 1) : '') + String.fromCharCode(65 + (position % 26));

export const inCell = (issue: Issue, row: number, position?: number, title = ''): InputIssue => {
  const column = position === undefined ? '' : `, column ${lettersOf(position)}${title && ` ${quote(title)}`}`;
  const path = position === undefined && issue.path !== '' ? `, ${issue.path}` : '';
  return { ...issue, line: row, where: `row ${row}${column}${path}` };
};

export interface Header {
  readonly row: Part;
  readonly titles: readonly string[];
  /** Where each column stands in the file, by `Column.id`. */
  readonly positions: readonly (number | undefined)[];
  /** The positions that the user said to leave out. */
  readonly ignored: ReadonlySet<number>;
  readonly issues: readonly InputIssue[];
}

const KEEP_ONE = 'keep only the right one';

const unknownName = (title: string, known: readonly string[], given: readonly string[]): string => {
  const free = known.filter((name) => !given.includes(name));
  const stop = nearest(title, free) === undefined ? '.' : '';
  return `no field has this name; ${suggestKey(title, known, given)}${stop} To leave it out, pass --ignore-column`;
};

export const readHeader = (titles: readonly string[], number: number, shape: Shape, options: CsvOptions): Header => {
  const keys = titles.map(keyOf);
  const row = partOf(shape, (path) => keys.some((key) => key.startsWith(keyOf(path))));
  const match = matcherOf(row);
  const core = coreShape(shape);
  const known = row.columns.map(({ name }) => name);
  const given = [...new Set(titles.flatMap(match).map(({ name }) => name))];
  const positions: (number | undefined)[] = [];
  const ignored = new Set<number>();
  const issues: InputIssue[] = [];
  for (const [position, title] of titles.entries()) {
    const refuse = (code: IssueCode, message: string): void =>
      void issues.push(inCell(errorOf(new Problem(code, message)), number, position, title));
    const named = match(title);
    const [first] = named;
    const names = [...new Set(named.map(({ name }) => name))];
    const free = named.find(({ id }) => positions[id] === undefined);
    const dropped = options.ignoredColumns.some((name) =>
      title === '' ? name === lettersOf(position) : name === title || (keyOf(name) || name) === keys[position],
    );
    if (dropped || (!first && title !== '' && core.tag === 'object' && core.open)) ignored.add(position);
    else if (title === '') continue;
    else if (!first) refuse('unknown-key', unknownName(title, known, given));
    else if (names.length > 1) refuse('ambiguous', `several fields go by this name; ${suggest('', names)}`);
    else if (free) positions[free.id] = position;
    else refuse('bad-csv', `column ${lettersOf(positions[first.id]!)} holds ${quote(first.name)} already; ${KEEP_ONE}`);
  }
  return { row, titles, positions, ignored, issues };
};
