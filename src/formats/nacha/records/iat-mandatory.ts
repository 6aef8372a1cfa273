// The addenda 10 to 16, which every IAT entry has. A return copies them, faults and all.
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../../index.js';
import { anyText, bigCents, digitsOrBlank, optionalText, record, REQUIRED, reserved, unlisted } from '../fields.js';
import { entryDetailSequenceNumber, ofType } from './addenda.js';
import { forwardText } from './forward.js';

const PURPOSES = ['ANN', 'BUS', 'DEP', 'LOA', 'MIS', 'MOR', 'PEN', 'REM', 'RLS', 'SAL', 'TAX'];
const TRANSACTION_TYPES = [...PURPOSES, 'ARC', 'BOC', 'IAT', 'MTE', 'POP', 'POS', 'RCK', 'SHR', 'TEL', 'WEB'];

/** A national clearing number, a BIC or an IBAN. */
export const ID_QUALIFIERS = ['01', '02', '03'];
export const COUNTRIES = ['US', 'CA', 'DE'];

const qualifier = pipe(digitsOrBlank(39, 40), F.withSamples(ID_QUALIFIERS));
const branchCountry = pipe(anyText(75, 77), F.withSamples(COUNTRIES));

/** Without `FORWARD_RULES`, which a batch applies if the entry is no return. */
export const mandatory = {
  a10: record({
    type: ofType('10'),
    transactionTypeCode: pipe(anyText(4, 6), F.withSamples(TRANSACTION_TYPES)),
    foreignPaymentAmount: bigCents(7, 24),
    foreignTraceNumber: optionalText(25, 46),
    receiverName: forwardText(47, 81),
    reserved: reserved(82, 87),
    entryDetailSequenceNumber,
  }),
  a11: record({
    type: ofType('11'),
    originatorName: forwardText(4, 38),
    originatorStreetAddress: forwardText(39, 73),
    reserved: reserved(74, 87),
    entryDetailSequenceNumber,
  }),
  a12: record({
    type: ofType('12'),
    originatorCityStateProvince: forwardText(4, 38),
    originatorCountryPostalCode: forwardText(39, 73),
    originatorDateOfBirth: optionalText(74, 83),
    reserved: reserved(84, 87),
    entryDetailSequenceNumber,
  }),
  a13: record({
    type: ofType('13'),
    originatingDfiName: forwardText(4, 38),
    originatingDfiIdQualifier: qualifier,
    originatingDfiIdentification: forwardText(41, 74),
    originatingDfiBranchCountryCode: branchCountry,
    reserved: reserved(78, 87),
    entryDetailSequenceNumber,
  }),
  a14: record({
    type: ofType('14'),
    receivingDfiName: forwardText(4, 38),
    receivingDfiIdQualifier: qualifier,
    receivingDfiIdentification: forwardText(41, 74),
    receivingDfiBranchCountryCode: branchCountry,
    reserved: reserved(78, 87),
    entryDetailSequenceNumber,
  }),
  a15: record({
    type: ofType('15'),
    receiverIdentificationNumber: optionalText(4, 18),
    receiverStreetAddress: forwardText(19, 53),
    reserved: reserved(54, 87),
    entryDetailSequenceNumber,
  }),
  a16: record({
    type: ofType('16'),
    receiverCityStateProvince: forwardText(4, 38),
    receiverCountryPostalCode: forwardText(39, 73),
    receiverDateOfBirth: optionalText(74, 83),
    reserved: reserved(84, 87),
    entryDetailSequenceNumber,
  }),
};

type Mandatory = typeof mandatory;

interface FieldRule {
  readonly accepts: (addenda: Readonly<Record<string, unknown>>) => boolean;
  readonly field: string;
  readonly options: F.RuleOptions;
}

const filled = (...fields: readonly string[]): FieldRule[] =>
  fields.map((field) => ({ field, accepts: (addenda) => addenda[field] !== '', options: REQUIRED }));

const coded = (field: string, codes: readonly string[]): FieldRule[] => [
  ...filled(field),
  { field, accepts: ({ [field]: code }) => code === '' || codes.some((one) => one === code), options: unlisted(codes) },
];

const bank = (role: string): FieldRule[] => [
  ...filled(`${role}Name`),
  ...coded(`${role}IdQualifier`, ID_QUALIFIERS),
  ...filled(`${role}Identification`, `${role}BranchCountryCode`),
];

export const FORWARD_RULES: Readonly<Record<keyof Mandatory, readonly FieldRule[]>> = {
  a10: [...coded('transactionTypeCode', TRANSACTION_TYPES), ...filled('receiverName')],
  a11: filled('originatorName', 'originatorStreetAddress'),
  a12: filled('originatorCityStateProvince', 'originatorCountryPostalCode'),
  a13: bank('originatingDfi'),
  a14: bank('receivingDfi'),
  a15: filled('receiverStreetAddress'),
  a16: filled('receiverCityStateProvince', 'receiverCountryPostalCode'),
};

/** A line by itself is held to the rules of a forward entry. */
const alone = <A extends Record<string, unknown>, I>(
  addenda: F.RecordCodec<A, I>,
  rules: readonly FieldRule[],
): F.RecordCodec<A, I> =>
  rules.reduce((ruled, { field, accepts, options }) => pipe(ruled, F.refine(accepts, { ...options, field })), addenda);

/** The purpose, the foreign amount and the receiver's name. */
export const addenda10: Mandatory['a10'] = alone(mandatory.a10, FORWARD_RULES.a10);
/** The originator's name and street. */
export const addenda11: Mandatory['a11'] = alone(mandatory.a11, FORWARD_RULES.a11);
/** The originator's city and country. */
export const addenda12: Mandatory['a12'] = alone(mandatory.a12, FORWARD_RULES.a12);
/** The originating bank. */
export const addenda13: Mandatory['a13'] = alone(mandatory.a13, FORWARD_RULES.a13);
/** The receiving bank. */
export const addenda14: Mandatory['a14'] = alone(mandatory.a14, FORWARD_RULES.a14);
/** The receiver's identification and street. */
export const addenda15: Mandatory['a15'] = alone(mandatory.a15, FORWARD_RULES.a15);
/** The receiver's city and country. */
export const addenda16: Mandatory['a16'] = alone(mandatory.a16, FORWARD_RULES.a16);
