import * as F from 'fixed-width-ts';
import { expect } from 'vitest';
import { bytes, codesOf, collect, valueOf } from '../support/results.js';

/** A line with texts written over it at 1-based columns. */
export const over = (base, texts) =>
  Object.entries(texts).reduce(
    (text, [column, part]) => text.slice(0, column - 1) + part + text.slice(column - 1 + part.length),
    base,
  );

export const line = (width, texts) => over(' '.repeat(width), texts);

export const zeros = (count) => '0'.repeat(count);

export const blanks = (count) => ' '.repeat(count);

export const padded = (number, width) => String(number).padStart(width, '0');

/** Changes lines by their 1-based number: `{ 3: { 12: 'ANN' } }`. */
export const edit = (lines, changes) => lines.map((text, i) => over(text, changes[i + 1] ?? {}));

export const without = (lines, ...numbers) => lines.filter((_, i) => !numbers.includes(i + 1));

export const fileOf = (lines, ending = '\r\n') => lines.map((text) => text + ending).join('');

/** Every error and warning, as `severity line:column code`. */
export const findings = (layout, lines) => {
  const result = layout.check(bytes(fileOf(lines)));
  return (result._tag === 'Left' ? result.left : result.right.warnings).map(
    ({ severity, line: number, columns, code }) => `${severity} ${number}${columns ? `:${columns[0]}` : ''} ${code}`,
  );
};

const throughJson = (value) => JSON.parse(JSON.stringify(value, (_, v) => (typeof v === 'bigint' ? String(v) : v)));

/** The lines read with no warning and write back as they were. Gives their value. */
export const expectClean = (layout, lines) => {
  expect(findings(layout, lines)).toEqual([]);
  const value = valueOf(layout.decode(fileOf(lines)));
  expect(valueOf(layout.encode(throughJson(value)))).toBe(fileOf(lines));
  return value;
};

/** The lines read with just this warning (`line:column code`), and write back only if it is waived. */
export const expectWarning = (layout, lines, warning) => {
  expect(findings(layout, lines)).toEqual([`warning ${warning}`]);
  const code = warning.split(' ')[1];
  const value = valueOf(layout.decode(fileOf(lines)));
  expect(codesOf(layout.encode(value))).toEqual([code]);
  expect(valueOf(F.layout(layout, { ignore: [code] }).encode(value))).toBe(fileOf(lines));
};

export const streamed = async (layout, rows) =>
  Buffer.concat((await collect(layout.encodeStream(rows))).map(valueOf)).toString('latin1');
