import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { blank, code, constant, digits, flag, freeText, integer } from '../common/fields.js';
import { optionalDigits, optionalInteger, phone, required, text } from '../common/fields.js';
import { ADDRESS, NAME } from '../common/prose.js';
import { amountCodes } from './checked-fields.js';

/** T */
export const transmitter = {
  recordType: constant('1', 'T'),
  paymentYear: digits('2-5'),
  priorYearData: code('6', 'P'),
  transmitterTin: F.sensitive(digits('7-15')),
  transmitterControlCode: required(text('16-20')),
  blank21: blank('21-27'),
  testFile: code('28', 'T'),
  foreignEntity: code('29', '1'),
  transmitterName: required(text('30-69', NAME)),
  transmitterName2: text('70-109', NAME),
  companyName: required(text('110-149', NAME)),
  companyName2: text('150-189', NAME),
  companyAddress: required(text('190-229', ADDRESS)),
  companyCity: required(text('230-269', NAME)),
  companyState: text('270-271'),
  companyZip: text('272-280'),
  blank281: blank('281-295'),
  totalPayees: optionalInteger('296-303'),
  contactName: required(text('304-343', NAME)),
  contactPhone: required(phone('344-358')),
  contactEmail: freeText('359-408'),
  blank409: blank('409-499'),
  sequenceNumber: integer('500-507'),
  blank508: blank('508-517'),
  vendorIndicator: pipe(code('518', 'V', 'I'), required, F.withDefault('I')),
  vendorName: text('519-558', NAME),
  vendorAddress: text('559-598', ADDRESS),
  vendorCity: text('599-638', NAME),
  vendorState: text('639-640'),
  vendorZip: text('641-649'),
  vendorContactName: text('650-689', NAME),
  vendorContactPhone: phone('690-704'),
  blank705: blank('705-739'),
  vendorForeignEntity: code('740', '1'),
  blank741: blank('741-748'),
};

/** A */
export const issuer = {
  recordType: constant('1', 'A'),
  paymentYear: digits('2-5'),
  combinedFederalState: code('6', '1'),
  blank7: blank('7-11'),
  issuerTin: F.sensitive(optionalDigits('12-20')),
  issuerNameControl: text('21-24'),
  lastFiling: code('25', '1'),
  typeOfReturn: required(text('26-27')),
  amountCodes: amountCodes('28-45'),
  blank46: blank('46-51'),
  foreignEntity: code('52', '1'),
  issuerName: required(text('53-92', NAME)),
  issuerName2: text('93-132', NAME),
  transferAgent: flag('133'),
  issuerAddress: required(text('134-173', ADDRESS)),
  issuerCity: required(text('174-213', NAME)),
  issuerState: text('214-215'),
  issuerZip: text('216-224'),
  issuerPhone: phone('225-239'),
  blank240: blank('240-499'),
  sequenceNumber: integer('500-507'),
  blank508: blank('508-748'),
};
