import { Decoder } from '../io/decoder.js';
import { type Encoding, UNDECODABLE, UTF_8 } from '../io/encoding.js';
import { Problem } from '../issue/problem.js';
import { showByte } from '../issue/show.js';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** What `Decoder` leaves for a byte that it cannot decode. */
export const BAD_BYTE = /[\ud800-\udfff]/u;

export const describeBadByte = (character: string): string => {
  const byte = character.charCodeAt(0) - UNDECODABLE;
  return byte >= 0 && byte <= 0xff ? `the byte ${showByte(byte)}` : 'half of a surrogate pair';
};

/** The text of JSON or CSV, following a byte-order mark. A `Problem` ends it: the bytes are no text. */
export async function* textOf(chunks: Chunks, encoding: Encoding = UTF_8): AsyncGenerator<string | Problem> {
  const decoder = new Decoder(encoding);
  for await (const chunk of chunks) {
    const text = decoder.push(chunk);
    if (decoder.refusal) break;
    yield text;
  }
  const last = decoder.end();
  // The core's advice names an option of the fixed-width file, not of this one.
  yield decoder.refusal ? new Problem('encoding', decoder.refusal.message.replace(/; set encoding.*/, '')) : last;
}
