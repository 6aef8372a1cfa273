// Values for generated fields whose rules random text would seldom pass.
import { checkDigitOf } from '../codes.js';

export const CREATION_DATES = ['2026-01-27', '2026-01-28', '2026-01-29'];
export const DATES = ['2026-01-30', '2026-02-02', '2026-02-03'];
export const DESCRIPTIONS = ['PAYMENT', 'INVOICE', 'TRANSFER', 'PURCHASE', 'DUES'];

export const dayOfYear = (_: string, random: () => number): string =>
  String(1 + Math.floor(random() * 366)).padStart(3, '0');

export const digits =
  (width: number) =>
  (_: string, random: () => number): string =>
    Array.from({ length: width }, () => Math.floor(random() * 10)).join('');

/** Keeps what was drawn, unless that is nothing. */
export const remittance = (draft: string, random: () => number): string =>
  draft || `RMR*IV*${digits(6)(draft, random)}\\`;

/** A `1` and a tax id. */
export const companyId = (draft: string, random: () => number): string => `1${digits(9)(draft, random)}`;

/** Eight digits that start with a Federal Reserve district, 01 to 12, and its first office. */
export const bank = (draft: string, random: () => number): string =>
  `${String(1 + Math.floor(random() * 12)).padStart(2, '0')}1${digits(5)(draft, random)}`;

/** Keeps what was drawn, unless that is only zeros and blanks. */
export const filled = (draft: string): string => (/[^0 ]/.test(draft) ? draft : 'X');

export const routingNumber = (draft: string, random: () => number): string => {
  const first = bank(draft, random);
  return first + checkDigitOf(first);
};
