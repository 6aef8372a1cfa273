// The kinds of field in an ACH record. Each takes its first and last column, as the specification prints them.
import { isLeft, mapLeft, right } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import * as samples from './samples/fields.js';
import { foldAdvice } from '../common/prose.js';
import { anyOf, warning } from '../common/rules.js';

type Text = F.Field<string>;
type OptionalText = F.Field<string, string | undefined>;

const span =
  <A, I>(make: (width: number) => F.Field<A, I>) =>
  (from: number, to = from): F.Field<A, I> =>
    pipe(make(to - from + 1), F.at(from));

/** A loop, since a pattern is slow to start on short text. */
const isPrintable = (text: string): boolean => {
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) - 32) >>> 0 > 94) return false;
  return true;
};

const NOT_ASCII = warning('not-ascii', 'the text holds a character that is not printable ASCII; replace it');

export const REQUIRED = warning('required', 'this field is required but is blank; fill it in');

const required = F.refine((value: string) => value !== '', REQUIRED);

const textOf = (width: number, options: F.TextOptions = {}): Text => {
  const message = (value: string): string => NOT_ASCII.message + foldAdvice(width, options, value);
  return pipe(F.text(width, options), F.refine(isPrintable, { ...NOT_ASCII, message }));
};

export const constant = (from: number, value: string): F.Field<undefined> => pipe(F.literal(value), F.at(from));

export const code = <const C extends string>(from: number, values: readonly C[]): F.Field<C> =>
  pipe(F.enumeration(values), F.at(from));

/** Text that may be blank. It is for fields that a control or another rule checks. */
export const anyText = (from: number, to = from, options?: F.TextOptions): Text =>
  span((width) => textOf(width, options))(from, to);

export const text = (from: number, to = from, options?: F.TextOptions): Text =>
  pipe(anyText(from, to, options), required);

/** Required text that an operator also refuses if it is all zeros. */
export const nonZeroText = (from: number, to: number, options?: F.TextOptions): Text =>
  pipe(
    text(from, to, options),
    F.withSamples(samples.filled),
    F.refine((value) => !/^[0 ]+$/.test(value), warning('all-zeros', 'this field must not be all zeros')),
  );

export const optionalText = (from: number, to = from, options?: F.TextOptions): OptionalText =>
  pipe(anyText(from, to, options), F.withDefault(''));

/** Keeps its trailing blanks. */
export const untrimmedText: (from: number, to: number) => OptionalText = span((width) =>
  pipe(textOf(width, { trim: 'none' }), F.withDefault('')),
);

/** Right-aligned, which gives a nine-digit routing number its leading space and leaves ten characters as they are. */
export const routingText: (from: number, to: number) => Text = span((width) =>
  pipe(textOf(width, { align: 'right' }), required),
);

/** Unlike a filler it is in the value, so that what a sender put there survives a rewrite. */
export const reserved: (from: number, to?: number) => OptionalText = span((width) =>
  pipe(
    F.text(width),
    F.withSamples(['']),
    F.refine((value) => value === '', warning('reserved-data', 'these columns are reserved and should be blank')),
    F.withDefault(''),
  ),
);

export const digits: (from: number, to?: number) => Text = span(F.digits);

export const integer: (from: number, to: number) => F.Field<number> = span((width) =>
  F.integer(width, { sign: 'none' }),
);

export const cents = integer;

export const bigCents: (from: number, to: number) => F.Field<bigint, bigint | number | string> = span((width) =>
  F.bigint(width, { sign: 'none' }),
);

/** Digits, or `''` for blanks. */
export const digitsOrBlank = (from: number, to = from): Text =>
  pipe(
    digits(from, to),
    F.nullable(),
    F.imap(
      (value) => value ?? '',
      (value) => (value === '' ? null : value),
    ),
  );

/** Digits that no total or link depends on. Like required text, they only warn when blank. */
export const identifier = (from: number, to = from): Text => pipe(digitsOrBlank(from, to), required);

export const unlisted = (values: readonly string[]): F.RuleOptions =>
  warning('unlisted-code', `the code should be ${anyOf(values)}`);

/** Warns of a value outside a list that the rules may extend. */
export const listed = (field: Text, values: readonly string[]): Text =>
  pipe(
    field,
    F.withSamples(values),
    F.refine((value) => value === '' || values.includes(value), unlisted(values)),
  );

export const dayOfYear = (from: number): Text =>
  pipe(
    digits(from, from + 2),
    F.withSamples(samples.dayOfYear),
    F.refine((day) => day >= '001' && day <= '366', warning('day-of-year', 'a day of the year runs from 001 to 366')),
  );

export const optionalDayOfYear = (from: number): F.Field<string | null, string | null | undefined> =>
  pipe(dayOfYear(from), F.nullable());

const calendarDate = F.date('YYMMDD');
const ZEROS = '000000';
/**
 * The first issue's message. The usual one for a year out of range advises changing the field, which users of a
 * standard format cannot do.
 */
const firstMessage = mapLeft(([{ code, expected, message }]: F.Issues) =>
  code === 'out-of-range' ? `the year must be in ${expected}, the years that two digits stand for` : message,
);

export const date = (from: number): Text => pipe(calendarDate, F.at(from));

/** A date, or null for blanks. Text that is no date is kept as it is if `keeps` accepts it. */
const dateOrText = (from: number, keeps: (text: string) => boolean): F.Field<string | null> =>
  pipe(
    F.field<string | null>(6, {
      decode: (slice) => {
        const [day, text] = [calendarDate.decode(slice), slice.replace(/ +$/, '')];
        return text === '' ? right(null) : isLeft(day) && keeps(text) ? right(text) : firstMessage(day);
      },
      encode: (value) => {
        const isKept = typeof value === 'string' && /^.{1,6}$/su.test(value) && keeps(value);
        if (value === null || (isKept && isLeft(calendarDate.decode(value)))) return right(value ?? '');
        return firstMessage(calendarDate.encode(value));
      },
    }),
    F.at(from),
    F.withSamples<string | null>(samples.DATES),
    F.refine((value) => value !== ZEROS, warning('zero-date', '000000 is no date; give a date, or null for blanks')),
  );

/** Some senders write `000000` in place of blanks. */
export const optionalDate = (from: number): F.Field<string | null, string | null | undefined> =>
  pipe(
    dateOrText(from, (text) => text === ZEROS),
    F.withDefault(null),
  );

/** An operator passes on whatever stands here, so a return may bring back any text. */
export const effectiveDate = (from: number): F.Field<string | null> =>
  pipe(
    dateOrText(from, () => true),
    F.refine(
      (value) => value === null || value === ZEROS || /^\d{4}-\d\d-\d\d$/.test(value),
      warning('effective-date', 'this is no date; give a real day such as 2026-01-30, or null for blanks'),
    ),
  );

/** A number of addenda. Some senders let a name run into these columns, and the value is then that text. */
export const addendaCount = (from: number): F.Field<number | string> =>
  pipe(
    F.text(4, { trim: 'none' }),
    F.withSamples(['0000']),
    // A table has the number with no zeros in front, and any text with all four columns.
    F.normalize((cell: string) => (/^\d{1,3}$/.test(cell) ? cell.padStart(4, '0') : cell)),
    F.imap(
      (slice): number | string => (/^\d{4}$/.test(slice) ? Number(slice) : slice),
      (count) => (Number.isInteger(count) && Number(count) >= 0 ? String(count).padStart(4, '0') : (count as string)),
    ),
    F.at(from),
  );

/** A record of 94 columns. */
export const record: typeof F.record = (fields) => F.record(fields, { width: 94 });
