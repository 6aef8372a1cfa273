// In a raw file each byte is one character of a line, so that fields of any kind can share its columns.
import { among, described, type Expectation, expecting } from '../issues/options.js';
import { Problem } from '../issues/problem.js';
import { listOf } from '../issues/show.js';
import { type Datum, datum, type Mask, words } from '../issues/words.js';
import type { Dialect, Page, Raw } from './dialect.js';

/** Serves a field that is tried out by itself, as when its default is checked. */
const LATIN_1: Page = {
  encode: (text) => Uint8Array.from(text, (character) => character.charCodeAt(0)),
  decode: (bytes) => String.fromCharCode(...bytes),
};

export const pageOf = ({ raw }: Dialect): Page => raw?.bytes ?? LATIN_1;

export const HEX_OF_BYTE = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).toUpperCase().padStart(2, '0'),
);

export const hexOf = (bytes: Uint8Array, between = ''): string =>
  bytes.reduce((hex, byte) => (hex && hex + between) + HEX_OF_BYTE[byte]!, '');

/** A letter of either case has its value, less nine, in its low four bits. */
const digitOf = (code: number): number => (code & 15) + (code > 64 ? 9 : 0);

export const bytesOfHex = (hex: string): Uint8Array => {
  const bytes = new Uint8Array(hex.length >> 1);
  for (let i = 0; i < bytes.length; i++)
    bytes[i] = 16 * digitOf(hex.charCodeAt(2 * i)) + digitOf(hex.charCodeAt(2 * i + 1));
  return bytes;
};

/** Such as `12 3C`. */
export const showBytes = (bytes: Uint8Array, mask?: Mask): string =>
  (mask ? '**' : hexOf(bytes.subarray(0, 32), ' ')) + (bytes.length > 32 ? ' ...' : '');

export const hexData = (bytes: Uint8Array): Datum => datum(bytes, showBytes);

/** The problem of a field of text in a raw file, with the bytes behind that text. */
export const withBytes = (problem: Problem, columns: string, raw: Raw): Problem =>
  problem.with({ cause: words`${problem.cause} (hex ${hexData(raw.bytes.encode(columns))})` });

export const noTextForm = (reason: string, use: string): Problem =>
  new Problem('no-text-form', `${reason}, so it has no text form`).advise(use);

export type Endian = 'big' | 'little';

export const ENDIAN = /* @__PURE__ */ described(
  /* @__PURE__ */ among('big', 'little'),
  'the end that comes first',
  'big',
);

/** Between the order of a file and big-endian, either way. */
export const inOrder = (endian: Endian, bytes: Uint8Array): Uint8Array =>
  endian === 'big' ? bytes : bytes.toReversed();

export const amongWidths = (...widths: readonly number[]): Expectation =>
  expecting(listOf(widths.map(String)), (value) => widths.some((width) => width === value));

/** An expression for the index of the `i`th byte, from the most significant. */
export const placeOfByte = (endian: Endian, width: number, at: string, i: number): string =>
  `${at}+${endian === 'big' ? i : width - 1 - i}`;
