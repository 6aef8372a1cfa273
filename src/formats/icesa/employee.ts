import * as F from '../../index.js';
import { blank, code, constant, digits } from '../common/fields.js';
import { integer, optionalCents, optionalInteger, required, freeText as text } from '../common/fields.js';
import { NAME } from '../common/prose.js';
import { optionalDate, ssn } from './checked-fields.js';

/** S */
export const employee = {
  recordType: constant('1', 'S'),
  ssn: F.sensitive(ssn('2-10')),
  lastName: required(text('11-30', NAME)),
  firstName: required(text('31-42', NAME)),
  middleInitial: text('43', NAME),
  stateCode: digits('44-45'),
  spare46: text('46-49'),
  grossWages: optionalCents('50-63'),
  uiTotalWages: integer('64-77'),
  uiExcessWages: optionalCents('78-91'),
  uiTaxableWages: optionalCents('92-105'),
  disabilityWages: optionalCents('106-120'),
  tipWages: optionalCents('121-129'),
  weeksWorked: optionalInteger('130-131'),
  hoursWorked: optionalInteger('132-134'),
  blank135: blank('135-142'),
  taxingEntity: constant('143-146', 'UTAX'),
  accountNumber: F.sensitive(required(text('147-161'))),
  unitCode: text('162-176'),
  stateTaxableWages: optionalCents('177-190'),
  stateIncomeTax: optionalCents('191-204'),
  seasonalIndicator: text('205-206'),
  employerHealthInsurance: text('207'),
  employeeHealthInsurance: text('208'),
  probationaryCode: text('209'),
  officerCode: code('210', '1', '0'),
  wagePlanCode: text('211'),
  month1Employment: code('212', '1', '0'),
  month2Employment: code('213', '1', '0'),
  month3Employment: code('214', '1', '0'),
  reportingPeriod: digits('215-220'),
  dateFirstEmployed: optionalDate('221-226', 'MMYYYY'),
  dateOfSeparation: optionalDate('227-232', 'MMYYYY'),
  spare233: text('233-275'),
};
