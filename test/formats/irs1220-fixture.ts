import { line, padded, zeros } from './tax-support.js';

export const transmitter = {
  paymentYear: '2025',
  transmitterTin: '123456789',
  transmitterControlCode: '55X07',
  transmitterName: 'HALE FILING LLC',
  companyName: 'HALE FILING LLC',
  companyAddress: '1 ELM ST',
  companyCity: 'MACON',
  companyState: 'GA',
  companyZip: '31201',
  contactName: 'ALMA HALE',
  contactPhone: '2025550142',
  contactEmail: 'Alma@example.com',
};

export const issuer = {
  issuerTin: '361234567',
  issuerName: 'CRUZ TOOLS INC',
  issuerAddress: '9 MILL RD',
  issuerCity: 'DAYTON',
  issuerState: 'OH',
  issuerZip: '454021234',
};

export const payee = (payeeTin, rest) => ({
  payeeTin,
  payeeName: 'NOVAK & IYER-HALE',
  payeeAddress: '4 LAKE AVE',
  payeeCity: 'FRESNO',
  payeeState: 'CA',
  payeeZip: '93721',
  ...rest,
});

export const payees = [
  payee('123004567', { paymentAmount1: 5_000_00, paymentAmount4: 1_200_00, combinedStateCode: '39' }),
  payee('234005678', { paymentAmount1: 700_01, combinedStateCode: '06', stateTaxWithheld: 35_00 }),
  payee('345006789', { paymentAmount1: 600_00, combinedStateCode: '39', directSales: '1' }),
];

export const fileWith = (kind, value) => ({ transmitter, issuers: [{ kind, value: { issuer, ...value } }] });

export const input = fileWith('nec', { payees });

const b = (texts) =>
  line(748, {
    1: 'B2025',
    55: zeros(216),
    288: 'NOVAK & IYER-HALE',
    368: '4 LAKE AVE',
    448: 'FRESNO',
    488: 'CA93721',
    ...texts,
  });

/** Numbers the lines from 1. */
export const numbered = (texts) => texts.map((text, i) => text.slice(0, 499) + padded(i + 1, 8) + text.slice(507));

/** 1 T, 2 A, 3-5 B, 6 C, 7 K for California, 8 K for Ohio, 9 F */
export const lines = numbered([
  line(748, {
    1: 'T2025 12345678955X07',
    30: 'HALE FILING LLC',
    110: 'HALE FILING LLC',
    190: '1 ELM ST',
    230: 'MACON',
    270: 'GA31201',
    296: '00000003ALMA HALE',
    344: '2025550142',
    359: 'Alma@example.com',
    518: 'I',
  }),
  line(748, {
    1: 'A20251',
    12: '361234567',
    26: 'NE14',
    53: 'CRUZ TOOLS INC',
    133: '09 MILL RD',
    174: 'DAYTON',
    214: 'OH454021234',
  }),
  b({ 12: '123004567', 61: '500000', 97: '120000', 747: '39' }),
  b({ 12: '234005678', 62: '70001', 723: '000000003500', 747: '06' }),
  b({ 12: '345006789', 62: '60000', 547: '1', 747: '39' }),
  line(748, { 1: 'C00000003', 16: zeros(324), 28: '630001', 82: '120000' }),
  line(748, { 1: 'K00000001', 16: zeros(324), 29: '70001', 707: '000000000000003500', 747: '06' }),
  line(748, { 1: 'K00000002', 16: zeros(324), 28: '560000', 82: '120000', 747: '39' }),
  line(748, { 1: 'F00000001', 10: zeros(21), 50: '00000003' }),
]);
