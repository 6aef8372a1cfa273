import fc from 'fast-check';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { arbitrary, checkLaws, sample } from 'fixed-width-ts/laws';
import { expect, test } from 'vitest';
import { valueOf } from '../support/results.js';

test('the laws hold', () => {
  expect(() => checkLaws(nacha, { seed: 1, numRuns: 25 })).not.toThrow();
});

test('generated files reach every kind of batch', () => {
  const files = fc.sample(arbitrary(nacha), { seed: 1, numRuns: 120 });
  const kinds = new Set(files.flatMap(({ batches }) => batches.map(({ kind }) => kind)));
  expect([...kinds].sort().join(' ')).toBe(
    'ack adv arc atx boc ccd cie cor ctx dne enr iat iatCor mte pop pos ppd rck shr tel trc trx web xck',
  );
});

test.each([1, 2, 3, 4, 5])('the sample of seed %i has its rows, no warning, and writes back unchanged', (seed) => {
  const file = valueOf(sample(nacha, { rows: 50, seed }));
  const { warnings, records } = valueOf(nacha.check(file));
  expect(warnings).toEqual([]);
  expect(records).toBeGreaterThanOrEqual(50);
  expect(valueOf(nacha.roundTrip(file))).toEqual([]);
});
