import * as F from 'fixed-width-ts';
import { expect } from 'vitest';

/** The value of a Right; a Left fails the test with its issues drawn. */
export const valueOf = (result) => {
  if (result._tag === 'Left') throw new Error(`expected a Right, but got:\n${F.draw(result.left)}`);
  return result.right;
};

export const issuesOf = (result) => {
  expect(result._tag, 'expected a Left').toBe('Left');
  return result.left;
};

export const codesOf = (result) => issuesOf(result).map(({ code }) => code);

/** Each issue as `line:code`. */
export const placesOf = (result) => issuesOf(result).map(({ line, code }) => `${line}:${code}`);

export const messageOf = (result) => issuesOf(result)[0].message;

export const expectBothWays = (codec, text, value) => {
  expect(valueOf(codec.decode(text))).toEqual(value);
  expect(valueOf(codec.encode(value))).toBe(text);
};

/** Bytes spelled as a string of code points below 256. */
export const bytes = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));

/** Bytes spelled in hex, with any blanks. */
export const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));

export const hexOf = (data) => Buffer.from(data).toString('hex').toUpperCase();

export const utf8 = (text) => new TextEncoder().encode(text);

export const collect = async (iterable) => {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
};

/** For chunks that last only until the next is asked for. */
export const collectLent = async (chunks) => {
  const copies = [];
  for await (const chunk of chunks) copies.push(chunk.slice());
  return copies;
};
