import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { guessLayout } from 'fixed-width-ts/guess';
import { parseLayout } from 'fixed-width-ts/spec';
import { expect, test } from 'vitest';
import { runs, SEED } from '../laws/fixtures.js';

const from = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
const values = [
  from(...'0123456789'),
  from(...'0019.-+ '),
  from(...'abHT é山😀#"'),
  from(...'AD1{ |'),
  fc.integer({ min: -999, max: 99999 }).map(String),
  fc.integer({ min: -999, max: 9999 }).map((n) => (n / 100).toFixed(2)),
];
const column = fc.record({
  value: fc.constantFrom(...values),
  right: fc.boolean(),
  width: fc.integer({ min: 6, max: 9 }),
});
const table = fc.array(column, { minLength: 1, maxLength: 5 }).chain((columns) => {
  const cells = columns.map(({ value, right, width }) =>
    value.map((text) => text[right ? 'padStart' : 'padEnd'](width)),
  );
  return fc.array(
    fc.tuple(...cells).map((row) => row.join('')),
    { minLength: 1, maxLength: 30, size: 'max' },
  );
});

const leaves = (value) => (typeof value === 'object' ? Object.values(value ?? {}).flatMap(leaves) : [value]);
/** What no spelling of a number changes. */
const essence = (text) => text.replace(/[^1-9a-z{#"é山😀]/gu, '');

test('a guess reads its file, and its rows keep their characters', async () => {
  let guessed = 0;
  const property = fc.asyncProperty(table, fc.constantFrom('\n', '\r\n'), async (rows, end) => {
    const data = rows.join(end) + end;
    const result = await guessLayout(data);
    if (result._tag === 'Left')
      return void expect(result.left[0].message).toMatch(/^the file is (empty|delimited|JSON)/);
    guessed++;
    const layout = F.orThrow(parseLayout(result.right.yaml));
    const value = F.orThrow(layout.decode(data));
    if (!Array.isArray(value)) return;
    const { skipLines = 0, skipLastLines = 0 } = layout.options;
    const filled = rows.slice(0, rows.findLastIndex((row) => row.trim()) + 1);
    expect(essence(leaves(value).join(''))).toBe(
      essence(filled.slice(skipLines, filled.length - skipLastLines).join('')),
    );
  });
  await fc.assert(property, { seed: SEED, numRuns: runs(300) });
  expect(guessed).toBeGreaterThan(runs(250));
}, 60_000);
