// International ACH transactions.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { addendaCount, anyText, bigCents, cents, code, constant, digits, identifier, listed } from '../fields.js';
import { optionalText, record, reserved, text } from '../fields.js';
import { warning } from '../warning.js';
import { changeStart, entryDetailSequenceNumber, ofType, returnStart } from './addenda.js';
import { sequenceNumbers, traceNumber } from './addenda.js';
import { always, companyEntryDescription, companyIdentification, headerEnd } from './batch.js';
import { entryEnd, entryStart } from './entries.js';
import { forwardText, requiring } from './forward.js';

const PURPOSES = ['ANN', 'BUS', 'DEP', 'LOA', 'MIS', 'MOR', 'PEN', 'REM', 'RLS', 'SAL', 'TAX'];
const SECONDARY_SEC_CODES = ['ARC', 'BOC', 'IAT', 'MTE', 'POP', 'POS', 'RCK', 'SHR', 'TEL', 'WEB'];

const country = (from: number, to: number): F.Field<string> => pipe(text(from, to), F.withSamples(['US', 'CA', 'DE']));
const currency = (from: number): F.Field<string> => pipe(text(from, from + 2), F.withSamples(['USD', 'CAD', 'EUR']));

/** A national clearing number, a BIC or an IBAN. */
const idQualifier = listed(identifier(39, 40), ['01', '02', '03']);

const headerFields = {
  recordType: constant(1, '5'),
  serviceClassCode: digits(2, 4),
  iatIndicator: anyText(5, 20),
  foreignExchangeIndicator: listed(text(21, 22), ['FV', 'VF', 'FF']),
  foreignExchangeReferenceIndicator: pipe(listed(digits(23), ['1', '2', '3']), F.nullable()),
  foreignExchangeReference: optionalText(24, 38),
  isoDestinationCountryCode: country(39, 40),
  originatorIdentification: companyIdentification,
  standardEntryClassCode: code(51, ['IAT', 'COR']),
  companyEntryDescription,
  isoOriginatingCurrencyCode: currency(64),
  isoDestinationCurrencyCode: currency(67),
  ...headerEnd,
};

/** Record 5 of an IAT batch, or of a notification of change to one. */
export const iatBatchHeader = record(headerFields);

export const iatBatchHeaderOf = (
  secCode: 'IAT' | 'COR',
  indicator: string,
): F.RecordCodec<F.TypeOf<typeof iatBatchHeader>, never> =>
  pipe(
    record({
      ...headerFields,
      iatIndicator: always(headerFields.iatIndicator, indicator),
      standardEntryClassCode: always(headerFields.standardEntryClassCode, secCode),
    }),
    F.refine((header) => header.iatIndicator === indicator && header.standardEntryClassCode === secCode, {
      field: 'iatIndicator',
      ...warning('unlisted-code', 'the indicator should be blank with the SEC code IAT, and IATCOR with COR'),
    }),
  );

/** Record 6 of an IAT batch. The amount is in US cents. */
export const iatEntry = pipe(
  record({
    ...entryStart,
    // The count of a return is not computed; left out, it counts the seven addenda that came with the entry.
    numberOfAddendaRecords: pipe(addendaCount(13), F.withDefault(7)),
    reserved1: reserved(17, 29),
    amount: cents(30, 39),
    dfiAccountNumber: forwardText(40, 74),
    reserved2: reserved(75, 76),
    gatewayOfacScreeningIndicator: optionalText(77),
    secondaryOfacScreeningIndicator: optionalText(78),
    ...entryEnd,
  }),
  requiring(),
);

/** The purpose, the foreign amount and the receiver's name. */
export const addenda10 = record({
  type: ofType('10'),
  transactionTypeCode: listed(text(4, 6), [...PURPOSES, ...SECONDARY_SEC_CODES]),
  foreignPaymentAmount: bigCents(7, 24),
  foreignTraceNumber: optionalText(25, 46),
  receiverName: text(47, 81),
  reserved: reserved(82, 87),
  entryDetailSequenceNumber,
});

/** The originator's name and street. */
export const addenda11 = record({
  type: ofType('11'),
  originatorName: text(4, 38),
  originatorStreetAddress: text(39, 73),
  reserved: reserved(74, 87),
  entryDetailSequenceNumber,
});

/** The originator's city and country. */
export const addenda12 = record({
  type: ofType('12'),
  originatorCityStateProvince: text(4, 38),
  originatorCountryPostalCode: text(39, 73),
  originatorDateOfBirth: optionalText(74, 83),
  reserved: reserved(84, 87),
  entryDetailSequenceNumber,
});

/** The originating bank. */
export const addenda13 = record({
  type: ofType('13'),
  originatingDfiName: text(4, 38),
  originatingDfiIdQualifier: idQualifier,
  originatingDfiIdentification: text(41, 74),
  originatingDfiBranchCountryCode: country(75, 77),
  reserved: reserved(78, 87),
  entryDetailSequenceNumber,
});

/** The receiving bank. */
export const addenda14 = record({
  type: ofType('14'),
  receivingDfiName: text(4, 38),
  receivingDfiIdQualifier: idQualifier,
  receivingDfiIdentification: text(41, 74),
  receivingDfiBranchCountryCode: country(75, 77),
  reserved: reserved(78, 87),
  entryDetailSequenceNumber,
});

/** The receiver's identification and street. */
export const addenda15 = record({
  type: ofType('15'),
  receiverIdentificationNumber: optionalText(4, 18),
  receiverStreetAddress: text(19, 53),
  reserved: reserved(54, 87),
  entryDetailSequenceNumber,
});

/** The receiver's city and country. */
export const addenda16 = record({
  type: ofType('16'),
  receiverCityStateProvince: text(4, 38),
  receiverCountryPostalCode: text(39, 73),
  receiverDateOfBirth: optionalText(74, 83),
  reserved: reserved(84, 87),
  entryDetailSequenceNumber,
});

/** Free text about an international payment. */
export const addenda17 = record({
  type: ofType('17'),
  paymentRelatedInformation: optionalText(4, 83),
  ...sequenceNumbers,
});

/** A correspondent bank. */
export const addenda18 = record({
  type: ofType('18'),
  correspondentBankName: text(4, 38),
  correspondentBankIdQualifier: idQualifier,
  correspondentBankIdentification: text(41, 74),
  correspondentBankBranchCountryCode: country(75, 77),
  reserved: reserved(78, 83),
  ...sequenceNumbers,
});

/** Notification of change to an IAT entry, which has more room for the correction. */
export const iatAddenda98 = record({
  ...changeStart,
  correctedData: text(36, 70),
  reserved2: reserved(71, 79),
  traceNumber,
});

/** Return of an IAT entry. */
export const iatAddenda99 = record({
  ...returnStart,
  originalPaymentAmount: pipe(cents(36, 45), F.nullable()),
  addendaInformation: optionalText(46, 79),
  traceNumber,
});
