import { joinPath } from '../../issue/issue.js';
import { quote, shorten } from '../../issue/show.js';
import { MAX_DEPTH, MAX_VALUES } from '../limits.js';
import type { Report, Spot } from '../report.js';

/** Keeps the text as it was written. What it means is up to the option it is given to. */
export interface Scalar extends Spot {
  readonly kind: 'scalar';
  readonly text: string;
  /** YAML's unquoted `null` or `~`, which is text wherever null cannot be meant. */
  readonly mayBeNull?: boolean;
}

/** JSON's null, or a YAML key with nothing after it. */
export interface Nothing extends Spot {
  readonly kind: 'nothing';
}

export interface List extends Spot {
  readonly kind: 'list';
  readonly items: Tree[];
}

export interface Entry {
  readonly key: Spot;
  readonly value: Tree;
}

export interface Mapping extends Spot {
  readonly kind: 'map';
  readonly entries: Map<string, Entry>;
}

/** What YAML, JSON, XML and plain objects are all read into. */
export type Tree = Scalar | Nothing | List | Mapping;

export const pathTo = (parent: Spot, key: string | number): string => joinPath(parent.path, shorten(String(key)));

export const TOO_DEEP = `the layout is nested more than ${MAX_DEPTH} deep`;

/** Makes the nodes of one tree, within the limits. The root has the depth 1. */
export class TreeMaker {
  private values = 0;

  constructor(readonly report: Report) {}

  scalar(spot: Spot, text: string, mayBeNull = false): Scalar {
    return { ...this.counted(spot, 0), kind: 'scalar', text, mayBeNull };
  }

  nothing(spot: Spot): Nothing {
    return { ...this.counted(spot, 0), kind: 'nothing' };
  }

  list(spot: Spot, depth: number): List {
    return { ...this.counted(spot, depth), kind: 'list', items: [] };
  }

  mapping(spot: Spot, depth: number): Mapping {
    return { ...this.counted(spot, depth), kind: 'map', entries: new Map() };
  }

  /** A value that is not a scalar is pointed at by its key, as it may start on a later line. */
  put({ entries }: Mapping, name: string, key: Spot, value: Tree): void {
    if (name === '__proto__') this.report.add(key, '"__proto__" cannot be a key or a name; choose another');
    else if (entries.has(name)) this.report.add(key, `${quote(name)} stands twice; remove or rename one`);
    else entries.set(name, { key, value: value.kind === 'scalar' ? value : { ...value, from: key.from, to: key.to } });
  }

  private counted({ path, from, to }: Spot, depth: number): Spot {
    if (depth > MAX_DEPTH) this.report.stop({ path: shorten(path), from, to }, TOO_DEEP);
    if (++this.values > MAX_VALUES) {
      this.report.stop({ path, from, to }, `the layout, with any aliases expanded, has more than ${MAX_VALUES} values`);
    }
    return { path, from, to };
  }
}
