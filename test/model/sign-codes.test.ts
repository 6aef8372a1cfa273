import * as F from 'fixed-width-ts';
import { parseLayout } from 'fixed-width-ts/spec';
import { pipe } from 'fp-ts/lib/function.js';
import { expect, test } from 'vitest';
import { codesOf, expectBothWays, valueOf } from '../support/results.js';

const CD = { positive: 'C', negative: 'D', at: 'leading' };
const DIGIT = { positive: '2', negative: '1', at: 'leading' };
const LAST = { positive: '  ', negative: 'DR', at: 'trailing' };

test.each([
  [F.decimal(6, { scale: 2, sign: CD }), 'D01250', '-12.50'],
  [F.decimal(6, { scale: 2, sign: CD }), 'C00000', '0.00'],
  [F.decimal(7, { scale: 2, point: ',', pad: ' ', sign: CD }), 'D  1,25', '-1.25'],
  [F.integer(4, { sign: DIGIT }), '1211', -211],
  [F.integer(4, { sign: DIGIT }), '2111', 111],
  [F.integer(6, { sign: LAST, align: 'left' }), '12  DR', -12],
  [F.bigint(5, { sign: LAST }), '012  ', 12n],
])('a sign that is a code stands at the edge: case %#', (field, text, value) => {
  expectBothWays(field, text, value);
  expectBothWays(F.layout(F.many(F.record({ n: field }))), `${text}\n`, [{ n: value }]);
});

test('another code, a second sign, and a number with no room beside its code are errors', () => {
  const field = F.integer(4, { sign: CD });
  expect(field.decode('X012').left[0].message).toBe(
    '"X012" is not a whole number with a leading "C", or "D" if negative',
  );
  expect(F.decimal(4, { scale: 2, sign: CD }).decode('X012').left[0].message).toBe(
    '"X012" is not a number with an implied point and a leading "C", or "D" if negative',
  );
  expect(['0012', 'D-12', 'C   '].flatMap((text) => codesOf(field.decode(text)))).toEqual([
    'bad-number',
    'bad-number',
    'blank',
  ]);
  expect(codesOf(field.encode(1000))).toEqual(['too-wide']);
  expect(valueOf(F.layout(F.many(F.record({ field }))).check('D000\n')).warnings[0].code).toBe('minus-zero');
});

test.each([{ negative: 'C' }, { negative: 'DR' }, { at: 'first' }, { positive: 1 }, { zero: 'Z' }])(
  'the codes cannot have %j',
  (change) =>
    expect(() => F.integer(4, { sign: { ...CD, ...change } })).toThrow(/two different ASCII codes of one length/),
);

test('such fields are summed, in code and in a layout file', () => {
  const amount = F.decimal(5, { scale: 2, sign: DIGIT });
  const file = pipe(
    F.sequence({
      rows: F.many(F.record({ type: F.literal('M'), amount })),
      end: F.record({ type: F.literal('E'), amount }),
    }),
    F.controls({ 'end.amount': F.sum('rows.amount') }),
  );
  expect(valueOf(file.encode({ rows: [{ amount: '1.00' }, { amount: '-3.25' }] }))).toBe('M20100\nM10325\nE10225\n');
  const yaml = 'fields: [{ name: n, type: integer, width: 3, sign: { positive: 0, negative: 1, at: leading } }]';
  expectBothWays(valueOf(parseLayout(yaml)), '107\n007\n', [{ n: -7 }, { n: 7 }]);
});
