// Pieces of generated code that several types share.
import type { Code, Scalar } from '../field-type.js';
import type { Align } from '../fit.js';
import type { ExactType } from '../value-type.js';
import { putText, unitsOf } from './put.js';
import { areDigits, decimalOfUnits, isRun } from './scan.js';

/** Up to this many columns are tested one by one, with no loop. */
export const UNROLLED = 15;

export const allDigits = (code: Code, at: string, offset: number, width: number): string =>
  width > UNROLLED
    ? `${code.constant(areDigits)}(b, ${at}+${offset}, ${at}+${offset + width})`
    : Array.from({ length: width }, (_, i) => `(b[${at}+${offset + i}] ^ 48) < 10`).join(' && ');

export const valueOfDigits = (at: string, offset: number, width: number): string =>
  Array.from({ length: width }, (_, i) => `(b[${at}+${offset + i}] & 15) * ${10 ** (width - 1 - i)}`).join(' + ');

export const allOf = (pad: string, code: Code, at: string, width: number): string =>
  `${code.constant(isRun)}(b, ${at}, ${at}+${width}, ${pad.charCodeAt(0)})`;

/** Writes printable ASCII, padded with blanks. */
export const puttingText = (code: Code, width: number, text: string, align: Align = 'left'): string =>
  `${code.constant(putText)}(b, p, ${width}, ${text}, ${align === 'left'})`;

/** An input as a count of its smallest unit. Anything but a safe integer means that it is no plain input. */
export const unitsIn = ({ as, scale }: ExactType, code: Code, value: string): string => {
  if (as === 'string') return `${code.constant(unitsOf)}(${value}, ${scale})`;
  return as === 'BigInt' ? `typeof ${value} === 'bigint' ? Number(${value}) : ${value}` : value;
};

const valueOfUnits = (count: string, { as, scale }: ExactType, code: Code): string => {
  const units = code.declare(count);
  const decimal = `${code.constant(decimalOfUnits)}(${units}, ${scale})`;
  return `${units} === ${units} ? ${{ number: units, BigInt: `BigInt(${units})`, string: decimal }[as]} : undefined`;
};

/** As `FieldType.fastRead`, by whichever means the type has. */
export const fastValue = (node: Scalar, code: Code, at: string): string | undefined => {
  const { type, holds } = node;
  const stretch = type.fastSpan?.(node, code, at);
  if (stretch) return `${stretch.holds} ? s.slice(${stretch.from}, ${stretch.to}) : undefined`;
  const value = type.fastRead?.(node, code, at);
  if (value !== undefined || holds.is !== 'exact') return value;
  const units = type.fastUnits?.(node, code, at);
  return units && valueOfUnits(units, holds, code);
};
