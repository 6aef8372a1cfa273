import { fieldCodec } from '../../codec/build.js';
import type { AnyField } from '../../codec/codec.js';
import { needed } from '../../field/field-type.js';
import { FIELD_TYPES, type TypeName } from '../../field/types/table.js';
import { refuse } from '../../issue/definition.js';
import { plural } from '../../issue/show.js';
import type { Loading } from '../loading.js';
import { coreOptions } from './core-options.js';

/** `implied` is the width of a field that states none and whose type has none. Throws a `DefinitionError`. */
export const scalarField = (
  loading: Loading,
  type: TypeName,
  read: object,
  stated: number | undefined,
  implied: number | undefined,
): AnyField => {
  const width = (): number => needed(stated ?? implied, 'a width, or a range of columns');
  const { options } = FIELD_TYPES[type];
  const node = FIELD_TYPES[type].define(coreOptions(loading, read, options, width), { stated, width });
  if (stated === undefined || stated === node.width) return fieldCodec(node);
  const source = Object.keys(options)[0];
  return refuse(`its ${source} takes ${plural(node.width, 'column')} but its width is ${stated}; make them agree`);
};
