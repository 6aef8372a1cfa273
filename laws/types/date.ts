import { daysInMonth } from '../../src/field/calendar.js';
import type { DateNode } from '../../src/field/types/date.js';
import type { TypeGenerator } from './generator.js';

const BIRTH = /birth|born|dob/i;

/** The first and last year that the field can hold. */
const yearsOf = ({ holds: { window } }: DateNode): [number, number] => (window ? [window, window + 99] : [1, 9999]);

const two = (number: number): string => String(number).padStart(2, '0');

/** The decoded form of a day and a second of that day, as far as the field keeps them. */
const momentOf = ({ tag, form }: DateNode, year: number, month: number, day: number, second: number): string => {
  const time = `${two(Math.floor(second / 3600))}:${two(Math.floor(second / 60) % 60)}:${two(second % 60)}`;
  const whole = tag === 'time' ? time : `${String(year).padStart(4, '0')}-${two(month)}-${two(day)}T${time}`;
  return whole.slice(0, form.length);
};

export const dateOrTime: TypeGenerator<DateNode> = {
  any: (node, { dice }) => {
    const [first, last] = yearsOf(node);
    const kind = dice.below(8);
    if (kind === 7) return momentOf(node, last, 12, 31, 86_399);
    if (kind === 6) return momentOf(node, first, 1, 1, 0);
    let year = kind < 4 && first === 1 && last === 9999 ? dice.between(2000, 2040) : dice.between(first, last);
    if (kind === 5) {
      while (daysInMonth(year, 2) < 29) year = year < last ? year + 1 : first;
      return momentOf(node, year, 2, 29, dice.below(86_400));
    }
    const month = dice.between(1, 12);
    return momentOf(node, year, month, dice.between(1, daysInMonth(year, month)), dice.below(86_400));
  },
  // The years are fixed, since the same seed must give the same file on any day.
  plausible: (node, { site, dice }) => {
    const [first, last] = yearsOf(node);
    const year = Math.max(first, Math.min(last, BIRTH.test(site.name) ? dice.between(1970, 2003) : 2025));
    return momentOf(node, year, dice.between(1, 12), dice.between(1, 28), dice.between(8 * 3600, 18 * 3600));
  },
  nearMisses: (node, text) => {
    if (node.tag === 'time') return [`24${text.slice(2)}`, `${text}:30`, `${text}:00`];
    const [first, last] = yearsOf(node);
    const outside = [first - 1, last + 1].map((year) => String(year).padStart(4, '0') + text.slice(4));
    return [...outside, `2023-02-29${text.slice(10)}`, `${text}T12:30`, `${text}:30`];
  },
  same: ({ form }, given, read) =>
    read === given || (form.includes('mm') && (read === `${given as string}:00` || given === `${read as string}:00`)),
};
