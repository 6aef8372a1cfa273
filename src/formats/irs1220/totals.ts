import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { blank, constant, integer, optionalInteger } from '../common/fields.js';
import { controlTotal, perAmountCode, stateCode, taxTotal } from './checked-fields.js';

/** Columns 2-507 of C and K. */
const sums = {
  payeeCount: integer('2-9'),
  blank10: blank('10-15'),
  ...perAmountCode('controlTotal', 16, 18, controlTotal),
  blank340: blank('340-499'),
  sequenceNumber: integer('500-507'),
};

/** C */
export const totals = {
  recordType: constant('1', 'C'),
  ...sums,
  blank508: blank('508-748'),
};

/** K */
export const stateTotals = {
  recordType: constant('1', 'K'),
  ...sums,
  blank508: blank('508-706'),
  stateTaxWithheldTotal: taxTotal('707-724'),
  localTaxWithheldTotal: taxTotal('725-742'),
  blank743: blank('743-746'),
  combinedStateCode: stateCode('747-748'),
};

/** F */
export const end = {
  recordType: constant('1', 'F'),
  issuerCount: integer('2-9'),
  zeros10: pipe(F.filler(21, { pad: '0' }), F.at('10-30')),
  blank31: blank('31-49'),
  totalPayees: optionalInteger('50-57'),
  blank58: blank('58-499'),
  sequenceNumber: integer('500-507'),
  blank508: blank('508-748'),
};
