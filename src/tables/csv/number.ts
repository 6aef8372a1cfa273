import { showExact } from '../../model/fields/exact.js';
import { Problem } from '../../model/issues/problem.js';
import { quoted } from '../../model/issues/show.js';
import { bareData, quotedData, words } from '../../model/issues/words.js';
import { exactOfLiteral } from '../../model/syntax/long-number.js';
import type { CsvDialect } from './dialect.js';

/** One mark before three digits, which may be thousands or decimals. */
export const EITHER_MARK = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

/** In threes, or in twos before the last three as in India. */
const GROUPED = /^[1-9]\d{0,2}([.,'’ ])(?:(?:\d{3}\1)*|(?<=^\d{1,2}.)(?:\d{2}\1)+)\d{3}$/;

/** The commonest spelling of money, which can be read in only one way. */
const WITH_CENTS = /^-?[1-9](\d*|\d{0,2}(,\d{3})+)\.\d\d$/;

/** A spreadsheet rounds a number of this many digits when it saves it. */
const ROUNDED_FROM = 12;

export const lostDigits = (cell: string): Problem =>
  new Problem(
    'lost-digits',
    words`${quotedData(cell)} is a long number that a spreadsheet has rounded; format the column as text and enter it again`,
  );

export const SAME_SIGN = 'give every amount in the column the same currency sign, or none';

const notANumber = (cell: string, { decimalMark }: CsvDialect, whole: boolean): Problem => {
  const fix = /\p{Sc}/u.test(cell)
    ? whole || /[¢￠]/.test(cell)
      ? '; remove the currency sign, and give the amount in the unit that the field counts, which may be cents'
      : `; ${SAME_SIGN}`
    : cell.includes('%')
      ? '; remove the percent sign, and give the number that the field should hold'
      : /^#(#|[A-Z]|$)/.test(cell)
        ? '; it is a spreadsheet error, so correct the formula or widen the column'
        : decimalMark
          ? ` with ${quoted(decimalMark)} as its decimal mark`
          : '';
  return new Problem('bad-number', words`${quotedData(cell)} is not a number${fix}`);
};

const ambiguous = (cell: string, sign: string, digits: string): Problem => {
  const [grouping, decimal] = digits.includes(',') ? ['point', 'comma'] : ['comma', 'point'];
  const readings = words`${sign}${bareData(digits.replace(/[.,]/, ''))} (--decimal-mark ${grouping}) or ${sign}${bareData(digits.replace(',', '.'))} with decimals (--decimal-mark ${decimal})`;
  return new Problem('ambiguous', words`${quotedData(cell)} could be ${readings}; say which`);
};

const contradicts = (cell: string, earlier: string): Problem =>
  new Problem(
    'ambiguous',
    words`${quotedData(cell)} has a decimal comma, so the point of the earlier ${quotedData(earlier)} may group thousands; give --decimal-mark`,
  );

/** Bank and tax files count cents, and `1250.00` must not become 1250 of them. */
const looksLikeMoney = (cell: string, sign: string, integer: string, fraction: string): Problem => {
  const cents = sign + BigInt(integer.replace(/\D/g, '') + fraction);
  const otherwise = fraction === '00' ? 'give no decimals' : 'it cannot hold this value';
  const fix = words`if it counts cents, write ${bareData(cents)}; if not, ${otherwise}`;
  return new Problem('ambiguous', words`${quotedData(cell)} has two decimals, but the field is a whole number; ${fix}`);
};

const splitSign = (text: string): [string, string] => {
  const negative = /^[-−](.*)$|^(.*)[-−]$|^\((.*)\)$/.exec(text);
  return negative ? ['-', (negative[1] ?? negative[2] ?? negative[3]!).trim()] : ['', text.replace(/^\+/, '')];
};

/** The last mark, unless it stands more than once and so groups thousands. */
const decimalMarkOf = (digits: string): string | undefined => {
  const last = /[.,](?=[^.,]*$)/.exec(digits);
  return last && digits.indexOf(last[0]) === last.index ? last[0] : undefined;
};

/** The cell as a plain decimal such as `-1234.5`. `whole` says that the field has no decimal places. */
export const readNumber = (cell: string, dialect: CsvDialect, whole: boolean, float = false): string | Problem => {
  if (/^-?\d+$/.test(cell)) return cell;
  if (!whole && dialect.decimalMark !== ',' && WITH_CENTS.test(cell)) {
    const plain = cell.replaceAll(',', '');
    return plain.endsWith('0') ? plain.slice(0, plain.endsWith('00') ? -3 : -1) : plain;
  }
  // Also turns no-break spaces and full-width digits into ASCII, but would turn a superscript into a digit.
  const [sign, unsigned] = splitSign(/\p{No}/u.test(cell) ? cell : cell.normalize('NFKC'));
  const [, digits = '', exponent] = /^([\d.,'’ ]+)(?:e([+-]?\d+))?$/i.exec(unsigned) ?? [];
  if (!dialect.decimalMark && exponent === undefined && EITHER_MARK.test(digits)) {
    if (whole || digits.includes(',') || !dialect.pointIsLikely) return ambiguous(cell, sign, digits);
    dialect.presumed ??= cell;
  }
  const mark = dialect.decimalMark ?? decimalMarkOf(digits);
  const [integer = '', fraction = '', extra] = mark ? digits.split(mark) : [digits];
  const wellFormed = (/^\d*$/.test(integer) || GROUPED.test(integer)) && /^\d*$/.test(fraction) && extra === undefined;
  if (!wellFormed || integer + fraction === '') return notANumber(cell, dialect, whole);
  if (whole && fraction.length === 2 && exponent === undefined) return looksLikeMoney(cell, sign, integer, fraction);
  if (mark === ',' && dialect.pointIsLikely) {
    dialect.pointIsLikely = false;
    if (dialect.presumed !== undefined) return contradicts(cell, dialect.presumed);
  }
  const value = exactOfLiteral(`${sign}${integer.replace(/\D/g, '')}.${fraction}e${exponent ?? 0}`);
  if (!value) return new Problem('out-of-range', words`${quotedData(cell)} has too large an exponent`);
  const rounded = Number(exponent) > fraction.length && value.whole.length >= ROUNDED_FROM;
  return rounded && !float ? lostDigits(cell) : showExact(value);
};
