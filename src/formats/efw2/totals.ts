import { blank, cents, constant, integer, optionalInteger, required, text } from '../common/fields.js';

/** RT */
export const totals = {
  recordType: constant('1-2', 'RT'),
  employeeCount: integer('3-9'),
  wages: integer('10-24'),
  federalIncomeTax: integer('25-39'),
  socialSecurityWages: integer('40-54'),
  socialSecurityTax: integer('55-69'),
  medicareWages: integer('70-84'),
  medicareTax: integer('85-99'),
  socialSecurityTips: integer('100-114'),
  advanceEarnedIncomeCredit: optionalInteger('115-129'),
  dependentCare: integer('130-144'),
  deferred401k: integer('145-159'),
  deferred403b: integer('160-174'),
  deferred408k6: integer('175-189'),
  deferred457b: integer('190-204'),
  deferred501c18d: integer('205-219'),
  blank220: blank('220-234'),
  nonqualified457: integer('235-249'),
  healthSavingsAccount: integer('250-264'),
  nonqualifiedNot457: integer('265-279'),
  combatPay: integer('280-294'),
  healthCoverageCost: optionalInteger('295-309'),
  groupTermLife: integer('310-324'),
  thirdPartySickPayTax: cents('325-339'),
  nonstatutoryStockOptions: integer('340-354'),
  deferrals409a: integer('355-369'),
  roth401k: integer('370-384'),
  roth403b: integer('385-399'),
  smallEmployerHra: optionalInteger('400-414'),
  blank415: blank('415-512'),
};

/** RU */
export const optionalTotals = {
  recordType: constant('1-2', 'RU'),
  optionalCount: integer('3-9'),
  allocatedTips: integer('10-24'),
  uncollectedTaxOnTips: integer('25-39'),
  medicalSavingsAccount: integer('40-54'),
  simpleRetirement: integer('55-69'),
  adoptionExpenses: integer('70-84'),
  uncollectedSocialSecurityOnLife: integer('85-99'),
  uncollectedMedicareOnLife: integer('100-114'),
  income409a: integer('115-129'),
  hireActWages: optionalInteger('130-144'),
  roth457b: optionalInteger('145-159'),
  equityGrants83i: optionalInteger('160-174'),
  deferrals83i: optionalInteger('175-189'),
  medicaidWaiver: optionalInteger('190-204'),
  uncollectedSocialSecurityOnTips: optionalInteger('205-219'),
  uncollectedMedicareOnTips: optionalInteger('220-234'),
  nontaxableSickPay: optionalInteger('235-249'),
  goldenParachuteExcise: optionalInteger('250-264'),
  businessExpenseReimbursements: optionalInteger('265-279'),
  militaryMovingExpenses: optionalInteger('280-294'),
  trumpAccountContributions: optionalInteger('295-309'),
  cashTips: optionalInteger('310-324'),
  qualifiedOvertime: optionalInteger('325-339'),
  blank340: blank('340-354'),
  prWages: integer('355-369'),
  prCommissions: integer('370-384'),
  prAllowances: integer('385-399'),
  prTips: integer('400-414'),
  prTotalWages: integer('415-429'),
  prTaxWithheld: integer('430-444'),
  prRetirementFund: integer('445-459'),
  territoryWages: integer('460-474'),
  territoryTaxWithheld: integer('475-489'),
  blank490: blank('490-512'),
};

/** RV */
export const stateTotals = {
  recordType: constant('1-2', 'RV'),
  supplementalData: required(text('3-512')),
};

/** RF */
export const final = {
  recordType: constant('1-2', 'RF'),
  blank3: blank('3-7'),
  employeeCount: integer('8-16'),
  blank17: blank('17-512'),
};
