import { Problem } from '../issue/problem.js';
import { type Encoding, UNDECODABLE, UTF_16BE, UTF_8 } from './encoding.js';
import { readSignature, SIGNATURE_LENGTH } from './signature.js';

const NO_BYTES = new Uint8Array(0);
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export const concatBytes = (a: Uint8Array, b: Uint8Array): Uint8Array => {
  if (a.length === 0) return b;
  const joined = new Uint8Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
};

/** Unlike a `TextDecoder`, keeps lone surrogates. */
const fromUnits = (units: Uint16Array): string => {
  const pieces: string[] = [];
  for (let at = 0; at < units.length; at += 8192) {
    pieces.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, at + 8192)) as string);
  }
  return pieces.join('');
};

const validUtf8 = (bytes: Uint8Array): string | undefined => {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
};

const sequenceLength = (lead: number): number =>
  lead < 0xc2 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 1;
const LEAST_CODE_POINT = [0, 0, 0x80, 0x800, 0x10000];

/** The code point at `at`, or -1 if the bytes there are not UTF-8. */
const codePointAt = (bytes: Uint8Array, at: number): number => {
  const lead = bytes[at]!;
  const length = sequenceLength(lead);
  if (length === 1) return lead < 0x80 ? lead : -1;
  let code = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    const next = bytes[at + i] ?? 0;
    if ((next & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (next & 0x3f);
  }
  return code < LEAST_CODE_POINT[length]! || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? -1 : code;
};

const damagedUtf8 = (bytes: Uint8Array): string => {
  const units = new Uint16Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const code = codePointAt(bytes, at);
    if (code > 0xffff) units[length++] = 0xd7c0 + (code >> 10);
    units[length++] = code < 0 ? UNDECODABLE + bytes[at]! : code > 0xffff ? 0xdc00 + (code & 0x3ff) : code;
    at += code < 0 ? 1 : sequenceLength(bytes[at]!);
  }
  return fromUnits(units.subarray(0, length));
};

const decodeTable = (bytes: Uint8Array, table: Uint16Array, extendsAscii: boolean): string => {
  const ascii = extendsAscii ? validUtf8(bytes) : undefined;
  if (ascii?.length === bytes.length) return ascii;
  const units = new Uint16Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) units[i] = table[bytes[i]!]!;
  return fromUnits(units);
};

const decodeUtf16 = (bytes: Uint8Array, bigEndian: boolean): string => {
  const units = new Uint16Array(Math.ceil(bytes.length / 2));
  const [high, low] = bigEndian ? [0, 1] : [1, 0];
  for (let i = 0; 2 * i + 1 < bytes.length; i++) units[i] = (bytes[2 * i + high]! << 8) | bytes[2 * i + low]!;
  if (bytes.length % 2 === 1) units[units.length - 1] = UNDECODABLE + bytes.at(-1)!;
  return fromUnits(units);
};

/** Never substitutes: a byte that the encoding does not define comes back as `UNDECODABLE` plus its value. */
export const decodeBytes = (bytes: Uint8Array, encoding: Encoding): string => {
  if (encoding.table) return decodeTable(bytes, encoding.table, encoding.extendsAscii);
  return encoding === UTF_8 ? (validUtf8(bytes) ?? damagedUtf8(bytes)) : decodeUtf16(bytes, encoding === UTF_16BE);
};

/** How many bytes at the end belong to a character that is not yet complete. */
const unfinished = (bytes: Uint8Array, encoding: Encoding): number => {
  if (encoding.table) return 0;
  if (encoding !== UTF_8) return bytes.length % 2;
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back]!;
    if ((byte & 0xc0) !== 0x80) return sequenceLength(byte) > back ? back : 0;
  }
  return 0;
};

/** Turns chunks of bytes or text, cut anywhere, into whole characters. It follows and removes a byte-order mark. */
export class Decoder {
  /** Set when the first bytes show that the input is no text in this encoding. Nothing is decoded then. */
  refusal: Problem | undefined = undefined;
  private signed = false;
  private started = false;
  private heldBytes: Uint8Array = NO_BYTES;
  private heldSurrogate = '';
  private latestBytes: Uint8Array = NO_BYTES;
  private latestText = '';

  constructor(public encoding: Encoding) {}

  push(chunk: string | Uint8Array): string {
    return this.whole(
      typeof chunk === 'string' ? this.fromBytes(NO_BYTES, true) + chunk : this.fromBytes(chunk, false),
      false,
    );
  }

  end(): string {
    return this.whole(this.fromBytes(NO_BYTES, true), true);
  }

  /** The bytes that a text was just decoded from, if they are UTF-8 or a code page that extends ASCII. */
  bytesOf(text: string): Uint8Array | undefined {
    const { encoding, latestBytes, latestText } = this;
    return encoding.extendsAscii && latestText === text ? latestBytes : undefined;
  }

  private fromBytes(chunk: Uint8Array, last: boolean): string {
    const bytes = concatBytes(this.heldBytes, chunk);
    if (!this.signed && !this.started && bytes.length > 0 && (last || bytes.length >= SIGNATURE_LENGTH)) {
      const announced = readSignature(bytes, this.encoding);
      if (announced instanceof Problem) this.refusal = announced;
      else this.encoding = announced;
      this.signed = true;
    }
    const ready = last
      ? bytes.length
      : this.signed || this.started
        ? bytes.length - unfinished(bytes, this.encoding)
        : 0;
    // A copy, since the source may use its buffer again.
    this.heldBytes = ready === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(ready));
    this.latestBytes = bytes.subarray(0, ready);
    return (this.latestText = this.refusal || ready === 0 ? '' : decodeBytes(this.latestBytes, this.encoding));
  }

  private whole(decoded: string, last: boolean): string {
    let text = this.heldSurrogate + decoded;
    if (!this.started && text !== '') {
      this.started = true;
      if (text.startsWith('\ufeff')) text = text.slice(1);
    }
    this.heldSurrogate = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    return this.heldSurrogate ? text.slice(0, -1) : text;
  }
}
