import { quote } from '../../issue/show.js';
import { pathTo, type Tree, type TreeMaker } from './tree.js';

const BLANKS = /[ \t\r\n]*/y;
const WORD = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/** `JSON.parse` would round long numbers, let a repeated key win, and forget the lines. */
class JsonReader {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly maker: TreeMaker,
  ) {}

  document(): Tree {
    const root = this.value('', 1);
    return this.peek() === undefined ? root : this.fail('', 'the end of the file');
  }

  private value(path: string, depth: number): Tree {
    const first = this.peek();
    const from = this.at;
    if (first === '[') {
      const list = this.maker.list({ path, from }, depth);
      this.items(path, ']', () => list.items.push(this.value(pathTo(list, list.items.length), depth + 1)));
      return { ...list, to: this.at };
    }
    if (first === '{') return this.mapping(path, depth);
    const text = first === '"' ? this.string(path) : (this.match(WORD) ?? this.fail(path, 'a value'));
    const spot = { path, from, to: this.at };
    return first === 'n' ? this.maker.nothing(spot) : this.maker.scalar(spot, text);
  }

  private mapping(path: string, depth: number): Tree {
    const mapping = this.maker.mapping({ path, from: this.at }, depth);
    this.items(path, '}', () => {
      if (this.peek() !== '"') this.fail(path, 'a key in double quotes');
      const from = this.at;
      const name = this.string(path);
      const key = { path: pathTo(mapping, name), from, to: this.at };
      if (!this.take(':')) this.fail(key.path, '":"');
      this.maker.put(mapping, name, key, this.value(key.path, depth + 1));
    });
    return { ...mapping, to: this.at };
  }

  private items(path: string, closer: string, readItem: () => void): void {
    this.at++;
    if (this.take(closer)) return;
    do readItem();
    while (this.take(','));
    if (!this.take(closer)) this.fail(path, `"," or "${closer}"`);
  }

  private string(path: string): string {
    const from = this.at;
    let end = from + 1;
    while (end < this.text.length && this.text[end] !== '"') end += this.text[end] === '\\' ? 2 : 1;
    this.at = end + 1;
    try {
      return JSON.parse(this.text.slice(from, this.at)) as string;
    } catch {
      const problem = 'the string is not closed, or holds a tab or a bad escape; a backslash is written \\\\';
      return this.maker.report.stop({ path, from, to: this.at }, `not valid JSON: ${problem}`);
    }
  }

  private match(token: RegExp): string | undefined {
    token.lastIndex = this.at;
    const text = token.exec(this.text)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private peek(): string | undefined {
    this.match(BLANKS);
    return this.text[this.at];
  }

  private take(mark: string): boolean {
    const found = this.peek() === mark;
    if (found) this.at++;
    return found;
  }

  private fail(path: string, expected: string): never {
    const next = this.peek();
    const found =
      next === undefined
        ? 'the end of the file'
        : next === '/'
          ? 'a comment; JSON has none, so remove it'
          : quote(next);
    return this.maker.report.stop({ path, from: this.at }, `not valid JSON: expected ${expected} but found ${found}`);
  }
}

export const readJson = (text: string, maker: TreeMaker): Tree => new JsonReader(text, maker).document();
