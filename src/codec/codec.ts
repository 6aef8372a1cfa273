import type { Either } from 'fp-ts/lib/Either.js';
import type { FieldNode } from '../field/description.js';
import type { Issues } from '../issue/issue.js';
import type { SectionNode } from '../section/description.js';

interface Layers {
  field: { description: FieldNode; width: number };
  record: { description: SectionNode; width: number };
  section: { description: SectionNode; width: undefined };
}

export type Layer = keyof Layers;

/**
 * Converts between text and values of type `A`, and writes inputs of type `I`. If `encode` succeeds, `decode` gives
 * the value back; if `decode` succeeds with no warning, `encode` does too. `S` is the shape that paths are checked against.
 */
export interface Codec<L extends Layer, A, I, S> {
  readonly layer: L;
  /** What the codec is, as a tagged union. Later versions may add tags and properties. */
  readonly description: Layers[L]['description'];
  /** Of a field or record, without any `rest`. */
  readonly width: Layers[L]['width'];
  readonly decode: (text: string) => Either<Issues, A>;
  readonly encode: (value: I) => Either<Issues, string>;
  /** Exists for the compiler only. */
  readonly _shape?: S;
}

/** A codec between a slice of a line and a value. */
export type Field<A, I = A> = Codec<'field', A, I, unknown>;

/** Marks a field whose size the earlier field `N` states, so that its record lets that be left out. */
export interface Counting<N extends string> {
  readonly count: N;
}

/** Marks a field that shares the columns of `N`, so that its record lets both be null. */
export interface Sharing<N extends string> {
  readonly over: N;
}

/** A codec between one line and an object. It is also a one-line section. */
export type RecordCodec<A, I = A> = Codec<'record', A, I, unknown>;

/** A codec between lines and a tree. */
export type Section<A, I = A, S = unknown> = Codec<'section', A, I, S>;

export type AnyField = Field<unknown, never>;
export type AnySection = Codec<'record' | 'section', unknown, never, unknown>;
export type AnyCodec = Codec<Layer, unknown, never, unknown>;

export interface Decodes<A> {
  readonly decode: (text: never) => Either<Issues, A>;
}

export interface Encodes<I> {
  readonly encode: (value: I) => unknown;
}

/** What `decode` returns. */
export type TypeOf<C> = C extends Decodes<infer A> ? A : never;

/** What `encode` takes: defaulted, nullable and computed parts may be left out. */
export type InputOf<C> = C extends Encodes<infer I> ? I : never;

/** Makes an editor show a plain object type. */
export type Plain<T> = { [K in keyof T]: T[K] } & {};

type CanOmit<I> = undefined extends I ? true : Record<never, never> extends I ? true : false;

/** Makes optional each key whose input can be left out. */
export type WithOptionals<T> = Plain<
  { [K in keyof T as CanOmit<T[K]> extends true ? never : K]: T[K] } & {
    [K in keyof T as CanOmit<T[K]> extends true ? K : never]?: T[K];
  }
>;

type Valued<P, K extends keyof P> = [TypeOf<P[K]>] extends [undefined] ? never : K;

export type ObjectOf<P> = Plain<{ -readonly [K in keyof P as Valued<P, K>]: TypeOf<P[K]> }>;
export type ObjectInputOf<P> = WithOptionals<{ -readonly [K in keyof P as Valued<P, K>]: InputOf<P[K]> }>;

export type UnionOf<P> = { [K in keyof P]: { kind: K; value: TypeOf<P[K]> } }[keyof P];
export type UnionInputOf<P> = { [K in keyof P]: WithOptionals<{ kind: K; value: InputOf<P[K]> }> }[keyof P];
