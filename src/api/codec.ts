import type { Either } from 'fp-ts/lib/Either.js';
import type { FieldNode } from '../model/fields/description.js';
import type { Issues } from '../model/issues/issue.js';
import type { SectionNode } from '../model/sections/description.js';
import type { StandardFace } from './standard-schema.js';

interface Layers {
  field: { description: FieldNode; width: number };
  record: { description: SectionNode; width: number };
  section: { description: SectionNode; width: undefined };
}

/** What a codec spans: a slice of a line, a line, or several lines. */
export type Layer = keyof Layers;

/** What fields, records, sections and layouts have in common. */
export interface TextCodec<A, I = A> {
  readonly decode: (text: string) => Either<Issues, A>;
  readonly encode: (value: I) => Either<Issues, string>;
  /** The codec as a Standard Schema from text to value. */
  readonly '~standard': StandardFace<A>;
}

/**
 * Converts between text and values of type `A`, and writes inputs of type `I`. If `encode` succeeds, `decode` gives
 * the value back; if `decode` succeeds with no warning, `encode` does too. `S` is the shape that paths are checked against.
 */
export interface Codec<L extends Layer, A, I, S> extends TextCodec<A, I> {
  readonly layer: L;
  /** What the codec is, as a tagged union. Later versions may add tags and properties. */
  readonly description: Layers[L]['description'];
  /** Of a field or record, without any `rest`. */
  readonly width: Layers[L]['width'];
  /** Exists for the compiler only. */
  readonly _shape?: S;
  /** Exists for the compiler only: it gives controls the codec's type in a form that an editor does not print. */
  readonly _view?: Record<string, Codec<L, A, I, S>>;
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

/** A bound for a helper that takes a field and need not write it. */
export type AnyField = Field<unknown, never>;
/** The same for a record or a section. */
export type AnySection = Codec<'record' | 'section', unknown, never, unknown>;
/** The same for a field, a record or a section. */
export type AnyCodec = Codec<Layer, unknown, never, unknown>;

/** Whatever decodes to an `A`. */
export interface Decodes<A> {
  readonly decode: (text: never) => Either<Issues, A>;
}

/** Whatever encodes an `I`. */
export interface Encodes<I> {
  readonly encode: (value: I) => unknown;
}

/** What `decode` returns. */
export type TypeOf<C> = C extends Decodes<infer A> ? A : never;

/** What `encode` takes: defaulted, nullable and computed parts may be left out. */
export type InputOf<C> = C extends Encodes<infer I> ? I : never;

/** Makes an editor show a plain object type. */
export type Plain<T> = { [K in keyof T]: T[K] } & {};

// A test of a type parameter stays open, and with it every object type that is built on the answer, so that generic code
// could neither read nor write a record. The compiler passes over a branch of `any` in an open test, which makes it a no.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Yes = any;
/** `K` holds the test back until the key is known. */
type Surely<K, Test> = K extends unknown ? (Test extends { answer: never } ? false : true) : never;

/** Whether `A` and `B` have a value in common, or either is not known. */
export type Overlap<K, A, B> = Surely<
  K,
  { answer: [A] extends [never] ? Yes : [B] extends [never] ? Yes : [A & B] extends [never] ? never : Yes }
>;

type CanOmit<T, K extends keyof T> = Surely<
  K,
  { answer: undefined extends T[K] ? Yes : Record<never, never> extends T[K] ? Yes : never }
>;

/** Makes optional each key whose input can be left out. */
export type WithOptionals<T> = Plain<
  { [K in keyof T as CanOmit<T, K> extends true ? never : K]: T[K] } & {
    [K in keyof T as CanOmit<T, K> extends true ? K : never]?: T[K];
  }
>;

type IsNothing<K, A> = Surely<K, { answer: undefined extends A ? ([A] extends [undefined] ? Yes : never) : never }>;
type Valued<P, K extends keyof P> = IsNothing<K, TypeOf<P[K]>> extends true ? never : K;

/** The value of named codecs. */
export type ObjectOf<P> = Plain<{ -readonly [K in keyof P as Valued<P, K>]: TypeOf<P[K]> }>;
/** The input of named codecs. */
export type ObjectInputOf<P> = WithOptionals<{ -readonly [K in keyof P as Valued<P, K>]: InputOf<P[K]> }>;

/** The value of a `oneOf`. */
export type UnionOf<P> = { [K in keyof P]: { kind: K; value: TypeOf<P[K]> } }[keyof P];
/** The input of a `oneOf`. */
export type UnionInputOf<P> = { [K in keyof P]: WithOptionals<{ kind: K; value: InputOf<P[K]> }> }[keyof P];

type Tagged<D extends string, K, V> = Plain<{ [Key in D]: K } & ([V] extends [undefined] ? unknown : NonNullable<V>)>;

/** The value of a `oneOf` with the discriminant `D`. */
export type FlatUnionOf<P, D extends string> = { [K in keyof P]: Tagged<D, K, TypeOf<P[K]>> }[keyof P];
/** The input of a `oneOf` with the discriminant `D`. */
export type FlatUnionInputOf<P, D extends string> = { [K in keyof P]: Tagged<D, K, InputOf<P[K]>> }[keyof P];
