import type { AnyField } from '../../codec/codec.js';
import * as F from '../../index.js';
import { refuse } from '../../issue/definition.js';
import type { Loading } from '../loading.js';
import type { OptionsOf } from '../model/options.js';
import type { FIELD, VALUED } from '../model/keys.js';
import type { Tree } from '../read/tree.js';
import type { Spot } from '../report.js';
import { defaultFor } from './default.js';
import type { Placement } from './placement.js';

export const checkLineLimit = ({ maxLineLength }: Loading, columns: number): void => {
  if (columns <= maxLineLength) return;
  refuse(`it reaches column ${columns}, past the line limit of ${maxLineLength}; shorten it or raise maxLineLength`);
};

const defaulted = (loading: Loading, field: AnyField, node: Tree): AnyField => {
  // The core tries the default out by writing it.
  loading.spend(node, field.width / (field.description.tag === 'repeat' ? 2 : 20));
  return F.withDefault(defaultFor(field.description, node))(field as F.Field<unknown>);
};

/**
 * Adds what any field can have. `nullable`, `missing` and `default` speak of one item of a repeat, unless the default
 * is a list. Throws a `DefinitionError`.
 */
export const wrapField = (
  loading: Loading,
  spot: Spot,
  bare: AnyField,
  options: OptionsOf<typeof FIELD & typeof VALUED>,
  { position, from = 0 }: Placement,
): AnyField => {
  const { nullable, missing, default: fallback, repeat } = options;
  checkLineLimit(loading, from + bare.width * (repeat ?? 1));
  if (missing && nullable === false) refuse('missing makes a field nullable, so nullable cannot be false');
  let field = bare;
  if (missing ?? nullable) {
    loading.spend(spot, ((missing?.length ?? 1) * field.width) / 20);
    field = F.nullable({ missing })(field);
  }
  if (fallback && (repeat === undefined || fallback.kind !== 'list')) field = defaulted(loading, field, fallback);
  if (repeat !== undefined) field = F.repeat(field, repeat);
  if (fallback && repeat !== undefined) field = defaulted(loading, field, fallback);
  return position === undefined ? field : F.at(position)(field);
};
