import { CHARACTERS, type Unit, UTF_8_BYTES } from '../../model/fields/columns.js';
import { type CharacterFinder, PUNCHES } from '../../model/fields/dialect.js';
import { isObject } from '../../model/issues/definition.js';
import { memoize } from '../../model/issues/memoize.js';
import { among, aString, described, either, type Expectation, expecting } from '../../model/issues/options.js';
import { CODE_PAGES } from './code-pages.js';
import { decodeUtf8, encodeUtf8, fromUnits, UNDECODABLE } from './utf-8.js';

/** A single-byte encoding of your own: the characters of bytes 0 to 255, with U+FFFD for a byte that has none. */
export interface CodePage {
  readonly name: string;
  readonly table: string;
}

/** Turns chunks, cut anywhere, into text. A byte that it cannot decode becomes U+DC00 plus its value. */
export type ChunkDecoder = (bytes: Uint8Array, last: boolean) => string;

/** An encoding such as Shift_JIS, as `fixed-width-ts/encodings` gives it. */
export interface MultiByteEncoding {
  readonly name: string;
  /** How many bytes a character takes; 0 if the encoding has none that read back as it. */
  readonly bytesOf: (codePoint: number) => number;
  /** Given only characters that it has. */
  readonly encode: (text: string) => Uint8Array;
  readonly decoder: () => ChunkDecoder;
}

/** A quicker way than a `ChunkDecoder`, for a reader that wants UTF-8. */
export interface Transcoding {
  readonly toUtf8: () => (bytes: Uint8Array, last: boolean) => Uint8Array;
}

/** What the option `encoding` takes. */
export type EncodingChoice = EncodingName | CodePage | MultiByteEncoding;

const isMultiByte = (value: unknown): value is MultiByteEncoding =>
  isObject(value) &&
  typeof value.name === 'string' &&
  [value.bytesOf, value.encode, value.decoder].every((member) => typeof member === 'function');

/** The encodings that are built in. `cp037`, `cp273`, `cp500`, `cp1047` and `cp1140` are EBCDIC. */
export type EncodingName = 'utf-8' | 'utf-16le' | 'utf-16be' | keyof typeof CODE_PAGES;

export const ENCODING_NAMES = ['utf-8', 'utf-16le', 'utf-16be', ...Object.keys(CODE_PAGES)] as readonly EncodingName[];

const CODE_PAGE = {
  name: described(aString, 'its name in messages'),
  table: described(
    { ...aString, form: { is: 'characters' } },
    'the characters of bytes 0 to 255, or their hexadecimal code points between blanks; U+FFFD marks a byte that has none',
  ),
};

export const anEncoding: Expectation = either(
  expecting(
    `${ENCODING_NAMES.join(', ')}, one from fixed-width-ts/encodings`,
    (value) => among(...ENCODING_NAMES).accepts(value) || isMultiByte(value),
  ),
  expecting(
    '{ name, table } with a table of 256 characters that has a space',
    (value) =>
      isObject(value) &&
      typeof value.name === 'string' &&
      typeof value.table === 'string' &&
      /^[^\ud800-\udfff]{256}$/.test(value.table) &&
      value.table.includes(' '),
  ),
  { is: 'map', keys: CODE_PAGE, or: { is: 'string' } },
);

export interface Encoding {
  readonly name: string;
  /** The UTF-16 unit of each byte. Absent where a character may take several. */
  readonly table: Uint16Array | undefined;
  /** Matches a character that it cannot write. */
  readonly lacks: CharacterFinder | undefined;
  readonly multiByte?: MultiByteEncoding & Partial<Transcoding>;
  /** The bytes below 128 are ASCII. */
  readonly extendsAscii: boolean;
  readonly ebcdic: boolean;
  readonly encode: (text: string) => Uint8Array;
  /** Never substitutes: a byte that the encoding does not define comes back as `UNDECODABLE` plus its value. */
  readonly decode: (bytes: Uint8Array) => string;
}

const decodeUtf16 = (bytes: Uint8Array, bigEndian: boolean): string => {
  const units = new Uint16Array(Math.ceil(bytes.length / 2));
  const [high, low] = bigEndian ? [0, 1] : [1, 0];
  for (let i = 0; 2 * i + 1 < bytes.length; i++) units[i] = (bytes[2 * i + high]! << 8) | bytes[2 * i + low]!;
  if (bytes.length % 2 === 1) units[units.length - 1] = UNDECODABLE + bytes.at(-1)!;
  return fromUnits(units);
};

const encodeUtf16 = (text: string, littleEndian: boolean): Uint8Array => {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
};

const unicode = (name: string, encode: Encoding['encode'], decode: Encoding['decode']): Encoding => ({
  name,
  table: undefined,
  lacks: undefined,
  extendsAscii: name === 'utf-8',
  ebcdic: false,
  encode,
  decode,
});

export const UTF_8 = unicode('utf-8', encodeUtf8, decodeUtf8);
export const UTF_16LE = unicode(
  'utf-16le',
  (text) => encodeUtf16(text, true),
  (bytes) => decodeUtf16(bytes, false),
);
export const UTF_16BE = unicode(
  'utf-16be',
  (text) => encodeUtf16(text, false),
  (bytes) => decodeUtf16(bytes, true),
);

const decodeTable = (bytes: Uint8Array, table: Uint16Array): string => {
  const units = new Uint16Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) units[i] = table[bytes[i]!]!;
  return fromUnits(units);
};

export const ofTable = (name: string, table: Uint16Array): Encoding => {
  const bytes = new Uint8Array(0x10000);
  for (let byte = 255; byte >= 0; byte--) bytes[table[byte]!] = byte;
  const known = Array.from(
    table.filter((unit) => unit >> 8 !== UNDECODABLE >> 8),
    (unit) => `\\u{${unit.toString(16)}}`,
  );
  const encode = (text: string): Uint8Array => {
    const encoded = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) encoded[i] = bytes[text.charCodeAt(i)]!;
    return encoded;
  };
  const extendsAscii = table.every((unit, byte) => byte >= 0x80 || unit === byte);
  return {
    name,
    table,
    lacks: new RegExp(`[^${known.join('')}]`, 'u'),
    extendsAscii,
    ebcdic: table[0x40] === 32,
    encode,
    decode: (encoded) => decodeTable(encoded, table),
  };
};

const singleByte = ({ name, table }: CodePage): Encoding =>
  ofTable(
    name,
    Uint16Array.from(table, (character, byte) =>
      character === '\ufffd' ? UNDECODABLE + byte : character.charCodeAt(0),
    ),
  );

/** A code page with its bytes in another order, such that those below 128 are ASCII. */
export interface AsciiOrder {
  readonly encoding: Encoding;
  /** The new place of each byte; absent if none moves. */
  readonly places: Uint8Array | undefined;
}

/** Undefined unless the encoding is UTF-8, or a code page with one byte for each ASCII character. */
export const inAsciiOrder = memoize((encoding: Encoding): AsciiOrder | undefined => {
  const { table, name, extendsAscii } = encoding;
  if (!table) return encoding === UTF_8 ? { encoding, places: undefined } : undefined;
  const order = Array.from(table.keys()).sort((a, b) => table[a]! - table[b]!);
  const sorted = Uint16Array.from(order, (byte) => table[byte]!);
  if (!sorted.every((unit, place) => (place < 0x80 ? unit === place : unit >= 0x80))) return undefined;
  if (extendsAscii) return { encoding, places: undefined };
  const places = Uint8Array.from(table.keys(), (byte) => order.indexOf(byte));
  return { encoding: { ...ofTable(name, sorted), ebcdic: encoding.ebcdic }, places };
});

const ofMultiByte = (multiByte: MultiByteEncoding): Encoding => {
  const { name, bytesOf, encode, decoder } = multiByte;
  const exec: CharacterFinder['exec'] = (text) => {
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index)!;
      if (bytesOf(code) === 0) return { 0: String.fromCodePoint(code), index };
      if (code > 0xffff) index++;
    }
    return null;
  };
  const lacks = { exec, test: (text: string) => exec(text) !== null };
  const decode = (bytes: Uint8Array): string => decoder()(bytes, true);
  return { name, table: undefined, lacks, multiByte, extendsAscii: true, ebcdic: false, encode, decode };
};

/** How to count the bytes of text in an encoding. */
export const bytesIn = (encoding: Encoding): Unit => {
  const { multiByte } = encoding;
  if (multiByte) return { ...UTF_8_BYTES, columnsOf: (code) => multiByte.bytesOf(code) || 1 };
  return encoding === UTF_8 ? UTF_8_BYTES : CHARACTERS;
};

// The mark lets a bundle that never looks a name up leave the table out.
const BY_NAME = /* @__PURE__ */ (() =>
  new Map<string, EncodingName>([
    ...ENCODING_NAMES.map((name) => [name, name] as const),
    ['utf8', 'utf-8'],
    ['utf16le', 'utf-16le'],
    ['utf16be', 'utf-16be'],
    ['us-ascii', 'ascii'],
    ['latin-1', 'latin1'],
    ['iso-8859-1', 'latin1'],
    ['cp1252', 'windows-1252'],
  ]))();

export const builtInNamed = (name: string): EncodingName | undefined => BY_NAME.get(name.toLowerCase());

export const encodingOf = (choice: EncodingChoice): Encoding => {
  if (isMultiByte(choice)) return ofMultiByte(choice);
  if (typeof choice !== 'string') return singleByte(choice);
  if (choice === 'utf-8') return UTF_8;
  if (choice === 'utf-16le' || choice === 'utf-16be') return choice === 'utf-16le' ? UTF_16LE : UTF_16BE;
  return singleByte({ name: choice, table: CODE_PAGES[choice] });
};

/** In EBCDIC a sign is the high half of a byte, C or D, whatever characters the code page gives those bytes. */
export const punchesOf = ({ ebcdic, table }: Encoding): string => {
  const units = ebcdic && table ? [...table.subarray(0xc0, 0xca), ...table.subarray(0xd0, 0xda)] : [UNDECODABLE];
  return units.some((unit) => unit >> 8 === UNDECODABLE >> 8) ? PUNCHES : String.fromCharCode(...units);
};

/** C, A, E and F are plus, and D and B minus. D stands again wherever a run of minus is due. */
export const zonesOf = ({ ebcdic, table }: Encoding): string | undefined =>
  ebcdic && table
    ? String.fromCharCode(
        ...[0xc0, 0xd0, 0xa0, 0xb0, 0xe0, 0xd0, 0xf0].flatMap((zone) => [...table.subarray(zone, zone + 10)]),
      )
    : undefined;
