import type { Either } from 'fp-ts/lib/Either.js';
import type { Bytes, Chunk, Source } from '../engine/framing/source.js';
import { checkDocument, type Checked, decodeDocument } from '../engine/read/document.js';
import { decodeBatches, decodeStream } from '../engine/read/stream.js';
import { total } from '../engine/record/single-fields.js';
import { FILE_OPTIONS, type FileOptions } from '../engine/settings/options.js';
import { settingsOf } from '../engine/settings/resolve.js';
import type { Settings } from '../engine/settings/settings.js';
import { encodeBytes, encodeText } from '../engine/write/document.js';
import { roundTrip } from '../engine/write/round-trip.js';
import { encodeStream } from '../engine/write/stream.js';
import { isObject, refuse } from '../model/issues/definition.js';
import type { Issue, Issues } from '../model/issues/issue.js';
import { memoize } from '../model/issues/memoize.js';
import { checkOptions } from '../model/issues/options.js';
import { show } from '../model/issues/show.js';
import type { SectionNode } from '../model/sections/description.js';
import { isCodec, sealed, sectionOf } from './build.js';
import type { AnySection, InputOf, TextCodec, TypeOf, WithOptionals } from './codec.js';
import type { LinesOf, LineType, ShapeOf } from './path-types.js';
import { decoderOf, encoderOf } from './web-streams.js';

/** One decoded line of a stream. Checking `section` narrows `value`. */
export type Row<R extends LineType = LineType> = R extends unknown
  ? {
      readonly section: R['section'];
      readonly line: number;
      readonly value: R['value'];
      readonly warnings: readonly Issue[];
    }
  : never;

/** One line for `encodeStream`. A file of one kind of record needs no `section`. */
export type RowInput<R extends LineType = LineType> = R extends unknown
  ? // Mapped over `R`, so that the compiler compares two layouts by their members and not by their `R` alone.
    WithOptionals<{
      [K in keyof R & ('section' | 'value')]: K extends 'value'
        ? R['input']
        : '' extends R[K]
          ? R[K] | undefined
          : R[K];
    }>
  : never;

/** What a stream writer takes at a time: a row or an array of rows, bare or as `decodeStream` yields them. */
export type RowsToWrite<R extends LineType = LineType> =
  RowInput<R> | Either<Issues, RowInput<R>> | readonly (RowInput<R> | Either<Issues, RowInput<R>>)[];

/** A codec between a whole file and a tree. `R` is the kinds of line it has. */
export interface Layout<A, I = A, R extends LineType = LineType> extends TextCodec<A, I> {
  readonly layer: 'layout';
  /** Its section, as a tagged union. Later versions may add tags and properties. */
  readonly description: SectionNode;
  readonly options: FileOptions;
  /** Fails on errors only. */
  readonly decode: (input: Chunk) => Either<Issues, A>;
  /** As `decode`, but warnings are returned too: beside the value, or among the errors. */
  readonly check: (input: Chunk) => Either<Issues, Checked<A>>;
  /** As `encode`, in the layout's encoding. */
  readonly encodeBytes: (value: I) => Either<Issues, Bytes>;
  /** Decodes, encodes again, and lists each field, filler, gap or skipped line whose text would change. */
  readonly roundTrip: (input: Chunk) => Either<Issues, readonly Issue[]>;
  /** Row by row. A bad line is a `Left` and reading goes on; rows are provisional until the stream ends with no error. */
  readonly decodeStream: (source: Source<Chunk>) => AsyncGenerator<Either<Issues, Row<R>>, void, undefined>;
  /** The same rows in one array per chunk, which is several times faster. */
  readonly decodeBatches: (source: Source<Chunk>) => AsyncGenerator<Either<Issues, Row<R>>[], void, undefined>;
  /** Bytes for rows, or arrays of rows, in file order. A bad row is a `Left` and writing goes on. */
  encodeStream(rows: Source<RowsToWrite<R>>): AsyncGenerator<Either<Issues, Bytes>, void, undefined>;
  /** A new web stream from chunks to rows. The first error fails it with an `IssuesError`. */
  decoder(): TransformStream<Chunk, Row<R>>;
  /** A new web stream from rows to bytes. The first error fails it with an `IssuesError`. */
  encoder(): TransformStream<RowsToWrite<R>, Bytes>;
}

/** A bound for a helper that takes a layout and need not write it. */
export type AnyLayout = Layout<unknown, never>;

export const isLayout = (value: unknown): value is AnyLayout =>
  isObject(value) && value.layer === 'layout' && isObject(value.description) && isObject(value.options);

/** Worked out from the description alone, so that it serves a layout made by another copy of this package. */
export const settingsFor: (layout: AnyLayout) => Settings = memoize(({ description, options }) =>
  settingsOf(description, options),
);

/** Makes a file of a section. Given a layout, it gives a copy with some options changed; `ignore` and `warn` are added to. */
export function layout<C extends AnySection>(
  section: C,
  options?: FileOptions,
): Layout<TypeOf<C>, InputOf<C>, LinesOf<ShapeOf<C>>>;
export function layout<L extends AnyLayout>(base: L, options: FileOptions): L;
export function layout(base: AnySection | AnyLayout, changes: FileOptions = {}): AnyLayout {
  const stated = checkOptions('layout', changes, FILE_OPTIONS);
  const inherited = isLayout(base) ? base.options : {};
  const ignore = [...(inherited.ignore ?? []), ...(stated.ignore ?? [])];
  const warn = [...(inherited.warn ?? []), ...(stated.warn ?? [])];
  // A heading or footing for other lines than those now skipped no longer applies.
  const outdated = (count: 'skipLines' | 'skipLastLines'): boolean =>
    stated[count] !== undefined && isLayout(base) && stated[count] !== settingsFor(base)[count];
  const dropped = [outdated('skipLines') && 'heading', outdated('skipLastLines') && 'footing'];
  const kept = Object.fromEntries(Object.entries(inherited).filter(([name]) => !dropped.includes(name)));
  const made: AnyLayout = sealed<Omit<AnyLayout, '~standard'>>({
    layer: 'layout',
    description: isLayout(base) ? base.description : sectionOf('layout: the first argument', base),
    options: Object.freeze({
      ...kept,
      ...stated,
      ...(ignore.length > 0 && { ignore }),
      ...(warn.length > 0 && { warn }),
    }),
    decode: (input) => decodeDocument(settings, input),
    check: (input) => checkDocument(settings, input),
    encode: (value) => encodeText(settings, value),
    encodeBytes: (value) => encodeBytes(settings, value),
    roundTrip: (input) => total(() => roundTrip(settings, input)),
    decodeStream: (source) => decodeStream(settings, source),
    decodeBatches: (source) => decodeBatches(settings, source),
    encodeStream: (rows) => encodeStream(settings, rows),
    decoder: () => decoderOf(settings),
    encoder: () => encoderOf(settings),
  });
  const settings = settingsFor(made);
  return made;
}

/** The settings of a layout that a JavaScript caller passed to the function `where`. */
export const settingsOrRefuse = (where: string, layout: AnyLayout, place: 'first' | 'second' = 'first'): Settings => {
  if (isLayout(layout)) return settingsFor(layout);
  const given: unknown = layout;
  const found = isCodec(given) ? `a ${given.layer}; make a file of it with layout()` : show(given);
  return refuse(where, `the ${place} argument must be a layout, not ${found}`);
};
