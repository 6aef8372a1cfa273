// Rules on the fields of an entry that do not bind a return or a notification of change, which copies its original's faults.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { warning } from '../../common/rules.js';
import { isReturn } from '../codes.js';
import { anyText, REQUIRED } from '../fields.js';
import * as samples from '../samples/fields.js';

/** Adds rules to any entry that has the fields `K`. */
type Ruling<K extends string> = <A extends Record<K | 'transactionCode', string>, I>(
  entry: F.RecordCodec<A, I>,
) => F.RecordCodec<A, I>;

export const forwardRule = <K extends string>(
  field: K,
  accepts: (value: string) => boolean,
  options: F.RuleOptions,
): Ruling<K> =>
  F.refine((entry: Record<K | 'transactionCode', string>) => accepts(entry[field]) || isReturn(entry.transactionCode), {
    ...options,
    field,
  });

/** Text for `requiring` to name. */
export const forwardText = (from: number, to: number): F.Field<string> =>
  pipe(anyText(from, to), F.withSamples(samples.filled));

const isFilled = (value: string): boolean => value !== '';

/** The account number, and these fields besides. */
export const requiring =
  <K extends string = never>(...fields: readonly K[]): Ruling<K | 'dfiAccountNumber'> =>
  (entry) =>
    ['dfiAccountNumber' as const, ...fields].reduce(
      (ruled, field) => forwardRule(field, isFilled, REQUIRED)(ruled),
      entry,
    );

/** Digits by the rules, but card networks send names and letters here. */
export const cardDigits = <K extends string>(field: K, width: number): Ruling<K> =>
  forwardRule(
    field,
    (value) => value === '' || (value.length === width && /^\d+$/.test(value)),
    warning('card-digits', `this field should hold ${width} digits`),
  );
