// What a decimal adds to a whole number.
import { refuse } from '../../issues/definition.js';
import { aBoolean, among, type Declared, described, oneOrMore } from '../../issues/options.js';
import { Problem } from '../../issues/problem.js';
import { joined, plural, quoted } from '../../issues/show.js';
import { stripEnd } from '../columns.js';
import { ROUND, SCALE } from '../exact-value.js';
import { type Exact, exactOfNumber, exactOfText, rescale, showExact } from '../exact.js';
import { putPointed } from '../fast/put.js';
import { decimalOfUnits, scanDecimal, type Sliceable } from '../fast/scan.js';
import { type Code, needed } from '../field-type.js';
import { writeSpelled } from '../number-spelling.js';
import {
  type DecimalOptions,
  integer,
  INTEGER_OPTIONS,
  isPlain,
  type NumberNode,
  numberNode,
  type NumberType,
  plainArguments,
} from './number.js';

const [POINT, ZERO] = [46, 48];

const DECIMAL_OPTIONS = {
  ...INTEGER_OPTIONS,
  scale: SCALE,
  point: described(
    oneOrMore(among('implied', '.', ',')),
    'the decimal point in the file; implied is none; of a list, all are read',
    'implied',
  ),
  round: ROUND,
  extraPlaces: described(aBoolean, 'a number with a written point keeps any places beyond the scale'),
} satisfies Declared<DecimalOptions>;

/** A plain decimal is cut from the text, so it may have any number of digits. */
const scanningDecimal = (node: NumberNode, code: Code, at: string): string | undefined => {
  const { width, scale, point, signs } = node;
  if (!isPlain(node) || scale === 0) return undefined;
  const signed = signs[0] === 'minus';
  const whole = width - scale - (point === 'implied' ? 0 : 1);
  const scan = `${code.constant(scanDecimal)}(s, b, ${at}, ${at}+${whole}, ${at}+${width - scale}, ${at}+${width}, ${signed})`;
  return point === 'implied' ? scan : `b[${at}+${whole}] === ${point.charCodeAt(0)} ? ${scan} : undefined`;
};

/** A right-aligned number with more than `scale` places that are not zeros, as its value. Undefined for any other text. */
const scanLonger = (
  text: Sliceable,
  codes: Uint8Array,
  from: number,
  to: number,
  scale: number,
  signed: boolean,
): string | undefined => {
  let [point, end] = [from, to];
  while (point < to && codes[point] !== POINT) point++;
  while (end > point && codes[end - 1] === ZERO) end--;
  return end - point - 1 > scale ? scanDecimal(text, codes, from, point, point + 1, end, signed) : undefined;
};

const takesLonger = (node: NumberNode): boolean =>
  !!node.stated.extraPlaces && node.points.includes('.') && isPlain(node) && ' 0'.includes(node.pad);

const placesNote = ({ scale, points }: NumberNode): string =>
  joined(
    points.map((point) =>
      point === 'implied' ? plural(scale, 'implied place') : `${plural(scale, 'place')} after ${quoted(point)}`,
    ),
    'or',
  );

/** The value that a text with a point spells, with the places of the field or, where that would lose digits, more. */
const withExtraPlaces = ({ stated, points, signs, scale }: NumberNode, text: string): Exact | undefined => {
  // A record's default sign may be a code.
  if (!stated.extraPlaces || typeof signs[0] !== 'string' || !points.includes('.') || !text.includes('.'))
    return undefined;
  const value =
    /^[+-]?(?=\.?\d)[\d.]{2,16}e[+-]?\d{1,2}$/i.test(text) && !Number.isNaN(Number(text))
      ? exactOfNumber(Number(text))
      : exactOfText(text);
  if (!value || (value.negative && signs[0] === 'none')) return undefined;
  return rescale(value, Math.max(scale, stripEnd(value.fraction, '0').length), undefined);
};

export const decimalNode = (width: number, options: Partial<DecimalOptions>): NumberNode => {
  const node = numberNode(decimal, width, options);
  if (options.extraPlaces && typeof node.signs[0] !== 'string')
    refuse('decimal', 'extraPlaces cannot go with a sign that is a code', 'extraPlaces');
  return node;
};

export const decimal: NumberType = {
  ...integer,
  tag: 'decimal',
  options: DECIMAL_OPTIONS,
  define: (options: Partial<DecimalOptions>, { width }) =>
    decimalNode(width(), { ...options, scale: needed(options.scale, 'a scale: the number of decimal places') }),
  read: (node, text, dialect) => {
    const value = integer.read(node, text, dialect);
    const longer =
      value instanceof Problem && withExtraPlaces(node, node.align === 'left' ? text.trim() : text.trimStart());
    return longer ? showExact(longer) : value;
  },
  write: (node, input, dialect) => {
    const text = integer.write(node, input, dialect);
    const longer = text instanceof Problem && text.code === 'too-precise' && withExtraPlaces(node, String(input));
    return longer ? writeSpelled({ ...node, point: '.', scale: longer.fraction.length }, longer, dialect) : text;
  },
  notes: (node) => [
    placesNote(node),
    ...integer.notes(node),
    node.stated.extraPlaces && 'more places after a written point',
  ],
  fastWrite: (node, code, value) =>
    isPlain(node) && node.point !== 'implied' && node.scale > 0
      ? `${code.constant(putPointed)}(${plainArguments(node, code, value)}, ${node.scale}, ${node.point.charCodeAt(0)})`
      : integer.fastWrite!(node, code, value),
  fastRead: (node, code, at) => {
    const scanned = integer.fastRead!(node, code, at);
    if (!scanned || !('units' in scanned)) return undefined;
    if (!takesLonger(node)) return { units: scanned.units, value: scanningDecimal(node, code, at) };
    const { width, scale, signs } = node;
    const units = code.declare(scanned.units);
    const longer = `${code.constant(scanLonger)}(s, b, ${at}, ${at}+${width}, ${scale}, ${signs[0] === 'minus'})`;
    return { value: `${units} === ${units} ? ${code.constant(decimalOfUnits)}(${units}, ${scale}) : ${longer}` };
  },
};
