// Opaque bytes. The field's own value is their hex, which tables print, and its constructor maps that to a `Uint8Array`.
import { demand } from '../../issues/options.js';
import { Problem, wrongType } from '../../issues/problem.js';
import { plural, quoted } from '../../issues/show.js';
import { bytesOfHex, HEX_OF_BYTE, hexOf, pageOf } from '../bytes.js';
import type { Dialect } from '../dialect.js';
import type { Definer, FieldType, Scalar } from '../field-type.js';
import { aWidth } from '../fit.js';
import { type SizedNode, sizedNode } from './sized.js';

export interface HexNode extends Scalar {
  readonly tag: 'bytes';
}

const write = ({ tag, width }: Scalar, value: unknown, dialect: Dialect): string | Problem => {
  if (typeof value !== 'string' || value.length % 2 > 0 || /[^\da-f]/i.test(value))
    return wrongType('a Uint8Array, or two hex digits for each byte', value);
  const length = value.length / 2;
  if (tag === 'sized' || length === width) return pageOf(dialect).decode(bytesOfHex(value));
  const cause = `the value has ${plural(length, 'byte')} but the field has ${width}`;
  return new Problem(length > width ? 'too-wide' : 'too-few', cause, plural(width, 'byte'));
};

const hexAt = (codes: Uint8Array, from: number, to: number, byteOfCode: Uint8Array): string => {
  let hex = '';
  for (let at = from; at < to; at++) hex += HEX_OF_BYTE[byteOfCode[codes[at]!]!]!;
  return hex.toLowerCase();
};

export const bytes: FieldType & Definer<HexNode> = {
  options: {},
  define: (_, { width }) => hexNode(width()),
  binary: true,
  read: (_, text, dialect) => hexOf(pageOf(dialect).encode(text)).toLowerCase(),
  write,
  fastRead: ({ width }, code, at) => {
    const { raw } = code.dialect;
    return raw && { value: `${code.constant(hexAt)}(b, ${at}, ${at}+${width}, ${code.constant(raw.byteOfCode)})` };
  },
  notes: (node) => ['from' in node && `as many as ${quoted(node.from as string)} says`],
};

export const hexNode = (width: number): HexNode => {
  demand('bytes', 'the width', width, aWidth);
  return { tag: 'bytes', width, type: bytes, holds: { is: 'string' } };
};

export const sizedHexNode = (width: { readonly from: string }): SizedNode => ({ ...sizedNode(width), type: bytes });
