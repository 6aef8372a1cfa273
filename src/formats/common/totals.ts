import type { Monoid } from 'fp-ts/lib/Monoid.js';
import type * as F from '../../index.js';
import type { Template } from './variants.js';

/** A sum that is null if nothing was stated, so that a column of blanks has a blank total. */
export const statedSum: Monoid<bigint | null> = {
  empty: null,
  concat: (a, b) => (a === null ? b : b === null ? a : a + b),
};

/** For `statedSum`: anything but a number states nothing. */
export const stated = (value: unknown): bigint | null => (typeof value === 'number' ? BigInt(value) : null);

export type Controls<Path extends string = string> = Readonly<Record<Path, F.Control>>;

/** One control for each name. */
export const each = <N extends string, Path extends string>(
  names: readonly N[],
  entry: (name: N) => readonly [Path, F.Control],
): Controls<Path> => Object.fromEntries(names.map(entry)) as Controls<Path>;

/** Leaves out the controls that stand in, or read, a field that a variant has dropped. Templates go by section name. */
export const applicable = <Path extends string>(
  templates: Readonly<Record<string, Template>>,
  controls: Controls<Path>,
): Controls<Path> => {
  const exists = (path: string): boolean => {
    const [field = '', section = ''] = path.split('.').reverse();
    const template = templates[section];
    return template === undefined || field in template;
  };
  return Object.fromEntries(
    Object.entries<F.Control>(controls).filter(([path, { description }]) => [path, ...description.paths].every(exists)),
  ) as Controls<Path>;
};
