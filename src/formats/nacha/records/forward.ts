// Rules on fields that do not bind a return or a notification of change, which copies its original's faults.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { isReturn } from '../codes.js';
import { anyText, record, REQUIRED, unlisted } from '../fields.js';
import * as samples from '../samples/fields.js';

export interface Demand {
  readonly accepts: (value: unknown) => boolean;
  readonly options: F.RuleOptions;
}

/** A field cannot see whether its entry is a return, so it carries its demands for its record or batch to apply. */
type Forward = F.Field<string> & { readonly demands: readonly Demand[] };

type Fields = Readonly<Record<string, F.Field<unknown, never> | Forward>>;

/** A field that a forward entry must fill in. */
export const forward = (field: F.Field<string>, ...demands: readonly Demand[]): Forward => ({
  ...field,
  demands: [{ accepts: (value) => value !== '', options: REQUIRED }, ...demands],
});

export const forwardText = (from: number, to: number, options?: F.TextOptions): Forward =>
  forward(pipe(anyText(from, to, options), F.withSamples(samples.filled)));

export const among = (codes: readonly string[]): Demand => ({
  accepts: (code) => code === '' || codes.some((one) => one === code),
  options: unlisted(codes),
});

export const demandsOf = (fields: Fields): (Demand & { field: string })[] =>
  Object.entries(fields).flatMap(([field, codec]) =>
    'demands' in codec ? codec.demands.map((demand) => ({ ...demand, field })) : [],
  );

/** Applies a demand to a field, unless its record has the transaction code of a return. */
export const forwardRule = <K extends string>(
  field: K,
  { accepts, options }: Demand,
): (<A extends Record<K, unknown>, I>(entry: F.RecordCodec<A, I>) => F.RecordCodec<A, I>) =>
  F.refine(
    (value: Record<K, unknown> & { transactionCode?: unknown }) =>
      accepts(value[field]) || isReturn(String(value.transactionCode)),
    { ...options, field },
  );

export const forwardRecord: typeof record = (fields) =>
  demandsOf(fields).reduce((ruled, demand) => forwardRule(demand.field, demand)(ruled), record(fields));
