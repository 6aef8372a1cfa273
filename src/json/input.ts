import { constants } from 'node:buffer';
import { type Either, left, right } from 'fp-ts/lib/Either.js';
import { measure } from '../field/columns.js';
import type { Issue } from '../issue/issue.js';
import { show } from '../issue/show.js';
import type { InputIssue, Item, Items } from './items.js';
import { JsonError, parseJson } from './parse.js';
import { REFUSED, Refusal, under } from './refusal.js';
import { BAD_BYTE, describeBadByte, textOf } from './text.js';

/** Makes an input of parsed JSON, noting what it refuses. */
export type Reviver = (json: unknown, issues: Issue[]) => unknown;

const LONGEST_LINE = 2 ** 26;
const LONGEST_EXCERPT = 10_000;
const LINE_END = /\r\n|\r|\n/g;

const notText = ({ code, message }: Refusal): Issue =>
  new Refusal(code, message.includes(';') ? message : `${message}; give JSON in UTF-8`).at({});

const placed = (refusal: Refusal, text: string, offset: number): InputIssue => {
  let [line, start, end] = [1, 0, text.length];
  for (const { 0: lineEnd, index } of text.matchAll(LINE_END)) {
    end = index >= offset ? index : end;
    if (index >= offset) break;
    [line, start] = [line + 1, index + lineEnd.length];
  }
  const column = measure(text.slice(start, offset), false) + 1;
  const excerpt = end - start <= LONGEST_EXCERPT && end > start && { text: text.slice(start, end) };
  return { ...refusal.at({ line, columns: [column, column] }), ...excerpt };
};

/** `ifMore` is the advice for a second value, and `ifNoJson` for text that does not even start as JSON. */
export const jsonIn = (text: string, ifMore = '', ifNoJson = ''): Either<InputIssue, unknown> => {
  const damage = BAD_BYTE.exec(text);
  if (damage) {
    const message = `${describeBadByte(damage[0])} is not valid in this encoding; save the JSON as UTF-8`;
    return left(placed(new Refusal('encoding', message), text, damage.index));
  }
  const json = parseJson(text, ifMore);
  if (!(json instanceof JsonError)) return right(json);
  const advice = /^\s*[[{]/.test(text) || json.message.includes(';') ? '' : ifNoJson;
  return left(placed(new Refusal(json.code, json.message + advice), text, json.offset));
};

/** Reads one JSON value whole. */
export const readJson = async (
  chunks: AsyncIterable<Uint8Array>,
  ifMore?: string,
  ifNoJson?: string,
): Promise<Either<InputIssue, unknown>> => {
  let text = '';
  for await (const piece of textOf(chunks)) {
    if (piece instanceof Refusal) return left(notText(piece));
    if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
      return left(new Refusal('bad-json', 'the JSON is too long to hold in memory; use JSON Lines').at({}));
    }
    text += piece;
  }
  if (text.trim() === '') return left(new Refusal('bad-json', 'the input is empty; expected a JSON value').at({}));
  return jsonIn(text, ifMore, ifNoJson);
};

const itemOf = (json: unknown, number: number, revive: Reviver): Item => {
  const issues: Issue[] = [];
  return { value: revive(json, issues), number, issues };
};

/** The elements of an array, or the value itself if `single`. */
export const jsonItems = (json: unknown, single: boolean, revive: Reviver): Items => {
  const values: unknown = single ? (json === null ? [] : [json]) : json;
  const batch = Array.isArray(values)
    ? values.map((value, index) => itemOf(value, index, revive))
    : new Refusal('bad-type', `expected an array of rows but got ${show(json)}`).at({});
  return { batches: [batch], locate: (issue, index) => (single ? issue : under(String(index), issue)) };
};

const NOT_LINES = new Refusal('bad-json', 'the JSON goes on past this line, so it is not JSON Lines; use --from json');

async function* lineBatches(
  chunks: AsyncIterable<Uint8Array>,
  revive: Reviver,
): AsyncGenerator<readonly Item[] | InputIssue, void> {
  let [held, number, started, afterCr] = ['', 0, false, false];
  const read = (lines: readonly string[]): Item[] | InputIssue => {
    const items: Item[] = [];
    for (const line of lines) {
      number++;
      if (line.trim() === '') continue;
      if (!started && /^\s*(\[\s*(\{.*,\s*|\{\s*)?|\{\s*)$/.test(line)) return NOT_LINES.at({ line: number });
      started = true;
      const json = jsonIn(line, '; put each value on a line of its own');
      items.push(
        json._tag === 'Left' ? { value: REFUSED, number, issues: [json.left] } : itemOf(json.right, number, revive),
      );
    }
    return items;
  };
  for await (const piece of textOf(chunks)) {
    if (piece instanceof Refusal) return void (yield notText(piece));
    if (piece === '') continue;
    const lines = (afterCr && piece.startsWith('\n') ? piece.slice(1) : piece).split(LINE_END);
    afterCr = piece.endsWith('\r');
    lines[0] = held + lines[0];
    held = lines.pop()!;
    yield read(lines);
    if (held.length > LONGEST_LINE) {
      const message = `the line is longer than ${LONGEST_LINE} characters; if it is one JSON value, use --from json`;
      return void (yield new Refusal('line-limit', message).at({ line: number + 1 }));
    }
  }
  yield read([held]);
}

export const jsonLines = (chunks: AsyncIterable<Uint8Array>, revive: Reviver): Items => ({
  batches: lineBatches(chunks, revive),
  locate: (issue, line) => ({ ...issue, line }),
});
