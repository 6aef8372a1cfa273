import * as F from 'fixed-width-ts';
import { fields, icesa, icesaSection } from 'fixed-width-ts/formats/icesa';
import { checkLaws } from 'fixed-width-ts/laws';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expect, test } from 'vitest';
import { codesOf, valueOf } from '../support/results.js';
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

const transmitter = {
  year: '2026',
  transmitterEin: '123456789',
  name: 'HALE PAYROLL LLC',
  street: '1 ELM ST',
  city: 'MACON',
  state: 'GA',
  zip: '31201',
  contactName: 'ALMA HALE',
  contactPhone: '2025550142',
};
const employer = {
  ein: '361234567',
  name: 'CRUZ BAKERY INC',
  stateCode: '48',
  accountNumber: '7700123',
  reportingPeriod: '06',
};
const employees = [
  {
    ssn: '123004567',
    lastName: 'NOVAK',
    firstName: 'ANN',
    uiTotalWages: 12_000_00,
    uiExcessWages: 3_000_00,
    disabilityWages: 500_00,
    month1Employment: '1',
  },
  {
    ssn: '234005678',
    lastName: 'IYER',
    firstName: 'BO',
    uiTotalWages: 1_000_25,
    uiTaxableWages: 1_000_25,
    month1Employment: '0',
  },
];
const report = { employer, employees, totals: { taxRate: '.02800' } };
const input = { transmitter, employers: [report] };

const s = (texts) =>
  line(275, { 44: '48', 50: zeros(80), 143: 'UTAX7700123', 177: zeros(28), 215: '062026', ...texts });

/** 1 A, 2 E, 3-4 S, 5 T, 6 F */
const lines = [
  line(275, {
    1: 'A2026123456789UTAX',
    24: 'HALE PAYROLL LLC',
    74: '1 ELM ST',
    114: 'MACON',
    139: 'GA',
    154: '31201',
    164: 'ALMA HALE',
    194: '2025550142',
  }),
  line(275, { 1: 'E2026361234567', 24: 'CRUZ BAKERY INC', 167: 'UTAX487700123', 188: '061' }),
  s({ 1: 'S123004567NOVAK', 31: 'ANN', 71: '1200000', 86: '300000', 100: '900000', 116: '50000', 212: '1' }),
  s({ 1: 'S234005678IYER', 31: 'BO', 72: '100025', 100: '100025', 212: '0' }),
  // 2.8% of 10,000.25 is 280.007.
  line(275, {
    1: 'T0000002UTAX',
    13: zeros(69),
    34: '1300025',
    49: '300000',
    62: '1000025',
    82: '.02800',
    88: zeros(57),
    96: '28001',
    149: zeros(11),
    164: zeros(63),
    227: '0000001',
  }),
  line(275, {
    1: 'F00000000020000000001UTAX',
    26: zeros(90),
    49: '1300025',
    65: '300000',
    79: '1000025',
    96: '50000',
    116: '00000001',
  }),
];

const written = (layout, employers) => valueOf(layout.encode({ transmitter, employers })).split('\r\n').slice(0, -1);

describe('writing', () => {
  test('business data is enough', () => {
    expect(valueOf(icesa.encode(input))).toBe(fileOf(lines));
  });

  test('B repeats the year and the EIN', () => {
    expect(valueOf(icesa.encode({ ...input, authorization: {} }))).toBe(
      fileOf(lines.toSpliced(1, 0, line(275, { 1: 'B2026123456789', 35: 'UTAX' }))),
    );
  });

  test('a no-wage report beside another', () => {
    const text = written(icesa, [report, { employer: { ...employer, reportingPeriod: '09' }, employees: [] }]);
    expect(text[5].slice(187, 190)).toBe('090');
    expect(text[6].slice(0, 81)).toBe(`T0000000UTAX${zeros(69)}`);
    expect(text[7]).toBe(edit(lines, { 6: { 21: '2' } })[5]);
    expectClean(icesa, text);
  });

  test('monthly counts that no S itemises are given in T and carried to F', () => {
    const text = written(icesa, [{ ...report, totals: { month2Employment: 7 } }]);
    expect([text[4].slice(233, 240), text[5].slice(123, 131)]).toEqual(['0000007', '00000007']);
    expect(findings(icesa, edit(text, { 6: { 131: '8' } }))).toEqual(['error 6:124 control-mismatch']);
  });

  test('F adds an employer that itemises a month to one that does not', () => {
    const { month1Employment: _, ...unflagged } = employees[0];
    const other = {
      employer: { ...employer, ein: '451234567' },
      employees: [unflagged],
      totals: { month1Employment: 4 },
    };
    expect(written(icesa, [report, other]).at(-1).slice(115, 123)).toBe('00000005');
  });

  test('taxable wages above the total are refused', () => {
    const employers = [{ employer, employees: [{ ...employees[1], uiTaxableWages: 1_000_26 }] }];
    expect(codesOf(icesa.encode({ transmitter, employers }))).toEqual(['taxable-wages']);
  });

  test('a stream says whether S records follow', async () => {
    const rows = [
      { section: 'transmitter', value: transmitter },
      { section: 'employers.employer', value: { ...employer, hasEmployees: '1' } },
      ...employees.map((value) => ({ section: 'employers.employees', value })),
      { section: 'employers.totals', value: report.totals },
    ];
    expect(await streamed(icesa, rows)).toBe(fileOf(lines));
  });
});

describe('files as they come', () => {
  test('the values', () => {
    const { authorization, employers, final } = expectClean(icesa, lines);
    expect(authorization).toBeNull();
    expect(employers[0].employees).toMatchObject(employees);
    expect(final).toMatchObject({
      employerCount: 1,
      disabilityWages: 500_00,
      month1Employment: 1,
      month2Employment: null,
    });
  });

  test.each([
    ['LF', fileOf(lines, '\n'), { lineEnding: 'lf' }],
    ['a blank column 276', fileOf(lines, ' \r\n'), { recordLength: 278 }],
    ['no line ends', lines.join(''), { framing: 'fixed' }],
  ])('%s', (_, text, options) => {
    expect(valueOf(F.layout(icesa, options).encode(valueOf(icesa.decode(text))))).toBe(text);
  });

  test('a B with anything in it', () => {
    const b = line(275, {
      1: 'B20',
      20: 'NL   x',
      100: 'note',
      226: 'a.very.long.address.for.payroll@mail.example.com',
    });
    expectClean(icesa, lines.toSpliced(1, 0, b));
  });

  test.each([
    ['zeros to the end of F', { 6: { 140: zeros(136) } }],
    ['the ZIP first', { 2: { 149: '45402-1234' } }],
    ['the ZIP last', { 2: { 149: '-123445402' } }],
    ['a rate with no point', { 5: { 82: '028000' } }],
    ['tax rounded down', { 5: { 96: '28000' } }],
    ['no rate', { 5: { 82: blanks(6) } }],
    ['an unknown SSN', { 3: { 2: 'I        ' } }],
    ['mixed case', { 3: { 11: 'Novak' } }],
    ['an account filled with zeros', { 3: { 147: '000000007700123' } }],
    [
      'blanks for unused amounts',
      { 3: { 50: blanks(14) }, 4: { 50: blanks(14), 78: blanks(14) }, 5: { 101: blanks(98) } },
    ],
    ['zeros for unused totals', { 5: { 41: zeros(28), 82: zeros(19), 227: zeros(21) }, 6: { 56: zeros(84) } }],
    ['blank totals in F', { 6: { 26: blanks(114) } }],
    ['dates, and zeros for one unused', { 1: { 243: '07312026' }, 3: { 221: '112019000000' } }],
    ["states' own columns", { 2: { 159: 'S', 267: 'O01' }, 3: { 46: '0620', 275: 'X' }, 5: { 268: 'Y' } }],
  ])('%s', (_, changes) => {
    expectClean(icesa, edit(lines, changes));
  });
});

describe('errors', () => {
  test.each([
    ['the count in T', { 5: { 8: '3' } }, '5:2 control-mismatch'],
    ['total wages in T', { 5: { 27: zeros(14) } }, '5:27 control-mismatch'],
    ['gross wages in T', { 5: { 26: '1' } }, '5:13 control-mismatch'],
    ['income tax in T', { 3: { 204: '1' }, 5: { 226: '2' } }, '5:213 control-mismatch'],
    ['a month in T', { 5: { 233: '2' }, 6: { 123: '2' } }, '5:227 control-mismatch'],
    ['the employees in F', { 6: { 11: '3' } }, '6:2 control-mismatch'],
    ['the employers in F', { 6: { 21: '2' } }, '6:12 control-mismatch'],
    ['disability wages in F', { 3: { 120: '1' } }, '6:86 control-mismatch'],
    ['a month in F', { 6: { 123: '2' } }, '6:116 control-mismatch'],
    ['an SSN', { 3: { 5: '-' } }, '3:2 pattern'],
    ['the constant', { 3: { 143: 'WAGE' } }, '3:143 wrong-literal'],
    ['blank wages', { 3: { 64: blanks(14) } }, '3:64 blank'],
  ])('%s', (_, changes, error) => {
    expect(findings(icesa, edit(lines, changes))).toEqual([`error ${error}`]);
  });

  test('no T', () => {
    expect(findings(icesa, without(lines, 5))).toEqual(['error 5 missing-record']);
  });
});

describe('warnings', () => {
  test.each([
    ['3:11 not-ascii', { 3: { 11: 'Ñ' } }],
    ['3:31 required', { 3: { 31: '   ' } }],
    ['1:194 required', { 1: { 194: blanks(10) } }],
    ['2:160 unknown-code', { 2: { 160: 'Z' } }],
    ['1:159 zip-format', { 1: { 159: '1234' } }],
    ['1:243 date-format', { 1: { 243: '20260731' } }],
    ['3:221 date-format', { 3: { 221: '201911' } }],
    ['2:171 state-code', { 2: { 171: '03' }, 3: { 44: '03' }, 4: { 44: '03' } }],
    ['2:188 reporting-period', { 2: { 188: '02' }, 3: { 215: '02' }, 4: { 215: '02' } }],
    ['2:190 has-employees', { 2: { 190: '0' } }],
    ['3:44 employer-mismatch', { 3: { 44: '39' } }],
    ['3:147 employer-mismatch', { 3: { 147: '8' } }],
    ['3:215 employer-mismatch', { 3: { 217: '2025' } }],
    ['3:92 taxable-wages', { 3: { 91: '1' }, 5: { 54: '1' }, 6: { 70: '1' } }],
    ['5:82 tax-rate', { 5: { 82: '2.8%  ' } }],
    ['5:88 tax-due', { 5: { 96: '28003' } }],
  ])('%s', (warning, changes) => {
    expectWarning(icesa, edit(lines, changes), warning);
  });

  test('duplicate-employer', () => {
    const quarters = ['06', '09', '12'].map((reportingPeriod) => ({
      employer: { ...employer, reportingPeriod },
      employees: [],
    }));
    expectWarning(icesa, edit(written(icesa, quarters), { 6: { 188: '06' } }), '6:1 duplicate-employer');
  });
});

describe('variants', () => {
  const { recordType, employeeCount, taxingEntity, grossWages } = fields.totals;
  const variant = F.layout(
    icesaSection({
      employee: {
        ...fields.employee,
        accountNumber: pipe(F.text(9), F.at('147-155')),
        naicsCode: pipe(F.digits(6), F.at('156-161')),
      },
      totals: { recordType, employeeCount, taxingEntity, grossWages, rest: F.filler(249) },
    }),
    icesa.options,
  );

  test('a field is split, and totals are dropped', () => {
    const text = written(variant, [
      { employer, employees: employees.map((each) => ({ ...each, naicsCode: '311811' })) },
    ]);
    expect(text).toEqual(edit(lines, { 3: { 156: '311811' }, 4: { 156: '311811' }, 5: { 27: blanks(249) } }));
    expect(findings(variant, edit(text, { 5: { 26: '1' } }))).toEqual(['error 5:13 control-mismatch']);
  });

  test('it has test data of its own, and the laws hold', () => {
    expect(() => checkLaws(variant, { seed: 1, numRuns: 5 })).not.toThrow();
  });

  test('a record of another width is refused', () => {
    expect(() => icesaSection({ final: { recordType: F.literal('F') } })).toThrow(/gap at columns 2-275/);
  });
});

test('a tax rate with no taxable wages is refused, unless all wages are excess', () => {
  const { uiExcessWages: _, ...unsplit } = employees[0];
  const write = (changes) => icesa.encode({ transmitter, employers: [{ ...report, ...changes }] });
  expect(codesOf(write({ employees: [unsplit] }))).toEqual(['taxable-wages']);
  expect(codesOf(write({ totals: { taxRate: '.02800', uiTaxableWages: 0 } }))).toEqual(['taxable-wages']);
  expect(write({ employees: [{ ...unsplit, uiTaxableWages: 0 }] })._tag).toBe('Right');
  expect(write({ employees: [unsplit], totals: {} })._tag).toBe('Right');
});
