import { pipe } from 'fp-ts/lib/function.js';
import { expectTypeOf, test } from 'vitest';
import * as F from 'fixed-width-ts';

const end = F.record({ type: F.literal('T'), n: F.integer(6) });
const row = F.record({ id: F.integer(2) });

test('a helper counts records or lines of any type', () => {
  const counted = <A, I>(item: F.RecordCodec<A, I>) =>
    pipe(F.sequence({ body: F.many(item), end }), F.controls({ 'end.n': F.count('body') }));
  const measured = <A, I, S>(body: F.Section<A, I, S>) =>
    pipe(F.sequence({ body, end }), F.controls({ 'end.n': F.lines('body') }));
  const passed = <C extends F.AnySection>(body: C) =>
    pipe(F.sequence({ body, end }), F.controls({ 'end.n': F.lines('') }));

  expectTypeOf(F.orThrow(counted(row).decode(''))).toEqualTypeOf<{ body: { id: number }[]; end: { n: number } }>();
  counted(row).encode({ body: [{ id: 1 }] });
  measured(F.many(row)).encode({ body: [{ id: 1 }] });
  passed(F.many(row)).encode({ body: [{ id: 1 }] });
  // @ts-expect-error The caller's rows keep their type.
  counted(row).encode({ body: [{ id: 'one' }] });
});

test('a helper sums a field of any type, also in a group or a branch', () => {
  const totalled = <A, I>(amount: F.Field<A, I>) =>
    pipe(
      F.sequence({
        body: F.many(F.record({ type: F.literal('D'), id: F.integer(2), amount, tax: F.group({ amount }) })),
        rest: F.many(F.oneOf({ fee: F.record({ type: F.literal('F'), amount }) })),
        end: F.record({ type: F.literal('T'), total: amount }),
      }),
      F.controls({
        'end.total': F.sum(['body.amount', 'body.tax.amount', 'rest.*.amount'], { absolute: true }),
        'body.id': F.ordinal('body'),
      }),
      F.rule('body.id', (item) => item.id > 0),
    );

  totalled(F.bigint(4)).encode({ body: [{ amount: 1n, tax: { amount: 2n } }], rest: [] });
});

test('a typo in a helper is still an error', () => {
  const counted = <A, I>(item: F.RecordCodec<A, I>) =>
    // @ts-expect-error There is no such path.
    pipe(F.sequence({ body: F.many(item), end }), F.controls({ 'end.n': F.count('bdy') }));
  expectTypeOf(counted).toBeFunction();
});

test('a control that names its section stands beside one that infers it', () => {
  const file = F.sequence({ body: F.many(row), end });
  const positives: F.Control<'body', typeof file, 'end.n'> = F.count('body', { where: (item) => item.id > 0 });
  const counted = pipe(file, F.controls({ 'end.n': positives, 'body.id': F.derive((item) => item.id) }));
  expectTypeOf(counted.encode).toBeCallableWith({ body: [{}] });

  const other = F.sequence({ body: F.many(F.record({ name: F.text(2) })), end });
  // @ts-expect-error The control was written for another section.
  const misplaced: F.Control<'body', typeof other, 'end.n'> = positives;
  expectTypeOf([other, misplaced]).toBeArray();
});
