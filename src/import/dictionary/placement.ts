// SAS, SPSS and Stata all move a pointer over the lines of a case, and read variables at it.
import { quote, showColumns } from '../../issue/show.js';
import { type Origin, reject } from '../document.js';
import { namesFrom, tooMany } from './source.js';
import { MOST_VARIABLES, type Range, type Reading, type Variable, widthOf } from './variable.js';

/** A name, or the first and last of a run. */
export type Names = readonly (readonly [string, string | undefined])[];

export type Move = { readonly is: 'column' | 'skip' | 'row' | 'skipRows'; readonly by: number };
export type Format = { readonly is: 'format'; readonly width: number; readonly reading: Reading };

export type Step =
  | Move
  | { readonly is: 'range'; readonly names: Names; readonly range: Range; readonly reading: Reading }
  | {
      readonly is: 'list';
      readonly names: Names;
      readonly formats: readonly (Move | Format)[];
      /** Formats are used again until the names run out, and no further. */
      readonly cycles?: boolean;
      readonly label?: string | undefined;
    };

export const move =
  (is: Move['is']) =>
  (by: number): Move => ({ is, by });

export const repeated = <A>(times: number, items: readonly A[]): readonly A[] | undefined =>
  times * items.length > MOST_VARIABLES ? undefined : Array.from({ length: times }, () => items).flat();

export const placed = (steps: readonly (readonly [Step, Origin])[]): readonly Variable[] => {
  const variables: Variable[] = [];
  let [row, column] = [1, 1];
  const go = ({ is, by }: Move): void => {
    if (is === 'column' || is === 'skip') column = is === 'skip' ? column + by : by;
    else [row, column] = [is === 'row' ? by : row + by, 1];
  };
  for (const [step, origin] of steps) {
    if (step.is !== 'range' && step.is !== 'list') {
      go(step);
      continue;
    }
    const names: string[] = [];
    for (const [first, last] of step.names)
      if (names.push(...namesFrom(origin, first, last)) + variables.length > MOST_VARIABLES) tooMany(origin);
    const read = (name: string, width: number, reading: Reading, label?: string): void => {
      variables.push({ name, origin, reading, label, row, start: column, end: column + width - 1 });
      column += width;
    };
    if (step.is === 'range') {
      const { start, end } = step.range;
      const width = widthOf(step.range) / names.length;
      if (width > 0 && !Number.isInteger(width))
        reject(origin, `${showColumns(start, end)} cannot be shared evenly by ${names.length} variables`);
      column = start;
      for (const name of names) read(name, width, step.reading);
      continue;
    }
    const readers = step.formats.filter(({ is }) => is === 'format').length;
    if (readers === 0 || (!step.cycles && readers !== names.length))
      reject(origin, `the list from ${quote(names[0]!)} has ${names.length} names and ${readers} formats`);
    let next = 0;
    while (next < names.length)
      for (const format of step.formats) {
        if (step.cycles && next === names.length) break;
        if (format.is === 'format') read(names[next++]!, format.width, format.reading, step.label);
        else go(format);
      }
  }
  return variables;
};

/** Names of labels are matched in any letter case. */
export const labelled = (
  variables: readonly Variable[],
  labels: readonly (readonly [string, string])[],
): readonly Variable[] => {
  const byName = new Map(labels.map(([name, label]) => [name.toLowerCase(), label]));
  return variables.map((variable) => ({
    ...variable,
    label: byName.get(variable.name.toLowerCase()) ?? variable.label,
  }));
};

export const SEVERAL_KINDS = 'the program chooses between kinds of record, and programs are not evaluated';
