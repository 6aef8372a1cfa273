import { constant, integer, optionalCents, optionalInteger, freeText as text } from '../common/fields.js';
import { taxRate } from './checked-fields.js';

/** T */
export const totals = {
  recordType: constant('1', 'T'),
  employeeCount: integer('2-8'),
  taxingEntity: constant('9-12', 'UTAX'),
  grossWages: optionalInteger('13-26'),
  uiTotalWages: integer('27-40'),
  uiExcessWages: optionalInteger('41-54'),
  uiTaxableWages: optionalInteger('55-68'),
  tipWages: optionalInteger('69-81'),
  taxRate: taxRate('82-87'),
  taxDue: optionalInteger('88-100'),
  priorUnderpayment: optionalCents('101-111'),
  interest: optionalCents('112-122'),
  penalty: optionalCents('123-133'),
  credit: optionalCents('134-144'),
  employerAssessmentRate: text('145-148'),
  employerAssessment: optionalCents('149-159'),
  employeeAssessmentRate: text('160-163'),
  employeeAssessment: optionalCents('164-174'),
  totalPaymentDue: optionalCents('175-185'),
  allocationAmount: optionalCents('186-198'),
  stateTaxableWages: optionalInteger('199-212'),
  stateIncomeTax: optionalInteger('213-226'),
  month1Employment: optionalInteger('227-233'),
  month2Employment: optionalInteger('234-240'),
  month3Employment: optionalInteger('241-247'),
  countyCode: text('248-250'),
  outsideCountyEmployees: optionalInteger('251-257'),
  documentControlNumber: text('258-267'),
  spare268: text('268-275'),
};

/** F */
export const final = {
  recordType: constant('1', 'F'),
  employeeCount: integer('2-11'),
  employerCount: integer('12-21'),
  taxingEntity: constant('22-25', 'UTAX'),
  grossWages: optionalInteger('26-40'),
  uiTotalWages: optionalInteger('41-55'),
  uiExcessWages: optionalInteger('56-70'),
  uiTaxableWages: optionalInteger('71-85'),
  disabilityWages: optionalInteger('86-100'),
  tipWages: optionalInteger('101-115'),
  month1Employment: optionalInteger('116-123'),
  month2Employment: optionalInteger('124-131'),
  month3Employment: optionalInteger('132-139'),
  spare140: text('140-275'),
};
