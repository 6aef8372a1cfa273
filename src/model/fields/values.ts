// Looks into values and inputs: unions, options and keys.
import type { Option } from 'fp-ts/lib/Option.js';
import { isObject } from '../issues/definition.js';
import { suggestKey } from '../issues/nearest.js';
import { notAContainer, Problem, wrongType } from '../issues/problem.js';
import { listOf, quote, quoted } from '../issues/show.js';
import { type FieldNode, type OptionMakers } from './description.js';

/** The value of a `oneOf` is `{ kind, value }` or, given a discriminant, the branch's own fields beside that key. */
export type Discriminant = string | undefined;

export const discriminantOf = (node: object): Discriminant => (node as { discriminant?: string }).discriminant;

export const unionOf = (discriminant: Discriminant, kind: string, value: unknown): object =>
  discriminant === undefined ? { kind, value } : { [discriminant]: kind, ...(value as object) };

export const kindOf = (discriminant: Discriminant, union: unknown): unknown =>
  isObject(union) ? union[discriminant ?? 'kind'] : undefined;

export const branchValueOf = (discriminant: Discriminant, union: unknown): unknown => {
  if (!isObject(union)) return undefined;
  if (discriminant === undefined) return union.value;
  const { [discriminant]: _, ...fields } = union;
  // The prototype is kept for inputs whose fields are getters of a class.
  return Object.getPrototypeOf(union) === Object.prototype ? fields : Object.setPrototypeOf(fields, union);
};

export const isOption = (value: unknown): value is Option<unknown> =>
  isObject(value) && (value._tag === 'None' || value._tag === 'Some');

/** Given if the field's value is an `Option`, with no map over it. */
const optionOf = (node: FieldNode): OptionMakers | undefined => {
  if (node.tag === 'nullable') return node.option ? node.engine : undefined;
  return node.tag !== 'map' && 'inner' in node ? optionOf(node.inner) : undefined;
};

/** Lets controls treat `option` and `nullable` fields alike. */
export const asNullable = (node: FieldNode, value: unknown): unknown =>
  typeof value === 'object' && isOption(value) && optionOf(node) ? (value._tag === 'Some' ? value.value : null) : value;

export const fromNullable = (node: FieldNode, value: unknown): unknown => {
  const option = isOption(value) ? undefined : optionOf(node);
  return !option ? value : value === null ? option.none : option.some(value);
};

/** Reads a property, where `constructor` and its kin count only if the caller set them. */
export const propertyOf = (input: object, name: string): unknown =>
  (Object.prototype as Record<string, unknown>)[name] !== undefined && !Object.hasOwn(input, name)
    ? undefined
    : (input as Record<string, unknown>)[name];

/** The keys of `input` that hold something and are not among `names`, each with its problem. */
export const unknownKeys = (input: object, names: readonly string[]): [string, Problem][] => {
  if (Object.keys(input).every((key) => names.includes(key))) return [];
  const given = Object.keys(input).filter((key) => propertyOf(input, key) !== undefined);
  // Advice looks only at the known keys, and to search all of them for each would take quadratic time.
  const known = given.filter((key) => names.includes(key));
  return given
    .filter((key) => !names.includes(key))
    .map((key) => [key, new Problem('unknown-key', `unknown key ${quote(key)}`).advise(suggestKey(key, names, known))]);
};

/** Takes apart the value given to a `oneOf`. */
export const chosenBranch = <B extends { readonly name: string }>(
  branches: readonly B[],
  input: unknown,
  discriminant: Discriminant,
): { readonly branch: B; readonly value: unknown } | Problem => {
  const kinds = (): string => listOf(branches.map(({ name }) => quoted(name)));
  const [key, form] = discriminant === undefined ? ['kind', '{ kind, value }'] : [discriminant, 'an object'];
  if (!isObject(input)) return notAContainer(`${form} with the ${key} ${kinds()}`, input);
  const branch = branches.find(({ name }) => name === input[key]);
  if (!branch) return wrongType(`the ${key} ${kinds()}`, input[key]);
  if (discriminant !== undefined) return { branch, value: branchValueOf(discriminant, input) };
  return unknownKeys(input, ['kind', 'value'])[0]?.[1] ?? { branch, value: input.value };
};
