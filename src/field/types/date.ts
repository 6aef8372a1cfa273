import { refuse } from '../../issue/definition.js';
import { among, aString, checkOptions, type Declared, demand, described, wholeNumber } from '../../issue/options.js';
import { inLayout, Problem, wrongType } from '../../issue/problem.js';
import { escapeControls, quote } from '../../issue/show.js';
import { type DatePart, type DateToken, parseDatePattern } from '../../syntax/date-pattern.js';
import { dayOfYear, FIRST_YEAR, isDate, MONTH_NAMES, monthAndDay, yearInWindow } from '../calendar.js';
import { isBlank } from '../columns.js';
import { allDigits, valueOfDigits } from '../fast/expressions.js';
import { yearOfDate } from '../fast/put.js';
import { isoDate } from '../fast/scan.js';
import { type Code, type Definer, type FieldType, needed, type Scalar } from '../field-type.js';
import { BLANK } from '../fit.js';
import type { MomentType } from '../value-type.js';

/** Options of `date`. */
export interface DateOptions {
  /** The first of the hundred years that `YY` can stand for. Default 1969. */
  readonly firstYear?: number;
  /** Writes `MMM` as `JAN` instead of `Jan`. Either is read. */
  readonly case?: 'upper';
}

export interface DateNode extends Scalar, DateOptions {
  readonly tag: 'date' | 'time';
  readonly holds: MomentType;
  readonly format: string;
  readonly parts: readonly DatePart[];
  /** The form of the value, such as `YYYY-MM-DD` or `HH:mm`. */
  readonly form: string;
  readonly firstYear: number;
}

const OPTIONS = {
  firstYear: described(wholeNumber(1, 9900), 'the first of the hundred years that YY can stand for', FIRST_YEAR),
  case: described(among('upper'), 'writes the name of a month in upper case'),
} satisfies Declared<DateOptions>;

const FORMAT = described(aString, 'such as YYYYMMDD, HHmm or %m%d%Y');

/** The form of the value, by the units that a format holds. */
const FORMS: Readonly<Record<DateNode['tag'], Readonly<Record<string, string>>>> = {
  date: { YM: 'YYYY-MM', YMD: 'YYYY-MM-DD', YMDHm: 'YYYY-MM-DDTHH:mm', YMDHms: 'YYYY-MM-DDTHH:mm:ss' },
  time: { Hm: 'HH:mm', Hms: 'HH:mm:ss' },
};

const NEEDS = {
  date: 'a year and a month, then optionally a day and a time, each once (MM is the month, mm the minute)',
  time: 'HH and mm, and optionally ss, each once (mm is the minute, MM the month)',
};

const widthOfPart = (part: DatePart): number => ('token' in part ? part.token : part.literal).length;

export const dateNode = (tag: DateNode['tag'], format: string, options: DateOptions): DateNode => {
  demand(tag, 'the format', format, aString);
  const stated = checkOptions(tag, options, OPTIONS);
  const parts = parseDatePattern(tag, format);
  const units = parts
    .flatMap((part) => ('literal' in part ? [] : part.token === 'DDD' ? ['M', 'D'] : [part.token.charAt(0)]))
    .sort((a, b) => 'YMDHms'.indexOf(a) - 'YMDHms'.indexOf(b));
  const form = FORMS[tag][units.join('')] ?? refuse(tag, `the format ${quote(format)} must hold ${NEEDS[tag]}`);
  const width = parts.reduce((sum, part) => sum + widthOfPart(part), 0);
  const { firstYear = FIRST_YEAR } = stated;
  const window = parts.some((part) => 'token' in part && part.token === 'YY') ? firstYear : undefined;
  const type = tag === 'date' ? date : time;
  return { tag, width, type, holds: { is: 'moment', form, window }, format, parts, form, firstYear, ...stated };
};

const partsOfForm = new Map(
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

const readDate = (node: DateNode, text: string): string | Problem => {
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

const writeDate = (node: DateNode, value: unknown): string | Problem => {
  if (typeof value !== 'string') {
    return wrongType(`a string in the form ${node.form}`, value).advise(
      value instanceof Date && inLayout('asDate takes a Date'),
    );
  }
  const moment = scan(partsOfForm.get(node.form)!, withSecondsOf(node.form, value), node.firstYear);
  if (!moment) return notAMoment(node, value, node.form);
  if (node.holds.window && yearInWindow(moment.year % 100, node.firstYear) !== moment.year) {
    const window = `${node.firstYear}-${node.firstYear + 99}`;
    const message = `${moment.year} is outside ${window}, the years that two digits stand for`;
    return new Problem('out-of-range', message, window).advise(inLayout('set firstYear'));
  }
  return print(node.parts, moment, node.case === 'upper');
};

/** The offsets of a date made of digits for year, month and day. */
interface Offsets {
  readonly year: number;
  readonly fullYear: boolean;
  readonly month: number;
  readonly day: number;
  readonly literals: readonly (readonly [offset: number, code: number])[];
}

const offsetsOf = ({ parts, form }: DateNode): Offsets | undefined => {
  const offsets = new Map<string, number>();
  const literals: [number, number][] = [];
  let offset = 0;
  for (const part of parts) {
    if ('token' in part) offsets.set(part.token, offset);
    else literals.push([offset, part.literal.charCodeAt(0)]);
    offset += widthOfPart(part);
  }
  const [year, month, day] = [offsets.get('YYYY') ?? offsets.get('YY'), offsets.get('MM'), offsets.get('DD')];
  if (form !== 'YYYY-MM-DD' || year === undefined || month === undefined || day === undefined) return undefined;
  return { year, fullYear: offsets.has('YYYY'), month, day, literals };
};

const fastRead = (node: DateNode, code: Code, at: string): string | undefined => {
  const offsets = offsetsOf(node);
  if (!offsets) return undefined;
  const { year, fullYear, month, day, literals } = offsets;
  const digits = valueOfDigits(at, year, fullYear ? 4 : 2);
  const whole = fullYear ? digits : `${code.constant(yearInWindow)}(${digits}, ${node.firstYear})`;
  const checks = [
    allDigits(code, at, year, fullYear ? 4 : 2),
    allDigits(code, at, month, 2),
    allDigits(code, at, day, 2),
    ...literals.map(([offset, byte]) => `b[${at}+${offset}] === ${byte}`),
  ];
  const value = `${code.constant(isoDate)}(${whole}, ${valueOfDigits(at, month, 2)}, ${valueOfDigits(at, day, 2)})`;
  return `${checks.join(' && ')} ? ${value} : undefined`;
};

const fastWrite = (node: DateNode, code: Code, value: string): string | undefined => {
  const offsets = offsetsOf(node);
  if (!offsets) return undefined;
  const year = code.declare(`${code.constant(yearOfDate)}(${value})`);
  const copy = (to: number, from: number, length: number): string[] =>
    Array.from({ length }, (_, i) => `b[p+${to + i}] = ${value}.charCodeAt(${from + i})`);
  const writes = [
    ...(offsets.fullYear ? copy(offsets.year, 0, 4) : copy(offsets.year, 2, 2)),
    ...copy(offsets.month, 5, 2),
    ...copy(offsets.day, 8, 2),
    ...offsets.literals.map(([offset, byte]) => `b[p+${offset}] = ${byte}`),
  ];
  const [first, last] = offsets.fullYear ? [1, 9999] : [node.firstYear, node.firstYear + 99];
  return `${year} >= ${first} && ${year} <= ${last} && (${writes.join(', ')}, true)`;
};

type Formatted = DateOptions & { readonly format?: string };

export const date: FieldType<DateNode> & Definer<DateNode> = {
  options: { format: FORMAT, ...OPTIONS },
  define: ({ format, ...options }: Formatted) =>
    dateNode('date', needed(format, 'a format, such as YYYYMMDD'), options),
  read: readDate,
  write: writeDate,
  notes: ({ format, holds: { window }, case: upper }) => [
    escapeControls(format),
    window !== undefined && `years ${window} to ${window + 99}`,
    upper && 'written in upper case',
  ],
  fastRead,
  fastWrite,
};

export const time: typeof date = {
  ...date,
  options: { format: FORMAT },
  define: ({ format }: Formatted) => dateNode('time', needed(format, 'a format, such as HHmm'), {}),
};
