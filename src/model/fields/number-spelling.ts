import { refuse } from '../issues/definition.js';
import { type Advice, inLayout, Problem } from '../issues/problem.js';
import { quote, quoted } from '../issues/show.js';
import { bareData, quotedData, words } from '../issues/words.js';
import { isBlank, measure, stripEnd, stripStart } from './columns.js';
import type { Dialect } from './dialect.js';
import { tooPrecise } from './exact-value.js';
import { type Exact, exact, exactOfUnits, rescale, showExact } from './exact.js';
import { tooWide } from './fit.js';
import { type Padded, padNumber, unpadNumber } from './number-padding.js';
import { ASCII_PUNCHES, formOf, punched, type Sign, type SignCodes, splitCode, splitSign } from './signs.js';

export type Point = 'implied' | '.' | ',';
export type Thousands = ',' | '.' | "'" | ' ';

/** How an exact number stands in its columns. */
export interface Spelling extends Padded {
  /** The first form is written; all are read. */
  readonly signs: readonly [Sign | SignCodes, ...Sign[]];
  readonly scale: number;
  /** The one of `points` that is written. */
  readonly point: Point;
  readonly points: readonly Point[];
  readonly thousands: Thousands | undefined;
  /** Empty if there is none. */
  readonly currency: string;
}

/** Refuses options under which one text would have two readings. */
export const checkSpelling = (
  tag: string,
  { signs, scale, point, points, thousands, currency, pad }: Spelling,
): void => {
  if (signs.includes('cr') && signs.includes('db'))
    refuse(tag, 'CR and DB are opposites, so only one can mean negative', 'sign');
  if (currency && signs.includes('leadingOverpunch'))
    refuse(tag, 'a currency cannot stand before a punched digit', 'currency');
  if (
    (pad === thousands && pad !== ' ') ||
    (pad !== ' ' && currency.includes(pad)) ||
    (signs.includes('parentheses') && '()'.includes(pad))
  ) {
    refuse(tag, `the pad ${quote(pad)} could be read as part of a number`);
  }
  if (!thousands) return;
  if (points.some((mark) => mark === thousands))
    refuse(tag, `${quote(thousands)} cannot mark both thousands and the point`, 'thousands');
  if (point === 'implied' && scale > 0)
    refuse(tag, 'thousands needs a point that is written; set point to "." or ","', 'thousands');
  if (pad === '0') refuse(tag, 'zeros in front would put the thousands out of step; pad with " " or "*"', 'pad');
};

const withoutBlankSign = ({ signs, align }: Spelling, text: string): string => {
  if (align === 'left' || !text.endsWith(' ')) return text;
  const bare = stripEnd(text);
  const fits = signs.some((sign) => formOf(sign).after[0].length === text.length - bare.length);
  return fits && /[0-9][.,]?$/.test(bare) ? bare : text;
};

const withoutCurrency = ({ currency }: Spelling, text: string): string =>
  currency && stripStart(text).startsWith(currency) ? stripStart(stripStart(text).slice(currency.length)) : text;

/** Undefined if a separator is out of place. A lone zero before one, as in `0,125`, shows that it is a point. */
const ungrouped = (whole: string, thousands: string | undefined, pointed: boolean): string | undefined => {
  if (!thousands || !whole.includes(thousands)) return whole;
  const [first = '', ...groups] = whole.split(thousands);
  const placed = first.length >= 1 && first.length <= 3 && groups.every((group) => group.length === 3);
  return placed && (pointed || first !== '0') ? first + groups.join('') : undefined;
};

/** The spelling of the columns beside a sign's code. */
export const magnitudeOf = <N extends Spelling>(node: N, { positive }: SignCodes): N => ({
  ...node,
  width: node.width - positive.length,
  signs: ['none'],
});

/** The number with the places that its text has, or undefined if it is none. A `Problem` is one of padding. */
const parseSpelled = (node: Spelling, text: string, punches: string): Exact | Problem | undefined => {
  const [codes] = node.signs;
  if (typeof codes !== 'string') {
    const [code, rest] = splitCode(codes, text);
    const size = parseSpelled(magnitudeOf(node, codes), rest, punches);
    if (!size || size instanceof Problem) return size;
    return code === codes.positive
      ? size
      : code === codes.negative
        ? exact(true, size.whole, size.fraction)
        : undefined;
  }
  if (node.align === 'right' && (node.pad === '0' || node.pad === ' ') && /^[0-9]+$/.test(text))
    return node.scale > 0 && node.points.includes('implied')
      ? exactOfUnits(false, text, node.scale)
      : exact(false, text, '');
  const inner = withoutCurrency(node, text);
  if (inner !== text && isBlank(inner)) return undefined;
  const unpadded = unpadNumber(node, withoutBlankSign(node, inner), text);
  if (unpadded instanceof Problem) return unpadded;
  const blankSign = node.align === 'left' && formOf(node.signs[0]).after[0].startsWith(' ');
  const [negative, signless] = splitSign(node.signs, blankSign ? stripEnd(unpadded) : unpadded, punches);
  const digits = inner === text ? withoutCurrency(node, signless) : signless;
  const point = node.points.find((mark) => mark !== 'implied' && digits.includes(mark));
  if (!point && node.scale > 0 && node.points.includes('implied')) {
    return /^[0-9]+$/.test(digits) ? exactOfUnits(negative, digits, node.scale) : undefined;
  }
  const [grouped = '', fraction = '', extra] = point ? digits.split(point) : [digits];
  const whole = ungrouped(grouped, node.thousands, !!point);
  const valid = whole !== undefined && extra === undefined && /^[0-9]+$/.test(whole + fraction);
  return valid ? exact(negative, whole, fraction) : undefined;
};

/** What a point or comma that the field does not take may mean. Every reading is given, as each has other values. */
const readingsOfMark = ({ point, scale, thousands }: Spelling, text: string): Advice | undefined => {
  const number = /^ *[+-]?([0-9]*[.,][0-9.,]*[0-9]) *$/.exec(text)?.[1];
  if (number === undefined) return undefined;
  const [mark = '', second] = number.match(/[.,]/g) ?? [];
  const grouped = /^[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$/.test(number);
  const needsPoint = point === 'implied' && (scale > 0 || new Set(number.match(/[.,]/g)).size > 1);
  const other = quoted(mark === ',' ? '.' : ',');
  const fix = `set thousands to ${quoted(mark)}${needsPoint || point === mark ? ` on a decimal whose point is ${other}` : ''}`;
  const asThousands = grouped && mark !== thousands && `if ${quoted(mark)} marks thousands, ${fix}`;
  const others =
    point === 'implied' && scale > 0 ? `; if only some have one, set point to ["implied", ${quoted(mark)}]` : '';
  const asPoint =
    !second &&
    mark !== thousands &&
    `if every number in this field has ${quoted(mark)} as its point, use a decimal with that point${others}`;
  return asThousands || asPoint ? inLayout([asThousands, asPoint].filter(Boolean).join('; ')) : undefined;
};

/** An option that the field lacks, and under which the text is a number. */
const missingOption = (node: Spelling, text: string, punches: string): Advice | undefined => {
  const under = (change: Partial<Spelling>): Exact | undefined => {
    const value = parseSpelled({ ...node, ...change }, text, punches);
    return value instanceof Problem ? undefined : value;
  };
  if (!/[-)'*\p{Sc}]|CR|DB/u.test(text)) return undefined;
  const forms = /[-)]|CR|DB/.test(text) ? (['trailingMinus', 'cr', 'db', 'parentheses'] as const) : [];
  const sign = forms.find((form) => under({ signs: [form] })?.negative);
  if (sign) return inLayout(`if it is negative, set sign to ${quoted(sign)}`);
  const currency = /\p{Sc}/u.exec(text)?.[0];
  if (currency && !node.currency && under({ currency })) return inLayout(`set currency to ${quoted(currency)}`);
  const grouped = text.includes("'") && (node.scale === 0 || node.point !== 'implied') && under({ thousands: "'" });
  if (grouped) return inLayout(`set thousands to "'"`);
  return text.includes('*') && under({ pad: '*' }) ? inLayout('if "*" is padding, set pad to "*"') : undefined;
};

const notANumber = (node: Spelling, text: string, punches: string, integral: boolean): Problem => {
  const points = node.points.map((point) =>
    point === 'implied' ? 'an implied point' : `${quoted(point)} as its point`,
  );
  const expected = integral ? 'a whole number' : `a number with ${points.join(' or ')}`;
  const phrase = formOf(node.signs[0]).phrase;
  const sign = phrase ? (integral ? ' with ' : ' and ') + phrase : '';
  const groups =
    node.thousands && text.trim().includes(node.thousands)
      ? `; ${quoted(node.thousands)} may stand only between groups of three digits`
      : '';
  return new Problem('bad-number', words`${quotedData(text)} is not ${expected}${sign}${groups}`, expected).advise(
    text.includes('\xa0')
      ? 'it holds a no-break space (U+00A0); if that is padding, replace it with a space'
      : (readingsOfMark(node, text) ?? missingOption(node, text, punches)),
  );
};

export const readSpelled = (node: Spelling, text: string, punches: string, integral: boolean): Exact | Problem => {
  const value = parseSpelled(node, text, punches) ?? notANumber(node, text, punches, integral);
  if (value instanceof Problem) return value;
  return (
    rescale(value, node.scale, undefined) ?? tooPrecise(value, node.scale).advise(inLayout("raise the field's scale"))
  );
};

const inThrees = (whole: string, thousands: string | undefined): string =>
  thousands ? whole.replace(/\B(?=([0-9]{3})+$)/g, thousands) : whole;

/** What stands before the padding zeros, and everything after them. */
const spell = (node: Spelling, { negative, whole, fraction }: Exact, punches: string): [string, string] => {
  const {
    signs: [sign],
    point,
    scale,
    thousands,
    currency,
  } = node;
  const digits =
    point === 'implied' || scale === 0
      ? inThrees(stripStart(whole + fraction, '0') || '0', thousands)
      : `${inThrees(whole || '0', thousands)}${point}${fraction}`;
  if (sign === 'leadingOverpunch') {
    return ['', punched(node.pad === '0' ? digits.padStart(node.width, '0') : digits, 0, negative, punches)];
  }
  if (sign === 'overpunch' || sign === 'asciiOverpunch') {
    return [currency, punched(digits, digits.length - 1, negative, sign === 'overpunch' ? punches : ASCII_PUNCHES)];
  }
  const side = negative ? 1 : 0;
  return [formOf(sign).before[side] + currency, digits + formOf(sign).after[side]];
};

export const writeSpelled = (node: Spelling, value: Exact, { punches, unit }: Dialect): string | Problem => {
  const [codes] = node.signs;
  const isCoded = typeof codes !== 'string';
  const inner = isCoded ? magnitudeOf(node, codes) : node;
  const [sign, digits] = spell(inner, value, punches);
  // A currency sign may take more columns than it has characters.
  const extra = node.currency ? measure(node.currency, unit) - node.currency.length : 0;
  const text = padNumber(extra ? { ...inner, width: inner.width - extra } : inner, sign, digits);
  if (text === undefined)
    return tooWide(
      bareData(showExact(value)),
      sign.length + extra + digits.length + node.width - inner.width,
      node.width,
    );
  if (!isCoded) return text;
  const code = value.negative ? codes.negative : codes.positive;
  return codes.at === 'leading' ? code + text : text + code;
};
