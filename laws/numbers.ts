import { exactOfUnits, showExact } from '../src/field/exact.js';
import type { CoreNode, NumberNode } from '../src/field/description.js';

export const DIGITS = '0123456789';

/** How many digits a field has room for beside its sign and point. */
export const digitsIn = (node: CoreNode, negative = false): number => {
  if (!('signs' in node)) return node.width;
  const [sign] = node.signs;
  const signed = sign === 'leading' || sign === 'trailing' || (sign === 'minus' && negative);
  return node.width - Number(signed) - Number(node.point !== 'implied' && node.scale > 0);
};

/** The decoded form of a count of the field's smallest unit. */
export const numberOf = ({ tag, scale }: NumberNode, negative: boolean, units: string): number | bigint | string => {
  const text = showExact(exactOfUnits(negative, units || '0', scale));
  if (tag !== 'integer') return tag === 'bigint' ? BigInt(text) : text;
  return Math.max(-Number.MAX_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, Number(text)));
};
