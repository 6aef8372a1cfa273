import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { blank, code, constant, digits } from '../common/fields.js';
import { optionalDigits, optionalInteger, required, freeText as text } from '../common/fields.js';
import { ADDRESS, NAME } from '../common/prose.js';
import { optionalDate, quarterEnd, stateCode, zipExtension } from './checked-fields.js';

/** A */
export const transmitter = {
  recordType: constant('1', 'A'),
  year: digits('2-5'),
  transmitterEin: F.sensitive(digits('6-14')),
  taxingEntity: constant('15-18', 'UTAX'),
  blank19: blank('19-23'),
  name: required(text('24-73', NAME)),
  street: required(text('74-113', ADDRESS)),
  city: required(text('114-138', NAME)),
  state: required(text('139-140')),
  blank141: blank('141-153'),
  zip: required(optionalDigits('154-158')),
  zipExtension: zipExtension('159-163'),
  contactName: required(text('164-193', NAME)),
  contactPhone: required(optionalDigits('194-203')),
  contactPhoneExtension: text('204-207'),
  authorizationNumber: text('208-213'),
  c3Data: text('214'),
  suffixCode: text('215-219'),
  allocationLists: text('220'),
  serviceAgentId: text('221-229'),
  totalRemittance: optionalInteger('230-242'),
  creationDate: optionalDate('243-250', 'MMDDYYYY'),
  blank251: blank('251-275'),
};

/** B. Programs disagree on its columns, so all of them are text and all are kept. */
export const authorization = {
  recordType: constant('1', 'B'),
  year: text('2-5'),
  transmitterEin: F.sensitive(text('6-14')),
  computer: text('15-22'),
  internalLabel: text('23-24'),
  spare25: text('25'),
  density: text('26-27'),
  recordingCode: text('28-30'),
  trackCount: text('31-32'),
  blockingFactor: text('33-34'),
  taxingEntity: pipe(text('35-38'), F.withDefault('UTAX')),
  spare39: text('39-146'),
  name: text('147-190', NAME),
  street: text('191-225', ADDRESS),
  city: text('226-245', NAME),
  state: text('246-247'),
  spare248: text('248-252'),
  zip: text('253-257'),
  zipExtension: text('258-262'),
  spare263: text('263-275'),
};

/** E. Some states swap `zip` and `zipExtension`, so both are unchecked text. */
export const employer = {
  recordType: constant('1', 'E'),
  year: digits('2-5'),
  ein: F.sensitive(digits('6-14')),
  blank15: blank('15-23'),
  name: required(text('24-73', NAME)),
  street: text('74-113', ADDRESS),
  city: text('114-138', NAME),
  state: text('139-140'),
  blank141: blank('141-148'),
  zip: text('149-153'),
  zipExtension: text('154-158'),
  spare159: text('159'),
  employmentType: code('160', 'A', 'H', 'M', 'Q', 'X', 'R'),
  blockingFactor: code('161-162', '25', '00'),
  establishmentNumber: text('163-166'),
  taxingEntity: constant('167-170', 'UTAX'),
  stateCode: stateCode('171-172'),
  accountNumber: F.sensitive(required(text('173-187'))),
  reportingPeriod: quarterEnd('188-189'),
  hasEmployees: text('190'),
  taxType: code('191', 'T', 'R'),
  otherTaxingEntity: text('192-196'),
  stateControlNumber: text('197-203'),
  unitNumber: text('204-208'),
  blank209: blank('209-255'),
  foreignAddress: code('256', 'X'),
  blank257: blank('257'),
  otherEin: F.sensitive(optionalDigits('258-266')),
  spare267: text('267-275'),
};
