import type { DateNode } from '../src/field/description.js';

/** The first and last year that the field can hold. */
export const yearsOf = ({ parts, firstYear }: DateNode): [number, number] =>
  parts.some((part) => 'token' in part && part.token === 'YY') ? [firstYear, firstYear + 99] : [1, 9999];

const two = (number: number): string => String(number).padStart(2, '0');

/** The decoded form of a day and a second of that day, as far as the field keeps them. */
export const momentOf = ({ tag, form }: DateNode, year: number, month: number, day: number, second: number): string => {
  const time = `${two(Math.floor(second / 3600))}:${two(Math.floor(second / 60) % 60)}:${two(second % 60)}`;
  const whole = tag === 'time' ? time : `${String(year).padStart(4, '0')}-${two(month)}-${two(day)}T${time}`;
  return whole.slice(0, form.length);
};
