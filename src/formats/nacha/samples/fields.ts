// Values for generated fields whose rules random text would seldom pass.
import { checkDigitOf } from '../codes.js';

export const DATES = ['2026-01-30', '2026-02-13', '2026-03-31', '2026-07-01', '2026-12-31', '2028-02-29'];

export const dayOfYear = (_: string, random: () => number): string =>
  String(1 + Math.floor(random() * 366)).padStart(3, '0');

export const digits =
  (width: number) =>
  (_: string, random: () => number): string =>
    Array.from({ length: width }, () => Math.floor(random() * 10)).join('');

/** Eight digits that start with a Federal Reserve district, 01 to 12. */
export const bank = (_: string, random: () => number): string =>
  String(1_000_000 + Math.floor(random() * 12_000_000)).padStart(8, '0');

export const routingNumber = (draft: string, random: () => number): string => {
  const first = bank(draft, random);
  return first + checkDigitOf(first);
};
