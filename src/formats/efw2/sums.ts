// Each amount of RT and RU sums the field of the same name in RW or RO.
import { chain, exists } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import type { Template } from '../common/variants.js';
import { type Controls, each, stated, statedSum } from '../common/totals.js';

/** A constant or a filler: it reads back as nothing. */
const holdsNoValue = (field: Template[string]): boolean =>
  pipe(
    field.encode(undefined as never),
    chain(field.decode),
    exists((value) => value === undefined),
  );

/** The fields that hold a value and that two records have in common. */
export const sharedBy = <A extends Template, B extends Template>(a: A, b: B): (keyof A & keyof B & string)[] =>
  Object.entries(a).flatMap(([name, field]) => (name in b && !holdsNoValue(field) ? [name] : []));

const mayBeBlank = (template: Template, name: string): boolean => template[name]?.decode('')._tag === 'Right';

/** The total of an amount that some editions lack stays blank if all that it sums is blank. */
export const sums = <Path extends string, A extends Template, B extends Template>(
  path: Path,
  totals: A,
  from: string,
  source: B,
): Controls<`${Path}.${keyof A & keyof B & string}`> =>
  each(sharedBy(totals, source), (name) => [
    `${path}.${name}`,
    mayBeBlank(totals, name)
      ? F.fold(`${from}.${name}`, statedSum, { of: stated, check: (total, sum) => total === (sum ?? 0) })
      : F.sum(`${from}.${name}`),
  ]);

/** A control passes over a blank total, which is right only if there is nothing to sum. */
export const noBlankSums = (
  path: string,
  totals: Template,
  from: string,
  source: Template,
): (<A, I, S>(section: F.Section<A, I, S>) => F.Section<A, I, S>) => {
  const names = sharedBy(totals, source).filter((name) => mayBeBlank(totals, name));
  return F.ensure<Controls>(
    {
      records: F.count(path),
      ...each(names, (name) => [name, F.sum(`${from}.${name}`)]),
      ...each(names, (name) => [`${name}Total`, F.fold(`${path}.${name}`, statedSum, { of: stated })]),
    },
    (seen) => seen.records === 0 || names.every((name) => seen[`${name}Total`] !== null || Number(seen[name]) === 0),
    { code: 'blank-total', message: `a total in "${path}" is blank, but this employer reports amounts for it` },
  );
};
