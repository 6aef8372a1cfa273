// What generated ICESA files hold.
import {
  aCompany,
  aFirstName,
  aLastName,
  anAddress,
  aName,
  anEin,
  anSsn,
  aPhone,
  between,
  pick,
  type Sampler,
  someDigits,
} from '../common/samples.js';

export const transmitter: Sampler = (random) => ({
  ...anAddress(random),
  year: '2026',
  transmitterEin: anEin(random),
  name: aCompany(random),
  contactName: aName(random),
  contactPhone: aPhone(random),
});

export const authorization: Sampler = (random) => ({
  ...anAddress(random),
  recordingCode: 'ASC',
  name: aCompany(random),
});

export const employer: Sampler = (random) => ({
  ...anAddress(random),
  year: '2026',
  ein: anEin(random),
  name: aCompany(random),
  employmentType: 'R',
  accountNumber: someDigits(random, 8),
  hasEmployees: '1',
  taxType: 'T',
});

const WAGE_BASE = 9_000_00;

export const employee: Sampler = (random) => {
  const wages = between(random, 2_000_00, 30_000_00);
  return {
    ssn: anSsn(random),
    lastName: aLastName(random),
    firstName: aFirstName(random),
    grossWages: wages,
    uiTotalWages: wages,
    uiExcessWages: Math.max(0, wages - WAGE_BASE),
    uiTaxableWages: Math.min(wages, WAGE_BASE),
    weeksWorked: 13,
    hoursWorked: between(random, 200, 520),
    officerCode: '0',
    month1Employment: pick(random, ['1', '1', '0']),
    month2Employment: '1',
    month3Employment: '1',
  };
};

export const totals: Sampler = (random) => ({ taxRate: pick(random, ['.01250', '.02700', '.03400']) });
