// Invented addenda, for a generated entry that needs a type it was not drawn with.

export interface AddendaDraft {
  readonly kind: string;
  readonly value: object;
}

export const SPARE_ADDENDA: Readonly<Record<'02' | '05' | '98', AddendaDraft>> = {
  '02': {
    kind: 'a02',
    value: {
      terminalIdentificationCode: 'T00417',
      transactionSerialNumber: '208841',
      transactionDate: '0129',
      terminalLocation: '14 HARBOR ROAD',
      terminalCity: 'FAIRVIEW',
      terminalState: 'OR',
    },
  },
  '05': { kind: 'a05', value: { paymentRelatedInformation: 'RMR*IV*20417**125.00\\' } },
  '98': {
    kind: 'a98',
    value: {
      changeCode: 'C01',
      originalEntryTraceNumber: '076401250000017',
      originalReceivingDfiIdentification: '05320019',
      correctedData: '4410027738',
    },
  },
};

export const IAT_ADDENDA: readonly AddendaDraft[] = [
  { kind: 'a10', value: { transactionTypeCode: 'BUS', foreignPaymentAmount: 0n, receiverName: 'MAPLE TOOLS LTD' } },
  { kind: 'a11', value: { originatorName: 'ACME SUPPLY', originatorStreetAddress: '14 HARBOR ROAD' } },
  { kind: 'a12', value: { originatorCityStateProvince: 'FAIRVIEW*OR\\', originatorCountryPostalCode: 'US*97024\\' } },
  {
    kind: 'a13',
    value: {
      originatingDfiName: 'FIRST EXAMPLE BANK',
      originatingDfiIdQualifier: '01',
      originatingDfiIdentification: '076401251',
      originatingDfiBranchCountryCode: 'US',
    },
  },
  {
    kind: 'a14',
    value: {
      receivingDfiName: 'NORTHERN EXAMPLE BANK',
      receivingDfiIdQualifier: '02',
      receivingDfiIdentification: 'EXMPCATT',
      receivingDfiBranchCountryCode: 'CA',
    },
  },
  { kind: 'a15', value: { receiverStreetAddress: '9 MILL LANE' } },
  { kind: 'a16', value: { receiverCityStateProvince: 'KINGSTON*ON\\', receiverCountryPostalCode: 'CA*K7L0A1\\' } },
];
