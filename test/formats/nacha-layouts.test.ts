import { nacha } from 'fixed-width-ts/formats/nacha';
import { describe, expect, test } from 'vitest';
import { valueOf } from '../support/results.js';
import { account, advBatch, advice, ann, batchOf, blanks, change, correspondent, fileOf } from './nacha-fixtures.js';
import { iatBatch, iatMandatory, line, memo, original, remittance, returned, terminal } from './nacha-fixtures.js';
import { annReturned, written } from './nacha-fixtures.js';

const TRACE = '076401250000001';

/** The records of a file, once it has been seen to read back with no warning. */
const bothWays = (file) => {
  const { value, warnings } = valueOf(nacha.check(valueOf(nacha.encode(file))));
  expect(warnings).toEqual([]);
  expect(value).toMatchObject(file);
  expect(written(value)).toEqual(written(file));
  return written(file);
};

const person = { individualIdentificationNumber: 'ID-7', individualName: 'Ann Lee' };
const firm = { identificationNumber: 'ID-7', receivingCompanyName: 'Maple Ltd' };
const check = { checkSerialNumber: '1042', individualName: 'Ann Lee' };
const truncated = { checkSerialNumber: '1042', processControlField: 'PC', itemResearchNumber: 'R-9' };
const answer = { originalEntryTraceNumber: '111000020000042', receivingCompanyName: 'Maple Ltd' };
const own = { discretionaryData: 'D1' };

const card = {
  cardExpirationDate: '0729',
  documentReferenceNumber: '00000012345',
  individualCardAccountNumber: '0000004000000000000002',
  cardTransactionTypeCode: '02',
};

const two = [memo('A'), memo('B')];

describe('columns 40-78 of an entry', () => {
  // prettier-ignore
  test.each([
    ['PPD', '22', { ...person, ...own }, [],                          'ID-7           Ann Lee               D1'],
    ['CCD', '22', { ...firm, ...own }, [],                            'ID-7           Maple Ltd             D1'],
    ['WEB', '27', { ...person, paymentTypeCode: 'R' }, [],            'ID-7           Ann Lee               R '],
    ['TEL', '27', { ...person, paymentTypeCode: 'S' }, [],            'ID-7           Ann Lee               S '],
    ['CTX', '22', { ...firm, ...own }, [],                            'ID-7           0000Maple Ltd         D1'],
    ['ARC', '27', { ...check, ...own }, [],                           '1042           Ann Lee               D1'],
    ['BOC', '27', { checkSerialNumber: '1042' }, [],                  '1042                                   '],
    ['RCK', '27', { ...check, ...own }, [],                           '1042           Ann Lee               D1'],
    ['POP', '27', { ...check, terminalCity: 'FAI', terminalState: 'OR' }, [], '1042     FAI ORAnn Lee                 '],
    ['CIE', '22', { ...person, ...own }, [],                          'Ann Lee        ID-7                  D1'],
    ['MTE', '27', { ...person, ...own }, [terminal],                  'Ann Lee        ID-7                  D1'],
    ['POS', '27', { ...person, cardTransactionTypeCode: '01' }, [terminal], 'ID-7           Ann Lee               01'],
    ['SHR', '27', card, [terminal],                                   '072900000012345000000400000000000000202'],
    ['TRC', '27', { ...truncated, itemTypeIndicator: '01' }, [],      '1042           PC    R-9             01'],
    ['XCK', '27', { ...truncated, ...own }, [],                       '1042           PC    R-9             D1'],
    ['TRX', '27', { ...firm, itemTypeIndicator: '01' }, two,          'ID-7           0002Maple Ltd         01'],
    ['ENR', '23', { ...firm, ...own }, two,                           'ID-7           0002Maple Ltd         D1'],
    ['DNE', '33', { ...person, ...own }, [memo('A')],                 'ID-7           Ann Lee               D1'],
    ['COR', '21', { identificationNumber: 'ID-7', individualName: 'Ann Lee' }, [change], 'ID-7           Ann Lee                 '],
    ['ACK', '24', { ...answer, ...own }, [],                          '111000020000042Maple Ltd             D1'],
    ['ATX', '34', { ...answer, ...own }, two,                         '1110000200000420002Maple Ltd         D1'],
  ])('%s', (secCode, transactionCode, fields, addenda, columns) => {
    const amount = /[27]$/.test(transactionCode) ? 42_00 : 0;
    const batch = batchOf(secCode.toLowerCase(), [{ entry: { ...account, transactionCode, amount, ...fields }, addenda }]);
    const description = { RCK: 'REDEPCHECK', ENR: 'AUTOENROLL' }[secCode];
    if (description) delete batch.value.header.companyEntryDescription;
    const [, header, entry] = bothWays(fileOf(batch));
    expect(header.slice(50, 63)).toBe(secCode + (description ?? 'PAYROLL   '));
    expect(header[78]).toBe(secCode === 'DNE' ? '2' : '1');
    const start = ['6', transactionCode, '053200190', ['4410-A', 17], amount ? '0000004200' : '0000000000'];
    expect(entry).toBe(line(...start, columns, addenda.length > 0 ? '1' : '0', TRACE));
  });
});

describe('addenda', () => {
  const cor = { ...account, transactionCode: '21', amount: 0, individualName: 'Ann Lee' };
  const theReturn = { returnTraceNumber: '053200190000007', returnSettlementDate: '027', returnReasonCode: '01' };
  const ORIGINAL = ['111000020000042', blanks(6), '07640125'];

  // prettier-ignore
  test.each([
    [
      'a02', 'pos', { ...ann, cardTransactionTypeCode: '01' }, terminal.value,
      line('702', 'REF1   ', 'R2 ', 'T41   ', '2088  ', '0127', 'AUTH  ', ['14 Harbor Road', 27], ['Fairview', 15], 'OR', TRACE),
    ],
    ['a05', 'ppd', ann, memo('  indented').value, line('705', ['  indented', 80], '0001', '0000001')],
    ['a98', 'cor', cor, change.value, line('798C01', ...ORIGINAL, ['4410-B', 29], blanks(15), TRACE)],
    [
      'a98Refused', 'cor', cor, { ...change.value, refusedChangeCode: 'C62', traceSequenceNumber: '0000007' },
      line('798C62', ...ORIGINAL, ['4410-B', 29], 'C01', '0000007', blanks(5), TRACE),
    ],
    [
      'a99', 'ppd', annReturned, { ...original, returnReasonCode: 'R15', dateOfDeath: '2025-12-24', addendaInformation: 'Note' },
      line('799R15', '111000020000042', '251224', '07640125', ['Note', 44], TRACE),
    ],
    ['a99', 'ppd', annReturned, { ...original, returnReasonCode: 'R97' }, line('799R97', ...ORIGINAL, blanks(44), TRACE)],
    [
      'a99Dishonored', 'ppd', annReturned, { ...original, ...theReturn, dishonoredReturnReasonCode: 'R68', addendaInformation: 'Late' },
      line('799R68', ...ORIGINAL, blanks(3), '053200190000007', '027', '01', ['Late', 21], TRACE),
    ],
    [
      'a99Contested', 'ppd', annReturned,
      {
        ...original, ...theReturn, contestedReturnReasonCode: 'R73', dateOriginalEntryReturned: '2026-01-26',
        originalSettlementDate: '025', dishonoredReturnTraceNumber: '111000020000050',
        dishonoredReturnSettlementDate: '029', dishonoredReturnReasonCode: '68',
      },
      line('799R73', '111000020000042', '260126', '07640125', '025', '053200190000007', '027', '01', '111000020000050', '029', '68', ' ', TRACE),
    ],
  ])('%s', (kind, batchKind, entry, value, expected) => {
    expect(bothWays(fileOf(batchOf(batchKind, [{ entry, addenda: [{ kind, value }] }])))[3]).toBe(expected);
  });

  test('a CTX message keeps the blanks where it runs on, and its addenda are numbered within each entry', () => {
    const parts = ['NTE*ALL*Paid in'.padEnd(80), '  full\\'.padEnd(80)];
    const entry = { entry: { ...account, ...firm, transactionCode: '22', amount: 1 }, addenda: parts.map(memo) };
    const lines = bothWays(fileOf(batchOf('ctx', [entry, entry])));
    const numbers = lines.filter((text) => text[0] === '7').map((text) => text.slice(83));
    expect(numbers).toEqual(['00010000001', '00020000001', '00010000002', '00020000002']);
  });

  test('a return may state any number of addenda', () => {
    const countOf = (stated) => {
      const entry = { ...account, ...firm, transactionCode: '21', amount: 1, ...stated };
      return bothWays(fileOf(batchOf('ctx', [{ entry, addenda: [returned] }])))[2].slice(54, 58);
    };
    expect([countOf({}), countOf({ numberOfAddendaRecords: 12 })]).toEqual(['0001', '0012']);
  });
});

describe('IAT', () => {
  // prettier-ignore
  test('a forward entry', () => {
    expect(bothWays(fileOf(iatBatch([...iatMandatory, remittance, remittance, correspondent]))).slice(1, -1)).toEqual([
      line('5220', blanks(16), 'FV3', blanks(15), 'CA', '1234567890', 'IAT', 'INVOICE   ', 'USDCAD', '260130', '   1', '076401250000001'),
      line('622', '053200190', '0010', blanks(13), '0000050000', ['4410-A', 35], blanks(4), '1', TRACE),
      line('710', 'BUS', '900719925474099312', blanks(22), ['Maple Ltd', 35], blanks(6), '0000001'),
      line('711', ['Acme', 35], ['14 Harbor Road', 35], blanks(14), '0000001'),
      line('712', ['Fairview*OR\\', 35], ['US*97024\\', 35], blanks(14), '0000001'),
      line('713', ['First Bank', 35], '01', ['076401251', 34], 'US ', blanks(10), '0000001'),
      line('714', ['North Bank', 35], '02', ['EXMPCATT', 34], 'CA ', blanks(10), '0000001'),
      line('715', ['C-7', 15], ['9 Mill Lane', 35], blanks(34), '0000001'),
      line('716', ['Kingston*ON\\', 35], ['CA*K7L0A1\\', 35], '1980-05-17', blanks(4), '0000001'),
      line('717', ['Invoice 7', 80], '0001', '0000001'),
      line('717', ['Invoice 7', 80], '0002', '0000001'),
      line('718', ['Mid Bank', 35], '03', ['DE001234', 34], 'DE ', blanks(6), '0001', '0000001'),
      line('8220', '000011', '0005320019', '000000000000', '000000050000', ['1234567890', 35], '076401250000001'),
    ]);
  });

  test('a return', () => {
    const addenda = {
      kind: 'a99',
      value: { ...returned.value, originalPaymentAmount: 500_00, addendaInformation: 'N' },
    };
    const lines = bothWays(fileOf(iatBatch([...iatMandatory, addenda], { transactionCode: '21' })));
    expect(lines[2].slice(12, 16)).toBe('0007');
    expect(lines[10]).toBe(line('799R01', '111000020000042', blanks(6), '07640125', '0000050000', ['N', 34], TRACE));
  });

  test('a notification of change', () => {
    const addenda = { kind: 'a98', value: { ...change.value, correctedData: 'X'.repeat(35) } };
    const [, header, , record] = bothWays(fileOf(iatBatch([addenda], { transactionCode: '21', amount: 0 }, 'iatCor')));
    expect([header.slice(4, 20), header.slice(50, 53)]).toEqual(['IATCOR          ', 'COR']);
    expect(record).toBe(line('798C01', '111000020000042', blanks(6), '07640125', 'X'.repeat(35), blanks(9), TRACE));
  });
});

describe('ADV', () => {
  // prettier-ignore
  test('has its own entries and controls', () => {
    const entry = (code, amount, number) =>
      line('6', code, '053200190', ['4410-A', 15], amount, '111000025', 'F1    ', ['Reserve', 24], '0', '01100001', '028', number);
    const totals = ['00000000000000000700', '00000001000000000001'];
    expect(bothWays(fileOf(advBatch)).slice(1)).toEqual([
      line('5280', ['ACME', 36], '1234567890', 'ADV', ['PAYROLL', 16], '260130', '   0', '076401250000001'),
      entry('81', '999999999999', '0001'),
      entry('82', '000000000700', '0002'),
      entry('83', '000000000002', '0003'),
      line('8280', '000003', '0015960057', ...totals, blanks(19), '076401250000001'),
      line('9', '000001', '000001', '00000003', '0015960057', ...totals, blanks(23)),
    ]);
  });

  test('totals past 2^53 are exact', () => {
    const batch = batchOf('adv', Array(5001).fill(advice('81', 999_999_999_999)));
    const file = valueOf(nacha.decode(valueOf(nacha.encode(fileOf(batch, batch, batchOf('adv', [advice('87', 1)]))))));
    expect(file.control.totalCredit).toBe(10_001_999_999_989_999n);
  });

  test('an advice may be returned', () => {
    const addenda = [{ kind: 'a99', value: { ...returned.value, traceNumber: TRACE } }];
    const lines = bothWays(fileOf(batchOf('adv', [{ ...advice('82', 1), addenda }])));
    expect([lines[2][78], lines[3].slice(0, 6)]).toEqual(['1', '799R01']);
  });
});
