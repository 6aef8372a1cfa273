// Reads a map of a layout file against the keys that it may have.
import { isLeft } from 'fp-ts/lib/Either.js';
import { nearest } from '../../../model/issues/nearest.js';
import { quote } from '../../../model/issues/show.js';
import type { Loading } from '../loading.js';
import type { Mapping, Tree } from '../read/tree.js';
import { synonymAdvice } from './synonyms.js';
import { describe, type Shape, type Value } from './value-decoders.js';

export type OptionsOf<S> = { -readonly [K in keyof S]?: S[K] extends Value<infer A> ? A : never };

export interface Read<S> {
  /** The options that are valid, so that loading can go on and find more errors. */
  readonly options: OptionsOf<S>;
  readonly valid: boolean;
}

const stepsFor = (node: Tree): number => 1 + (node.kind === 'scalar' ? node.text.length / 50 : 0);

/**
 * The cost of reading a node and its direct children, to count against the limit on work. Deeper nodes are counted when
 * they are read.
 */
const stepsToRead = (node: Tree): number => {
  const parts =
    node.kind === 'list'
      ? node.items
      : node.kind === 'map'
        ? Array.from(node.entries.values(), ({ value }) => value)
        : [];
  return parts.reduce((sum, part) => sum + stepsFor(part), stepsFor(node));
};

export const asMapping = (loading: Loading, node: Tree, what: string): Mapping | undefined =>
  node.kind === 'map' ? node : loading.report.add(node, `${what} must be a map of options, not ${describe(node)}`);

export const readValue = <A>(
  loading: Loading,
  type: Value<A>,
  node: Tree,
  name: string,
  subject?: string,
): A | undefined => {
  loading.spend(node, 2 * stepsToRead(node));
  const result = type.decode(node);
  if (!isLeft(result)) return result.right;
  for (const { value, message } of result.left) loading.report.add(value as Tree, `${name} ${message}`, subject);
  return undefined;
};

/** `elsewhere` explains a key that is right in another place. */
export const readOptions = <S extends Shape>(
  loading: Loading,
  { entries }: Mapping,
  shape: S,
  subject?: string,
  elsewhere?: (key: string) => string | undefined,
): Read<S> => {
  const options: Record<string, unknown> = {};
  const given = Object.keys(shape).filter((name) => entries.has(name));
  let valid = true;
  for (const [name, { key, value }] of entries) {
    const known = Object.hasOwn(shape, name);
    const read = known ? readValue(loading, shape[name]!, value, name, subject) : undefined;
    if (read === undefined) valid = false;
    else options[name] = read;
    if (known) continue;
    const free = Object.keys(shape).filter((other) => !given.includes(other));
    const advice =
      elsewhere?.(name) ??
      synonymAdvice(name, free) ??
      loading.suggest(key, name, Object.keys(shape).map(loading.spell), given.map(loading.spell));
    loading.report.add(key, `unknown key ${quote(name)}; ${advice}`, subject);
  }
  return { options: options as OptionsOf<S>, valid };
};

/** Whether a key is given, even if misspelt: that is reported once, as an unknown key, and not as a missing one too. */
export const mentions = ({ entries }: Mapping, ...keys: readonly string[]): boolean =>
  [...entries.keys()].some((name) => nearest(name, keys) !== undefined);

export const pick = <S extends Shape>(options: OptionsOf<NoInfer<S>>, shape: S): OptionsOf<S> =>
  Object.fromEntries(Object.entries(options).filter(([key]) => Object.hasOwn(shape, key))) as OptionsOf<S>;
