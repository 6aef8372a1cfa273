// Invented ACH data. Lines are spelled piece by piece, so that each can be held against the record layout.
import { nacha } from 'fixed-width-ts/formats/nacha';
import { valueOf } from '../support/results.js';

export const blanks = (width) => ' '.repeat(width);
export const FILLER = '9'.repeat(94);

export const line = (...pieces) => {
  const text = pieces.map((piece) => (Array.isArray(piece) ? piece[0].padEnd(piece[1]) : piece)).join('');
  if (text.length !== 94) throw new Error(`the fixture has ${text.length} columns: ${text}`);
  return text;
};

export const textOf = (lines) => lines.map((text) => `${text}\n`).join('');
export const recordsOf = (text) => text.split('\n').filter((record) => record !== '' && record !== FILLER);

/** The lines with text put over some columns. An edit is `[line, column, text]`, counted from 1. */
export const edited = (lines, ...edits) =>
  lines.map((original, i) =>
    edits
      .filter(([number]) => number === i + 1)
      .reduce((text, [, at, put]) => text.slice(0, at - 1) + put + text.slice(at - 1 + put.length), original),
  );

export const fileHeader = {
  immediateDestination: '076401251',
  immediateOrigin: '1234567890',
  fileCreationDate: '2026-01-28',
};

export const origin = { effectiveEntryDate: '2026-01-30', originatingDfiIdentification: '07640125' };

export const batchHeader = {
  companyName: 'ACME',
  companyIdentification: '1234567890',
  companyEntryDescription: 'PAYROLL',
  ...origin,
};

// 0*3 + 5*7 + 3*1 + 2*3 + 0*7 + 0*1 + 1*3 + 9*7 = 110, so the check digit is 0.
export const account = { receivingDfiIdentification: '05320019', dfiAccountNumber: '4410-A' };

export const ann = { ...account, transactionCode: '22', amount: 1250_00, individualName: 'Ann Lee' };

// 1*3 + 1*7 + 1*1 + 0*3 + 0*7 + 0*1 + 0*3 + 2*7 = 25, so the check digit is 5.
export const bob = {
  transactionCode: '32',
  receivingDfiIdentification: '11100002',
  dfiAccountNumber: '987654',
  amount: 980_55,
  individualName: 'Bob Ray',
};

/** Her entry as it comes back. */
export const annReturned = { ...ann, transactionCode: '21' };

export const memo = (text) => ({ kind: 'a05', value: { paymentRelatedInformation: text } });

export const batchOf = (kind, entries, header = {}) => ({
  kind,
  value: { header: { ...batchHeader, ...header }, entries },
});

export const fileOf = (...batches) => ({ header: fileHeader, batches });

export const written = (file, layout = nacha) => recordsOf(valueOf(layout.encode(file)));

export const payroll = fileOf(batchOf('ppd', [{ entry: ann, addenda: [memo('January')] }, { entry: bob }]));

// prettier-ignore
export const PAYROLL = [
  line('101', ' 076401251', '1234567890', '260128', blanks(4), 'A094101', blanks(54)),
  line('5220', ['ACME', 36], '1234567890', 'PPD', ['PAYROLL', 16], '260130', blanks(3), '1', '07640125', '0000001'),
  line('622', '053200190', ['4410-A', 17], '0000125000', blanks(15), ['Ann Lee', 24], '1', '076401250000001'),
  line('705', ['January', 80], '0001', '0000001'),
  line('632', '111000025', ['987654', 17], '0000098055', blanks(15), ['Bob Ray', 24], '0', '076401250000002'),
  line('8220', '000003', '0016420021', '000000000000', '000000223055', ['1234567890', 35], '07640125', '0000001'),
  line('9', '000001', '000001', '00000003', '0016420021', '000000000000', '000000223055', blanks(39)),
  FILLER, FILLER, FILLER,
];

export const terminal = {
  kind: 'a02',
  value: {
    referenceInformation1: 'REF1',
    referenceInformation2: 'R2',
    terminalIdentificationCode: 'T41',
    transactionSerialNumber: '2088',
    transactionDate: '0127',
    authorizationCodeOrExpirationDate: 'AUTH',
    terminalLocation: '14 Harbor Road',
    terminalCity: 'Fairview',
    terminalState: 'OR',
  },
};

export const original = { originalEntryTraceNumber: '111000020000042', originalReceivingDfiIdentification: '07640125' };
export const change = { kind: 'a98', value: { changeCode: 'C01', ...original, correctedData: '4410-B' } };
export const returned = { kind: 'a99', value: { returnReasonCode: 'R01', ...original } };

export const iatHeader = {
  foreignExchangeIndicator: 'FV',
  foreignExchangeReferenceIndicator: '3',
  isoDestinationCountryCode: 'CA',
  originatorIdentification: '1234567890',
  companyEntryDescription: 'INVOICE',
  isoOriginatingCurrencyCode: 'USD',
  isoDestinationCurrencyCode: 'CAD',
  ...origin,
};

const bank = (role, name, qualifier, id, country) => ({
  [`${role}Name`]: name,
  [`${role}IdQualifier`]: qualifier,
  [`${role}Identification`]: id,
  [`${role}BranchCountryCode`]: country,
});

export const iatMandatory = Object.entries({
  a10: { transactionTypeCode: 'BUS', foreignPaymentAmount: 900719925474099312n, receiverName: 'Maple Ltd' },
  a11: { originatorName: 'Acme', originatorStreetAddress: '14 Harbor Road' },
  a12: { originatorCityStateProvince: 'Fairview*OR\\', originatorCountryPostalCode: 'US*97024\\' },
  a13: bank('originatingDfi', 'First Bank', '01', '076401251', 'US'),
  a14: bank('receivingDfi', 'North Bank', '02', 'EXMPCATT', 'CA'),
  a15: { receiverIdentificationNumber: 'C-7', receiverStreetAddress: '9 Mill Lane' },
  a16: {
    receiverCityStateProvince: 'Kingston*ON\\',
    receiverCountryPostalCode: 'CA*K7L0A1\\',
    receiverDateOfBirth: '1980-05-17',
  },
}).map(([kind, value]) => ({ kind, value }));

export const remittance = { kind: 'a17', value: { paymentRelatedInformation: 'Invoice 7' } };
export const correspondent = { kind: 'a18', value: bank('correspondentBank', 'Mid Bank', '03', 'DE001234', 'DE') };

export const iatBatch = (addenda, entry = {}, kind = 'iat') => ({
  kind,
  value: {
    header: iatHeader,
    entries: [{ entry: { ...account, transactionCode: '22', amount: 500_00, ...entry }, addenda }],
  },
});

export const advice = (transactionCode, amount) => ({
  entry: {
    ...account,
    transactionCode,
    amount,
    adviceRoutingNumber: '111000025',
    fileIdentification: 'F1',
    individualName: 'Reserve',
    achOperatorRoutingNumber: '01100001',
    julianDay: '028',
  },
});

export const advBatch = batchOf('adv', [advice('81', 999_999_999_999), advice('82', 7_00), advice('83', 2)]);
