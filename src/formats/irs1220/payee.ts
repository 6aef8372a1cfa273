import * as F from '../../index.js';
import { blank, code, constant, digits, freeText, integer, optionalDigits, required, text } from '../common/fields.js';
import { ADDRESS, NAME } from '../common/prose.js';
import { amount, cusip, optionalStateCode, payeeName, perAmountCode, taxWithheld } from './checked-fields.js';

/** B, columns 1-543. The tail that follows depends on the form. */
export const payee = {
  recordType: constant('1', 'B'),
  paymentYear: digits('2-5'),
  correctedReturn: code('6', 'G', 'C'),
  nameControl: text('7-10'),
  tinType: code('11', '1', '2'),
  payeeTin: F.sensitive(optionalDigits('12-20')),
  accountNumber: F.sensitive(text('21-40')),
  officeCode: text('41-44'),
  blank45: blank('45-54'),
  ...perAmountCode('paymentAmount', 55, 12, amount),
  blank271: blank('271-286'),
  foreignCountry: code('287', '1'),
  payeeName: required(payeeName('288-327')),
  payeeName2: payeeName('328-367'),
  payeeAddress: required(text('368-407', ADDRESS)),
  blank408: blank('408-447'),
  payeeCity: required(text('448-487', NAME)),
  payeeState: text('488-489'),
  payeeZip: text('490-498'),
  blank499: blank('499'),
  sequenceNumber: integer('500-507'),
  blank508: blank('508-543'),
};

const tailStart = { secondTinNotice: code('544', '2'), blank545: blank('545-546') };

const tailEnd = {
  specialDataEntries: text('663-722'),
  stateTaxWithheld: taxWithheld('723-734'),
  localTaxWithheld: taxWithheld('735-746'),
  combinedStateCode: optionalStateCode('747-748'),
};

/** B, for 1099-NEC */
export const necTail = {
  ...tailStart,
  directSales: code('547', '1'),
  blank548: blank('548-662'),
  ...tailEnd,
};

/** B, for 1099-MISC */
export const miscTail = {
  ...tailStart,
  directSales: code('547', '1'),
  fatca: code('548', '1'),
  blank549: blank('549-662'),
  ...tailEnd,
};

/** B, for 1099-INT */
export const intTail = {
  ...tailStart,
  foreignCountryName: text('547-586', NAME),
  cusip: cusip('587-599'),
  fatca: code('600', '1'),
  blank601: blank('601-662'),
  ...tailEnd,
};

/** B, for 1099-DIV */
export const divTail = {
  ...tailStart,
  foreignCountryName: text('547-586', NAME),
  fatca: code('587', '1'),
  blank588: blank('588-662'),
  ...tailEnd,
};

/** B, for any other form */
export const otherTail = { tail: freeText('544-748') };
