import { among, checkOptions, demand, isObject, refuse } from '../issue/definition.js';
import { Problem } from '../issue/problem.js';
import { listOf, quote, show } from '../issue/show.js';
import { measure, stripBlanks, type Unit } from './columns.js';
import type { Align, CodeNode } from './description.js';
import { aLineOfText, aWidth, padTo } from './fit.js';

/** Options of `enumeration`. */
export interface EnumerationOptions {
  /** Default: that of the longest code. */
  readonly width?: number;
  /** Where a short code stands among its blanks. Default `left`. */
  readonly align?: Align;
}

/** Options of `boolean`. */
export interface BooleanOptions extends EnumerationOptions {
  /** Default `Y`. */
  readonly true?: string;
  /** Default `N`. */
  readonly false?: string;
}

const CODE_OPTIONS = { width: aWidth, align: among('left', 'right') };

const codeNode = (tag: CodeNode['tag'], codes: CodeNode['codes'], stated: EnumerationOptions): CodeNode => {
  const seen = new Set<string>();
  let longest = 1;
  for (const { code } of codes) {
    demand(tag, 'a code', code, aLineOfText);
    if (seen.has(stripBlanks(code))) refuse(`${tag}: the code ${quote(code)} stands twice`);
    seen.add(stripBlanks(code));
    longest = Math.max(longest, measure(code));
  }
  const { width = longest, align = 'left' } = stated;
  if (width < longest) refuse(`${tag}: the longest code needs ${longest} columns but the width is ${width}`);
  return { tag, width, align, codes, stated };
};

export const booleanNode = (options: BooleanOptions): CodeNode => {
  const stated = checkOptions('boolean', options, { ...CODE_OPTIONS, true: aLineOfText, false: aLineOfText });
  const codes = [
    { value: true, code: stated.true ?? 'Y' },
    { value: false, code: stated.false ?? 'N' },
  ];
  return codeNode('boolean', codes, stated);
};

export const enumNode = (
  values: readonly string[] | Readonly<Record<string, string>>,
  options: EnumerationOptions,
): CodeNode => {
  const codes = isObject(values)
    ? Object.entries(values).map(([value, code]) => ({ value, code }))
    : Array.isArray(values)
      ? values.map((code: string) => ({ value: code, code }))
      : [];
  if (codes.length === 0) refuse('enum: values must be a list of codes, or a map from name to code, and not empty');
  return codeNode('enum', codes, checkOptions('enum', options, CODE_OPTIONS));
};

const notAmong = (shown: string, choices: readonly unknown[]): Problem => {
  const expected = listOf(choices.map(show));
  return new Problem('bad-code', `expected ${expected} but found ${shown}`, expected);
};

export const readCode = ({ codes }: CodeNode, text: string): string | boolean | Problem => {
  const bare = stripBlanks(text);
  const match = codes.find(({ code }) => stripBlanks(code) === bare);
  const known = (): string[] => codes.map(({ code }) => code);
  return match ? match.value : notAmong(quote(text), known());
};

export const writeCode = ({ codes, width, align }: CodeNode, value: unknown, unit: Unit): string | Problem => {
  const match = codes.find((entry) => entry.value === value);
  const known = (): unknown[] => codes.map((entry) => entry.value);
  return match ? padTo(match.code, width, align, ' ', unit) : notAmong(show(value), known());
};
