// Passes a codec's values through the types and schemas of other libraries.
import { type Either, isLeft } from 'fp-ts/lib/Either.js';
import type * as t from 'io-ts';
import type { MapCombinator } from '../model/fields/description.js';
import { isObject, refuse } from '../model/issues/definition.js';
import { aFunction, checkOptions, demand, expecting } from '../model/issues/options.js';
import { Problem, wrongType } from '../model/issues/problem.js';
import { foreignText, masked, shownData, spelled, words } from '../model/issues/words.js';
import { withCombinator } from './build.js';
import type { Codec, Encodes, Layer } from './codec.js';
import { MAP_OPTIONS, type MapOptions, type Mapped } from './combinators.js';
import {
  combinatorOfPair,
  combinatorOfSchema,
  isSchemaPair,
  isStandardSchema,
  type SchemaPair,
  type StandardSchema,
  twoWayMap,
  type ZodCodec,
} from './standard-schema.js';

/** A codec of the module `io-ts/Codec`. */
interface IoTsCodec<A, O, B> {
  readonly decode: (value: A) => Either<unknown, B>;
  readonly encode: (value: B) => O;
}

const anIoTsType = /* @__PURE__ */ expecting(
  'an io-ts type or a Standard Schema',
  (value) => isObject(value) && [value.decode, value.encode].every(aFunction.accepts),
);

const combinatorOfType = (type: t.Type<unknown>): MapCombinator => {
  const forward = (value: unknown): unknown => {
    const result = type.decode(value);
    if (!isLeft(result)) return result.right;
    const [stated, plain] = [result.left[0]?.message, words`${shownData(value)} is not a valid ${type.name}`];
    const cause = stated === undefined ? plain : foreignText(stated, (mask) => spelled(masked(plain, mask)));
    return new Problem('bad-value', cause, type.name);
  };
  const backward = (value: unknown): unknown =>
    type.is(value) ? type.encode(value) : wrongType(`a valid ${type.name}`, value);
  return { tag: 'map', forward, backward, type };
};

/** What the first leaf in a tree of `io-ts/DecodeError` expected, after the keys that lead to it. */
const firstExpected = (tree: unknown): string => {
  if (!isObject(tree)) return 'value';
  if (typeof tree.error === 'string') return tree.error;
  const inner = firstExpected(tree.left ?? tree.value ?? tree.errors);
  return typeof tree.key === 'string' ? `${tree.key}: ${inner}` : inner;
};

/** Such a codec has no test of its values, so what it writes is tested by reading it. */
const combinatorOfCodec = (codec: IoTsCodec<unknown, unknown, unknown>): MapCombinator => {
  const forward = (value: unknown): unknown => {
    const result = codec.decode(value);
    if (!isLeft(result)) return result.right;
    const expected = firstExpected(result.left);
    return new Problem(
      'bad-value',
      words`${shownData(value)} is refused by the codec, which expects ${expected}`,
      expected,
    );
  };
  return twoWayMap('io-ts codec', forward, (value) => {
    const written = codec.encode(value);
    const read = forward(written);
    return read instanceof Problem ? read : written;
  });
};

const combinatorOf = (given: unknown): MapCombinator => {
  if (isStandardSchema(given)) return combinatorOfSchema(given);
  if (isSchemaPair(given)) return combinatorOfPair(given);
  if ('ast' in Object(given))
    refuse(
      'through',
      'pass a schema of Effect to Schema.toStandardSchemaV1 first; for a transformation, give { forward, backward }, where backward is made from its Schema.flip',
    );
  demand('through', 'the type', given, anIoTsType);
  const type = given as t.Type<unknown>;
  return aFunction.accepts(type.is) ? combinatorOfType(type) : combinatorOfCodec(type);
};

/** For any codec whose values are `A`s, and that can write an `O`. */
export type Passing<A, O, B> = <L extends Layer, V extends A, I, S>(
  codec: Codec<L, V, I, S> & Encodes<O>,
) => Mapped<L, V, I, S, B>;

/** A schema checks each value itself, so one for a few strings or numbers may be given any. */
type Widened<A> = A extends string
  ? string
  : A extends number
    ? number
    : A extends bigint
      ? bigint
      : A extends boolean
        ? boolean
        : A;

/** Passes the value through an io-ts type, such as a brand, in both directions. */
export function through<B, O, A>(type: t.Type<B, O, A>, options?: MapOptions): Passing<NoInfer<A>, NoInfer<O>, B>;
/** The same for a codec of `io-ts/Codec`. */
export function through<A, O, B>(codec: IoTsCodec<A, O, B>, options?: MapOptions): Passing<NoInfer<A>, NoInfer<O>, B>;
/** The same for two Standard Schemas, one for each direction, such as a transformation of Effect and its `Schema.flip`. */
export function through<A, B, O>(
  pair: SchemaPair<A, B, O>,
  options?: MapOptions,
): Passing<Widened<NoInfer<A>>, NoInfer<O>, B>;
/** The same for a `z.codec` of zod. */
export function through<A, B>(codec: ZodCodec<A, B>, options?: MapOptions): Passing<Widened<NoInfer<A>>, NoInfer<A>, B>;
/** The same for a Standard Schema, as of zod, Valibot or Effect. It may check, narrow and brand a value, but not change it. */
export function through<A, B extends A>(schema: StandardSchema<A, B>): Passing<Widened<NoInfer<A>>, NoInfer<B>, B>;
export function through(type: unknown, options: MapOptions = {}): Passing<unknown, never, unknown> {
  const stated = checkOptions('through', options, MAP_OPTIONS);
  const combinator = { ...combinatorOf(type), ...stated };
  return (codec) => withCombinator('through', codec, combinator);
}
