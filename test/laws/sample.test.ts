import * as F from 'fixed-width-ts';
import { sample } from 'fixed-width-ts/laws';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expect, test } from 'vitest';
import { issuesOf, messageOf, valueOf } from '../support/results.js';
import { batches, employee, payroll } from './fixtures.js';

const checked = (layout, options) => {
  const bytes = valueOf(sample(layout, options));
  const result = valueOf(layout.check(bytes));
  expect(result.warnings).toEqual([]);
  expect(valueOf(layout.roundTrip(bytes))).toEqual([]);
  return result;
};

const counted = (countWidth, totalWidth) =>
  F.layout(
    pipe(
      F.sequence({
        body: F.many(F.record({ amount: F.integer(9) })),
        end: F.record({ type: F.literal('T'), count: F.integer(countWidth), total: F.integer(totalWidth) }),
      }),
      F.controls({ 'end.count': F.count('body'), 'end.total': F.sum('body.amount') }),
    ),
  );

describe('size', () => {
  test.each([0, 1, 2, 7, 20, 333, 5000])('%i rows', (rows) => {
    expect(checked(payroll, { rows }).records).toBe(Math.max(2, rows));
    const { records } = checked(batches, { rows, seed: rows });
    expect(records).toBeGreaterThanOrEqual(rows);
    expect(records).toBeLessThanOrEqual(rows + 3);
  });

  test('ten rows by default, or as many as the layout holds', () => {
    expect(checked(payroll).records).toBe(10);
    expect(checked(F.layout(F.many(employee, { max: 4 }))).records).toBe(4);
  });

  test('amounts shrink to fit a narrow total', () => {
    expect(checked(counted(4, 4), { rows: 900 }).value.end.total).toBeGreaterThan(0);
  });

  test('a hint that drops lines is made up for', () => {
    const halved = pipe(
      F.many(employee),
      F.withSamples((items) => items.filter((_, i) => i % 2 === 0)),
    );
    expect(checked(F.layout(halved), { rows: 40 }).records).toBe(40);
  });

  test('a list that a hint throws away is not drafted at full size', () => {
    let drafted = 0;
    const file = pipe(
      F.sequence({ body: F.many(employee), notes: F.many(F.record({ type: F.literal('#'), note: F.text(5) })) }),
      F.withSamples((draft) => {
        drafted += draft.body.length + draft.notes.length;
        return { ...draft, notes: [] };
      }),
    );
    expect(checked(F.layout(file), { rows: 1000 }).records).toBe(1000);
    expect(drafted).toBeLessThan(1200);
  });

  test('a hint that now and then throws away the only list is tried again', () => {
    const fickle = pipe(
      F.many(employee),
      F.withSamples((items, random) => (random() < 0.3 ? [] : items)),
    );
    for (let seed = 1; seed <= 10; seed++) expect(checked(F.layout(fickle), { rows: 20, seed }).records).toBe(20);
  });

  test('a file under a map that loses data is one that the map writes', () => {
    const rounded = F.imap(
      (rows) => rows.map(({ n }) => n - (n % 10)),
      (tens) => tens.map((n) => ({ n })),
    );
    expect(checked(F.layout(pipe(F.many(F.record({ n: F.integer(4) })), rounded))).records).toBe(10);
  });

  test('a layout that cannot have that many says why', () => {
    expect(issuesOf(sample(F.layout(F.many(employee, { max: 4 })), { rows: 5 }))).toEqual([
      {
        code: 'no-sample',
        severity: 'error',
        path: '',
        message: 'the layout holds at most 4 records, not 5; ask for fewer rows',
      },
    ]);
    expect(checked(counted(2, 12), { rows: 100 }).value.end.count).toBe(99);
    expect(messageOf(sample(counted(2, 12), { rows: 101 }))).toMatch(
      /100 records, not 101, as "end.count" cannot count/,
    );
    expect(messageOf(sample(payroll, { rows: 1e9 }))).toMatch(/at most 1000000 rows/);
  });
});

test('the seed decides the bytes', () => {
  const [first, again, other] = [5, 5, 6].map((seed) => valueOf(sample(batches, { rows: 30, seed })));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test('values suit the names of their fields', () => {
  const texts = ['firstName', 'EMPLOYER_NAME', 'street', 'city', 'state', 'email', 'phone'];
  const layout = F.layout(
    F.many(
      F.record({
        ...Object.fromEntries(texts.map((name) => [name, F.text(34)])),
        zipCode: F.digits(5),
        born: F.date('YYYYMMDD'),
        paid: F.date('YYMMDD'),
        amount: F.decimal(12, { scale: 2 }),
        version: pipe(F.text(2), F.withDefault('V1')),
      }),
    ),
  );
  for (const row of checked(layout, { rows: 50 }).value) {
    expect(row).toEqual({
      firstName: expect.stringMatching(/^[A-Z][a-z]+$/),
      EMPLOYER_NAME: expect.stringMatching(/^[A-Z][a-z]+ [A-Z][A-Za-z ]+$/),
      street: expect.stringMatching(/^\d+ \w+ (St|Ave|Rd|Ln|Way)$/),
      city: expect.stringMatching(/^[A-Z][a-z]+$/),
      state: expect.stringMatching(/^[A-Z]{2}$/),
      email: expect.stringMatching(new RegExp(`^${row.firstName.toLowerCase()}\\.[a-z]+@example\\.com$`)),
      phone: expect.stringMatching(/^\d{3}55501\d\d$/),
      zipCode: expect.stringMatching(/^\d{5}$/),
      born: expect.stringMatching(/^(19|200)/),
      paid: expect.stringMatching(/^2025-/),
      amount: expect.stringMatching(/^\d{3,4}\.\d\d$/),
      version: 'V1',
    });
  }
});

test('a rule that holds for half the records is met in a large file', () => {
  const even = pipe(
    F.many(employee),
    F.rule('pay', ({ pay }) => /[02468]$/.test(pay)),
  );
  expect(checked(F.layout(even), { rows: 2000 }).records).toBe(2000);
});

test('the file is in the encoding and framing of the layout', () => {
  const layout = F.layout(F.many(F.record({ type: F.literal('A1') })), { encoding: 'cp037', framing: 'fixed' });
  expect([...valueOf(sample(layout, { rows: 2 }))]).toEqual([0xc1, 0xf1, 0xc1, 0xf1]);
});

test('skipped lines hold the names of the fields', () => {
  const layout = F.layout(F.many(employee), { skipLines: 1 });
  const bytes = valueOf(sample(layout, { rows: 3 }));
  expect(new TextDecoder().decode(bytes).split('\n')[0]).toBe('id    name          left    pay');
  expect(valueOf(layout.decode(bytes))).toHaveLength(3);
});

test('a rule that cannot be met is an issue, and a wrong argument throws', () => {
  const never = F.layout(
    F.many(
      F.record({
        id: pipe(
          F.text(3),
          F.refine(() => false),
        ),
      }),
    ),
  );
  expect(issuesOf(sample(never))).toMatchObject([
    { code: 'no-sample', path: 'id', message: expect.stringMatching(/withSamples/) },
  ]);
  expect(() => sample(employee)).toThrow(/give a layout/);
  expect(() => sample(payroll, { rows: -1 })).toThrow(/rows must be a whole number/);
});
