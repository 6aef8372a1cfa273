import { chain, type Either, left, mapLeft, right } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { isRoutingNumber } from '../codes.js';
import { centsOf, itemsOf, type NachaDraft, SIDES } from './draft.js';

export type Result<A> = Either<F.Issues, A>;

export const refusal = (code: string, path: string, message: string): F.Issue => ({
  code,
  severity: 'error',
  message,
  path,
});

export const unless = <A>([first, ...others]: readonly F.Issue[], make: () => Result<A>): Result<A> =>
  first ? left([first, ...others]) : make();

const MOST_CENTS = 999_999_999_999;

/** Refuses a file whose totals its control cannot hold. Those of ADV have twenty digits, which no file fills. */
export const fitting = (file: NachaDraft): Result<NachaDraft> => {
  const items = file.batches.flatMap((batch) => (batch.kind === 'adv' ? [] : itemsOf(batch)));
  const overflows = SIDES.filter((side) => centsOf(items, side) > MOST_CENTS).map((side) =>
    refusal(
      'too-wide',
      '',
      `the ${side}s would total over ${MOST_CENTS} cents, the most in a file; send several files`,
    ),
  );
  return unless(overflows, () => right(file));
};

/** Options end up in records, so a record checks them: their names, their types and that they fit. */
export const optionsBy = <A, I>(record: F.RecordCodec<A, I>, options: I): Result<A> => {
  const line = F.layout(record, { standard: true, compile: false, framing: 'fixed' });
  return pipe(
    line.encode(options),
    chain(line.decode),
    mapLeft(([first, ...others]): F.Issues => {
      const placeless = ({ code, path, message }: F.Issue): F.Issue => refusal(code, path, message);
      return [placeless(first), ...others.map(placeless)];
    }),
  );
};

/** Keeps a record of options from being blank. */
export const start = (): F.Field<undefined> => F.literal('-');

export const routingNumber = (): F.Field<string> =>
  pipe(
    F.text(17),
    F.refine((nine) => nine.length === 9 && isRoutingNumber(nine), {
      code: 'routing-number',
      message: 'this is no routing number; give all nine digits, from any zero in front to the check digit',
    }),
  );
