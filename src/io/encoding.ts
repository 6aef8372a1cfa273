import { PUNCHES } from '../field/context.js';
import { isObject } from '../issue/definition.js';
import { among, aString, described, either, type Expectation, expecting } from '../issue/options.js';
import { CODE_PAGES } from './code-pages.js';

/** A single-byte encoding of your own: the characters of bytes 0 to 255, with U+FFFD for a byte that has none. */
export interface CodePage {
  readonly name: string;
  readonly table: string;
}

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
  expecting(ENCODING_NAMES.join(', '), among(...ENCODING_NAMES).accepts),
  expecting(
    '{ name, table } with a table of 256 characters that has a space',
    (value) =>
      isObject(value) &&
      typeof value.name === 'string' &&
      typeof value.table === 'string' &&
      /^[^\ud800-\udfff]{256}$/.test(value.table) &&
      value.table.includes(' '),
  ),
  { is: 'map', keys: CODE_PAGE, or: { is: 'word', choices: ENCODING_NAMES } },
);

/** A byte that cannot be decoded becomes this plus its value: a lone surrogate, which valid text never holds. */
export const UNDECODABLE = 0xdc00;

export interface Encoding {
  readonly name: string;
  /** The UTF-16 unit of each byte. Absent for UTF-8 and UTF-16. */
  readonly table: Uint16Array | undefined;
  /** Matches a character that it cannot write. */
  readonly lacks: RegExp | undefined;
  /** The bytes below 128 are ASCII. */
  readonly extendsAscii: boolean;
  readonly ebcdic: boolean;
  readonly encode: (text: string) => Uint8Array;
}

const utf8 = new TextEncoder();

const encodeUtf16 = (text: string, littleEndian: boolean): Uint8Array => {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
};

const unicode = (name: string, encode: Encoding['encode']): Encoding => ({
  name,
  table: undefined,
  lacks: undefined,
  extendsAscii: name === 'utf-8',
  ebcdic: false,
  encode,
});

export const UTF_8 = unicode('utf-8', (text) => utf8.encode(text));
export const UTF_16LE = unicode('utf-16le', (text) => encodeUtf16(text, true));
export const UTF_16BE = unicode('utf-16be', (text) => encodeUtf16(text, false));

const singleByte = ({ name, table: characters }: CodePage): Encoding => {
  const table = Uint16Array.from(characters, (character, byte) =>
    character === '\ufffd' ? UNDECODABLE + byte : character.charCodeAt(0),
  );
  const bytes = new Uint8Array(0x10000);
  for (let byte = 255; byte >= 0; byte--) bytes[table[byte]!] = byte;
  const known = [...characters.replaceAll('\ufffd', '')].map(
    (character) => `\\u{${character.charCodeAt(0).toString(16)}}`,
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
  };
};

export const encodingOf = (choice: EncodingName | CodePage): Encoding => {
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
