import { isSome, type Option } from 'fp-ts/lib/Option.js';
import { type FieldNode, hasLayer, valueTypeOf } from '../../model/fields/description.js';
import { exactOfUnits, showExact } from '../../model/fields/exact.js';
import { isHeldAs, type ValueType } from '../../model/fields/value-type.js';
import { branchValueOf, kindOf, propertyOf } from '../../model/fields/values.js';
import { isObject } from '../../model/issues/definition.js';
import type { Hop } from '../../model/sections/paths.js';
import { contentOf, declared, isDeclared } from '../record/combinators.js';
import { UNKNOWN } from '../record/context.js';

/** Thrown through a user's function when it reads a value that is unknown. */
export const NOT_KNOWN = new Error('the value is not known');

/** What a map of the user's gives may contain itself. */
const DEEPEST = 16;

const NOT_READABLE: PropertyDescriptor = {
  enumerable: true,
  get: () => {
    throw NOT_KNOWN;
  },
};

/** A copy of a partial record in which each unknown field throws when it is read. Functions that read only the others still run. */
export const guarded = (value: unknown, depth = DEEPEST): unknown => {
  const plain = Array.isArray(value) || (isObject(value) && Object.getPrototypeOf(value) === Object.prototype);
  if (!plain || depth === 0) return value;
  const members = value as Record<string, unknown>;
  // To add the members one by one is far quicker than to turn one of a whole copy into a getter.
  const copy = (Array.isArray(value) ? [] : {}) as typeof members;
  let isPartial = false;
  for (const key of Object.keys(members)) {
    const member = members[key];
    const inner = typeof member === 'object' ? guarded(member, depth - 1) : member;
    isPartial ||= member === UNKNOWN || !Object.is(inner, member);
    if (member === UNKNOWN) Object.defineProperty(copy, key, NOT_READABLE);
    else copy[key] = inner;
  }
  return isPartial ? copy : value;
};

/** The values that the hops lead to: none through null, several through a repeat. `UNKNOWN` stands for all under it. */
export const valuesAt = (value: unknown, hops: readonly Hop[], at = 0): unknown[] => {
  const hop = hops[at];
  if (!hop || value === UNKNOWN) return [value];
  switch (hop.kind) {
    case 'member':
      return valuesAt((value as Record<string, unknown>)[hop.name], hops, at + 1);
    case 'items':
      return (value as unknown[]).flatMap((item) => valuesAt(item, hops, at + 1));
    case 'branch':
      return kindOf(hop.discriminant, value) === hop.name
        ? valuesAt(branchValueOf(hop.discriminant, value), hops, at + 1)
        : [];
    case 'nullable': {
      const option = value as Option<unknown>;
      if (hop.option) return isSome(option) ? valuesAt(option.value, hops, at + 1) : [];
      return value === null ? [] : valuesAt(value, hops, at + 1);
    }
  }
};

/** The value of a control field, which only members lead to. */
export const memberAt = (record: unknown, hops: readonly Hop[]): unknown => {
  let value = record;
  for (const hop of hops) {
    while (isDeclared(value)) value = contentOf(value);
    if (!isObject(value)) return value === undefined ? undefined : UNKNOWN;
    if (hop.kind === 'member') value = propertyOf(value, hop.name);
  }
  return value;
};

/** A copy of the record with one control field set. */
export const withMember = (record: unknown, hops: readonly Hop[], value: unknown, at = 0): unknown => {
  const hop = hops[at];
  if (hop?.kind !== 'member') return value;
  if (record === UNKNOWN) return record;
  if (isDeclared(record)) return declared(withMember(contentOf(record), hops, value, at));
  const source = record ?? {};
  // The prototype is kept for inputs whose fields are getters of a class.
  const plain = Object.getPrototypeOf(source) === Object.prototype;
  // A literal that starts with a spread and then gains a key would get a hidden class of its own, which is slow to read.
  const changed: Record<string, unknown> = { __proto__: Object.prototype, ...source };
  changed[hop.name] = withMember(propertyOf(source, hop.name), hops, value, at + 1);
  return plain ? changed : Object.setPrototypeOf(changed, source);
};

/** As `withMember`, but it may change the record, which must be one that nothing else holds. */
export const setMember = (record: unknown, hops: readonly Hop[], value: unknown): unknown => {
  const [hop] = hops;
  const isPlain = isObject(record) && Object.getPrototypeOf(record) === Object.prototype && !isDeclared(record);
  if (!isPlain || hop?.kind !== 'member') return withMember(record, hops, value);
  record[hop.name] = hops.length === 1 ? value : withMember(propertyOf(record, hop.name), hops, value, 1);
  return record;
};

/** A count of the smallest unit as the value of a numeric field. */
export const numberFor = (type: ValueType | undefined, units: number | bigint, scale: number): unknown => {
  if (type?.is === 'numeral') return units < 0 ? String(units) : String(units).padStart(type.digits, '0');
  if (type?.is !== 'exact' || type.as === 'number') return Number.isSafeInteger(Number(units)) ? Number(units) : units;
  if (type.as === 'BigInt') return BigInt(units);
  const digits = String(units < 0 ? -units : units) + '0'.repeat(Math.max(0, type.scale - scale));
  return showExact(exactOfUnits(units < 0, digits, Math.max(scale, type.scale)));
};

/** Lets a whole number stand in any numeric field, as a copy or a `map` may give one. */
export const adaptTo = (type: ValueType | undefined, value: unknown): unknown => {
  if (!type || type.is === 'opaque' || (typeof value === 'string' && !isHeldAs('number', type))) return value;
  const number = typeof value === 'string' && /^-?[0-9]+$/.test(value) ? BigInt(value) : value;
  return typeof number === 'bigint' || Number.isSafeInteger(number) ? numberFor(type, number as number, 0) : value;
};

export const unmappedType = (node: FieldNode): ValueType | undefined =>
  hasLayer(node, 'map') ? undefined : valueTypeOf(node);
