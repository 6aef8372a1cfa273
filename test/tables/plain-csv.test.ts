// The short ways through a CSV against the parser and the careful reading of cells.
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { expect, test } from 'vitest';
import { fwf } from '../support/command.js';
import { readNumber } from '../../src/tables/csv/number.js';
import { readCell } from '../../src/tables/csv/cell.js';
import { numberList, plainCellOf } from '../../src/tables/csv/plain-cell.js';
import { splitPlainRows } from '../../src/tables/csv/plain-rows.js';
import { settingsFor } from '../../src/api/layout.js';
import { shapeOf } from '../../src/tables/value-shape.js';
import { runs, SEED } from '../laws/fixtures.js';
import { flat } from '../support/command.js';

const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((all) => all.join(''));

const split = (...args) => {
  const { rows, ...others } = splitPlainRows(...args);
  return { rows: rows.map(({ record }) => record), ...others };
};

test('plain rows are split, and the first that is not is left', () =>
  expect(split('a, b ,"c,""d"""\r\n,\n5"x\n', ',', 9)).toEqual({
    rows: [
      ['a', 'b', 'c,"d"'],
      ['', ''],
    ],
    rest: '5"x\n',
    needsParser: true,
  }));

test('what is split is split as the parser would', () => {
  const format = { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, relax_quotes: true, trim: true };
  const property = fc.property(
    textOf('a', 'é', ' ', '\t', '\xa0', ',', ',', '"', '"a"', '""', '\n', '\n', '\r\n', '\r'),
    fc.constantFrom(',', '\t'),
    (text, delimiter) => {
      const { rows, rest } = split(text, delimiter, 99);
      expect(rows).toEqual(parse(text.slice(0, text.length - rest.length), { ...format, delimiter }));
    },
  );
  fc.assert(property, { seed: SEED, numRuns: runs(3000) });
});

test('a plain cell is written as the careful reading of it is', () => {
  const fields = [
    F.text(9),
    F.digits(3),
    F.integer(9),
    F.bigint(9),
    F.decimal(9, { scale: 4 }),
    F.date('YYYYMMDD'),
    F.float(12),
  ];
  const cells = textOf('0', '1', '25', '-', '.', ',', 'E+', "'", '=', '2024-02-29').map((text) => text.slice(0, 10));
  for (const field of fields) {
    const layout = flat({ field });
    const settings = settingsFor(layout);
    const shape = shapeOf(settings.grammar.leaves[0].place, settings).members[0].node;
    const property = fc.property(cells, fc.constantFrom(undefined, '.', ','), (cell, decimalMark) => {
      const dialect = { decimalMark, escapeFormulas: true, pointIsLikely: false };
      const plain = plainCellOf(shape, dialect)(cell);
      if (plain === undefined) return;
      const written = (value) => layout.encode([{ field: value }]).right;
      expect(written(plain)).toBe(written(readCell(cell, shape.node, dialect, false)));
    });
    fc.assert(property, { seed: SEED, numRuns: runs(600) });
  }
});

test('an odd row in a long CSV costs no row and doubles none', async () => {
  const layout = flat({ id: F.integer(5), zip: F.digits(3), x: F.float(7) });
  const ids = Array.from({ length: 20_000 }, (_, id) => id);
  const csv = ids.map((id) => `${id},${id % 4000 === 7 ? '="007"' : '007'},${id % 10}.125\n`).join('');
  const { status, out } = await fwf(['encode', layout, '--from', 'csv'], `id,zip,x\n${csv}`);
  expect(status).toBe(0);
  expect(out === ids.map((id) => `${String(id).padStart(5, '0')}007  ${id % 10}.125\n`).join('')).toBe(true);
});

test('a list of numbers is read as JSON reads it, or left to the parser', () => {
  const item = fc.constantFrom('0', '-0', '07', '12', '-3', '1.5', '1e2', '"1.50"', '"-"', '""', '"1,2"', '', ' 1');
  const cell = fc.array(item, { maxLength: 3 }).map((items) => `[${items}]`);
  const taken = fc.sample(cell, { seed: SEED, numRuns: 500 }).filter((text) => numberList(text));
  expect(taken.map(numberList)).toEqual(taken.map((text) => JSON.parse(text)));
  expect(taken.length).toBeGreaterThan(100);
  expect(numberList('[12,"1.50",-3]')).toEqual([12, '1.50', -3]);
  expect(numberList('[9007199254740993]')).toBeUndefined();
});

test.each([
  ['1,250.50', {}, '1250.5'],
  ['-1250.00', {}, '-1250'],
  ['100.07', { decimalMark: '.' }, '100.07'],
  ['12,345,670.10', {}, '12345670.1'],
])('the amount %s is read with its cents', (cell, dialect, number) =>
  expect(readNumber(cell, dialect, false)).toBe(number),
);
