import { listOf } from '../../issue/show.js';
import type { Loading } from '../loading.js';
import { type Read, readOptions, type Shape } from '../model/options.js';
import { CHOICE, FIELD, FIELD_TYPES, GROUP, VALUED } from '../model/keys.js';
import { text } from '../model/values.js';
import type { Resolved } from './types.js';

type Kind = Resolved['kind'];

const OWN_OPTIONS: Readonly<Record<Kind, Shape>> = { ...FIELD_TYPES, group: GROUP, oneOf: CHOICE };

export const isConstant = (kind: Kind): boolean => kind === 'literal' || kind === 'filler';

const shapesWith = (naming: Shape): ReadonlyMap<string, Shape> =>
  new Map(
    Object.entries(OWN_OPTIONS).map(([kind, own]) => [
      kind,
      { ...naming, ...FIELD, ...own, ...(!isConstant(kind as Kind) && VALUED) },
    ]),
  );

const SHAPES = { field: shapesWith({ name: text }), type: shapesWith({}) };

const elsewhere = (kind: Kind, key: string): string | undefined => {
  if (key === 'fields' || key === 'oneOf') return 'a field has only one of type, fields and oneOf';
  if (key === 'name') return 'a type is named by its key';
  if (Object.hasOwn(VALUED, key)) return `a ${kind} has no value`;
  const owners = Object.keys(OWN_OPTIONS).filter((other) => Object.hasOwn(OWN_OPTIONS[other as Kind], key));
  return owners.length > 0 ? `it is an option of ${listOf(owners, 'and')}, but this is ${kind}` : undefined;
};

/** The options of a field or named type. Those of its built-in type are among them, though not in this type. */
export const readFieldOptions = (
  loading: Loading,
  { kind, merged }: Resolved,
  role: keyof typeof SHAPES,
  subject: string,
): Read<typeof FIELD & typeof VALUED & typeof GROUP & typeof CHOICE> =>
  readOptions(loading, merged, SHAPES[role].get(kind)!, subject, (key) => elsewhere(kind, key));
