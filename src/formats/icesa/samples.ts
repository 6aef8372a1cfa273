// What generated ICESA files hold.
import * as invent from '../common/samples.js';
import { between, pick, type Sampler } from '../common/samples.js';

export const transmitter: Sampler = (random) => ({
  ...invent.anAddress(random),
  year: '2026',
  transmitterEin: invent.anEin(random),
  name: invent.aCompany(random),
  ...invent.aContact(random),
});

export const authorization: Sampler = (random) => ({
  ...invent.anAddress(random),
  recordingCode: 'ASC',
  name: invent.aCompany(random),
});

export const employer: Sampler = (random) => ({
  ...invent.anAddress(random),
  year: '2026',
  ein: invent.anEin(random),
  name: invent.aCompany(random),
  employmentType: 'R',
  accountNumber: invent.someDigits(random, 8),
  hasEmployees: '1',
  taxType: 'T',
});

const WAGE_BASE = 9_000_00;

export const employee: Sampler = (random) => {
  const wages = between(random, 2_000_00, 30_000_00);
  return {
    ssn: invent.anSsn(random),
    lastName: invent.aLastName(random),
    firstName: invent.aFirstName(random),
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
