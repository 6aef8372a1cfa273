// What ICESA copies, counts and sums.
import { tuple } from 'fp-ts/lib/Monoid.js';
import * as F from '../../index.js';
import { isBlank, warning } from '../common/rules.js';
import { each, stated, statedSum } from '../common/totals.js';
import { taxAt } from './checked-fields.js';
import type { IcesaEmployer, IcesaFinal, IcesaTotals } from './record-types.js';

const MONTHS = ['month1Employment', 'month2Employment', 'month3Employment'] as const;
const WAGES = ['grossWages', 'uiExcessWages', 'uiTaxableWages', 'tipWages'] as const;

/** An amount or a count, or an S record's flag for a month as 1 or 0. */
const figure = (value: unknown): bigint | null =>
  typeof value === 'string' && !isBlank(value) ? BigInt(value === '1') : stated(value);

/** A total that a state does not use may be zeros, and one that no S record itemises is the employer's to give. */
const agrees = (total: unknown, sum: unknown): boolean => total === sum || total === 0 || sum === null;

const withoutLeadingZeros = (account: string): string => account.replace(/^[0 ]+/, '');

const repeatsEmployer = warning('employer-mismatch', 'an S record must repeat its E record');

export const reportControls = {
  'employer.hasEmployees': F.count('employees', {
    map: (count) => (count > 0 ? '1' : '0'),
    ...warning('has-employees', 'the flag must be 1 if S records follow, and 0 if none does'),
  }),
  'employees.stateCode': F.same('employer.stateCode', repeatsEmployer),
  'employees.accountNumber': F.same('employer.accountNumber', {
    check: (own: string, employers: string) => withoutLeadingZeros(own) === withoutLeadingZeros(employers),
    ...repeatsEmployer,
  }),
  'employees.reportingPeriod': F.same('employer.reportingPeriod', {
    map: (month: string, _, { employer }: { employer: IcesaEmployer }) => month + employer.year,
    ...repeatsEmployer,
  }),
  'totals.employeeCount': F.count('employees'),
  'totals.uiTotalWages': F.sum('employees.uiTotalWages'),
  ...each([...WAGES, 'stateTaxableWages', 'stateIncomeTax', ...MONTHS], (name) => [
    `totals.${name}`,
    F.fold(`employees.${name}`, statedSum, {
      of: figure,
      map: (sum, { employeeCount }: IcesaTotals) => (employeeCount === 0 ? 0 : sum),
      check: agrees,
    }),
  ]),
  'totals.taxDue': F.derive(({ taxRate, uiTaxableWages }: IcesaTotals) => taxAt(taxRate, uiTaxableWages ?? 0), {
    // Either figure may be unused, and programs round in different ways.
    check: (due: number, tax: number | null) => !due || !tax || Math.abs(due - tax) <= 1,
    ...warning('tax-due', 'the tax due must be uiTaxableWages times taxRate'),
  }),
};

const larger = (a: bigint | null, b: bigint | null): bigint | null => (b !== null && b > (a ?? 0n) ? b : a);

/** A figure may be unused in the S records or in the T records, so the larger of their sums is the file's. */
const fileTotal = (name: string): F.Control =>
  F.fold(['employers.employees', 'employers.totals'], tuple(statedSum, statedSum), {
    of: (record: Readonly<Record<string, unknown>>) =>
      'employeeCount' in record ? ([null, figure(record[name])] as const) : ([figure(record[name]), null] as const),
    map: ([itemised, totalled], { employeeCount }: IcesaFinal) =>
      employeeCount === 0 ? 0 : larger(itemised, totalled),
    check: agrees,
  });

export const fileControls = {
  'authorization.year': F.same('transmitter.year', { check: false }),
  'authorization.transmitterEin': F.same('transmitter.transmitterEin', { check: false }),
  'employers.employer.year': F.same('transmitter.year', { check: false }),
  'final.employeeCount': F.count('employers.employees'),
  'final.employerCount': F.count('employers'),
  ...each([...WAGES, 'uiTotalWages', 'disabilityWages', ...MONTHS], (name) => [`final.${name}`, fileTotal(name)]),
};
