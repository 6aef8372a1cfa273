// GnuCOBOL as an outside judge. It and this library are given one copybook and the same random values.
// Left out is where it differs from IBM: EBCDIC, hexadecimal floats, P in packed items, and SYNC of 8 bytes or in tables.
// Version 3.1 also reads a number that ends in DB as positive.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { fromCopybook } from 'fixed-width-ts/import';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { valueOf } from '../support/results.js';
import { carried, compile } from './program.js';

const ROWS = 500;

/** `whole` and `scale` are the digits on each side of the point, worked out apart from the library's pictures. */
const number = (clauses, whole, scale = 0, { step = 1n, least, most } = {}) => {
  const top = most ?? 10n ** BigInt(whole + scale) - 1n;
  const bottom = least ?? (/^PIC \S*(S|[+-]|CR)|COMP-[12]/.test(clauses) ? -top : 0n);
  const units = fc
    .tuple(fc.bigInt(bottom / step, top / step), fc.nat(whole + scale))
    .map(([value, shift]) => (shift % 2 ? value / 10n ** BigInt(shift) : value) * step);
  const asValue = (value) => {
    if (/COMP-[12]/.test(clauses)) return Number(value) / 10 ** scale;
    if (scale === 0) return whole > 15 ? value : Number(value);
    const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
    return `${value < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  };
  return { clauses, whole, scale, values: units.map(asValue) };
};

const text = (length) => ({
  clauses: `PIC X(${length})`,
  length,
  values: fc.string({ maxLength: length }).map((value) => value.trimEnd()),
});

const ITEMS = [
  text(1),
  number('PIC S9(4) COMP SYNC', 4),
  text(7),
  number('PIC S9(9) COMP SYNC', 9),
  number('PIC 9(5)', 5),
  number('PIC S9(7)V99', 7, 2),
  number('PIC S9(29)V99', 29, 2),
  number('PIC S9(4) SIGN LEADING', 4),
  number('PIC S9(3)V9 SIGN LEADING SEPARATE', 3, 1),
  number('PIC S9(16) SIGN TRAILING SEPARATE', 16),
  number('PIC 99PPP', 5, 0, { step: 1000n }),
  number('PIC SVPP99', 0, 4, { most: 99n }),
  number('PIC 999 BLANK WHEN ZERO', 3),
  number('PIC S9 COMP-3', 1),
  number('PIC 9(4) COMP-3', 4),
  number('PIC S9(6)V99 PACKED-DECIMAL', 6, 2),
  number('PIC S9(15) COMP-3', 15),
  number('PIC S9(21)V9(10) COMP-3', 21, 10),
  number('PIC 9(4) COMP', 4),
  number('PIC S9(5)V99 BINARY', 5, 2),
  number('PIC S9(12) COMP-4', 12),
  number('PIC S9(18) COMP', 18),
  number('PIC S9(4) COMP-5', 5, 0, { least: -32768n, most: 32767n }),
  number('PIC 9(9) COMP-5', 10, 0, { most: 4294967295n }),
  number('COMP-1', 4, 1, { step: 5n }),
  number('COMP-2', 9, 2, { step: 25n }),
  number('PIC ZZ,ZZ9.99-', 5, 2),
  number('PIC +9(6)', 6),
  number('PIC -ZZ9.9', 3, 1),
  number('PIC $$,$$9.99CR', 4, 2),
  number('PIC ----9', 4),
  number('PIC **,**9.99CR', 5, 2),
  number('PIC ZZZ.ZZ', 3, 2),
  { ...number('PIC S999 COMP-3 OCCURS 3', 3), times: 3 },
];

const named = (items) => items.map((item, index) => ({ name: `F${index}`, ...item }));
const COUNTED = [
  { ...number('PIC 9(4) COMP', 4, 0, { most: 5n }), name: 'N' },
  { ...number('PIC S9(5)V99 COMP-3 OCCURS 0 TO 5 DEPENDING ON N', 5, 2), times: 'N' },
  text(3),
  number('PIC S9(9) COMP', 9),
];

describe.each([
  ['fixed', named(ITEMS)],
  ['rdw-exclusive', named(COUNTED)],
])('under the framing %s', (framing, items) => {
  const folder = mkdtempSync(join(tmpdir(), 'fwf-cobol-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, 'records.bin');
  const book = `01 REC.\n${items.map(({ name, clauses }) => `  05 ${name} ${clauses}.\n`).join('')}`;
  const layout = valueOf(fromCopybook(book, { encoding: 'latin1', framing, nativeEndian: 'little' }));

  const drawn = items.map(({ values, times }) => (times ? fc.array(values, { minLength: 5, maxLength: 5 }) : values));
  const rows = fc.sample(fc.tuple(...drawn), { seed: 1959, numRuns: ROWS }).map((values) => {
    const cut = ({ times }, value) => (times ? value.slice(0, times === 'N' ? values[0] : times) : value);
    return Object.fromEntries(items.map((item, index) => [item.name, cut(item, values[index])]));
  });
  const lines = rows.flatMap((row) =>
    items.flatMap((item) => [row[item.name]].flat().map((value) => carried(item, value))),
  );

  let cobol;
  beforeAll(() => void (cobol = compile(folder, book, items, framing !== 'fixed')));

  test('COBOL reads what we write', () => {
    writeFileSync(file, valueOf(layout.encodeBytes(rows)));
    expect(cobol('R', ROWS).split('\n').slice(0, -1)).toEqual(lines);
  });

  test('we read what COBOL writes, and write the same bytes', () => {
    cobol('W', ROWS, lines);
    const bytes = readFileSync(file);
    expect(valueOf(layout.decode(bytes))).toEqual(rows);
    expect(Buffer.from(valueOf(layout.encodeBytes(rows))).toString('hex')).toBe(bytes.toString('hex'));
  });
});
