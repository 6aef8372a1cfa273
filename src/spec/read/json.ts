import { JsonParser } from '../../convert/json/parse.js';
import { type List, type Mapping, pathTo, type Tree, type TreeMaker } from './tree.js';

/** Keeps the place of each value, and the text of each number. */
class TreeParser extends JsonParser {
  /** Of the value that a syntax error would be in. */
  private path = '';

  constructor(
    text: string,
    private readonly maker: TreeMaker,
  ) {
    super(text);
  }

  root(): Tree {
    return this.last(this.tree('', 1));
  }

  protected override fail(cause: string, advice?: string): never {
    const message = `not valid JSON: ${cause}${advice ? `; ${advice}` : ''}`;
    return this.maker.report.stop({ path: this.path, from: this.at }, message);
  }

  private tree(path: string, depth: number): Tree {
    const outer = this.path;
    this.path = path;
    const first = this.peek();
    const spot = { path, from: this.at };
    const tree = first === '[' ? this.maker.list(spot, depth) : first === '{' && this.maker.mapping(spot, depth);
    const read = tree ? this.filled(tree, depth + 1) : this.scalar(path, this.at);
    this.path = outer;
    return read;
  }

  private scalar(path: string, from: number): Tree {
    const value = this.value(0);
    const spot = { path, from, to: this.at };
    if (value === null) return this.maker.nothing(spot);
    return this.maker.scalar(spot, typeof value === 'string' ? value : this.text.slice(from, this.at));
  }

  private filled(tree: List | Mapping, depth: number): Tree {
    this.at++;
    for (let i = 0; this.hasNext(tree.kind === 'list' ? ']' : '}', i === 0); i++) {
      if (tree.kind === 'list') tree.items.push(this.tree(pathTo(tree, i), depth));
      else this.entry(tree, depth);
    }
    return { ...tree, to: this.at };
  }

  private entry(mapping: Mapping, depth: number): void {
    const [from, name] = [this.at, this.key()];
    const key = { path: pathTo(mapping, name), from, to: this.at };
    this.path = key.path;
    this.colon();
    this.maker.put(mapping, name, key, this.tree(key.path, depth));
    this.path = mapping.path;
  }
}

export const readJson = (text: string, maker: TreeMaker): Tree => new TreeParser(text, maker).root();
