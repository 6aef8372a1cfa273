// The types that check a control's paths, functions and result against its section.
import type { ControlNode } from '../model/sections/description.js';
import type { Codec, Overlap, Section } from './codec.js';
import type { RuleOptions } from './combinators.js';
import type {
  Computed,
  ComputedShape,
  HeadersAt,
  InputAt,
  ItemAt,
  Paths,
  RecordAt,
  ShapeOf,
  Strays,
  ValueAt,
} from './path-types.js';

/**
 * Ties a field to its surroundings; give it to `controls`. `P` is the paths it reads. `C` and `K` are the section and
 * the field, where the compiler can see them, and give its functions their types. `V` is its result.
 */
export interface Control<P extends string = string, C = unknown, K extends string = string, V = unknown> {
  readonly description: ControlNode;
  /** Exists for the compiler only. `Required` lets a control that names its section stand beside one that infers it. */
  readonly _types?: { readonly paths: P; readonly result: V; readonly place: (section: Required<C>, key: K) => void };
}

export type Loose = Readonly<Record<string, unknown>>;

/** The shape of the section in view. `C` is the section where a user names it, and else only its `_view`. */
type ShapeIn<C> = ShapeOf<
  C extends { readonly layer: unknown } ? C : C extends { _view?: Record<string, infer Whole> } ? Whole : unknown
>;

/** `T` where the section is in view. In a control defined on its own, the function's annotation decides. */
type Seen<C, T, Otherwise = never> = unknown extends C ? Otherwise : NoInfer<T>;
export type Own<C, K extends string, R = never> = Seen<C, RecordAt<ShapeIn<C>, K>, R>;
export type Headers<C, K extends string, H = never> = Seen<C, HeadersAt<ShapeIn<C>, K>, H>;
type Stated<C, K extends string> = Seen<C, NonNullable<ValueAt<ShapeIn<C>, K>>>;
export type Copied<C, P extends string> = Seen<C, ValueAt<ShapeIn<C>, P>>;
type Item<C, P extends string> = Seen<C, ItemAt<ShapeIn<C>, P>>;

/** Those of the paths that the section in view lacks. */
type Lacking<C, P> = unknown extends C
  ? never
  : [C] extends [never]
    ? never
    : string extends P
      ? never
      : Strays<ShapeIn<C>, P>;

/** The argument `T` or, after a typo in a path, a text that names it: the compiler then shows that and not the section. */
export type Sound<T, C, P, K = never> = [Lacking<C, P> | Lacking<C, K>] extends [never]
  ? T
  : NoInfer<`the section has no path ${(Lacking<C, P> | Lacking<C, K>) & string}`>;

/** The paths that an editor offers for one that is still being typed. It is `never` for a path that is whole. */
type Completions<C, P> = unknown extends C
  ? never
  : string extends P
    ? never
    : (P & '') | Lacking<C, P> extends infer Start extends string
      ? Start extends unknown
        ? Extract<Paths<ShapeIn<C>>, `${Start}${string}`>
        : never
      : never;

export type OnePath<C, P, K = never> = Sound<P, C, P, K> | NoInfer<Completions<C, P>>;
export type SomePaths<C, P, K> =
  | OnePath<C, P, K>
  | Sound<readonly P[], C, P, K>
  | NoInfer<[Completions<C, P>] extends [never] ? never : readonly Completions<C, P>[]>;

type Kind<V> = V extends number
  ? number
  : V extends string
    ? string
    : V extends bigint
      ? bigint
      : V extends boolean
        ? boolean
        : V extends null | undefined
          ? never
          : unknown;

/**
 * Asks nothing of a result `V` that may suit the control's field, and else is a type that names the fault. The field
 * takes the result as an input, so a number suits a decimal.
 */
export type Suiting<C, K extends string, V> = NoInfer<
  unknown extends C
    ? unknown
    : Overlap<K, Kind<V>, Kind<ValueAt<ShapeIn<C>, K> | InputAt<ShapeIn<C>, K>>> extends true
      ? unknown
      : { 'does not have the type of': K }
>;

/** The paths still to be checked when the section is given: none after a typo, which is so reported once. */
export type Unreported<C, P extends string, K = never> = [Lacking<C, P> | Lacking<C, K>] extends [never] ? P : string;

/** A sum is of declared numbers, whatever they are branded or mapped to. */
type Total<V> = V extends number
  ? number
  : V extends string
    ? string
    : V extends bigint
      ? bigint
      : number | bigint | string;

export interface CheckOptions<C, K extends string> extends RuleOptions {
  /** False fills the field in but accepts what is given. A function decides whether the two values agree. */
  readonly check?: boolean | ((stated: Stated<C, K>, computed: Stated<C, K>, record: Own<C, K>) => boolean);
}

export interface MapOptions<Result, C, K extends string, V> extends CheckOptions<C, K> {
  /** Turns the result into the field's value, such as lines into blocks of ten. */
  readonly map?: (result: Result, record: Own<C, K>, headers: Headers<C, K>) => V & Suiting<C, K, V>;
}

export interface GatherOptions<Result, Source, C, K extends string, V> extends MapOptions<Result, C, K, V> {
  /** Only the records that pass it count. */
  readonly where?: (record: Source) => boolean;
  /** Keeps a result per key: a field that the counted records and the control's own both have, or a function of either. */
  readonly by?: string | ((record: Source | Own<C, K>) => unknown);
}

export type SumOptions<C, P extends string, K extends string, R, V> = GatherOptions<
  Total<Item<C, P>>,
  Own<C, P, R>,
  C,
  K,
  V
> & {
  readonly modulo?: number | bigint;
  /** The records that pass it count negatively. */
  readonly subtract?: (record: Own<C, P, R>) => boolean;
  /** Drops the sign of the total. */
  readonly absolute?: boolean;
};

export type FoldOptions<M, C, P extends string, K extends string, R, V> = GatherOptions<
  NoInfer<M>,
  Own<C, P, R>,
  C,
  K,
  V
> & { readonly of?: (value: Item<C, P>) => NoInfer<M> };

export type OrdinalOptions<C, K extends string, R, V> = GatherOptions<number, Own<C, K, R>, C, K, V> & {
  readonly start?: number;
  /** After this number it begins again at `start`. */
  readonly max?: number;
  readonly allLines?: boolean;
  /** With `check: false`: the number is in the last so many digits, and a computed one passes over those given. */
  readonly uniqueDigits?: number;
};

type Lines = 'record' | 'section';
type Shape<L extends Lines, A, I, S> = ShapeOf<Codec<L, A, I, S>>;

/** Resolves to a type that no section has, and that names the paths it lacks. */
type Having<S, P> = string extends P
  ? unknown
  : [Strays<S, P>] extends [never]
    ? unknown
    : { 'has no path': Strays<S, P> };

/**
 * Asks nothing of the section, but lets `pipe` infer `C` from it. An editor prints every type argument of a call, so a `C`
 * that was the section would fill the hover. So `C` is only the section's `_view`: an index signature that is inferred
 * through a mapped type is printed as `...`.
 */
type InView<C, View = { [Key in keyof C & '_view']: { [Name in keyof C[Key]]: C[Key][Name] } }> = [C] extends [never]
  ? View
  : unknown;

/**
 * A section with the paths `P`. They are looked for in `C` where that is in view, so that rules written for what several
 * sections share can be applied in generic code.
 */
type WithPaths<C, P, L extends Lines, A, I, S> = Codec<L, A, I, S> &
  InView<C> &
  NoInfer<Having<unknown extends ShapeIn<C> ? Shape<L, A, I, S> : ShapeIn<C>, P>>;

/** What `controls` returns: it fills in the paths `K`, and reads the paths `P`. */
export type Controlling<C, K, P> = <L extends Lines, A, I, S>(
  section: WithPaths<C, K | P, L, A, I, S>,
) => Section<A, Computed<I, Shape<L, A, I, S>, K>, ComputedShape<Shape<L, A, I, S>, K>>;

/** What `rule` and `ensure` return: it reads the paths `P`, and leaves the types as they are. */
export type Checking<C, P> = <L extends Lines, A, I, S>(
  section: WithPaths<C, P, L, A, I, S>,
) => Section<A, I, Shape<L, A, I, S>>;

type ControlsByPath<K extends string, P extends string, C> = { readonly [Key in K]: Control<P, C, Key> };

/** The second part only lets an editor offer the keys. */
export type Entries<K extends string, P extends string, C> = ControlsByPath<K, P, C> &
  NoInfer<[Completions<C, K>] extends [never] ? unknown : { readonly [Key in Completions<C, K> & string]?: unknown }>;
