// Resolves a field's `type` through the named types of a layout file.
import { FIELD_TYPES } from '../../../model/fields/types/table.js';
import { nearest } from '../../../model/issues/nearest.js';
import { quote } from '../../../model/issues/show.js';
import type { Loading } from '../loading.js';
import { FIELD, isBuiltIn, type Kind } from '../model/keys.js';
import { asMapping, readValue } from '../model/options.js';
import { synonymAdvice } from '../model/synonyms.js';
import type { Entry, Mapping } from '../read/tree.js';

/** A field's built-in kind, and its own options merged over those of its named types. */
export interface Resolved {
  readonly kind: Kind;
  readonly merged: Mapping;
}

/** Keys that say one thing in several ways, so that stating one replaces all that a type states. */
const POSITIONS = ['columns', 'offset', 'slice'];

const overlay = (base: Mapping, own: Mapping): Mapping => {
  const replaced = (key: string): boolean =>
    (POSITIONS.includes(key) && POSITIONS.some((other) => own.entries.has(other))) ||
    ((key === 'missing' || key === 'unset') && isFalse(own.entries.get('nullable'))) ||
    (key === 'nullable' && (own.entries.has('missing') || own.entries.has('unset')));
  return { ...own, entries: new Map([...[...base.entries].filter(([key]) => !replaced(key)), ...own.entries]) };
};

const isFalse = (entry: Entry | undefined): boolean =>
  entry?.value.kind === 'scalar' && entry.value.text.toLowerCase() === 'false';

/** Undefined if the type is unknown, which has then been reported. */
export const resolveType = (loading: Loading, own: Mapping, subject: string): Resolved | undefined => {
  const stated = own.entries.get('type');
  if (!stated) {
    return { kind: own.entries.has('fields') ? 'group' : own.entries.has('oneOf') ? 'oneOf' : 'text', merged: own };
  }
  const name = readValue(loading, FIELD.type, stated.value, 'type', subject);
  if (!name) return undefined;
  if (isBuiltIn(name.text)) return { kind: name.text, merged: own };
  const definition = loading.types.get(name.text)?.value;
  if (!definition) {
    const known = [...Object.keys(FIELD_TYPES), ...loading.types.keys()];
    const advice = loading.suggest(name, name.text, known);
    const all = nearest(name.text, known)
      ? advice
      : (synonymAdvice(name.text, known) ?? `use ${Object.keys(FIELD_TYPES).join(', ')} or a name under types`);
    return loading.report.add(name, `unknown type ${quote(name.text)}; ${all}`, subject);
  }
  const type = `type ${quote(name.text)}`;
  const options = asMapping(loading, definition, type);
  const base = options && loading.inside(options, name, type, () => resolveType(loading, options, type));
  if (!base) return undefined;
  loading.spend(own, base.merged.entries.size);
  return { kind: base.kind, merged: overlay(base.merged, own) };
};
