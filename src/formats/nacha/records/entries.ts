// Record 6. The SEC code in the batch header decides what columns 40-78 hold.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { CREDITS, DEBITS } from '../codes.js';
import { addendaCount, cardDigits, cents, code, constant, digits, identifier, listed } from '../fields.js';
import { optionalText, record, reserved, text } from '../fields.js';
import * as samples from '../samples/fields.js';

export const receivingBank = {
  receivingDfiIdentification: pipe(digits(4, 11), F.withSamples(samples.bank)),
  checkDigit: digits(12),
};

export const entryStart = {
  recordType: constant(1, '6'),
  transactionCode: code(2, [...CREDITS, ...DEBITS]),
  ...receivingBank,
};

export const entryEnd = { addendaRecordIndicator: digits(79), traceNumber: digits(80, 94) };

const start = { ...entryStart, dfiAccountNumber: text(13, 29), amount: cents(30, 39) };
const end = { discretionaryData: optionalText(77, 78), ...entryEnd };

const individual = { individualIdentificationNumber: optionalText(40, 54), individualName: text(55, 76) };
const individualNameFirst = { individualName: text(40, 54), individualIdentificationNumber: text(55, 76) };
const truncatedCheck = { processControlField: text(55, 60), itemResearchNumber: text(61, 76) };
const itemTypeIndicator = pipe(optionalText(77, 78), F.withSamples(['', '01']));
const cardTransactionTypeCode = listed(text(77, 78), ['01', '02', '03', '11', '12', '13', '21', '99']);

const corporate = {
  // The count of a return is not computed; left out, it counts the one addenda 99.
  numberOfAddendaRecords: pipe(addendaCount(55), F.withDefault(1)),
  receivingCompanyName: text(59, 74),
  reserved: reserved(75, 76),
};

/** Prearranged payment or deposit, such as payroll. */
export const ppdEntry = record({ ...start, ...individual, ...end });

/** Corporate credit or debit. */
export const ccdEntry = record({
  ...start,
  identificationNumber: optionalText(40, 54),
  receivingCompanyName: text(55, 76),
  ...end,
});

/** Authorised over the internet. */
export const webEntry = record({ ...start, ...individual, paymentTypeCode: optionalText(77, 78), ...entryEnd });

/** Authorised by telephone. */
export const telEntry = webEntry;

/** Corporate trade exchange. */
export const ctxEntry = record({ ...start, identificationNumber: optionalText(40, 54), ...corporate, ...end });

/** Accounts receivable: a check converted to a debit. */
export const arcEntry = record({
  ...start,
  checkSerialNumber: text(40, 54),
  individualName: optionalText(55, 76),
  ...end,
});

/** Back office conversion of a check. */
export const bocEntry = arcEntry;

/** Re-presented check. */
export const rckEntry = record({ ...start, checkSerialNumber: text(40, 54), individualName: text(55, 76), ...end });

/** Check converted at the point of purchase. */
export const popEntry = record({
  ...start,
  checkSerialNumber: text(40, 48),
  terminalCity: text(49, 52),
  terminalState: text(53, 54),
  individualName: optionalText(55, 76),
  ...end,
});

/** Customer-initiated entry. */
export const cieEntry = record({ ...start, ...individualNameFirst, ...end });

/** Machine transfer, at a cash machine. */
export const mteEntry = cieEntry;

/** Point of sale. */
export const posEntry = record({ ...start, ...individual, cardTransactionTypeCode, ...entryEnd });

/** Shared network transaction. */
export const shrEntry = record({
  ...start,
  cardExpirationDate: pipe(cardDigits(40, 43), F.withSamples(['0128', '0729', '1230'])),
  documentReferenceNumber: cardDigits(44, 54),
  individualCardAccountNumber: cardDigits(55, 76),
  cardTransactionTypeCode,
  ...entryEnd,
});

/** Truncated check. */
export const trcEntry = record({
  ...start,
  checkSerialNumber: optionalText(40, 54),
  ...truncatedCheck,
  itemTypeIndicator,
  ...entryEnd,
});

/** Destroyed check. */
export const xckEntry = record({ ...start, checkSerialNumber: text(40, 54), ...truncatedCheck, ...end });

/** Truncated check exchange. */
export const trxEntry = record({
  ...start,
  identificationNumber: optionalText(40, 54),
  ...corporate,
  itemTypeIndicator,
  ...entryEnd,
});

/** Automated enrollment. */
export const enrEntry = ctxEntry;

/** Death notification. */
export const dneEntry = ppdEntry;

/** Notification of change. */
export const corEntry = record({
  ...start,
  identificationNumber: optionalText(40, 54),
  individualName: text(55, 76),
  ...end,
});

/** Acknowledgment of a CCD entry. */
export const ackEntry = record({
  ...start,
  originalEntryTraceNumber: identifier(40, 54),
  receivingCompanyName: text(55, 76),
  ...end,
});

/** Acknowledgment of a CTX entry. */
export const atxEntry = record({ ...start, originalEntryTraceNumber: identifier(40, 54), ...corporate, ...end });
