import { line, padded, zeros } from './tax-support.js';

const address = { deliveryAddress: '9 MILL RD', city: 'DAYTON', state: 'OH', zip: '45402' };

export const submitter = {
  submitterEin: '123456789',
  userId: 'USER0001',
  submitterName: 'HALE PAYROLL LLC',
  submitterDeliveryAddress: '1 ELM ST',
  submitterCity: 'MACON',
  submitterState: 'GA',
  submitterZip: '31201',
  contactName: 'ALMA HALE',
  contactPhone: '2025550142',
  contactEmail: 'Alma@example.com',
};

export const employer = {
  taxYear: '2026',
  ein: '361234567',
  employerName: 'CRUZ BAKERY INC',
  ...address,
  kindOfEmployer: 'N',
  employmentCode: 'R',
  contactName: 'DEV CRUZ',
  contactPhone: '2025550143',
};

export const ann = {
  ssn: '123004567',
  firstName: 'ANN',
  lastName: 'NOVAK',
  ...address,
  wages: 47_000_00,
  federalIncomeTax: 5_100_00,
  socialSecurityWages: 50_000_00,
  socialSecurityTax: 3_100_00,
  medicareWages: 50_000_00,
  medicareTax: 725_00,
  deferred401k: 3_000_00,
  groupTermLife: 48_00,
  healthCoverageCost: 7_800_00,
  retirementPlan: '1',
};

export const bo = { ssn: '234005678', firstName: 'BO', lastName: 'IYER', wages: 1_000_01 };

export const input = {
  submitter,
  employers: [
    {
      employer,
      employees: [
        {
          employee: ann,
          optional: { adoptionExpenses: 900_00 },
          states: [{ stateCode: '39', stateTaxableWages: 47_000_00, stateIncomeTax: 1_400_00 }],
        },
        { employee: bo },
      ],
    },
  ],
};

const rw = (texts) =>
  line(512, { 1: 'RW', 188: zeros(77), 276: zeros(66), 353: zeros(44), 408: zeros(77), 486: '0', 488: '00', ...texts });

/** 1 RA, 2 RE, 3 RW, 4 RO, 5 RS, 6 RW, 7 RT, 8 RU, 9 RF */
export const lines = [
  line(512, {
    1: 'RA123456789USER0001',
    29: '0',
    36: '98',
    217: 'HALE PAYROLL LLC',
    296: '1 ELM ST',
    318: 'MACON',
    340: 'GA31201',
    396: 'ALMA HALE',
    423: '2025550142',
    446: 'Alma@example.com',
  }),
  line(512, {
    1: 'RE2026 361234567',
    26: '0',
    40: 'CRUZ BAKERY INC',
    119: '9 MILL RD',
    141: 'DAYTON',
    163: 'OH45402',
    174: 'N',
    219: 'R 0DEV CRUZ',
    249: '2025550143',
  }),
  rw({
    3: '123004567ANN',
    42: 'NOVAK',
    88: '9 MILL RD',
    110: 'DAYTON',
    132: 'OH45402',
    192: '4700000',
    204: '510000',
    214: '5000000',
    226: '310000',
    236: '5000000',
    249: '72500',
    292: '300000',
    415: '4800',
    468: '780000',
    488: '10',
  }),
  line(512, { 1: 'RO', 12: zeros(88), 62: '90000', 111: zeros(143), 275: zeros(77), 363: zeros(22) }),
  line(512, {
    1: 'RS39',
    10: '123004567ANN',
    49: 'NOVAK',
    95: '9 MILL RD',
    117: 'DAYTON',
    139: 'OH45402',
    203: zeros(22),
    276: '00004700000',
    287: '00000140000',
    309: zeros(22),
  }),
  rw({ 3: '234005678BO', 42: 'IYER', 193: '100001' }),
  line(512, {
    1: 'RT0000002',
    10: [4800001, 510000, 5000000, 310000, 5000000, 72500, 0].map((cents) => padded(cents, 15)).join(''),
    130: zeros(90),
    154: '300000',
    235: zeros(180),
    304: '780000',
    321: '4800',
  }),
  line(512, { 1: 'RU0000001', 10: zeros(120), 80: '90000', 145: zeros(195), 355: zeros(135) }),
  line(512, { 1: 'RF', 8: '000000002' }),
];
