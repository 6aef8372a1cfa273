// The codes that generated readers scan: one byte for each UTF-16 unit, ASCII as itself and the rest above 127.

const utf8 = new TextEncoder();

export const mirror = (text: string, codes: Uint8Array): void => {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    codes[i] = code < 0x80 ? code : 0xff;
  }
};

/** Drops the continuation bytes. Accents are sparse, so it tests four bytes at once and moves whole runs. */
const mirrorOfUtf8 = (bytes: Uint8Array): Uint8Array => {
  const codes = new Uint8Array((bytes.length + 3) & ~3);
  codes.set(bytes);
  const words = new Int32Array(codes.buffer);
  let [runStart, kept] = [0, 0];
  for (let word = 0; word < words.length; word++) {
    if ((words[word]! & 0x80808080) === 0) continue;
    for (let at = 4 * word; at < 4 * word + 4; at++) {
      if ((codes[at]! & 0xc0) !== 0x80) continue;
      if (at - runStart > 16) codes.copyWithin(kept, runStart, at);
      else for (let i = runStart; i < at; i++) codes[kept + i - runStart] = codes[i]!;
      kept += at - runStart;
      runStart = at + 1;
    }
  }
  return codes.copyWithin(kept, runStart);
};

/** For a text with no surrogates. `bytes` is what it was decoded from, if that is UTF-8 or one byte a unit. */
export const mirrorOf = (text: string, bytes: Uint8Array = utf8.encode(text)): Uint8Array =>
  // A plain view, as generated code slows down if it meets both a Buffer and a Uint8Array.
  bytes.length === text.length ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) : mirrorOfUtf8(bytes);
