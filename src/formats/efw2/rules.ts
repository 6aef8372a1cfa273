// The rules that tie an employee's records to their employer's.
import { isBlank } from '../common/rules.js';
import { socialSecurityEarnings } from './records.js';
import type { Efw2Employee, Efw2Employer, Efw2Optional } from './public-types.js';

interface Around {
  readonly employer: Efw2Employer;
}

/** In cents. The limits of other years are not known here. */
const LIMITS_2026 = { householdMinimum: 3_000_00, earnings: 184_500_00, tax: 11_439_00 };

export const suitsEmploymentCode = (rw: Efw2Employee, { employer: { employmentCode } }: Around): boolean => {
  if (employmentCode !== 'Q' && employmentCode !== 'X') return true;
  const medicare = employmentCode === 'X' ? rw.medicareWages + rw.medicareTax : 0;
  return socialSecurityEarnings(rw) + rw.socialSecurityTax + medicare === 0;
};

export const meetsHouseholdMinimum = (rw: Efw2Employee, { employer }: Around): boolean =>
  employer.employmentCode !== 'H' ||
  employer.taxYear !== '2026' ||
  [socialSecurityEarnings(rw), rw.medicareWages].every((wages) => wages === 0 || wages >= LIMITS_2026.householdMinimum);

export const isWithinCaps = (rw: Efw2Employee, { employer }: Around): boolean =>
  employer.taxYear !== '2026' ||
  (socialSecurityEarnings(rw) <= LIMITS_2026.earnings && rw.socialSecurityTax <= LIMITS_2026.tax);

export const federalIncomeIsInPlace = (rw: Efw2Employee, { employer }: Around): boolean =>
  isBlank(employer.taxJurisdiction) || rw.wages + rw.federalIncomeTax === 0;

export const territorialIncomeIsInPlace = (ro: Efw2Optional, { employer: { taxJurisdiction } }: Around): boolean =>
  (taxJurisdiction === 'P' || ro.prTotalWages + ro.prTaxWithheld === 0) &&
  (['V', 'G', 'S', 'N'].includes(taxJurisdiction) || ro.territoryWages + ro.territoryTaxWithheld === 0);

export const splitsTaxOnTips = (ro: Efw2Optional, { employer }: Around): boolean =>
  employer.taxYear < '2026' || !ro.uncollectedTaxOnTips;

export const namesTippedOccupation = (ro: Efw2Optional, { employee }: { readonly employee: Efw2Employee }): boolean =>
  !ro.cashTips || !isBlank(employee.tippedOccupationCode);
