import type { AnyField } from '../../codec/codec.js';
import * as F from '../../index.js';
import { refuse } from '../../issue/definition.js';
import { plural } from '../../issue/show.js';
import type { Loading } from '../loading.js';
import { type OptionsOf, pick } from '../model/options.js';
import { FIELD_TYPES, type TypeName } from '../model/keys.js';
import { patternOf } from '../predicate/pattern.js';

type Own<T extends TypeName> = OptionsOf<(typeof FIELD_TYPES)[T]>;

/** `stated` is the width that the field gives, and `width` falls back on what its place implies. */
interface Size {
  readonly stated: number | undefined;
  readonly width: () => number;
}

const needed = <A>(value: A | undefined, what: string): A => value ?? refuse(`it needs ${what}`);

/** The core wants a list of signs to be one that is not empty, and checks that itself. */
export const signed = <O extends { readonly sign?: readonly string[] }>({
  sign,
  ...others
}: O): Omit<O, 'sign'> & Pick<F.IntegerOptions, 'sign'> => ({
  ...others,
  ...(sign && { sign: sign as F.IntegerOptions['sign'] }),
});

const BUILDERS: { readonly [T in TypeName]: (options: Own<T>, size: Size, loading: Loading) => AnyField } = {
  text: ({ pattern, ...options }, { width }, loading) =>
    F.text(width(), { ...options, pattern: pattern && patternOf(loading, pattern, pattern.text, width()) }),
  digits: (options, { width }) => F.digits(width(), options),
  integer: (options, { width }) => F.integer(width(), signed(options)),
  bigint: (options, { width }) => F.bigint(width(), signed(options)),
  decimal: (options, { width }) =>
    F.decimal(width(), { ...signed(options), scale: needed(options.scale, 'a scale: the number of decimal places') }),
  float: (options, { width }) => F.float(width(), options),
  date: ({ format, ...options }) => F.date(needed(format, 'a format, such as YYYYMMDD'), options),
  time: ({ format }) => F.time(needed(format, 'a format, such as HHmm')),
  boolean: (options, { stated }) => F.boolean({ ...options, width: stated }),
  enum: ({ values, ...options }, { stated }) =>
    F.enumeration(needed(values, 'values: a list of codes, or a map from name to code'), { ...options, width: stated }),
  literal: ({ value }) => F.literal(needed(value, 'a value')),
  filler: (options, { width }) => F.filler(width(), options),
  rest: (_, { stated }) =>
    stated === undefined ? F.rest() : refuse('rest has no width; give only its first column, or make it text'),
  printf: ({ format }) => F.printf(needed(format, 'a format, such as "%05d"')),
};

/** `implied` is the width of a field that states none and whose type has none. Throws a `DefinitionError`. */
export const scalarField = <T extends TypeName>(
  loading: Loading,
  type: T,
  options: object,
  stated: number | undefined,
  implied: number | undefined,
): AnyField => {
  const width = (): number => needed(stated ?? implied, 'a width, or a range of columns');
  const field = BUILDERS[type](pick(options, FIELD_TYPES[type]), { stated, width }, loading);
  if (stated === undefined || stated === field.width) return field;
  const source = type === 'literal' ? 'value' : 'format';
  return refuse(`its ${source} takes ${plural(field.width, 'column')} but its width is ${stated}; make them agree`);
};
