import { isObject } from '../../issue/definition.js';
import { gathered } from '../text-chunks.js';

const bigintAsString = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? String(value) : value);

/** A replacer is several times slower, and only a map's own functions can leave a bigint in a plain value. */
export const jsonOf = (value: unknown, indent?: number): string => {
  try {
    return JSON.stringify(value, undefined, indent) ?? 'null';
  } catch {
    return JSON.stringify(value, bigintAsString, indent);
  }
};

export const indentedJson = (value: unknown, margin: string): string =>
  jsonOf(value, 2).replaceAll('\n', `\n${margin}`);

const holdsList = (value: unknown): boolean =>
  Array.isArray(value) ? value.length > 0 : isObject(value) && Object.values(value).some(holdsList);

/** Indented JSON in pieces, since a document may be longer than a string can be. */
export function* jsonPieces(value: unknown, margin = ''): Generator<string, void> {
  if (!holdsList(value)) return void (yield indentedJson(value, margin));
  const list = Array.isArray(value);
  const inner = `${margin}  `;
  let before = list ? '[' : '{';
  for (const [key, member] of list ? value.entries() : Object.entries(value as object)) {
    if (member === undefined && !list) continue;
    yield `${before}\n${inner}${list ? '' : `${JSON.stringify(key)}: `}`;
    yield* jsonPieces(member, inner);
    before = ',';
  }
  yield `\n${margin}${list ? ']' : '}'}`;
}

/** The text of a JSON file, in chunks. */
export function* jsonText(value: unknown): Generator<string> {
  yield* gathered(jsonPieces(value));
  yield '\n';
}
