import * as F from 'fixed-width-ts';
import { fields, irs1220, irs1220Section, records } from 'fixed-width-ts/formats/irs1220';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expect, test } from 'vitest';
import { codesOf, issuesOf, valueOf } from '../support/results.js';
import { fileWith, input, issuer, lines, numbered, payee, payees, transmitter } from './irs1220-fixture.js';
import {
  blanks,
  edit,
  expectClean,
  expectWarning,
  fileOf,
  findings,
  line,
  streamed,
  without,
  zeros,
} from './tax-support.js';

const written = (kind, value) => valueOf(irs1220.encode(fileWith(kind, value))).split('\r\n');

describe('writing', () => {
  test('business data is enough, and each record is 750 bytes with its CR LF', () => {
    const text = valueOf(irs1220.encode(input));
    expect(text).toBe(fileOf(lines));
    expect(text).toHaveLength(9 * 750);
  });

  test.each([
    ['misc', { directSales: '1', fatca: '1', paymentAmountC: 1, paymentAmount2: 1 }, 'A 2C', { 4: '11' }],
    ['int', { foreignCountryName: 'PERU', cusip: 'VARIOUS', fatca: '1' }, '6 1', { 4: 'PERU', 50: 'VARIOUS1' }],
    [
      'div',
      { secondTinNotice: '2', fatca: '1', specialDataEntries: 'NOTE', paymentAmountJ: 1 },
      '1 J',
      { 1: '2', 44: '1', 120: 'NOTE' },
    ],
  ])('the tail of %s', (kind, rest, typeAndCodes, tail) => {
    const [, a, b, , f] = written(kind, { payees: [payee('123004567', rest)] });
    expect(a.slice(0, 6) + a.slice(25, 45).trimEnd()).toBe(`A2025 ${typeAndCodes}`);
    expect(b.slice(543)).toBe(line(205, tail));
    expect(f[0]).toBe('F');
  });

  test('another form keeps its tail as text, and its K comes from columns 747-748', () => {
    const tail = line(205, { 2: '7 any text', 204: '13' });
    const value = {
      issuer: { ...issuer, typeOfReturn: '9' },
      payees: [payee('123004567', { paymentAmount2: 55, tail })],
    };
    const text = written('other', value).slice(0, -1);
    expect(text[4].slice(0, 9) + text[4].slice(33, 51) + text[4].slice(746)).toBe('K0000000100000000000000005513');
    expect(expectClean(irs1220, text).issuers[0]).toMatchObject({ kind: 'other', value: { payees: [{ tail }] } });
  });

  test('issuers of different forms are numbered and counted together', () => {
    const [second] = fileWith('int', { payees: [payee('123004567', { paymentAmount1: 10 })] }).issuers;
    const text = valueOf(irs1220.encode({ transmitter, issuers: [...input.issuers, second] }))
      .split('\r\n')
      .slice(0, -1);
    expect(text.map((record) => record[0] + Number(record.slice(499, 507))).join(' ')).toBe(
      'T1 A2 B3 B4 B5 C6 K7 K8 A9 B10 C11 F12',
    );
    expect([text[0].slice(295, 303), text[11].slice(1, 9), text[11].slice(49, 57)]).toEqual([
      '00000004',
      '00000002',
      '00000004',
    ]);
    expect(expectClean(irs1220, text).issuers.map(({ kind }) => kind)).toEqual(['nec', 'int']);
  });

  test('a total past 2^53 is exact', () => {
    const many = Array.from({ length: 9_009 }, () => payee(null, { paymentAmount1: 999_999_999_999 }));
    expect(written('nec', { payees: many }).at(-3).slice(15, 33)).toBe('009008999999990991');
  });

  test('a type of return that belongs to another kind is refused', () => {
    const some = [payee('123004567')];
    expect(
      codesOf(irs1220.encode(fileWith('nec', { issuer: { ...issuer, typeOfReturn: 'A' }, payees: some }))),
    ).toEqual(['trap']);
    expect(codesOf(irs1220.encode(fileWith('other', { payees: some })))).toEqual(['required']);
  });

  test.each(['3500', -1, 0.5, { text: '000000003500' }])('%o is no tax withheld', (stateTaxWithheld) => {
    const [issue] = issuesOf(irs1220.encode(fileWith('nec', { payees: [payee(null, { stateTaxWithheld })] })));
    expect(issue.path).toBe('issuers.0.nec.payees.0.stateTaxWithheld');
  });

  test('a stream gives what stands ahead of its rows, and names its states', async () => {
    const rows = [
      { section: 'transmitter', value: { ...transmitter, totalPayees: 3 } },
      { section: 'issuers.nec.issuer', value: { ...issuer, amountCodes: '14', combinedFederalState: '1' } },
      ...payees.map((value) => ({ section: 'issuers.nec.payees', value })),
      ...['06', '39'].map((combinedStateCode) => ({
        section: 'issuers.nec.stateTotals',
        value: { combinedStateCode },
      })),
    ];
    expect(await streamed(irs1220, rows)).toBe(fileOf(lines));
  });
});

describe('files as they come', () => {
  test('the values', () => {
    const [{ value }] = expectClean(irs1220, lines).issuers;
    expect(value.payees).toMatchObject(payees);
    expect(value.totals).toMatchObject({ payeeCount: 3, controlTotal1: 630001n, controlTotalJ: 0n });
    expect(value.stateTotals.map((k) => k.stateTaxWithheldTotal)).toEqual([3500n, null]);
  });

  test.each([
    ['750 with no line ends', fileOf(lines, '  '), { framing: 'fixed' }],
    ['750 and CR LF', fileOf(lines, '  \r\n'), { recordLength: 752 }],
    ['750 and LF', fileOf(lines, '  \n'), { recordLength: 751, lineEnding: 'lf' }],
    ['748 and LF', fileOf(lines, '\n'), { recordLength: 749, lineEnding: 'lf' }],
    ['no last line end', lines.join('\r\n'), { finalLineEnding: false }],
  ])('%s', (_, text, options) => {
    expect(valueOf(F.layout(irs1220, options).encode(valueOf(irs1220.decode(text))))).toBe(text);
  });

  test.each([
    ['a blank count in T', { 1: { 296: blanks(8) } }],
    ['zeros and blanks for the counts in F', { 9: { 2: zeros(8), 50: blanks(8) } }],
    ['blank tax totals', { 7: { 707: blanks(18) } }],
    ['zero tax totals', { 7: { 707: zeros(36) } }],
    ['a right-justified account', { 3: { 37: '0042' } }],
    ['a foreign address', { 3: { 287: '1', 448: 'SAINT-JEAN-SUR-RICHELIEU, QUEBEC  J3B 1A1, CANADA' } }],
    ['a foreign issuer with no TIN', { 2: { 12: blanks(9), 52: '1', 214: blanks(11) } }],
    ['a listed amount that nobody has', { 3: { 97: zeros(6) }, 6: { 82: zeros(6) }, 8: { 82: zeros(6) } }],
    ['one payee with two accounts', { 4: { 12: '123004567B' } }],
  ])('%s', (_, changes) => {
    expectClean(irs1220, edit(lines, changes));
  });

  test('free text in the tax columns', () => {
    const [{ value }] = expectClean(irs1220, edit(lines, { 3: { 717: 'SEE LETTER OF 12 MAY' } })).issuers;
    expect(value.payees[0]).toMatchObject({
      stateTaxWithheld: { text: 'TTER OF 12 M' },
      localTaxWithheld: { text: 'AY' },
    });
  });

  test('state codes with no K, outside the combined programme', () => {
    expectClean(irs1220, numbered(without(edit(lines, { 2: { 6: ' ' } }), 7, 8)));
  });

  const loss = (amount) =>
    edit(lines, { 2: { 26: 'B ' }, 4: { 55: amount }, 6: { 28: '489999' }, 7: { 16: '-00000000000070001' } });

  test('a loss on a 1099-B', () => {
    expect(expectClean(irs1220, loss('-00000070001')).issuers[0].value.payees[1].paymentAmount1).toBe(-700_01);
  });

  test('an overpunch or a plus reads, and is written the usual way', () => {
    expect(valueOf(irs1220.encode(valueOf(irs1220.decode(fileOf(loss('00000007000J'))))))).toBe(
      fileOf(loss('-00000070001')),
    );
    const plus = fileOf(edit(lines, { 3: { 55: '+' }, 6: { 16: '+' } }));
    expect(valueOf(irs1220.roundTrip(plus)).map(({ line: number }) => number)).toEqual([3, 6]);
  });
});

describe('errors', () => {
  test.each([
    ['the count in T', { 1: { 303: '4' } }, '1:296 control-mismatch'],
    ['the count in C', { 6: { 9: '2' } }, '6:2 control-mismatch'],
    ['a total in C', { 6: { 339: '1' } }, '6:322 control-mismatch'],
    ['the count in K', { 8: { 9: '3' } }, '8:2 control-mismatch'],
    ['a total in K', { 7: { 33: '2' } }, '7:16 control-mismatch'],
    ['a tax total in K', { 7: { 724: '1' } }, '7:707 control-mismatch'],
    ['the issuers in F', { 9: { 9: '2' } }, '9:2 control-mismatch'],
    ['the payees in F', { 9: { 57: '2' } }, '9:50 control-mismatch'],
    ['a sequence number', { 4: { 507: '7' } }, '4:500 control-mismatch'],
    ['a blank amount', { 4: { 67: blanks(12) } }, '4:67 blank'],
    ['a letter in a TIN', { 4: { 12: 'X' } }, '4:12 bad-digits'],
  ])('%s', (_, changes, error) => {
    expect(findings(irs1220, edit(lines, changes))).toEqual([`error ${error}`]);
  });

  test('no C', () => {
    expect(findings(irs1220, numbered(without(lines, 6)))).toEqual(['error 6 missing-record']);
  });
});

describe('warnings', () => {
  const vendor = { 518: 'VACME', 559: '2 ELM ST', 599: 'MACON', 639: 'GA31201', 650: 'JUN', 690: '2025550144' };
  test.each([
    ['3:288 lower-case', { 3: { 288: 'Novak' } }],
    ['3:448 not-ascii', { 3: { 448: 'É' } }],
    ['3:723 not-ascii', { 3: { 723: 'É' } }],
    ['3:288 name-punctuation', { 3: { 293: ',' } }],
    ['3:368 required', { 3: { 368: blanks(10) } }],
    ['3:488 required', { 3: { 488: '  ' } }],
    ['2:12 required', { 2: { 12: blanks(9) } }],
    ['2:93 required', { 2: { 133: '1' } }],
    ['1:650 required', { 1: { ...vendor, 650: '' } }],
    ['1:519 must-be-blank', { 1: { 519: 'ACME' } }],
    ['3:490 zip-format', { 3: { 495: '-12' } }],
    ['2:225 phone-format', { 2: { 225: '(202) 5550143' } }],
    ['3:11 unknown-code', { 3: { 11: '3' } }],
    ['2:28 amount-codes', { 2: { 28: '41' } }],
    ['2:28 amount-code-for-form', { 2: { 28: '14A' } }],
    ['3:1 unlisted-amount', { 2: { 29: ' ' } }],
    ['3:1 negative-amount', { 3: { 91: '-' }, 6: { 70: '-' }, 8: { 70: '-' } }],
    ['2:1 prior-year', { 2: { 26: 'A 14G' } }],
    ['4:2 tax-year', { 4: { 2: '2024' } }],
    ['5:6 mixed-corrections', { 5: { 6: 'G' } }],
    ['4:21 duplicate-account', { 4: { 12: '123004567' } }],
    ['9:1 total-payees', { 1: { 296: blanks(8) }, 9: { 50: blanks(8) } }],
  ])('%s', (warning, changes) => {
    expectWarning(irs1220, edit(lines, changes), warning);
  });

  test('state-code', () => {
    const outside = numbered(without(edit(lines, { 2: { 6: ' ' }, 3: { 747: '09' } }), 7, 8));
    expectWarning(irs1220, outside, '3:747 state-code');
  });

  test('combined-filing', () => {
    expectWarning(irs1220, numbered(without(lines, 7)), '2 combined-filing');
    const noStates = edit(lines, { 3: { 747: '  ' }, 4: { 747: '  ' }, 5: { 747: '  ' } });
    expectWarning(irs1220, numbered(without(noStates, 7, 8)), '2 combined-filing');
  });

  test('duplicate-state', () => {
    expectWarning(irs1220, numbered(lines.toSpliced(8, 0, lines[6])), '9:747 duplicate-state');
  });

  test('file-size', () => {
    expect(codesOf(records.end.encode({ issuerCount: 99_001, sequenceNumber: 1 }))).toEqual(['file-size']);
    expect(codesOf(records.end.encode({ issuerCount: 1, sequenceNumber: 1_000_001 }))).toEqual(['file-size']);
  });
});

test('a variant with sixteen amounts, as editions up to 2020 had', () => {
  const { paymentAmountH, paymentAmountJ, ...b } = fields.payee;
  const sixteen = ({ controlTotalH, controlTotalJ, ...rest }) => ({
    ...rest,
    blank340: pipe(F.filler(196), F.at(304)),
  });
  const text = (width, column) => pipe(F.text(width), F.withDefault(''), F.at(column));
  const older = F.layout(
    irs1220Section({
      payee: {
        ...b,
        foreignCountry: text(1, 247),
        payeeName: text(40, 248),
        payeeName2: text(40, 288),
        blank271: pipe(F.filler(40), F.at(328)),
      },
      totals: sixteen(fields.totals),
      stateTotals: sixteen(fields.stateTotals),
    }),
    irs1220.options,
  );
  const name = { 247: ' NOVAK & IYER-HALE'.padEnd(121) };
  const total = { 304: blanks(36) };
  expect(valueOf(older.encode(input))).toBe(
    fileOf(edit(lines, { 3: name, 4: name, 5: name, 6: total, 7: total, 8: total })),
  );
});

test.each([
  ['CR LF', fileOf(lines)],
  ['no line ends', fileOf(lines, '  ')],
])('a file padded with NUL, with %s, reads as if padded with blanks', (_, text) => {
  const padded = Buffer.from(text.replace(/ {2,}/g, (run) => '\0'.repeat(run.length)));
  expect(valueOf(irs1220.check(padded))).toMatchObject({ value: valueOf(irs1220.decode(text)), warnings: [] });
});
