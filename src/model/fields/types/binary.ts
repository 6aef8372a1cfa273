import { refuse } from '../../issues/definition.js';
import { checkOptions, type Declared, defaultsOf, demand, described, wholeNumber } from '../../issues/options.js';
import { inLayout, Problem } from '../../issues/problem.js';
import { plural } from '../../issues/show.js';
import { bareData, words } from '../../issues/words.js';
import type { NumberShape } from '../../syntax/picture.js';
import { bytesOfHex, type Endian, ENDIAN, hexData, hexOf, inOrder, pageOf, placeOfByte } from '../bytes.js';
import type { Dialect } from '../dialect.js';
import { exactOfInput, valueOfExact } from '../exact-value.js';
import { type Exact, exactOfUnits, showExact } from '../exact.js';
import { asUnits, unitsIn } from '../fast/expressions.js';
import type { Code, Definer, FieldType, Scalar } from '../field-type.js';
import { WIDEN } from '../fit.js';
import { shapeNotes, SIGNED, STORED_SCALE, storedDigits, typeOfShape } from '../pictured-value.js';
import type { ExactType } from '../value-type.js';

/** Options of `binary`. */
export interface BinaryOptions {
  /** The number of decimal places. Default 0. A negative one counts zeros that are not stored, as `P` does in COBOL. */
  readonly scale?: number;
  /** Default true: two's complement. */
  readonly signed?: boolean;
  /** Default `big`. */
  readonly endian?: Endian;
  /** The digits of its picture. Up to 15 give a number, and more a bigint. All the bits are used, whatever it is. */
  readonly digits?: number;
}

export interface BinaryNode extends Scalar, NumberShape {
  readonly tag: 'binary';
  readonly holds: ExactType;
  readonly endian: Endian;
}

/** Those of 2^128. */
const MOST_DIGITS = 39;

export type BinaryWidth = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16;

const OPTIONS = {
  scale: STORED_SCALE,
  signed: SIGNED,
  endian: ENDIAN,
  digits: described(wholeNumber(1, MOST_DIGITS), 'the digits that it stores'),
} satisfies Declared<BinaryOptions>;

/** The least and the most that can be stored. */
export const storableIn = ({ width, signed }: Pick<BinaryNode, 'width' | 'signed'>): readonly [bigint, bigint] => {
  const span = 1n << BigInt(8 * width);
  return signed ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
};

export const binaryNode = (width: number, options: BinaryOptions): BinaryNode => {
  demand('binary', 'the width', width, wholeNumber(1, 16));
  const stated = { ...defaultsOf(OPTIONS), ...checkOptions('binary', options, OPTIONS) };
  const most = String(storableIn({ width, ...stated })[1]).length;
  const { digits = most } = stated;
  if (digits > most) refuse('binary', `${plural(width, 'byte')} cannot hold ${digits} digits`, 'digits');
  // The picture decides what a value is, and the bits how large it can be.
  const holds = { ...typeOfShape({ ...stated, digits: most }), as: typeOfShape({ ...stated, digits }).as };
  const size = holds.as === 'number' ? Math.min(holds.digits, 16) : holds.digits;
  return { tag: 'binary', width, type: binary, holds: { ...holds, digits: size }, ...stated, digits };
};

const exactOf = ({ scale }: BinaryNode, units: bigint): Exact =>
  exactOfUnits(units < 0n, String(units < 0n ? -units : units), scale);

const read = (node: BinaryNode, text: string, dialect: Dialect): unknown => {
  const bytes = pageOf(dialect).encode(text);
  const bits = BigInt(`0x${hexOf(inOrder(node.endian, bytes))}`);
  const units = node.signed ? BigInt.asIntN(8 * node.width, bits) : bits;
  if (node.scale === 0 && node.holds.as === 'BigInt') return units;
  const stored = exactOf(node, units);
  const value = valueOfExact(node.holds, stored);
  if (!(value instanceof Problem)) return value;
  const cause = words`hex ${hexData(bytes)} is ${bareData(showExact(stored))}, which is beyond 2^53, where numbers lose digits`;
  return new Problem('out-of-range', cause).advise(inLayout('if that is right, raise digits above 15 for a bigint'));
};

const write = (node: BinaryNode, input: unknown, dialect: Dialect): string | Problem => {
  const { holds, width, scale, signed } = node;
  const value = exactOfInput(holds, input, undefined, signed);
  if (value instanceof Problem) return value;
  const digits = storedDigits(value, scale, 'field');
  if (digits instanceof Problem) return digits;
  const units = BigInt(`${value.negative ? '-' : ''}0${digits.slice(0, MOST_DIGITS + 1)}`);
  const [least, most] = storableIn(node);
  if (units >= least && units <= most) {
    const hex = BigInt.asUintN(8 * width, units).toString(16);
    return pageOf(dialect).decode(inOrder(node.endian, bytesOfHex(hex.padStart(2 * width, '0'))));
  }
  const range = `${showExact(exactOf(node, least))} to ${showExact(exactOf(node, most))}`;
  const cause = words`${bareData(showExact(value))} does not fit in ${plural(width, 'byte')}, which can hold ${range}`;
  return new Problem('too-wide', cause, range).advise('give a value that fits', WIDEN);
};

const scanningUnits = ({ width, scale, signed, endian }: BinaryNode, code: Code, at: string): string | undefined => {
  const { raw } = code.dialect;
  if (!raw || scale < 0 || width > 8) return undefined;
  const byte = (i: number): string => `${code.constant(raw.byteOfCode)}[b[${placeOfByte(endian, width, at, i)}]]`;
  const word = (from: number, size: number, sign: boolean): string => {
    const bits = Array.from({ length: size }, (_, i) => `${byte(from + i)} << ${24 - 8 * i}`).join(' | ');
    return `((${bits}) ${sign ? '>>' : '>>>'} ${32 - 8 * size})`;
  };
  if (width <= 4) return word(0, width, signed);
  const units = code.declare(`${word(0, width - 4, signed)} * ${2 ** 32} + ${word(width - 4, 4, false)}`);
  return `(Number.isSafeInteger(${units}) ? ${units} : NaN)`;
};

const fastWrite = (node: BinaryNode, code: Code, value: string): string | undefined => {
  const { raw } = code.dialect;
  const { width, endian } = node;
  if (!raw || node.scale < 0 || width > 8) return undefined;
  const units = code.declare(unitsIn(node.holds, code, value));
  const [least, most] = storableIn(node);
  const puts = Array.from({ length: width }, (_, i) => {
    const below = 8 * (width - 1 - i);
    const bits = below < 32 ? `${units} >> ${below}` : `Math.floor(${units} / ${2 ** below})`;
    return `b[${placeOfByte(endian, width, 'p', i)}] = ${code.constant(raw.codeOfByte)}[${bits} & 255]`;
  });
  return `Number.isSafeInteger(${units}) && ${units} >= ${least} && ${units} <= ${most} && (${puts.join(', ')}, true)`;
};

export const binary: FieldType<BinaryNode> & Definer<BinaryNode> = {
  options: OPTIONS,
  define: (options, { width }) => binaryNode(width(), options),
  binary: true,
  read,
  write,
  notes: (node) => [`${node.endian}-endian`, ...shapeNotes(node)],
  fastRead: (node, code, at) => asUnits(scanningUnits(node, code, at)),
  fastWrite,
};
