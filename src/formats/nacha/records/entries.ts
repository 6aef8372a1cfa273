// Record 6. The SEC code in the batch header decides what columns 40-78 hold.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { CREDITS, DEBITS } from '../codes.js';
import { addendaCount, cents, code, constant, digits, identifier } from '../fields.js';
import { optionalText, record, reserved, unlisted } from '../fields.js';
import * as samples from '../samples/fields.js';
import { cardDigits, forwardRule, forwardText, requiring } from './forward.js';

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

const start = { ...entryStart, dfiAccountNumber: forwardText(13, 29), amount: cents(30, 39) };
const end = { discretionaryData: optionalText(77, 78), ...entryEnd };

const individual = { individualIdentificationNumber: optionalText(40, 54), individualName: forwardText(55, 76) };
const individualNameFirst = {
  individualName: forwardText(40, 54),
  individualIdentificationNumber: forwardText(55, 76),
};
const truncatedCheck = { processControlField: forwardText(55, 60), itemResearchNumber: forwardText(61, 76) };
const itemTypeIndicator = pipe(optionalText(77, 78), F.withSamples(['', '01']));

const CARD_TYPES = ['01', '02', '03', '11', '12', '13', '21', '99'];
const cardTransactionTypeCode = pipe(forwardText(77, 78), F.withSamples(CARD_TYPES));
const listedCardType = forwardRule(
  'cardTransactionTypeCode',
  (type) => type === '' || CARD_TYPES.includes(type),
  unlisted(CARD_TYPES),
);

const corporate = {
  // The count of a return is not computed; left out, it counts the one addenda 99.
  numberOfAddendaRecords: pipe(addendaCount(55), F.withDefault(1)),
  receivingCompanyName: forwardText(59, 74),
  reserved: reserved(75, 76),
};

/** Prearranged payment or deposit, such as payroll. */
export const ppdEntry = pipe(record({ ...start, ...individual, ...end }), requiring('individualName'));

/** Corporate credit or debit. */
export const ccdEntry = pipe(
  record({ ...start, identificationNumber: optionalText(40, 54), receivingCompanyName: forwardText(55, 76), ...end }),
  requiring('receivingCompanyName'),
);

/** Authorised over the internet. */
export const webEntry = pipe(
  record({ ...start, ...individual, paymentTypeCode: optionalText(77, 78), ...entryEnd }),
  requiring('individualName'),
);

/** Authorised by telephone. */
export const telEntry = webEntry;

/** Corporate trade exchange. */
export const ctxEntry = pipe(
  record({ ...start, identificationNumber: optionalText(40, 54), ...corporate, ...end }),
  requiring('receivingCompanyName'),
);

/** Accounts receivable: a check converted to a debit. */
export const arcEntry = pipe(
  record({ ...start, checkSerialNumber: forwardText(40, 54), individualName: optionalText(55, 76), ...end }),
  requiring('checkSerialNumber'),
);

/** Back office conversion of a check. */
export const bocEntry = arcEntry;

/** Re-presented check. */
export const rckEntry = pipe(
  record({ ...start, checkSerialNumber: forwardText(40, 54), individualName: forwardText(55, 76), ...end }),
  requiring('checkSerialNumber', 'individualName'),
);

/** Check converted at the point of purchase. */
export const popEntry = pipe(
  record({
    ...start,
    checkSerialNumber: forwardText(40, 48),
    terminalCity: forwardText(49, 52),
    terminalState: forwardText(53, 54),
    individualName: optionalText(55, 76),
    ...end,
  }),
  requiring('checkSerialNumber', 'terminalCity', 'terminalState'),
);

/** Customer-initiated entry. */
export const cieEntry = pipe(
  record({ ...start, ...individualNameFirst, ...end }),
  requiring('individualName', 'individualIdentificationNumber'),
);

/** Machine transfer, at a cash machine. */
export const mteEntry = cieEntry;

/** Point of sale. */
export const posEntry = pipe(
  record({ ...start, ...individual, cardTransactionTypeCode, ...entryEnd }),
  requiring('individualName', 'cardTransactionTypeCode'),
  listedCardType,
);

/** Shared network transaction. */
export const shrEntry = pipe(
  record({
    ...start,
    cardExpirationDate: pipe(forwardText(40, 43), F.withSamples(['0128', '0729', '1230'])),
    documentReferenceNumber: pipe(forwardText(44, 54), F.withSamples(samples.digits(11))),
    individualCardAccountNumber: pipe(forwardText(55, 76), F.withSamples(samples.digits(22))),
    cardTransactionTypeCode,
    ...entryEnd,
  }),
  requiring('cardExpirationDate', 'documentReferenceNumber', 'individualCardAccountNumber', 'cardTransactionTypeCode'),
  cardDigits('cardExpirationDate', 4),
  cardDigits('documentReferenceNumber', 11),
  cardDigits('individualCardAccountNumber', 22),
  listedCardType,
);

/** Truncated check. */
export const trcEntry = pipe(
  record({ ...start, checkSerialNumber: optionalText(40, 54), ...truncatedCheck, itemTypeIndicator, ...entryEnd }),
  requiring('processControlField', 'itemResearchNumber'),
);

/** Destroyed check. */
export const xckEntry = pipe(
  record({ ...start, checkSerialNumber: forwardText(40, 54), ...truncatedCheck, ...end }),
  requiring('checkSerialNumber', 'processControlField', 'itemResearchNumber'),
);

/** Truncated check exchange. */
export const trxEntry = pipe(
  record({ ...start, identificationNumber: optionalText(40, 54), ...corporate, itemTypeIndicator, ...entryEnd }),
  requiring('receivingCompanyName'),
);

/** Automated enrollment. */
export const enrEntry = ctxEntry;

/** Death notification. */
export const dneEntry = ppdEntry;

/** Notification of change. Its original may have had no name. */
export const corEntry = pipe(
  record({ ...start, identificationNumber: optionalText(40, 54), individualName: optionalText(55, 76), ...end }),
  requiring(),
);

/** Acknowledgment of a CCD entry. */
export const ackEntry = pipe(
  record({ ...start, originalEntryTraceNumber: identifier(40, 54), receivingCompanyName: forwardText(55, 76), ...end }),
  requiring('receivingCompanyName'),
);

/** Acknowledgment of a CTX entry. */
export const atxEntry = pipe(
  record({ ...start, originalEntryTraceNumber: identifier(40, 54), ...corporate, ...end }),
  requiring('receivingCompanyName'),
);
