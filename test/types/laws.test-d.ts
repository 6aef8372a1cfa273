import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { arbitrary, checkLaws, type Law, laws, sample, withArbitrary } from 'fixed-width-ts/laws';
import type { Either } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { expectTypeOf, test } from 'vitest';

const row = F.record({ id: F.integer(3), pay: pipe(F.decimal(5, { scale: 2 }), F.nullable()) });
const file = F.layout(F.many(row));

test('an arbitrary has the decoded type', () => {
  expectTypeOf(arbitrary(F.bigint(20))).toEqualTypeOf<fc.Arbitrary<bigint>>();
  expectTypeOf(arbitrary(file)).toEqualTypeOf<fc.Arbitrary<{ id: number; pay: string | null }[]>>();
});

test('withArbitrary keeps the types, and takes only what the codec writes', () => {
  expectTypeOf(pipe(F.decimal(5, { scale: 2 }), withArbitrary(fc.nat(99)))).toEqualTypeOf<
    F.Field<string, string | number>
  >();
  // @ts-expect-error a text field does not write numbers
  pipe(F.text(3), withArbitrary(fc.nat()));
});

test('every law can be asserted, also of a codec with a function replaced', () => {
  for (const law of Object.values(laws(file))) fc.assert(law);
  checkLaws({ ...row, encode: (value: F.InputOf<typeof row>) => row.encode(value) });
});

test('a lossy map has the types of any other', () => {
  const size = pipe(
    F.integer(4),
    F.imap(Math.abs, (n) => n, { lossy: true }),
  );
  expectTypeOf(size.decode('0001')).toEqualTypeOf<Either<F.Issues, number>>();
  expectTypeOf(laws(size).faithful).toEqualTypeOf<Law | undefined>();
  // @ts-expect-error lossy is a flag
  F.imap(Math.abs, Math.abs, { lossy: 'yes' });
});

test('sample takes a layout', () => {
  expectTypeOf(sample(file, { rows: 3 })).toEqualTypeOf<Either<F.Issues, Uint8Array<ArrayBuffer>>>();
  // @ts-expect-error a record is not a file
  sample(row);
});
