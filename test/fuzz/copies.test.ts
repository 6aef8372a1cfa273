// Fields that generated code copies straight to a text table, against the interpreter's reading of them.
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { describe, expect, test } from 'vitest';
import { settingsFor } from '../../src/api/layout.js';
import { csvSink } from '../../src/tables/csv/write.js';
import { decodeRows } from '../../src/tables/decode/index.js';
import { rowSetOf } from '../../src/tables/decode/sink.js';
import { jsonLinesSink } from '../../src/tables/json/write.js';
import { flatSelection } from '../../src/tables/selection.js';
import { runs, SEED } from '../laws/fixtures.js';
import { collectLent } from '../support/results.js';

const csv = (options) => (settings, rows) => csvSink(settings, rows, options);
const CSV = csv({ escapeFormulas: true });
const JSONL = (_, rows) => jsonLinesSink(rows);
const SINKS = [CSV, csv({ delimiter: ';', decimalMark: ',' }), csv({ delimiter: '\t' }), JSONL];

const convert = async (layout, sinkOf, input) => {
  const [settings, issues] = [settingsFor(layout), []];
  const sink = sinkOf(settings, rowSetOf(settings, [flatSelection(settings.grammar).item]));
  const report = (issue) => issues.push(`${issue.line} ${issue.code}`);
  const chunks = await collectLent(decodeRows(settings, [input], sink, report, () => true));
  return { rows: Buffer.concat(chunks).toString().split('\n').slice(0, -1), issues };
};

const layoutOf = (field, options) =>
  F.layout(F.many(F.record({ start: F.text(1), x: field })), { maxIssues: Infinity, ...options });
const fileOf = (cells) => Buffer.from(cells.map((cell) => `|${cell}\n`).join(''));

const expectAgreement = async (layout, file) => {
  for (const sink of SINKS) {
    const copied = await convert(layout, sink, file);
    expect(copied).toEqual(await convert(F.layout(layout, { compile: false }), sink, file));
    expect(copied.rows.length).toBeGreaterThan(8);
  }
};

const sample = (arbitrary) => fc.sample(arbitrary, { seed: SEED, numRuns: runs(120) });
const textOf = (characters, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength, size: 'max' });

/** Most are left whole, and the others have one character replaced. */
const damaged = (cell, odd) =>
  fc
    .tuple(cell, fc.nat(40), fc.constantFrom('', '', ...odd.slice(0, 1), ...odd), fc.boolean())
    .map(([text, at, put, isWhole]) => (isWhole || !put ? text : [...text].with(at % text.length, put).join('')));

/** Numbers as the field writes them, and as others might. */
const numbersFor = ({ width }, { places, point = '', pad = ' ', left = false, ends }) => {
  const fraction = places === undefined ? textOf('0000159', 0, 9) : textOf('00159', places, places);
  const cell = fc
    .tuple(fc.constantFrom('', '', '-'), textOf('00199', 0, width), fraction, fc.nat(19))
    .map(([sign, whole, part, end]) => {
      const digits = (whole + (part && point) + part).slice(sign.length - width || width) || '0';
      const text = left
        ? (sign + digits).padEnd(width)
        : pad === '0'
          ? sign + digits.padStart(width - sign.length, '0')
          : (sign + digits).padStart(width);
      return (ends ? text.slice(0, -1) + ends[end] : text).slice(0, width);
    });
  return sample(damaged(cell, [...' -.,+/:0e']));
};

const PUNCHES = '{ABCDEFGHI}JKLMNOPQR';
const WIDTHS = [1, 2, 3, 4, 5, 8, 11, 17, 30];

describe('numbers', () => {
  const pointed = { scale: 2, point: '.', pad: ' ' };
  test.each([
    ...WIDTHS.map((width) => [`integer(${width})`, F.integer(width), { places: 0, pad: '0' }]),
    ...WIDTHS.map((width) => [`integer(${width}) with blanks`, F.integer(width, { pad: ' ' }), { places: 0 }]),
    ...[2, 3, 4, 7, 12, 19].map((width) => [`float(${width})`, F.float(width), { point: '.' }]),
    ['bigint', F.bigint(22, { pad: ' ' }), { places: 0 }],
    ['unsigned', F.integer(6, { pad: ' ', sign: 'none' }), { places: 0 }],
    ['left', F.integer(6, { align: 'left' }), { places: 0, left: true }],
    ['implied', F.decimal(7, { scale: 2 }), { places: 2, pad: '0' }],
    ['implied, narrow', F.decimal(3, { scale: 1, pad: ' ' }), { places: 1 }],
    ['implied, three places', F.decimal(8, { scale: 3, pad: ' ' }), { places: 3 }],
    ['implied, left', F.decimal(7, { scale: 2, align: 'left' }), { places: 2, left: true }],
    ['pointed', F.decimal(9, pointed), { places: 2, point: '.' }],
    ['pointed, with zeros', F.decimal(9, { ...pointed, pad: '0' }), { places: 2, point: '.', pad: '0' }],
    ['pointed, left', F.decimal(9, { ...pointed, align: 'left' }), { places: 2, point: '.', left: true }],
    ['with a comma', F.decimal(9, { ...pointed, point: ',' }), { places: 2, point: ',' }],
    ['float, left', F.float(11, { align: 'left' }), { point: '.', left: true }],
    ['float with places', F.float(9, { scale: 3 }), { places: 3, point: '.' }],
    ['float with no places', F.float(5, { scale: 0 }), { places: 0 }],
    ['overpunch', F.decimal(6, { scale: 2, sign: 'overpunch' }), { places: 2, pad: '0', ends: PUNCHES }],
    ['zoned', F.picture('S9(3)'), { places: 0, pad: '0', ends: PUNCHES }],
    ['zoned, with places', F.picture('S9(7)V99'), { places: 2, pad: '0', ends: PUNCHES }],
    ['zoned, unsigned', F.picture('9(4)V9'), { places: 1, pad: '0' }],
    ['nullable', F.nullable()(F.integer(2, { pad: ' ' })), { places: 0 }],
    ['missing', F.nullable({ missing: ['', '-9', '99', '.'] })(F.integer(2, { pad: ' ' })), { places: 0 }],
    ['missing float', F.nullable({ missing: ['-9', '9.9'] })(F.float(3)), { point: '.' }],
    ['missing decimal', F.nullable({ missing: ['99'] })(F.decimal(2, { scale: 1 })), { places: 1, pad: '0' }],
  ])('%s', (_, field, spelling) => expectAgreement(layoutOf(field), fileOf(numbersFor(field, spelling))));

  test.each([
    [1, { signed: true }],
    [4, { signed: true, scale: 2 }],
    [5, { signed: false }],
    [9, { signed: true, scale: 2 }],
    [18, { signed: true }],
  ])('packed(%d) %j', (digits, options) => {
    const field = F.packed(digits, options);
    const halves = 2 * field.width - 1;
    const hex = fc
      .tuple(textOf('00019', halves, halves), fc.constantFrom(...'ccddfab9'))
      .map((parts) => parts.join(''));
    const file = sample(damaged(hex, [...'a0'])).map((cell) => `c1${cell}`);
    return expectAgreement(layoutOf(field, { encoding: 'cp037' }), Buffer.from(file.join(''), 'hex'));
  });

  test.each([
    [
      F.float(10),
      ['   12.5000', '   -0.0625', '  -10.0000', '0.00000100', '0.00000090'],
      '12.5 -0.0625 -10 0.000001 9e-7',
    ],
    [F.decimal(6, { scale: 2 }), ['000000', '000105', '123456'], '0.00 1.05 1234.56'],
    [F.picture('S9(3)V9'), ['012J', '000A', '120}'], '-12.1 0.1 -120.0'],
    [F.nullable({ missing: ['-99'] })(F.integer(4, { pad: ' ' })), [' -99', '-099', '  99', '-990'], '  99 -990'],
  ])('are spelled as a table has them', async (field, cells, expected) => {
    const { rows } = await convert(layoutOf(field), CSV, fileOf(cells));
    expect(rows.slice(1).map((row) => row.slice(2))).toEqual(expected.split(' '));
  });
});

test.each([1, 2, 3, 4, 6, 13, 32, 33, 39, 90])('text of %d columns', async (width) => {
  const cell = textOf('ab 1', 0, width).map((text) => text.padEnd(width));
  const file = fileOf(sample(damaged(cell, [...'",;\\=+\'é\x7f'])));
  await expectAgreement(layoutOf(F.text(width)), file);
  await expectAgreement(layoutOf(F.nullable({ missing: ['a'] })(F.text(width, { trim: 'none' }))), file);
});

test.each([1, 3, 4, 9])('digits(%d)', (width) =>
  expectAgreement(layoutOf(F.digits(width)), fileOf(sample(damaged(textOf('019', width, width), [...' /:'])))),
);

test.each(['YYYYMMDD', 'DD/MM/YYYY'])('dates as %s', (format) => {
  const day = fc
    .tuple(
      fc.constantFrom('0000', '0001', '1900', '2000', '2023', '2024'),
      fc.constantFrom('00', '01', '02', '02', '04', '12', '13'),
      fc.constantFrom('00', '01', '28', '29', '30', '31', '32'),
    )
    .map(([year, month, date]) => format.replace('YYYY', year).replace('MM', month).replace('DD', date));
  return expectAgreement(layoutOf(F.date(format)), fileOf(sample(damaged(day, [...' :-']))));
});
