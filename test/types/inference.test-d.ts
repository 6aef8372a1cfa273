import * as F from 'fixed-width-ts';
import type { Either } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { MonoidSum } from 'fp-ts/lib/number.js';
import type { Option } from 'fp-ts/lib/Option.js';
import * as t from 'io-ts';
import { describe, expectTypeOf, test } from 'vitest';

const header = F.record({ type: F.literal('HEAD'), company: F.text(12), run: F.date('YYYYMMDD') });
const employee = F.record({
  id: F.integer(6),
  name: pipe(F.text(12), F.at('7-18')),
  gap: F.filler(2),
  left: pipe(F.date('YYYYMMDD'), F.nullable()),
  pay: F.decimal(9, { scale: 2 }),
});
const footer = F.record({ type: F.literal('FOOT'), count: F.integer(6), total: F.decimal(12, { scale: 2 }) });
const parts = F.sequence({ header, body: F.many(employee), footer });
const payroll = F.layout(
  pipe(parts, F.controls({ 'footer.count': F.count('body'), 'footer.total': F.sum('body.pay') })),
);

type Employee = { id: number; name: string; left: string | null; pay: string };

describe('values and inputs', () => {
  test('are plain objects without literals and fillers', () => {
    expectTypeOf<F.TypeOf<typeof payroll>>().toEqualTypeOf<{
      header: { company: string; run: string };
      body: Employee[];
      footer: { count: number; total: string };
    }>();
    expectTypeOf<F.InputOf<typeof employee>>().toEqualTypeOf<{
      id: number;
      name: string;
      pay: string | number;
      left?: string | null;
    }>();
    expectTypeOf<F.TypeOf<typeof payroll>>().toExtend<F.InputOf<typeof payroll>>();
  });

  test('computed parts may be left out, and others may not', () => {
    payroll.encode({ header: { company: 'ACME', run: '2026-01-31' }, body: [{ id: 7, name: 'Ann', pay: '1200.50' }] });
    // @ts-expect-error the header is required
    payroll.encode({ body: [] });
    // @ts-expect-error pay is required
    employee.encode({ id: 7, name: 'Ann' });
  });

  test('follow each field type', () => {
    const all = F.record({
      code: pipe(F.enumeration(['A', 'B']), F.withDefault('A')),
      named: F.enumeration({ debit: 'D', credit: 'C' }),
      big: F.bigint(20),
      maybe: pipe(F.integer(2), F.option()),
      day: pipe(F.date('YYMMDD'), F.asDate),
      weeks: F.repeat(F.group({ hours: F.integer(2) }), 4),
      either: F.oneOf({ n: F.integer(2), s: F.text(2) }),
      count: F.printf('%05d'),
    });
    expectTypeOf<F.TypeOf<typeof all>>().toEqualTypeOf<{
      code: 'A' | 'B';
      named: 'debit' | 'credit';
      big: bigint;
      maybe: Option<number>;
      day: Date;
      weeks: { hours: number }[];
      either: { kind: 'n'; value: number } | { kind: 's'; value: string };
      count: number;
    }>();
    expectTypeOf(F.getField(all, 'weeks.2.hours')('')).toEqualTypeOf<Either<F.Issues, number>>();
    // @ts-expect-error no such field
    F.getField(all, 'week');
    // @ts-expect-error not a code
    pipe(F.enumeration(['A', 'B']), F.withDefault('C'));
  });
});

describe('combinators', () => {
  test('take their types from the codec', () => {
    const list = pipe(
      F.text(9),
      F.imap(
        (text) => text.split(','),
        (items) => items.join(','),
      ),
    );
    expectTypeOf<F.TypeOf<typeof list>>().toEqualTypeOf<string[]>();
    const paid = pipe(
      employee,
      F.refine((row) => row.id > 0),
      F.normalize((row) => ({ ...row, name: row.name.trim() })),
    );
    expectTypeOf<F.TypeOf<typeof paid>>().toEqualTypeOf<Employee>();
    const taxId = pipe(
      F.digits(9),
      F.normalize((id) => id.replaceAll('-', '')),
      F.withSamples(['123456789']),
      F.nullable(),
    );
    expectTypeOf<F.TypeOf<typeof taxId>>().toEqualTypeOf<string | null>();
    pipe(
      employee,
      F.withSamples((draft) => ({ ...draft, id: draft.id + 1 })),
    );
  });

  test('a rule written for a wider type keeps the narrower one', () => {
    const positive = F.refine((row: { id: number }) => row.id > 0);
    expectTypeOf(pipe(employee, positive).decode('')).toEqualTypeOf<Either<F.Issues, Employee>>();
    // @ts-expect-error the header has no id
    pipe(header, positive);
  });

  test('a guard narrows, and io-ts brands', () => {
    const one = pipe(
      F.integer(1),
      F.refine((n): n is 1 => n === 1),
    );
    expectTypeOf<F.TypeOf<typeof one>>().toEqualTypeOf<1>();
    const branded = pipe(F.integer(3), F.through(t.Int));
    expectTypeOf<F.TypeOf<typeof branded>>().toEqualTypeOf<t.Int>();
    expectTypeOf(F.toIoTs(employee)).toEqualTypeOf<t.Type<Employee, string>>();
  });
});

describe('controls', () => {
  test('have their paths checked', () => {
    // @ts-expect-error no such field
    pipe(parts, F.controls({ 'footer.cuont': F.count('body') }));
    // @ts-expect-error no such source
    pipe(parts, F.controls({ 'footer.total': F.sum('body.pai') }));
    const mapped = pipe(
      employee,
      F.imap(
        (row) => ({ ...row }),
        (row) => row,
      ),
    );
    pipe(F.sequence({ body: F.many(mapped), footer }), F.controls({ 'footer.total': F.sum('body.pay') }));
  });

  test('are reusable', () => {
    const totals = F.controls({
      'footer.count': F.count('body'),
      'footer.total': F.sum('body.pay', { where: (row: { id: number }) => row.id > 0 }),
    });
    pipe(F.sequence({ body: F.many(employee), footer }), totals).encode({ body: [] });
    // @ts-expect-error this section has no footer
    pipe(F.sequence({ header, body: F.many(employee) }), totals);
  });

  test('give their functions types', () => {
    pipe(
      parts,
      F.controls({
        'footer.total': F.sum('body.pay', { where: (row) => expectTypeOf(row).toEqualTypeOf<Employee>() }),
        'footer.count': F.fold('body', MonoidSum, { of: (row) => row.name.length, map: (n) => n + 1 }),
        'body.name': F.derive((row, { header }) => header.company + row.id.toFixed()),
        'body.id': F.ordinal('body', { check: (stated, computed) => stated >= computed }),
      }),
      F.rule('body.id', (row, { header }, previous) => row.id > (previous?.id ?? header.company.length)),
    ).encode({ header: { company: '', run: '' }, body: [{ pay: 1 }] });
  });

  test('give ensure its results', () => {
    pipe(
      parts,
      F.ensure(
        { rows: F.count('body'), names: F.fold('body', MonoidSum, { of: (row: Employee) => row.name.length }) },
        (results) => {
          expectTypeOf(results).toEqualTypeOf<{ rows: number; names: number }>();
          return true;
        },
      ),
    );
  });

  test('reach through every branch of a oneOf', () => {
    const line = (mark: string) => F.record({ mark: F.literal(mark), n: F.integer(2), v: F.text(1) });
    const file = pipe(F.many(F.oneOf({ a: line('A'), b: line('B') })), F.controls({ '*.n': F.ordinal('') }));
    file.encode([{ kind: 'a', value: { v: 'x' } }]);
    // @ts-expect-error v is not computed
    file.encode([{ kind: 'b', value: {} }]);
  });
});

test('stream rows are typed by their section', async () => {
  for await (const row of payroll.decodeStream([])) {
    if (row._tag === 'Right' && row.right.section === 'body') expectTypeOf(row.right.value).toEqualTypeOf<Employee>();
  }
  payroll.encodeStream([{ section: 'body', value: { id: 1, name: '', pay: 1 } }, { section: 'footer' }]);
  F.layout(F.many(employee)).encodeStream([{ value: { id: 1, name: '', pay: 1 } }]);
  // @ts-expect-error no such section
  payroll.encodeStream([{ section: 'trailer', value: {} }]);
  expectTypeOf(F.layout(payroll, { lineEnding: 'crlf' })).toEqualTypeOf<typeof payroll>();
});
