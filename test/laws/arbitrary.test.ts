import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { arbitrary, checkLaws, withArbitrary } from 'fixed-width-ts/laws';
import { left, right } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { none } from 'fp-ts/lib/Option.js';
import { describe, expect, test } from 'vitest';
import { valueOf } from '../support/results.js';
import { batches, draw, payroll } from './fixtures.js';

const valuesOf = (codec, count = 300) => {
  const values = draw(arbitrary(codec), count);
  for (const value of values) expect(valueOf(codec.decode(valueOf(codec.encode(value))))).toEqual(value);
  return values;
};

const smallest = (codec, holds) =>
  fc.check(fc.property(arbitrary(codec), holds), { seed: 1, numRuns: 500 }).counterexample[0];

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

describe('edges', () => {
  test.each([
    ['integer', F.integer(4), [0, 9999, -999]],
    ['wide integer', F.integer(20), [Number.MAX_SAFE_INTEGER, -Number.MAX_SAFE_INTEGER]],
    ['bigint', F.bigint(20), [0n, 99999999999999999999n]],
    ['decimal', F.decimal(5, { scale: 2, point: '.' }), ['0.00', '99.99', '-9.99']],
    ['overpunch', F.integer(3, { sign: 'overpunch' }), [-999, 999]],
    ['float', F.float(5, { scale: 1 }), [0, 999.9, -99.9]],
    ['digits', F.digits(3), ['000', '999']],
    ['date', F.date('YYMMDD', { firstYear: 1950 }), ['1950-01-01', '2049-12-31', expect.stringMatching(/-02-29$/)]],
    ['time', F.time('HHmm'), ['00:00', '23:59']],
    [
      'text',
      F.text(4),
      ['', expect.stringMatching(/^\w{4}$/), expect.stringMatching(/é/), expect.stringMatching(/😀/)],
    ],
    ['nullable', pipe(F.boolean(), F.nullable()), [null, true, false]],
    ['option', pipe(F.integer(1), F.option()), [none, { _tag: 'Some', value: 9 }]],
  ])('%s', (_, codec, edges) => {
    expect(valuesOf(codec, 600)).toEqual(expect.arrayContaining(edges));
  });

  test('text keeps to the encoding and the unit', () => {
    const names = (options) => valuesOf(F.layout(F.record({ name: F.text(4) }), options), 600).map(({ name }) => name);
    expect(names({ encoding: 'cp037' }).join('')).toMatch(/^(?=.*é)[\0-\xff]+$/);
    expect(names({ unit: 'byte' }).join('')).toMatch(/[😀𝒳]/u);
  });

  test('lists are empty, full and in between', () => {
    const lengths = valuesOf(F.many(F.record({ n: F.integer(1) }), { max: 3 })).map((items) => items.length);
    expect(new Set(lengths)).toEqual(new Set([0, 1, 2, 3]));
  });
});

describe('controls', () => {
  test('are filled in and agree', () => {
    const files = valuesOf(batches, 100);
    for (const { header, batches: all, footer } of files) {
      expect(header.batches).toBe(all.length);
      expect(footer.total).toBe(total(all.flatMap(({ entries }) => entries.map(({ entry }) => entry.amount))));
      for (const { open, close } of all) expect(close.company).toBe(open.company);
    }
    expect(files.filter((file) => file.batches.length > 2).length).toBeGreaterThan(20);
  });

  test('a rule on the previous record holds, and not by leaving the records out', () => {
    const rising = pipe(
      F.many(F.record({ n: F.integer(4) })),
      F.rule('n', (record, _, previous) => !previous || previous.n < record.n),
    );
    expect(valuesOf(rising, 60).filter((items) => items.length > 1).length).toBeGreaterThan(15);
  });

  test('a mapped section holds its own controls', () => {
    const counted = pipe(
      F.sequence({
        rows: F.many(F.record({ n: F.integer(3) })),
        end: F.record({ t: F.literal('T'), sum: F.integer(2) }),
      }),
      F.controls({ 'end.sum': F.sum('rows.n') }),
      F.imap(
        ({ rows, end }) => [end.sum, ...rows.map(({ n }) => n)],
        ([sum, ...rows]) => ({ rows: rows.map((n) => ({ n })), end: { sum } }),
      ),
    );
    for (const [sum, ...rows] of valuesOf(counted, 50)) expect(sum).toBe(total(rows));
  });
});

describe('traps', () => {
  const line = F.record({ key: F.text(6), code: F.integer(3), note: F.text(4) });
  test.each([
    ['startsWith', F.startsWith('ATOM', 'HETATM'), ({ key }) => /^(ATOM|HETATM)/.test(key)],
    ['columnsAre across fields', F.columnsAre('5-8', 'XY12'), ({ key, code }) => key.endsWith('XY') && code >= 120],
    ['matches', F.matches(/^[0-9]{6}$/, '1-6'), ({ key }) => /^[0-9]{6}$/.test(key)],
    ['a function', (text) => text.endsWith('DONE'), ({ note }) => note === 'DONE'],
  ])('%s is met', (_, accepts, holds) => {
    expect(valuesOf(pipe(line, F.trap(accepts)), 50).every(holds)).toBe(true);
  });

  test('a record with no trap keeps clear of the others', () => {
    const file = F.many(
      F.oneOf({
        word: pipe(F.record({ a: F.text(2) }), F.trap(F.matches(/^[A-Z]/))),
        other: F.record({ b: F.text(2) }),
      }),
    );
    expect(new Set(valuesOf(file, 50).flatMap((items) => items.map(({ kind }) => kind))).size).toBe(2);
  });
});

describe('guidance', () => {
  const isTicket = (text) => /^T-[0-9]{3}$/.test(text);
  const ticket = pipe(F.text(5), F.refine(isTicket, { code: 'ticket' }));

  test('a rule that often holds needs none, nor does a pattern', () => {
    expect(
      new Set(
        valuesOf(
          pipe(
            F.integer(2),
            F.refine((n) => n >= 1 && n <= 12),
          ),
        ),
      ).size,
    ).toBe(12);
    expect(valuesOf(F.text(5, { pattern: /^T-\d{3}$/i })).every(isTicket)).toBe(true);
  });

  test.each([
    [
      'a field',
      F.many(F.record({ id: pipe(ticket, F.nullable()) })),
      /for "id".*"ticket".*withSamples or withArbitrary/,
    ],
    ['a pattern', F.text(2, { pattern: /^[^\0-\uffff]$/ }), /"pattern".*withSamples/],
    ['a custom field', F.field(3, { decode: () => left('never'), encode: right }), /custom field \(never\)/],
    ['a trap', F.sequence({ top: pipe(F.record({ n: F.integer(2) }), F.trap(F.startsWith('X'))) }), /"top": its trap/],
    [
      'a section',
      pipe(
        F.many(F.record({ n: F.integer(1) })),
        F.refine(() => false, { code: 'odd' }),
      ),
      /"odd"/,
    ],
    [
      'a rule',
      pipe(
        F.many(F.record({ n: F.integer(1) })),
        F.rule('n', () => false, { code: 'odd' }),
      ),
      /"n".*"odd"/,
    ],
  ])('%s that cannot be met is named', (_, codec, message) => {
    expect(() => draw(arbitrary(codec), 20)).toThrow(message);
  });

  test('withArbitrary supplies the values, on either side of the rule', () => {
    const tickets = withArbitrary(fc.integer({ min: 100, max: 999 }).map((n) => `T-${n}`));
    for (const codec of [pipe(ticket, tickets), pipe(F.text(5), tickets, F.refine(isTicket))]) {
      expect(new Set(valuesOf(codec)).size).toBeGreaterThan(50);
      checkLaws(codec, { seed: 1 });
    }
  });

  test('withSamples lists values, in any form that encode takes', () => {
    const price = pipe(F.decimal(5, { scale: 2 }), F.withSamples([1.5, '2']));
    expect(new Set(valuesOf(price))).toEqual(new Set(['1.50', '2.00']));
  });

  test('a withSamples function sees every key but the controls, and may mend what lies inside it', () => {
    const seen = new Set();
    const row = pipe(
      F.record({
        at: F.integer(2),
        id: ticket,
        note: pipe(F.text(2), F.withDefault('')),
        end: pipe(F.digits(1), F.nullable()),
      }),
      F.withSamples((draft, random) => {
        seen.add(Object.keys(draft).join());
        return { ...draft, id: `T-${100 + Math.floor(900 * random())}` };
      }),
    );
    valuesOf(pipe(F.many(row), F.controls({ at: F.ordinal('') })), 30);
    expect(seen).toEqual(new Set(['id,note,end']));
  });

  test('anything but a codec, or an arbitrary, is refused', () => {
    expect(() => arbitrary({})).toThrow(/arbitrary: give a field, a record, a section or a layout/);
    expect(() => withArbitrary([1])).toThrow(/must be a fast-check arbitrary/);
  });
});

describe('shrinking', () => {
  test('a number', () => {
    expect(smallest(F.integer(9), (n) => n < 100)).toBe(100);
  });

  test('a file keeps its totals right', () => {
    expect(smallest(payroll, ({ body }) => body.every(({ pay }) => Number(pay) < 10))).toEqual({
      header: { company: '', run: '2000-01-01' },
      body: [{ id: 0, name: '', left: null, pay: '10.00' }],
      footer: { count: 1, total: '10.00' },
    });
  });
});
