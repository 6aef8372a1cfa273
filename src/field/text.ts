import { among, checkOptions, demand, expecting } from '../issue/definition.js';
import { inLayout, Problem, wrongType } from '../issue/problem.js';
import { quote, showCharacter } from '../issue/show.js';
import { isAscii, measure, stripEnd, stripStart, type Unit } from './columns.js';
import type { Align, TextNode } from './description.js';
import { aPad, aWidth, padTo, tooWide, WIDEN } from './fit.js';

/** Options of `text`. */
export interface TextOptions {
  /** Default `left`. */
  readonly align?: Align;
  /** Default a space. */
  readonly pad?: string;
  /** Where reading removes the padding. Default `padding`: on the padded side only. */
  readonly trim?: 'padding' | 'both' | 'none';
  /** The value must match; anchor it with `^` and `$` to match all of it. */
  readonly pattern?: RegExp;
  /** Lossy: `truncate` cuts a value that is too wide. */
  readonly overflow?: 'error' | 'truncate';
  /** Lossy: writes upper case. */
  readonly case?: 'upper';
  /** Lossy: writes `é` as `e` and `ß` as `ss`. */
  readonly ascii?: 'fold';
}

export const TEXT_OPTIONS = {
  align: among('left', 'right'),
  pad: aPad,
  trim: among('padding', 'both', 'none'),
  pattern: expecting('a regular expression', (value) => value instanceof RegExp),
  overflow: among('error', 'truncate'),
  case: among('upper'),
  ascii: among('fold'),
};

/** The `g` and `y` flags make `test` remember where it stopped. */
export const stateless = (pattern: RegExp): RegExp => new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));

export const textNode = (width: number, options: TextOptions): TextNode => {
  demand('text', 'the width', width, aWidth);
  const stated = checkOptions('text', options, TEXT_OPTIONS);
  const pattern = stated.pattern && { pattern: stateless(stated.pattern) };
  return {
    tag: 'text',
    width,
    align: 'left',
    pad: ' ',
    trim: 'padding',
    overflow: 'error',
    ...stated,
    ...pattern,
    stated,
  };
};

export const readText = ({ trim, align, pad }: TextNode, text: string): string => {
  if (trim === 'none') return text;
  if (trim === 'both') return stripStart(stripEnd(text, pad), pad);
  return align === 'left' ? stripEnd(text, pad) : stripStart(text, pad);
};

/** Spaces that look like padding, but which trimming leaves in the value. */
const FALSE_BLANK = /[\xa0\u2000-\u200b\u202f\u205f\u2060]/;

export const falsePadding = ({ trim, align }: Pick<TextNode, 'trim' | 'align'>, value: string): Problem | undefined => {
  const trims = (side: Align): boolean => trim === 'both' || (trim === 'padding' && align === side);
  const found = FALSE_BLANK.exec(
    (trims('left') ? value.slice(-1) : '') + (trims('right') ? value.slice(0, 1) : ''),
  )?.[0];
  if (found === undefined) return undefined;
  const cause = `the value is padded with ${showCharacter(found)}, which looks like a blank but stays in it`;
  return new Problem('hidden-character', cause).advise('if it is padding, replace it with spaces');
};

/** Letters and marks that Unicode does not decompose into ASCII. */
const FOLDS = new Map(
  `ßss ẞSS æae ÆAE œoe ŒOE øo ØO đd ĐD ðd ÐD þth ÞTH łl ŁL ħh ĦH ıi ‘' ’' ʼ' “" ”" ‐- –- —- −- ⁄/`
    .split(' ')
    .map((pair) => [pair.slice(0, 1), pair.slice(1)]),
);

export const foldToAscii = (text: string): string | Problem => {
  const folded = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\0-\x7f]/gu, (character) => FOLDS.get(character) ?? character);
  const left = /[^\0-\x7f]/u.exec(folded)?.[0];
  return left ? new Problem('bad-character', `${showCharacter(left)} has no ASCII form; replace it`) : folded;
};

/** Cuts between the characters a reader sees, so that an accent stays with its letter. */
const truncate = (text: string, width: number, unit: Unit): string => {
  const head = text.slice(0, 2 * width + 2);
  if (isAscii(head)) return head.slice(0, width);
  let room = width;
  for (const { segment, index } of new Intl.Segmenter('en').segment(head)) {
    room -= measure(segment, unit);
    if (room < 0) return head.slice(0, index);
  }
  return head;
};

export const writeText = (node: TextNode, value: unknown, unit: Unit): string | Problem => {
  if (typeof value !== 'string') return wrongType('a string', value);
  const folded = node.ascii && !isAscii(value) ? foldToAscii(value) : value;
  if (folded instanceof Problem) return folded;
  let text = node.case ? folded.toUpperCase() : folded;
  if (node.pad === ' ' && measure(text, unit) > node.width) text = readText(node, text);
  const needed = measure(text, unit);
  if (needed > node.width) {
    if (node.overflow === 'error') {
      const problem = tooWide(quote(text), needed, node.width);
      return measure(text.normalize('NFC'), unit) <= node.width
        ? problem.advise('its accents are decomposed (NFD), so normalise it to NFC')
        : problem.advise('shorten it', WIDEN, inLayout('set overflow to "truncate"'));
    }
    text = truncate(text, node.width, unit);
  }
  if (node.pad !== ' ' && readText(node, text) !== text) {
    const message = `${quote(text)} would read back as ${quote(readText(node, text))}, as ${quote(node.pad)} is the padding`;
    return new Problem('would-change', message).advise('change the value', inLayout("the field's pad or trim"));
  }
  return padTo(text, node.width, node.align, node.pad, unit);
};
