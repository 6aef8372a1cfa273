import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { SEC_CODES } from '../codes.js';
import { anyText, cents, code, constant, dateOrNull, digits, identifier, integer } from '../fields.js';
import { optionalDayOfYear, optionalText, record, reserved, text } from '../fields.js';
import * as samples from '../samples/fields.js';

const batchIdentity = {
  originatingDfiIdentification: pipe(digits(80, 87), F.withSamples(samples.bank)),
  batchNumber: integer(88, 94),
};

export const headerEnd = {
  effectiveEntryDate: dateOrNull(70),
  settlementDate: optionalDayOfYear(76),
  originatorStatusCode: identifier(79),
  ...batchIdentity,
};

/** Record 5, for every SEC code but IAT. */
export const batchHeader = record({
  recordType: constant(1, '5'),
  serviceClassCode: digits(2, 4),
  companyName: text(5, 20),
  companyDiscretionaryData: optionalText(21, 40),
  companyIdentification: text(41, 50),
  standardEntryClassCode: code(51, SEC_CODES),
  companyEntryDescription: text(54, 63),
  companyDescriptiveDate: optionalText(64, 69),
  ...headerEnd,
});

export const controlStart = {
  recordType: constant(1, '8'),
  serviceClassCode: digits(2, 4),
  entryAddendaCount: integer(5, 10),
  entryHash: integer(11, 20),
};

export const controlEnd = batchIdentity;

/** Record 8, for every SEC code but ADV. */
export const batchControl = record({
  ...controlStart,
  totalDebit: cents(21, 32),
  totalCredit: cents(33, 44),
  companyIdentification: anyText(45, 54),
  messageAuthenticationCode: optionalText(55, 73),
  reserved: reserved(74, 79),
  ...controlEnd,
});
