import { readFileSync } from 'node:fs';
import * as F from 'fixed-width-ts';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { describe, expect, test } from 'vitest';
import { bytes, codesOf, issuesOf, messageOf, placesOf, valueOf } from '../support/results.js';
import { account, advBatch, ann, batchOf, change, correspondent, edited, FILLER, fileOf } from './nacha-fixtures.js';
import { iatBatch, iatMandatory, memo, PAYROLL, payroll, recordsOf, remittance, returned } from './nacha-fixtures.js';
import { annReturned, terminal, textOf, written } from './nacha-fixtures.js';

const payrollWith = (...edits) => textOf(edited(PAYROLL, ...edits));
const placeOf = ({ line, columns, code }) => `${line}:${columns?.join('-') ?? ''} ${code}`;

describe('errors', () => {
  test.each([
    ['a date that does not exist', [1, 24, '260230'], ['1:24-29 bad-date']],
    ['a time that does not exist', [1, 30, '2561'], ['1:30-33 bad-time']],
    ['another record size', [1, 35, '106'], ['1:35-37 wrong-literal']],
    ['an unknown SEC code', [2, 51, 'XYZ'], ['2:51-53 bad-code']],
    ['a transaction code that is not standard', [3, 2, '25'], ['3:2-3 bad-code']],
    ['an ADV code outside ADV', [3, 2, '81'], ['3:2-3 bad-code']],
    ['a wrong check digit', [3, 12, '1'], ['3:12-12 check-digit']],
    ['a letter in an amount', [3, 30, '00001250O0'], ['3:30-39 bad-number']],
    ['a signed amount', [3, 30, '-000125000'], ['3:30-39 bad-number']],
    ['a letter in a trace number', [5, 94, 'X'], ['5:80-94 bad-digits']],
    ['an unknown addenda type', [4, 2, '03'], ['4:2-3 bad-code']],
    ['a changed amount', [3, 39, '1'], ['6:33-44 control-mismatch']],
    ['another service class in the control', [6, 2, '200'], ['6:2-4 control-mismatch']],
    ['a wrong batch count', [6, 10, '4'], ['6:5-10 control-mismatch', '7:14-21 control-mismatch']],
    ['a wrong batch hash', [6, 20, '2'], ['6:11-20 control-mismatch', '7:22-31 control-mismatch']],
    ['a wrong batch debit', [6, 32, '1'], ['6:21-32 control-mismatch', '7:32-43 control-mismatch']],
    ['another bank in the control', [6, 87, '6'], ['6:80-87 control-mismatch']],
    ['another batch number in the control', [6, 94, '2'], ['6:88-94 control-mismatch']],
    ['a wrong number of batches', [7, 7, '2'], ['7:2-7 control-mismatch']],
    ['a wrong file credit', [7, 55, '6'], ['7:44-55 control-mismatch']],
  ])('%s', (_, edit, expected) => {
    expect(issuesOf(nacha.decode(payrollWith(edit))).map(placeOf)).toEqual(expected);
  });

  test('an unknown SEC code or addenda type is answered with the known ones', () => {
    expect(messageOf(nacha.decode(payrollWith([2, 51, 'XYZ'])))).toMatch(/expected "ACK", "ADV".* found "XYZ"/);
    expect(messageOf(nacha.decode(payrollWith([4, 2, '03'])))).toMatch(/expected "02", "05".* found "03"/);
  });

  test.each([
    ['file header', [1], '1:missing-record'],
    ['batch header', [2], '2:missing-record'],
    ['entry before an addenda', [3], '3:missing-record'],
    ['entries', [3, 4, 5], '3:missing-record'],
    ['batch control', [6], '6:missing-record'],
    ['file control', [7], '6:missing-record'],
  ])('no %s', (_, lost, first) => {
    expect(placesOf(nacha.decode(textOf(PAYROLL.filter((_text, i) => !lost.includes(i + 1)))))[0]).toBe(first);
  });

  test('ADV batches mix with no others, in either order', () => {
    const mixed = written(fileOf(payroll.batches[0], advBatch), F.layout(nacha, { ignore: ['mixed-adv'] }));
    expect(codesOf(nacha.decode(textOf(mixed)))).toEqual(['mixed-adv']);
    const advFirst = [mixed[0], ...mixed.slice(6, -1), ...mixed.slice(1, 6), mixed.at(-1)];
    expect(placesOf(nacha.decode(textOf(advFirst)))).toContain('7:unexpected-record');
  });

  test('the batches decide how the file control is read, whatever its reserved columns hold', () => {
    const creditOf = (text) => valueOf(nacha.decode(text)).control.totalCredit;
    expect(creditOf(payrollWith([7, 56, '0'.repeat(16)]))).toBe(2230_55);
    expect(creditOf(textOf(edited(written(fileOf(advBatch)), [7, 72, '0'.repeat(23)])))).toBe(1_000_000_000_001n);
  });

  test('single-byte text needs its encoding named, and then only warns', () => {
    const file = bytes(payrollWith([3, 55, 'Zoë']));
    expect(placesOf(nacha.decode(file))).toEqual(['3:encoding']);
    expect(valueOf(F.layout(nacha, { encoding: 'latin1' }).check(file)).warnings).toMatchObject([
      { code: 'not-ascii' },
    ]);
  });

  test('a control can be waived by its path', () => {
    const text = payrollWith([7, 55, '6']);
    const lenient = F.layout(nacha, { ignore: ['control.file.totalCredit'] });
    expect(valueOf(lenient.encode(valueOf(lenient.decode(text))))).toBe(text);
  });
});

/** The text of a file that breaks a rule. */
const waiving = (code, ...batches) => [code, valueOf(F.layout(nacha, { ignore: [code] }).encode(fileOf(...batches)))];

const single = (kind, entry, addenda = [], header = {}) => batchOf(kind, [{ entry, addenda }], header);
const check = { ...account, transactionCode: '27', amount: 1, checkSerialNumber: '7', individualName: 'Ann' };
const firm = { ...account, transactionCode: '22', amount: 1, receivingCompanyName: 'Maple Ltd' };
const notice = { ...ann, transactionCode: '23', amount: 0 };
const sale = { ...ann, cardTransactionTypeCode: '01' };
const redeposit = { companyEntryDescription: 'REDEPCHECK' };
const [a10, a11, ...laterAddenda] = iatMandatory;
const foreign = (addendaTypeCode) => ({ kind: 'other', value: { addendaTypeCode, text: 'kept' } });

const card = {
  ...account,
  transactionCode: '27',
  amount: 1,
  cardExpirationDate: '0729',
  documentReferenceNumber: '00000012345',
  individualCardAccountNumber: 'Ann Lee',
  cardTransactionTypeCode: '01',
};

const WARNINGS = [
  ['1:4-13', 'destination', payrollWith([1, 13, '2'])],
  ['1:4-13', 'destination', payrollWith([1, 4, ' XXXXXXXXX'])],
  ['1:34-34', 'file-id-modifier', payrollWith([1, 34, ' '])],
  ['2:5-20', 'required', payrollWith([2, 5, '    '])],
  [
    '4:7-21',
    ...waiving(
      'required',
      single('ppd', annReturned, [{ ...returned, value: { ...returned.value, originalEntryTraceNumber: '' } }]),
    ),
  ],
  ['2:70-75', 'zero-date', payrollWith([2, 70, '000000'])],
  ['2:76-78', 'day-of-year', payrollWith([2, 76, '000'])],
  ['2:76-78', 'day-of-year', payrollWith([2, 76, '367'])],
  ['2:79-79', 'originator-status', payrollWith([2, 79, '0'])],
  ['2:79-79', ...waiving('originator-status', single('dne', notice, [memo('A')], { originatorStatusCode: '1' }))],
  ['2:2-4', 'service-class', payrollWith([2, 2, '225'], [6, 2, '225'])],
  ['2:2-4', 'service-class', payrollWith([2, 2, '280'], [6, 2, '280'])],
  ['2:2-4', ...waiving('service-class', batchOf('adv', advBatch.value.entries, { serviceClassCode: '200' }))],
  ['2:54-63', ...waiving('entry-description', single('rck', check))],
  ['3:55-76', 'not-ascii', payrollWith([3, 55, 'Zoë'])],
  ['4:4-83', 'not-ascii', payrollWith([4, 5, '\0'])],
  ['3:79-79', 'addenda-indicator', payrollWith([3, 79, '0'])],
  ['5:79-79', 'addenda-indicator', payrollWith([5, 79, '1'])],
  ['4:84-87', 'addenda-sequence', payrollWith([4, 87, '2'])],
  ['4:88-94', 'addenda-trace', payrollWith([4, 94, '9'])],
  [
    '4:80-94',
    'addenda-trace',
    textOf(edited(written(fileOf(single('ppd', annReturned, [returned]))), [4, 94, '9']).concat(Array(4).fill(FILLER))),
  ],
  ['3:55-58', ...waiving('addenda-count', single('ctx', { ...firm, numberOfAddendaRecords: 2 }, [memo('A')]))],
  ['3:55-58', ...waiving('addenda-count', single('ctx', { ...firm, numberOfAddendaRecords: 'Mapl' }))],
  ['3:13-16', ...waiving('addenda-count', iatBatch([...iatMandatory, remittance], { numberOfAddendaRecords: 7 }))],
  ['5:80-94', 'trace-order', payrollWith([5, 94, '1'])],
  ['5:80-94', 'trace-prefix', payrollWith([5, 80, '1'])],
  ['5:88-94', ...waiving('batch-order', single('ppd', ann, [], { batchNumber: 2 }), single('ccd', firm))],
  ['3:30-39', 'zero-amount', payrollWith([3, 2, '23'])],
  ['3:30-39', ...waiving('zero-amount', single('cor', { ...ann, transactionCode: '21' }, [change]))],
  ['3:30-39', ...waiving('amount-limit', single('rck', { ...check, amount: 2500_01 }, [], redeposit))],
  ['3:30-39', ...waiving('amount-limit', single('arc', { ...check, amount: 25000_01 }))],
  ['3:30-39', ...waiving('micro-entry', single('ppd', ann, [], { companyEntryDescription: 'ACCTVERIFY' }))],
  ['3:2-3', ...waiving('unexpected-transaction', single('tel', ann))],
  ['3:77-78', ...waiving('unlisted-code', single('pos', { ...sale, cardTransactionTypeCode: '04' }, [terminal]))],
  ['3:55-76', ...waiving('card-digits', single('shr', card, [terminal]))],
  ['3:', ...waiving('unexpected-addenda', single('ppd', ann, [memo('A'), memo('B')]))],
  ['3:', ...waiving('unexpected-addenda', single('ppd', ann, [terminal]))],
  ['3:', ...waiving('unexpected-addenda', single('ppd', ann, [foreign('10')]))],
  ['3:', ...waiving('unexpected-addenda', single('arc', check, [memo('A')]))],
  ['3:', ...waiving('unexpected-addenda', iatBatch([a11, a10, ...laterAddenda]))],
  ['3:', ...waiving('unexpected-addenda', iatBatch([...iatMandatory, correspondent, remittance]))],
  ['3:', ...waiving('unexpected-addenda', iatBatch([...iatMandatory, foreign('05')]))],
  ['3:', ...waiving('missing-addenda', single('pos', sale))],
  ['3:', ...waiving('missing-addenda', single('ccd', { ...firm, transactionCode: '24', amount: 0 }))],
  ['3:', ...waiving('missing-addenda', iatBatch([a10, ...laterAddenda]))],
  ['6:45-54', 'company-id', payrollWith([6, 45, '          '])],
  ['6:74-79', 'reserved-data', payrollWith([6, 74, '000000'])],
  ['7:8-13', 'block-count', payrollWith([7, 13, '2'])],
  ['1:', ...waiving('no-batches')],
];

describe('warnings', () => {
  test.each(WARNINGS)('%s %s reads, and writes back unchanged only when waived', (place, code, text) => {
    const { value, warnings } = valueOf(nacha.check(text));
    expect(warnings.map(placeOf)).toEqual([`${place} ${code}`]);
    expect(codesOf(nacha.encode(value))).toEqual([code]);
    expect(valueOf(F.layout(nacha, { ignore: [code] }).encode(value))).toBe(text);
  });

  test.each([0, 1, 13])('%i filler lines in place of 3 warn, and are written right', (fillers) => {
    const { value, warnings } = valueOf(nacha.check(textOf([...PAYROLL.slice(0, 7), ...Array(fillers).fill(FILLER)])));
    expect(warnings.map(({ code }) => code)).toEqual(['blocking']);
    expect(valueOf(nacha.encode(value))).toBe(textOf(PAYROLL));
  });

  test.each([
    [
      'a reversal against the direction of its SEC code',
      single('tel', ann, [], { companyEntryDescription: 'REVERSAL' }),
    ],
    ['a return under a code that takes no addenda', single('arc', { ...check, transactionCode: '21' }, [returned])],
    ['an amount at its limit', single('rck', { ...check, amount: 2500_00 }, [], redeposit)],
    ['trace numbers that start again in the next batch', single('ppd', { ...ann, traceNumber: '076401250000001' })],
  ])('there is none for %s', (_, batch) => {
    const text = valueOf(nacha.encode(fileOf(payroll.batches[0], batch)));
    expect(valueOf(nacha.check(text))).toMatchObject({ warnings: [], records: recordsOf(text).length });
  });

  test('the manual lists exactly these', () => {
    const page = readFileSync(new URL('../../docs/formats/nacha.md', import.meta.url), 'utf8');
    const listed = [
      ...page
        .split('## Warnings')[1]
        .split('\n## ')[0]
        .matchAll(/`([a-z][a-z-]+)`/g),
    ];
    expect(new Set(listed.map(([, code]) => code))).toEqual(new Set(['blocking', ...WARNINGS.map(([, code]) => code)]));
  });
});
