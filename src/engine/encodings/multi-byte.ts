// The library knows which bytes mean what. This adds that nothing is substituted, and that a character has one length.
import { createMultibyteDecoder, createMultibyteEncoder } from '@exodus/bytes/multi-byte.js';
import { attempt, Problem } from '../../model/issues/problem.js';
import { Held, NO_BYTES, standsAt } from '../framing/bytes.js';
import type { MultiByteEncoding, Transcoding } from './encoding.js';
import { decodeUtf8, encodeUtf8, sequenceLength, UNDECODABLE } from './utf-8.js';

/** The length of the sequence that starts with a byte above 127 and then `next`. */
type SequenceLength = (lead: number, next: number) => number;

const chinese: SequenceLength = (lead, next) => (lead === 0x80 ? 1 : next >= 0x30 && next <= 0x39 ? 4 : 2);

const SEQUENCE_LENGTHS: Readonly<Record<string, SequenceLength>> = {
  shift_jis: (lead) => (lead === 0x80 || (lead >= 0xa0 && lead < 0xe0) ? 1 : 2),
  'euc-jp': (lead) => (lead === 0x8f ? 3 : 2),
  'euc-kr': () => 2,
  big5: () => 2,
  gbk: chinese,
  gb18030: chinese,
};

export const undecodable = (byte: number): string => String.fromCharCode(UNDECODABLE + byte);

const remembering = <A>(compute: (key: number) => A): ((key: number) => A) => {
  const known = new Map<number, A>();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key)!;
};

/** The bytes that the library writes for a character, unless they read back as another, as ¥ does in Shift_JIS. */
export const faithfulBytes = (name: string): ((codePoint: number) => Uint8Array) => {
  const [encode, decode] = [createMultibyteEncoder(name), createMultibyteDecoder(name)];
  return remembering((code) => {
    const character = String.fromCodePoint(code);
    const bytes = attempt(encode, character);
    return bytes instanceof Problem || attempt(decode, bytes) !== character ? NO_BYTES : bytes;
  });
};

/** The web's standard reads some characters that it does not write: Hong Kong's, JIS X 0212 and users' own. */
const readOnlySpellings = (name: string, read: (bytes: Uint8Array) => string): Map<string, Uint8Array> => {
  const spellings = new Map<string, Uint8Array>();
  for (let lead = 0x81; lead < 0xff; lead++) {
    for (let trail = 0x40; trail < 0xff; trail++) {
      const bytes = name === 'euc-jp' ? Uint8Array.of(0x8f, lead, trail) : Uint8Array.of(lead, trail);
      spellings.set(read(bytes), bytes);
    }
  }
  spellings.delete('\ufffd');
  return spellings;
};

export const multiByteEncoding = (name: string): MultiByteEncoding & Transcoding => {
  const [lengthOf, read, written] = [SEQUENCE_LENGTHS[name]!, createMultibyteDecoder(name, true), faithfulBytes(name)];
  let others: Map<string, Uint8Array> | undefined;
  const spelling = remembering((code) => {
    const bytes = written(code);
    if (bytes.length > 0) return bytes;
    return (others ??= readOnlySpellings(name, read)).get(String.fromCodePoint(code)) ?? NO_BYTES;
  });
  /** Of bytes packed in a number. Empty also for a second spelling of another length, which would shift the fields. */
  const characterOf = remembering((packed) => {
    const bytes = Uint8Array.of(packed >>> 24, packed >>> 16, packed >>> 8, packed).subarray(Math.clz32(packed) >> 3);
    const [character = '', more] = read(bytes);
    const usual = spelling(character.codePointAt(0) ?? 0);
    const valid = character !== '\ufffd' || standsAt(bytes, 0, usual);
    return valid && more === undefined && usual.length === bytes.length ? character : '';
  });
  /** By the two bytes that start it: the UTF-8 of a character of up to two, under their number. 0 until it is met. */
  let short: Int32Array | undefined;
  const toUtf8: Transcoding['toUtf8'] = () => {
    const held = new Held();
    const known = (short ??= new Int32Array(0x10000));
    return (chunk, last) => {
      const bytes = held.take(chunk);
      const out = new Uint8Array(3 * bytes.length + 4);
      const [source, target] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), new DataView(out.buffer)];
      let [at, place] = [0, 0];
      while (at < bytes.length) {
        for (let word; at + 4 <= bytes.length && ((word = source.getInt32(at)) & 0x80808080) === 0; at += 4, place += 4)
          target.setInt32(place, word);
        while (at < bytes.length && bytes[at]! < 0x80) out[place++] = bytes[at++]!;
        if (at === bytes.length) break;
        const pair = at + 1 < bytes.length ? source.getUint16(at) : 0;
        const entry = known[pair]!;
        if (entry !== 0) {
          target.setInt32(place, entry, true);
          place += sequenceLength(entry & 0xff);
          at += entry >> 24;
          continue;
        }
        const length = lengthOf(bytes[at]!, pair & 0xff);
        const isCut = at + length > bytes.length;
        if (isCut && !last) break;
        const character = isCut
          ? ''
          : characterOf(bytes.subarray(at, at + length).reduce((all, byte) => (all << 8) | byte, 0));
        const utf8 = encodeUtf8(character || undecodable(bytes[at]!));
        out.set(utf8, place);
        if (pair !== 0 && character.length === 1 && length <= 2)
          known[pair] = (target.getInt32(place, true) & 0xffffff) | (length << 24);
        place += utf8.length;
        at += character ? length : 1;
      }
      held.add(bytes.subarray(at));
      return out.subarray(0, place);
    };
  };
  /** By UTF-16 unit: its spelling, if that is two bytes and has been met. */
  const pairs = new Uint16Array(0x10000);
  return {
    name,
    toUtf8,
    bytesOf: (code) => (code < 0x80 ? 1 : spelling(code).length),
    encode: (text) => {
      const bytes = new Uint8Array(4 * text.length);
      let length = 0;
      for (let i = 0; i < text.length; i++) {
        const unit = text.charCodeAt(i);
        if (unit < 0x80) bytes[length++] = unit;
        else if (pairs[unit] !== 0) {
          bytes[length++] = pairs[unit]! >> 8;
          bytes[length++] = pairs[unit]!;
        } else {
          const code = text.codePointAt(i)!;
          const spelled = spelling(code);
          for (const byte of spelled) bytes[length++] = byte;
          if (code > 0xffff) i++;
          else if (spelled.length === 2) pairs[unit] = (spelled[0]! << 8) | spelled[1]!;
        }
      }
      return bytes.slice(0, length);
    },
    decoder: () => {
      const next = toUtf8();
      return (bytes, last) => decodeUtf8(next(bytes, last), true);
    },
  };
};
