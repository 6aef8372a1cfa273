import { among, aString, checkOptions, demand, refuse, wholeNumber } from '../issue/definition.js';
import { inLayout, Problem, wrongType } from '../issue/problem.js';
import { quote } from '../issue/show.js';
import { type DatePart, type DateToken, parseDatePattern } from '../syntax/date-pattern.js';
import { dayOfYear, isDate, MONTH_NAMES, monthAndDay, yearInWindow } from './calendar.js';
import { isBlank } from './columns.js';
import type { DateNode } from './description.js';
import { BLANK } from './fit.js';

/** Options of `date`. */
export interface DateOptions {
  /** The first of the hundred years that `YY` can stand for. Default 1969. */
  readonly firstYear?: number;
  /** Writes `MMM` as `JAN` instead of `Jan`. Either is read. */
  readonly case?: 'upper';
}

/** The form of the value, by the units that a format holds. */
const FORMS: Readonly<Record<DateNode['tag'], Readonly<Record<string, string>>>> = {
  date: { YM: 'YYYY-MM', YMD: 'YYYY-MM-DD', YMDHm: 'YYYY-MM-DDTHH:mm', YMDHms: 'YYYY-MM-DDTHH:mm:ss' },
  time: { Hm: 'HH:mm', Hms: 'HH:mm:ss' },
};

const NEEDS = {
  date: 'a year and a month, then optionally a day and a time, each once (MM is the month, mm the minute)',
  time: 'HH and mm, and optionally ss, each once (mm is the minute, MM the month)',
};

export const widthOfPart = (part: DatePart): number => ('token' in part ? part.token : part.literal).length;

export const dateNode = (tag: DateNode['tag'], format: string, options: DateOptions): DateNode => {
  demand(tag, 'the format', format, aString);
  const stated = checkOptions(tag, options, { firstYear: wholeNumber(1, 9900), case: among('upper') });
  const parts = parseDatePattern(tag, format);
  const units = parts
    .flatMap((part) => ('literal' in part ? [] : part.token === 'DDD' ? ['M', 'D'] : [part.token.charAt(0)]))
    .sort((a, b) => 'YMDHms'.indexOf(a) - 'YMDHms'.indexOf(b));
  const form = FORMS[tag][units.join('')] ?? refuse(`${tag}: the format ${quote(format)} must hold ${NEEDS[tag]}`);
  const width = parts.reduce((sum, part) => sum + widthOfPart(part), 0);
  return { tag, width, format, parts, form, firstYear: 1969, ...stated };
};

export const partsOfForm = new Map(
  Object.values(FORMS)
    .flatMap((forms) => Object.values(forms))
    .map((form) => [form, parseDatePattern('date', form)]),
);

interface Moment {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

const readToken = (token: DateToken, text: string): number =>
  token === 'MMM'
    ? MONTH_NAMES.findIndex((name) => name.toLowerCase() === text.toLowerCase()) + 1
    : /^[0-9]+$/.test(text)
      ? Number(text)
      : NaN;

/** Undefined unless the text fits the parts and names a moment that exists. */
const scan = (parts: readonly DatePart[], text: string, firstYear: number): Moment | undefined => {
  const read: Partial<Record<DateToken, number>> = {};
  let at = 0;
  for (const part of parts) {
    const piece = text.slice(at, (at += widthOfPart(part)));
    if ('token' in part) read[part.token] = readToken(part.token, piece);
    else if (piece !== part.literal) return undefined;
  }
  const year = read.YYYY ?? (read.YY === undefined ? 2000 : yearInWindow(read.YY, firstYear));
  const [month, day] = read.DDD === undefined ? [read.MM ?? read.MMM ?? 1, read.DD ?? 1] : monthAndDay(year, read.DDD);
  const { HH: hour = 0, mm: minute = 0, ss: second = 0 } = read;
  const exists = at === text.length && isDate(year, month, day) && hour < 24 && minute < 60 && second < 60;
  return exists ? { year, month, day, hour, minute, second } : undefined;
};

const print = (parts: readonly DatePart[], moment: Moment, upper: boolean): string => {
  const { year, month, day, hour: HH, minute: mm, second: ss } = moment;
  const numbers = { YYYY: year, YY: year % 100, MM: month, DD: day, DDD: dayOfYear(year, month, day), HH, mm, ss };
  const name = MONTH_NAMES[month - 1] ?? '';
  const printToken = (token: DateToken): string =>
    token === 'MMM' ? (upper ? name.toUpperCase() : name) : String(numbers[token]).padStart(token.length, '0');
  return parts.map((part) => ('token' in part ? printToken(part.token) : part.literal)).join('');
};

const notAMoment = ({ tag }: DateNode, text: string, form: string): Problem =>
  new Problem(`bad-${tag}`, `${quote(text)} is not a real ${tag} in the form ${form}`, form);

export const readDate = (node: DateNode, text: string): string | Problem => {
  const moment = scan(node.parts, text, node.firstYear);
  if (moment) return print(partsOfForm.get(node.form)!, moment, false);
  if (isBlank(text)) return BLANK;
  const none = /^(0+|9+)$/.test(text) && inLayout('if it means "none", list it under missing');
  return notAMoment(node, text, node.format).advise(none);
};

/** Zero seconds may be added or left out: the time stays the same. */
const withSecondsOf = (form: string, text: string): string => {
  if (form.endsWith('ss') && text.length === form.length - 3) return `${text}:00`;
  return form.endsWith('mm') && text.length === form.length + 3 && text.endsWith(':00') ? text.slice(0, -3) : text;
};

export const writeDate = (node: DateNode, value: unknown): string | Problem => {
  if (typeof value !== 'string') {
    return wrongType(`a string in the form ${node.form}`, value).advise(
      value instanceof Date && inLayout('asDate takes a Date'),
    );
  }
  const moment = scan(partsOfForm.get(node.form)!, withSecondsOf(node.form, value), node.firstYear);
  if (!moment) return notAMoment(node, value, node.form);
  const twoDigitYear = node.parts.some((part) => 'token' in part && part.token === 'YY');
  if (twoDigitYear && yearInWindow(moment.year % 100, node.firstYear) !== moment.year) {
    const window = `${node.firstYear}-${node.firstYear + 99}`;
    const message = `${moment.year} is outside ${window}, the years that two digits stand for`;
    return new Problem('out-of-range', message, window).advise(inLayout('set firstYear'));
  }
  return print(node.parts, moment, node.case === 'upper');
};
