import nodeNacha from '@midlandsbank/node-nacha';
import * as F from 'fixed-width-ts';
import { nacha, records } from 'fixed-width-ts/formats/nacha';
import { describe, expect, test } from 'vitest';
import { codesOf, collect, issuesOf, utf8, valueOf } from '../support/results.js';
import { advBatch, ann, batchHeader, batchOf, bob, edited, FILLER, fileHeader, fileOf } from './nacha-fixtures.js';
import { account, iatBatch, iatMandatory, memo, PAYROLL, payroll, textOf, written } from './nacha-fixtures.js';

const decoded = valueOf(nacha.decode(textOf(PAYROLL)));

describe('writing', () => {
  test('business data is enough', () => {
    expect(valueOf(nacha.encode(payroll))).toBe(textOf(PAYROLL));
  });

  test('batch and trace numbers run on through the file, each trace under the bank of its batch', () => {
    const other = batchOf('ppd', [{ entry: ann }], { originatingDfiIdentification: '11100002' });
    const lines = written(fileOf(payroll.batches[0], iatBatch(iatMandatory), other));
    const endsOf = (type, from) => lines.filter((text) => text[0] === type).map((text) => text.slice(from));
    expect(endsOf('5', 87)).toEqual(['0000001', '0000002', '0000003']);
    expect(endsOf('6', 79)).toEqual(['076401250000001', '076401250000002', '076401250000003', '111000020000004']);
  });

  test.each([
    [['22', '33'], '220'],
    [['27', '55'], '225'],
    [['22', '28'], '200'],
  ])('the codes %j give the service class %s', (codes, serviceClass) => {
    const entries = codes.map((transactionCode) => ({
      entry: { ...ann, transactionCode, amount: /[38]$/.test(transactionCode) ? 0 : 1 },
    }));
    const lines = written(fileOf(batchOf('ppd', entries, { companyEntryDescription: 'REVERSAL' })));
    expect([lines[1].slice(1, 4), lines[4].slice(1, 4)]).toEqual([serviceClass, serviceClass]);
  });

  test('debits and credits are totalled apart, and 55 is a debit', () => {
    const entries = Object.entries({ 22: 1, 27: 20, 52: 300, 55: 4000 }).map(([transactionCode, amount]) => ({
      entry: { ...ann, transactionCode, amount },
    }));
    const reversals = batchOf('ppd', entries, { companyEntryDescription: 'REVERSAL' });
    expect(written(fileOf(reversals))[6].slice(20, 44)).toBe('000000004020' + '000000000301');
  });

  test('the entry hash keeps its low ten digits, in a batch and in the file', () => {
    const entries = Array(180).fill({ entry: { ...ann, receivingDfiIdentification: '99999999', checkDigit: '2' } });
    const lines = written(fileOf(batchOf('ppd', entries), batchOf('ppd', entries)));
    expect(lines.at(-2).slice(10, 20)).toBe('7999999820');
    expect(lines.at(-1).slice(21, 31)).toBe('5999999640');
  });

  test.each([
    [6, '000001', 0],
    [7, '000002', 9],
  ])('%i entries make the block count %s and %i filler lines', (count, blocks, fillers) => {
    const lines = valueOf(nacha.encode(fileOf(batchOf('ppd', Array(count).fill({ entry: ann }))))).split('\n');
    expect(lines[count + 3].slice(7, 13)).toBe(blocks);
    expect(lines.slice(count + 4)).toEqual([...Array(fillers).fill(FILLER), '']);
  });

  test('numbers that are given are kept', () => {
    const entries = [{ entry: { ...ann, traceNumber: '076401250000500' }, addenda: [memo('x')] }];
    const lines = written(fileOf(batchOf('ppd', entries, { batchNumber: 42, serviceClassCode: '200' })));
    expect(lines.slice(1, 5).map((text) => text.slice(87))).toEqual(['0000042', '0000500', '0000500', '0000042']);
    expect(lines[4].slice(0, 4)).toBe('8200');
  });

  test('a total too large for its field is refused', () => {
    const entries = Array(101).fill({ entry: { ...ann, amount: 9_999_999_999 } });
    const [issue] = issuesOf(nacha.encode(fileOf(batchOf('ppd', entries))));
    expect(issue).toMatchObject({ code: 'too-wide', path: 'batches.0.ppd.control.totalCredit' });
  });

  test.each([
    [{ amount: 12.5 }, 'too-precise'],
    [{ amount: -1 }, 'out-of-range'],
    [{ checkDigit: '7' }, 'check-digit'],
    [{ individualName: 'A name of twenty-three.' }, 'too-wide'],
    [{ individualName: undefined }, 'missing-value'],
    [{ individualName: 'Zoë' }, 'not-ascii'],
    [{ receivingCompanyName: 'Acme' }, 'unknown-key'],
  ])('an entry with %o is refused at that field', (fault, code) => {
    const issues = issuesOf(nacha.encode(fileOf(batchOf('ppd', [{ entry: { ...ann, ...fault } }]))));
    expect(issues).toMatchObject([{ code, path: `batches.0.ppd.entries.0.entry.${Object.keys(fault)[0]}` }]);
  });

  test('an effective date cannot be forgotten, but may be null', () => {
    const dated = (effectiveEntryDate) => fileOf(batchOf('ppd', [{ entry: ann }], { effectiveEntryDate }));
    expect(codesOf(nacha.encode(dated(undefined)))).toEqual(['missing-value']);
    expect(written(dated(null))[1].slice(69, 75)).toBe('      ');
  });

  test.each([
    [null, 'bad-type'],
    [{ header: fileHeader }, 'missing-record'],
    [{ ...payroll, batches: 'none' }, 'bad-type'],
    [{ ...payroll, batches: [null] }, 'bad-type'],
    [{ ...payroll, trailer: {} }, 'unknown-key'],
    [{ ...payroll, control: { totalCredit: 1 } }, 'control-mismatch'],
    [fileOf(batchOf('ppd', [])), 'too-few'],
    [fileOf(batchOf('ppd', [{ entry: ann }], { standardEntryClassCode: 'CCD' })), 'trap'],
    [fileOf(advBatch, payroll.batches[0]), 'mixed-adv'],
    [fileOf({ ...advBatch, note: 'x' }), 'bad-type'],
  ])('a malformed file is refused (%#)', (input, code) => {
    expect(codesOf(nacha.encode(input))).toEqual([code]);
  });
});

describe('reading', () => {
  test('gives every field', () => {
    expect(decoded.header).toMatchObject({ ...fileHeader, fileCreationTime: null, fileIdModifier: 'A' });
    expect(decoded.batches).toMatchObject([{ kind: 'ppd', value: { header: { ...batchHeader, batchNumber: 1 } } }]);
    expect(decoded.batches[0].value.entries[1]).toEqual({
      entry: {
        ...bob,
        checkDigit: '5',
        individualIdentificationNumber: '',
        discretionaryData: '',
        addendaRecordIndicator: '0',
        traceNumber: '076401250000002',
      },
      addenda: [],
    });
    expect(decoded.control).toEqual({
      batchCount: 1,
      blockCount: 1,
      entryAddendaCount: 3,
      entryHash: 16420021,
      totalDebit: 0,
      totalCredit: 2230_55,
      reserved: '',
    });
  });

  test.each(
    Object.entries({
      CRLF: PAYROLL.join('\r\n'),
      'no line ends': PAYROLL.join(''),
      'no line ends but a last one': `${PAYROLL.join('')}\n`,
      'no line ends and a last filler cut short': PAYROLL.join('').slice(0, -30),
      'trailing blanks stripped': textOf(PAYROLL.map((text) => text.trimEnd())),
      'trailing blanks added': textOf(PAYROLL.map((text) => `${text}   `)),
      'empty lines at the end': `${textOf(PAYROLL)}\n\n`,
      'a byte-order mark': `\ufeff${textOf(PAYROLL)}`,
    }),
  )('a file with %s reads as the clean one', (_, text) => {
    expect(valueOf(nacha.check(utf8(text)))).toEqual({ value: decoded, warnings: [], records: 7 });
  });

  test.each(['ABC-12345 ', ' 076401251', '0076401251'])('the origin %j writes back as it was', (immediateOrigin) => {
    const text = textOf(edited(PAYROLL, [1, 14, immediateOrigin]));
    expect(valueOf(nacha.encode(valueOf(nacha.decode(text))))).toBe(text);
  });

  test('a number padded with spaces reads, and a round trip reports it', () => {
    const text = textOf(edited(PAYROLL, [3, 30, '    125000']));
    expect(valueOf(nacha.decode(text))).toEqual(decoded);
    expect(valueOf(nacha.roundTrip(text))).toMatchObject([{ line: 3, columns: [30, 39] }]);
  });

  test('EBCDIC with no line ends needs only options', () => {
    const mainframe = F.layout(nacha, { encoding: 'cp037', framing: 'fixed' });
    const bytes = valueOf(mainframe.encodeBytes(payroll));
    expect([bytes.length, ...bytes.slice(0, 4)]).toEqual([940, 0xf1, 0xf0, 0xf1, 0x40]);
    expect(valueOf(mainframe.decode(bytes))).toEqual(decoded);
  });

  test('a record reads a line by itself', () => {
    expect(valueOf(records.ppdEntry.decode(PAYROLL[2]))).toMatchObject(ann);
    expect(valueOf(records.batchHeader.decode(PAYROLL[1]))).toMatchObject({ standardEntryClassCode: 'PPD' });
  });
});

describe('streams', () => {
  test('rows are named by their place', async () => {
    const rows = (await collect(nacha.decodeStream(PAYROLL.join('').match(/.{1,50}/g)))).map(valueOf);
    expect(rows.map(({ section }) => section)).toEqual([
      'header',
      'batches.ppd.header',
      'batches.ppd.entries.entry',
      'batches.ppd.entries.addenda.a05',
      'batches.ppd.entries.entry',
      'batches.ppd.control',
      'control.file',
    ]);
  });

  test('writing needs only the controls that stand before what they describe', async () => {
    const rows = [
      { section: 'header', value: fileHeader },
      { section: 'batches.ppd.header', value: { ...batchHeader, serviceClassCode: '220' } },
      { section: 'batches.ppd.entries.entry', value: { ...ann, addendaRecordIndicator: '1' } },
      { section: 'batches.ppd.entries.addenda.a05', value: memo('January').value },
      { section: 'batches.ppd.entries.entry', value: { ...bob, addendaRecordIndicator: '0' } },
    ];
    const chunks = (await collect(nacha.encodeStream(rows))).map(valueOf);
    expect(Buffer.concat(chunks).toString()).toBe(textOf(PAYROLL));
  });

  test('no rule holds more than one entry in memory', () => {
    const buffered = (node, path) =>
      node.tag === 'refine' || (node.tag === 'map' && node.type)
        ? [path]
        : (node.parts?.flatMap((part) => buffered(part.node, `${path}.${part.name}`)) ??
          (node.inner ? buffered(node.inner, node.tag === 'many' ? `${path}[]` : path) : []));
    const paths = buffered(nacha.description, '');
    expect(paths).toContain('.batches[].ppd.entries[]');
    expect(paths.filter((path) => !/\.(entries\[\]|header)$/.test(path))).toEqual([]);
  });
});

test('@midlandsbank/node-nacha reads the same entries and totals', () => {
  const entry = { ...account, transactionCode: '27', amount: 1250_00, receivingCompanyName: 'Maple Ltd' };
  const file = fileOf(
    payroll.batches[0],
    batchOf('ccd', [{ entry }]),
    batchOf('ctx', [{ entry, addenda: [memo('A')] }]),
  );
  const theirs = nodeNacha.from(valueOf(nacha.encode(file))).data;
  const summary = (read) => [
    read.transactionCode,
    `${read.receivingDFIIdentification}`.padStart(8, '0') + read.checkDigit,
    read.dfiAccount,
    read.amount,
    read.receivingCompanyName,
    read.traceNumber,
  ];
  expect(theirs.batches.map(({ entryClassCode, entries }) => [entryClassCode, ...entries.map(summary)])).toEqual([
    [
      'PPD',
      ['22', '053200190', '4410-A', 1250_00, 'Ann Lee', 76401250000001],
      ['32', '111000025', '987654', 980_55, 'Bob Ray', 76401250000002],
    ],
    ['CCD', ['27', '053200190', '4410-A', 1250_00, 'Maple Ltd', 76401250000003]],
    ['CTX', ['27', '053200190', '4410-A', 1250_00, 'Maple Ltd', 76401250000004]],
  ]);
  expect(theirs.file.footer).toMatchObject({
    batchCount: 3,
    blockCount: 2,
    entryAndAddendaCount: 6,
    entryHash: 27060059,
    totalDebit: 2500_00,
    totalCredit: 2230_55,
  });
});
