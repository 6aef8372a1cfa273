// How a bank is named on writing. A record holds the first eight digits of a routing number, but people have all nine.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { changed } from '../common/changed.js';
import { checkDigitOf } from './codes.js';

/** Fields of an entry to write. They are `unknown` because they have not been validated yet. */
export interface Receiver {
  readonly routingNumber?: unknown;
  readonly receivingDfiIdentification?: unknown;
  readonly checkDigit?: unknown;
}

export type Routed<I> =
  | (I & { routingNumber?: string | undefined })
  | (Omit<I, 'receivingDfiIdentification'> & {
      routingNumber: string;
      receivingDfiIdentification?: string | undefined;
    });

interface Originator {
  readonly originatingDfiIdentification?: unknown;
}

/** A loop, since a pattern is slow to start on short text. */
const hasDigits = (value: unknown, count: number): value is string => {
  if (typeof value !== 'string' || value.length !== count) return false;
  for (let i = 0; i < count; i++) if ((value.charCodeAt(i) - 48) >>> 0 > 9) return false;
  return true;
};

const endsInCheckDigit = (nine: string): boolean => nine[8] === checkDigitOf(nine);

/** How real routing numbers start: with a zero, or with a Federal Reserve district and then an office from 1 to 9. */
const LIKELY_PREFIX = /^(0|(1[0-2]|2[1-9]|3[0-2])[1-9])/;

/**
 * Whether eight digits look like a routing number that has lost its leading zero. It is a guess, since the same digits
 * can be another bank's prefix.
 */
const seemsToLackZero = (bank: unknown): boolean =>
  hasDigits(bank, 8) && !LIKELY_PREFIX.test(bank) && endsInCheckDigit(`0${bank}`);

const lostZero = (field: string): F.RefineOptions => ({
  field,
  code: 'lost-zero',
  message:
    'these digits look like a routing number that has lost its leading zero, as in a spreadsheet; ' +
    'give all nine, from any zero in front to the check digit',
});

const verifying = <K extends string>(field: K) =>
  F.refineInput(({ [field]: bank }: Partial<Record<K, unknown>>) => !hasDigits(bank, 9) || endsInCheckDigit(bank), {
    field,
    code: 'check-digit',
    message: 'the routing number is mistyped: its check digit does not fit the first eight',
  });

/** The nine digits, if either field has them. */
const wholeNumberOf = ({ routingNumber, receivingDfiIdentification }: Receiver): string | undefined => {
  const given = routingNumber === undefined ? receivingDfiIdentification : routingNumber;
  return hasDigits(given, 9) ? given : undefined;
};

const agreesWith = (
  nine: string,
  { receivingDfiIdentification: bank = nine, checkDigit = nine[8] }: Receiver,
): boolean => (bank === nine || bank === nine.slice(0, 8)) && checkDigit === nine[8];

/**
 * Splits nine digits into the record's two fields. Invalid input is left as it is, so that the entry is refused even if
 * the user ignores that issue.
 */
const split = (entry: Receiver): Receiver => {
  const nine = wholeNumberOf(entry);
  if (nine === undefined || !agreesWith(nine, entry)) return entry;
  return changed(entry, {
    routingNumber: undefined,
    receivingDfiIdentification: nine.slice(0, 8),
    checkDigit: nine[8],
  });
};

/**
 * Lets an entry take nine digits, as `routingNumber` or as `receivingDfiIdentification`. Input rules run from last to
 * first.
 */
export const acceptingRoutingNumber = <A, I extends Receiver>(
  entry: F.RecordCodec<A, I>,
): F.RecordCodec<A, Routed<I>> =>
  pipe(
    entry,
    F.alsoTaking<Routed<I>>({ routingNumber: F.digits(9) }, split, { routingNumber: 'receivingDfiIdentification' }),
    F.refineInput(
      ({ routingNumber, receivingDfiIdentification, checkDigit }: Receiver) =>
        routingNumber !== undefined || checkDigit !== undefined || !seemsToLackZero(receivingDfiIdentification),
      lostZero('receivingDfiIdentification'),
    ),
    F.refineInput(
      (given: Receiver) => {
        const nine = wholeNumberOf(given);
        return nine === undefined || agreesWith(nine, given);
      },
      {
        code: 'routing-number',
        message:
          'routingNumber, receivingDfiIdentification and checkDigit disagree; give only the right routing number, as routingNumber',
      },
    ),
    verifying('receivingDfiIdentification'),
    verifying('routingNumber'),
    F.refineInput(({ routingNumber }: Receiver) => routingNumber === undefined || hasDigits(routingNumber, 9), {
      field: 'routingNumber',
      code: 'routing-number',
      message:
        'a routing number is a string of nine digits; copy it again from its source, with any leading zero and its check digit',
    }),
  );

const withPrefix = (header: Originator): Originator => {
  const { originatingDfiIdentification: bank } = header;
  return hasDigits(bank, 9) ? { ...header, originatingDfiIdentification: bank.slice(0, 8) } : header;
};

/** Lets a batch header take nine digits as `originatingDfiIdentification`. */
export const acceptingOriginatorRouting = <A, I extends Originator>(header: F.RecordCodec<A, I>): F.RecordCodec<A, I> =>
  pipe(
    header,
    F.alsoTaking<I>({}, withPrefix),
    F.refineInput(
      ({ originatingDfiIdentification }: Originator) => !seemsToLackZero(originatingDfiIdentification),
      lostZero('originatingDfiIdentification'),
    ),
    verifying('originatingDfiIdentification'),
  );
