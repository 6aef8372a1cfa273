// The structure of a section as a type, from which paths, stream rows and computed inputs are worked out.
import type { InputOf, Plain, TypeOf, WithOptionals } from './codec.js';

/** The shape of one record. */
export interface LineShape<A, I> {
  readonly kind: 'line';
  readonly value: A;
  readonly input: I;
}

/** The shape of a `sequence` or `oneOf`. */
export interface PartsShape<Kind extends 'sequence' | 'oneOf', Parts> {
  readonly kind: Kind;
  readonly parts: Parts;
}

/** The shape of a `many`, an `optional` or a mapped codec. */
export interface InnerShape<Kind extends 'many' | 'optional' | 'mapped', Inner> {
  readonly kind: Kind;
  readonly inner: Inner;
}

export type ShapeOf<C> = C extends { readonly layer: infer L; readonly _shape?: infer S }
  ? L extends 'record'
    ? S extends { kind: 'mapped' }
      ? InnerShape<'mapped', LineShape<TypeOf<C>, InputOf<C>>>
      : LineShape<TypeOf<C>, InputOf<C>>
    : S
  : unknown;

export type ShapesOf<P> = Plain<{ -readonly [K in keyof P]: ShapeOf<P[K]> }>;

type Join<Head extends string, Tail extends string> = Head extends '' ? Tail : `${Head}.${Tail}`;
type Names<T> = keyof T & string;
type Opaque = string | number | bigint | boolean | symbol | Date | ((...args: never) => unknown);

/** The value inside null, an `Option` and the arrays of repeats. */
type Element<V> = V extends null | undefined | { _tag: 'None' }
  ? never
  : V extends readonly (infer E)[]
    ? Element<E>
    : V extends { _tag: 'Some'; value: infer E }
      ? Element<E>
      : V;

type Members<V> = V extends Opaque
  ? Record<never, never>
  : V extends { kind: infer K extends string; value: infer B }
    ? V & Record<K | '*', B>
    : V;

type FieldPaths<V, Depth extends unknown[] = []> = Depth['length'] extends 4
  ? string
  : Members<Element<V>> extends infer M
    ? M extends unknown
      ? { [K in Names<M>]: K | `${K}.${FieldPaths<M[K], [...Depth, 0]>}` }[Names<M>]
      : never
    : never;

type FieldAt<V, P extends string> =
  Members<Element<V>> extends infer M
    ? M extends unknown
      ? P extends keyof M
        ? M[P]
        : P extends `${infer Head}.${infer Tail}`
          ? Head extends keyof M
            ? FieldAt<M[Head], Tail>
            : never
          : never
      : never
    : never;

/** Every path that a control can name. None leads to a field inside a mapped codec. */
export type Paths<S, Fields = true> = unknown extends S
  ? string
  : S extends LineShape<infer A, unknown>
    ? Fields extends true
      ? FieldPaths<A>
      : never
    : S extends { kind: infer Kind; parts: infer Parts }
      ? {
          [K in Names<Parts>]: (Kind extends 'oneOf' ? K | '*' : K) extends infer Name extends string
            ? Name | `${Name}.${Paths<Parts[K], Fields>}`
            : never;
        }[Names<Parts>]
      : S extends { kind: infer Kind; inner: infer Inner }
        ? Paths<Inner, Kind extends 'mapped' ? false : Fields>
        : never;

type Part<Parts, Name> = Name extends '*' ? Parts[keyof Parts] : Name extends keyof Parts ? Parts[Name] : never;

/** Where a path leads: the record, the value there, and the single records that stand around it. */
type Found<S, P extends string, Headers = unknown> = unknown extends S
  ? { record: never; value: never; headers: never }
  : S extends { inner: infer Inner }
    ? Found<Inner, P, Headers>
    : S extends LineShape<infer A, unknown>
      ? { record: A; value: P extends '' ? A : FieldAt<A, P>; headers: Headers }
      : S extends { kind: infer Kind; parts: infer Parts }
        ? (P extends `${infer Head}.${infer Tail}` ? [Head, Tail] : [P extends '' ? '*' : P, '']) extends [
            infer Head,
            infer Tail extends string,
          ]
          ? Found<
              Part<Parts, Head>,
              Tail,
              Kind extends 'sequence' ? Nearest<Headers, Singles<Omit<Parts, Head & string>>> : Headers
            >
          : never
        : never;

type Single<S> =
  S extends LineShape<infer A, unknown>
    ? A
    : S extends InnerShape<'optional', LineShape<infer A, unknown>>
      ? A | null
      : never;
type Singles<Parts> = { [K in keyof Parts as [Single<Parts[K]>] extends [never] ? never : K]: Single<Parts[K]> };
type Nearest<Outer, Inner> = Plain<Omit<Outer, keyof Inner> & Inner>;

export type RecordAt<S, P extends string> = Found<S, P>['record'];
export type ValueAt<S, P extends string> = Found<S, P>['value'];
export type ItemAt<S, P extends string> = Element<ValueAt<S, P>>;
export type HeadersAt<S, P extends string> = Found<S, P>['headers'];

type Under<P, Name extends string> = P extends `${Name}.${infer Tail}` ? Tail : never;

type ComputedFields<I, P> = [P] extends [never]
  ? I
  : I extends object
    ? WithOptionals<{ [K in keyof I]: K extends P ? I[K] | undefined : ComputedFields<I[K], Under<P, K & string>> }>
    : I;

type NoneKnown<P> = [P] extends [never] ? true : string extends P ? true : false;

/** The input `I` of a section with the fields at the paths `P` made optional. */
export type Computed<I, S, P> =
  NoneKnown<P> extends true
    ? I
    : I extends null | undefined
      ? I
      : S extends { kind: infer Kind; inner: infer Inner }
        ? Kind extends 'many'
          ? I extends readonly (infer E)[]
            ? readonly Computed<E, Inner, P>[]
            : I
          : Computed<I, Inner, P>
        : S extends PartsShape<'sequence', infer Parts>
          ? WithOptionals<{ [K in keyof I]: Computed<I[K], Part<Parts, K>, Under<P, K & string>> }>
          : S extends PartsShape<'oneOf', infer Parts>
            ? I extends { kind: infer K extends string }
              ? WithOptionals<{
                  [F in keyof I]: F extends 'value' ? Computed<I[F], Part<Parts, K>, Under<P, K | '*'>> : I[F];
                }>
              : I
            : S extends { kind: 'line' }
              ? ComputedFields<I, P>
              : I;

export type ComputedShape<S, P> =
  NoneKnown<P> extends true
    ? S
    : S extends LineShape<infer A, infer I>
      ? LineShape<A, ComputedFields<I, P>>
      : S extends PartsShape<infer Kind, infer Parts>
        ? PartsShape<
            Kind,
            Plain<{
              [K in keyof Parts]: ComputedShape<
                Parts[K],
                Under<P, (K & string) | (Kind extends 'oneOf' ? '*' : never)>
              >;
            }>
          >
        : S extends InnerShape<infer Kind, infer Inner>
          ? InnerShape<Kind, ComputedShape<Inner, P>>
          : S;

/** One kind of line in a layout: its section path, the value it decodes to and the input it takes. */
export interface LineType<P extends string = string, A = unknown, I = A> {
  readonly section: P;
  readonly value: A;
  readonly input: I;
}

export type LinesOf<S, P extends string = ''> = unknown extends S
  ? LineType<P extends '' ? string : P | `${P}.${string}`>
  : S extends LineShape<infer A, infer I>
    ? LineType<P, A, I>
    : S extends { parts: infer Parts }
      ? { [K in Names<Parts>]: LinesOf<Parts[K], Join<P, K>> }[Names<Parts>]
      : S extends { inner: infer Inner }
        ? LinesOf<Inner, P>
        : never;
