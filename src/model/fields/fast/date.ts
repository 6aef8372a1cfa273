// Generated code for dates and times that are made of digits.
import type { DatePart } from '../../syntax/date-pattern.js';
import type { Code, Scanned } from '../field-type.js';
import { isDate, yearInWindow } from '../moment.js';
import { allDigits, valueOfDigits } from './expressions.js';
import { yearOfDate } from './put.js';
import { packedDay } from './scan.js';

/** What generated code needs to know of a date or time. */
export interface DateSpelling {
  readonly width: number;
  readonly pad?: ' ';
  readonly parts: readonly DatePart[];
  /** The form of the value, such as `YYYY-MM-DD` or `HH:mm`. */
  readonly form: string;
  readonly formParts: readonly DatePart[];
  readonly firstYear: number;
  readonly years: readonly [first: number, last: number];
}

const placed = (parts: readonly DatePart[]): (DatePart & { readonly at: number })[] =>
  parts.map((part, i) => ({ ...part, at: parts.slice(0, i).reduce((sum, { width }) => sum + width, 0) }));

const offsetOf = (parts: readonly DatePart[], token: string): number | undefined =>
  placed(parts).find((part) => 'token' in part && part.token === token)?.at;

const tokensOf = (parts: readonly DatePart[]): string =>
  parts
    .flatMap((part) => ('token' in part ? [part.token] : []))
    .sort()
    .join();

/** The file and the value hold the same digits, in whatever order. */
const isRearranged = ({ parts, form, formParts }: DateSpelling): boolean =>
  /HH[^X]*$/.test(form) && tokensOf(parts) === tokensOf(formParts);

/** A condition under which the digits name a moment, given the expression for each token's number. */
const exists = ({ form }: DateSpelling, code: Code, number: (token: string) => string): string =>
  [
    `${number('HH')} < 24 && ${number('mm')} < 60`,
    form.includes('ss') && `${number('ss')} < 60`,
    form.includes('DD') && `${code.constant(isDate)}(${number('YYYY')}, ${number('MM')}, ${number('DD')})`,
  ]
    .filter(Boolean)
    .join(' && ');

/** The code of each character of `to`, taken from text in the pattern `from`. */
const rearranged = (from: readonly DatePart[], to: readonly DatePart[], codeAt: (offset: number) => string): string[] =>
  to.flatMap((part) =>
    'literal' in part
      ? [String(part.literal.charCodeAt(0))]
      : Array.from({ length: part.width }, (_, i) => codeAt(offsetOf(from, part.token)! + i)),
  );

const readingClock = (node: DateSpelling, code: Code, at: string): Scanned | undefined => {
  if (!isRearranged(node)) return undefined;
  const fits = placed(node.parts).map((part) =>
    'token' in part
      ? allDigits(code, at, part.at, part.width)
      : `b[${at}+${part.at}] === ${part.literal.charCodeAt(0)}`,
  );
  const real = exists(node, code, (token) => valueOfDigits(at, offsetOf(node.parts, token)!, token.length));
  const codes = rearranged(node.parts, node.formParts, (offset) => `b[${at}+${offset}]`);
  return { value: `${fits.join(' && ')} && ${real} ? String.fromCharCode(${codes.join(', ')}) : undefined` };
};

const writingClock = (node: DateSpelling, code: Code, value: string): string | undefined => {
  if (!isRearranged(node)) return undefined;
  const shape = new RegExp(`^${node.form.replace('.', '\\.').replace(/[YMDHmsS]/g, '[0-9]')}$`);
  const real = exists(node, code, (token) => {
    const from = offsetOf(node.formParts, token)!;
    return `+${value}.slice(${from}, ${from + token.length})`;
  });
  const writes = rearranged(node.formParts, node.parts, (offset) => `${value}.charCodeAt(${offset})`).map(
    (byte, i) => `b[p+${i}] = ${byte}`,
  );
  return `typeof ${value} === 'string' && ${code.constant(shape)}.test(${value}) && ${real} && (${writes.join(', ')}, true)`;
};

/** The offsets of a date made of digits for year, month and day. */
export interface DateOffsets {
  readonly year: number;
  readonly fullYear: boolean;
  readonly month: number;
  readonly day: number;
  readonly literals: readonly (readonly [offset: number, code: number])[];
}

export const offsetsOf = ({ parts, form }: DateSpelling): DateOffsets | undefined => {
  const offsets = new Map<string, number>();
  const literals: [number, number][] = [];
  let offset = 0;
  for (const part of parts) {
    if ('token' in part) offsets.set(part.token, offset);
    else literals.push([offset, part.literal.charCodeAt(0)]);
    offset += part.width;
  }
  const [year, month, day] = [offsets.get('YYYY') ?? offsets.get('YY'), offsets.get('MM'), offsets.get('DD')];
  if (form !== 'YYYY-MM-DD' || year === undefined || month === undefined || day === undefined) return undefined;
  return { year, fullYear: offsets.has('YYYY'), month, day, literals };
};

export const fastRead = (node: DateSpelling, code: Code, at: string): Scanned | undefined => {
  const offsets = offsetsOf(node);
  if (!offsets) return readingClock(node, code, at);
  const { year, fullYear, month, day, literals } = offsets;
  const digits = valueOfDigits(at, year, fullYear ? 4 : 2);
  const whole = fullYear ? digits : `${code.constant(yearInWindow)}(${digits}, ${node.firstYear})`;
  const checks = [
    allDigits(code, at, year, fullYear ? 4 : 2),
    allDigits(code, at, month, 2),
    allDigits(code, at, day, 2),
    ...literals.map(([offset, byte]) => `b[${at}+${offset}] === ${byte}`),
  ];
  const value = `${code.constant(packedDay)}(${whole}, ${valueOfDigits(at, month, 2)}, ${valueOfDigits(at, day, 2)})`;
  return { day: `${checks.join(' && ')} ? ${value} : 0` };
};

export const fastWrite = (node: DateSpelling, code: Code, value: string): string | undefined => {
  const offsets = offsetsOf(node);
  if (node.pad) return undefined;
  if (!offsets) return writingClock(node, code, value);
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
