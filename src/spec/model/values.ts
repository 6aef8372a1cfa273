import { isLeft } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { nearest, suggest } from '../../issue/nearest.js';
import { listOf, quote } from '../../issue/show.js';
import type { List, Mapping, Scalar, Tree } from '../read/tree.js';

/** Validates one node of a layout and gives its meaning. The `value` of each error is the node at fault. */
export type Value<A> = t.Decoder<Tree, A> & { readonly choices?: readonly string[] };

export const describe = (node: Tree): string =>
  node.kind === 'scalar' ? quote(node.text) : node.kind === 'nothing' ? 'empty' : `a ${node.kind}`;

const value = <A>(wanted: string, validate: t.Validate<Tree, A>): Value<A> =>
  new t.Type<A, A, Tree>(wanted, t.unknown.is as t.Is<A>, validate, t.identity);

const wrong = <A>(wanted: string, node: Tree, context: t.Context, hint = ''): t.Validation<A> =>
  t.failure(node, context, `must be ${wanted}, not ${describe(node)}${hint}`);

/** A scalar that `convert` understands. */
export const scalar = <A>(
  wanted: string,
  convert: (text: string, node: Scalar) => A | undefined,
  hint: (text: string) => string = () => '',
): Value<A> =>
  value(wanted, (node, context) => {
    if (node.kind !== 'scalar') {
      return wrong(wanted, node, context, wanted === 'text' ? '; blanks and punctuation need quotes' : '');
    }
    const converted = convert(node.text, node);
    return converted === undefined ? wrong(wanted, node, context, hint(node.text)) : t.success(converted);
  });

export const text: Value<string> = scalar('text', (written) => written);

/** Text that is interpreted later, and whose faults are then reported at its place. */
export const source: Value<Scalar> = scalar('text', (_, node) => node);

export const flag: Value<boolean> = scalar('true or false', (written) =>
  /^(true|false)$/i.test(written) ? written.toLowerCase() === 'true' : undefined,
);

// Data frames export a whole number as `6.0`.
const wholeOf = (written: string, least: number): number | undefined =>
  /^\d{1,15}(\.0+)?$/.test(written) && Number(written) >= least ? Number(written) : undefined;

export const whole = (least: number): Value<number> =>
  scalar(`a whole number of at least ${least}`, (written) => wholeOf(written, least));

export const limit: Value<number> = scalar('a whole number of at least 1, or Infinity', (written) =>
  written === 'Infinity' || written === '.inf' ? Infinity : wholeOf(written, 1),
);

export const among = <const C extends string>(...choices: readonly C[]): Value<C> => {
  const known = t.keyof(Object.fromEntries(choices.map((choice) => [choice, null])));
  const hint = (written: string): string =>
    choices.length > 1 && nearest(written, choices) ? `; ${suggest(written, choices)}` : '';
  const wanted = choices.length > 6 ? `one of ${choices.join(', ')}` : listOf(choices.map(quote));
  return Object.assign(
    scalar(wanted, (written) => (known.is(written) ? (written as C) : undefined), hint),
    { choices },
  );
};

export const anything: Value<Tree> = value('a value', t.success);

export const list: Value<List> = value('a list', (node, context) =>
  node.kind !== 'list'
    ? wrong('a list', node, context)
    : node.items.length === 0
      ? t.failure(node, context, 'must list at least one item')
      : t.success(node),
);

export const mapping: Value<Mapping> = value('a map', (node, context) =>
  node.kind === 'map' ? t.success(node) : wrong('a map', node, context),
);

const each = <A>(item: Value<A>, nodes: readonly Tree[], context: t.Context): t.Validation<A[]> =>
  t.array(item as t.Type<A, A, unknown>).validate([...nodes], context);

/** A list, in which a single item may stand alone. */
export const some = <A>(item: Value<A>): Value<A[]> =>
  Object.assign(
    value(`${item.name} or a list`, (node, context) => each(item, node.kind === 'list' ? node.items : [node], context)),
    { choices: item.choices },
  );

export const textOrList: Value<string | string[]> = value<string | string[]>('text or a list', (node, context) =>
  (node.kind === 'list' ? some(text) : text).validate(node, context),
);

const CODES = 'a list of codes, or a map from name to code';

export const codes = value<string[] | Record<string, string>>(CODES, (node, context) => {
  if (node.kind !== 'map') return node.kind === 'list' ? each(text, node.items, context) : wrong(CODES, node, context);
  const nodes = Array.from(node.entries.values(), (entry) => entry.value);
  const read = each(text, nodes, context);
  if (isLeft(read)) return read;
  return t.success(Object.fromEntries(Array.from(node.entries.keys(), (name, i) => [name, read.right[i]!])));
});

export const orMapping = <A>(other: Value<A>): Value<A | Mapping> =>
  Object.assign(
    value<A | Mapping>(other.name, (node, context) =>
      node.kind === 'map' ? t.success(node) : other.validate(node, context),
    ),
    { choices: other.choices },
  );
