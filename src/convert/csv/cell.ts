import { stripBlanks } from '../../field/columns.js';
import type { CodeNode, DigitsNode, ScalarNode } from '../../field/description.js';
import { Problem } from '../../issue/problem.js';
import { listOf, plural, quote, shorten } from '../../issue/show.js';
import { LongNumber, numberOf } from '../long-number.js';
import { EMPTY, KEPT_DIGITS, ROUNDED_DIGITS, unescapeText } from './apostrophe.js';
import { readDate } from './date.js';
import type { CsvDialect } from './dialect.js';
import { lostDigits, readNumber } from './number.js';

const BOOLEANS = new Map([
  ...['true', 'yes', 'y', 't', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', 'f', '0'].map((word) => [word, false] as const),
]);

/** Whether the empty string is one of the field's values. */
export const holdsEmptyText = (node: ScalarNode): boolean =>
  node.tag === 'text' || node.tag === 'rest' || (node.tag === 'enum' && node.codes.some(({ value }) => value === ''));

const lostZeros = (cell: string, wanted: string): Problem =>
  new Problem(
    'lost-digits',
    `expected ${wanted} but found ${quote(cell)}; a spreadsheet drops leading zeros, so format the column as text and put them back`,
  );

/** `'007` and `="007"` are how people keep zeros in a spreadsheet. */
const readDigits = (cell: string, node: DigitsNode, normalized: boolean): string | Problem => {
  const digits = (/^'(\d+)$/.exec(cell) ?? KEPT_DIGITS.exec(cell))?.[1] ?? cell;
  if (/^\d+(?:[.,]\d+)?e\+\d+$/i.test(digits)) return lostDigits(cell);
  if (node.pad || normalized || digits.length >= node.width || !/^\d+$/.test(digits)) return digits;
  return lostZeros(cell, plural(node.width, 'digit'));
};

const readText = (cell: string, { escapeFormulas }: CsvDialect): string | Problem => {
  if (ROUNDED_DIGITS.test(cell)) return lostDigits(cell);
  const digits = escapeFormulas && KEPT_DIGITS.exec(cell)?.[1];
  if (!digits) return unescapeText(cell, escapeFormulas);
  const fix = `if it stands for ${shorten(digits)}, write just that; if it is the text itself, pass --no-escape-formulas`;
  return new Problem('ambiguous', `the cell is a spreadsheet formula; ${fix}`);
};

/** A name, else a code, else either in another letter case. */
const readEnum = (text: string, { codes }: CodeNode): unknown => {
  const same = (word: unknown): boolean => stripBlanks(String(word)).toLowerCase() === text.toLowerCase();
  const exact = codes.find(({ value }) => value === text) ?? codes.find(({ code }) => stripBlanks(code) === text);
  const loose = exact ? [exact] : codes.filter(({ value, code }) => same(value) || same(code));
  if (loose.length === 1) return loose[0]!.value;
  const padded = codes.find(({ code }) => /^0\d+$/.test(code) && code.replace(/^0+(?=\d)/, '') === text);
  return padded ? lostZeros(text, `a code such as ${quote(padded.code)}`) : text;
};

const readBoolean = (cell: string, { codes }: CodeNode): boolean | Problem => {
  const word = cell.toLowerCase();
  const meant = BOOLEANS.get(word);
  if (word === 'true' || word === 'false') return meant!;
  const coded = codes.filter(({ code }) => stripBlanks(code).toLowerCase() === word).map(({ value }) => value === true);
  const readings = new Set(meant === undefined ? coded : [meant, ...coded]);
  if (readings.size === 1) return readings.has(true);
  if (readings.size > 1) return new Problem('ambiguous', `${quote(cell)} could mean either here; write true or false`);
  const known = listOf(['true', 'false', 'yes', 'no', ...codes.map(({ code }) => quote(code))]);
  return new Problem('bad-code', `expected ${known} but found ${quote(cell)}`);
};

export const readDouble = (cell: string, dialect: CsvDialect, integer: boolean): number | Problem => {
  const decimal = readNumber(cell, dialect, integer, !integer);
  const value = decimal instanceof Problem ? decimal : numberOf(decimal);
  return value instanceof LongNumber ? value.toDouble() : value;
};

const convert = (cell: string, node: ScalarNode, dialect: CsvDialect, normalized: boolean): unknown => {
  switch (node.tag) {
    case 'integer':
    case 'float':
      return readDouble(cell, dialect, node.tag === 'integer');
    case 'bigint':
    case 'decimal':
      return readNumber(cell, dialect, node.scale === 0);
    case 'digits':
      return readDigits(cell, node, normalized);
    case 'boolean':
      return readBoolean(cell, node);
    case 'enum':
      return readEnum(unescapeText(cell, dialect.escapeFormulas), node);
    case 'date':
    case 'time':
      return readDate(cell, node, dialect.dateOrder);
    default:
      return readText(cell, dialect);
  }
};

/** The input that a cell stands for, or a `Problem`. `normalized` fields get the cells that only they may understand. */
export const readCell = (cell: string, node: ScalarNode, dialect: CsvDialect, normalized: boolean): unknown => {
  if (cell === '' || cell === EMPTY) {
    if (holdsEmptyText(node)) return '';
    return 'codes' in node ? node.codes.find(({ code }) => stripBlanks(code) === '')?.value : undefined;
  }
  const text = holdsEmptyText(node) || node.tag === 'enum' ? cell : cell.trim();
  const value = convert(text, node, dialect, normalized);
  const takesText = node.tag === 'decimal' || node.tag === 'bigint' || node.tag === 'date';
  return normalized && takesText && value instanceof Problem && value.code.startsWith('bad-') ? text : value;
};
