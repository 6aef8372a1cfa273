import { propertyOf } from '../../field/input.js';
import { isObject } from '../../issue/definition.js';
import type { Settings } from '../../read/settings.js';
import type { Place } from '../../section/plan.js';
import type { Carry } from '../decode/carry.js';
import type { Row, Sink } from '../decode/index.js';
import { type Selection, standsOnce } from '../selection.js';
import { shapeOf } from '../value-shape.js';
import { indentedJson, jsonOf } from './print.js';
import { toPlain } from './to-json.js';

const dataOf = (settings: Settings, items: readonly Place[], carries: readonly Carry[]): ((row: Row) => unknown) => {
  const shapes = new Map(items.map((item) => [item, shapeOf(item, settings)]));
  if (carries.length === 0) return ({ item, value }) => toPlain(shapes.get(item)!, value);
  return ({ item, value, carried }) => {
    const own = toPlain(shapes.get(item)!, value);
    const added = carries.map(({ path, shape }): [string, unknown] => {
      const found = propertyOf(carried, path);
      return [path, found === undefined ? null : toPlain(shape, found)];
    });
    return { ...Object.fromEntries(added), ...(isObject(own) && !Array.isArray(own) ? own : { value: own }) };
  };
};

/** With no `selections`, a line for every record, as `{ section, value }`. */
export const jsonLinesSink = (
  settings: Settings,
  selections: readonly Selection[] | undefined,
  carries: readonly Carry[] = [],
): Sink => {
  const items = selections?.map(({ item }) => item) ?? settings.plan.leaves.map(({ place }) => place);
  const data = dataOf(settings, items, carries);
  const line = (row: Row): string =>
    `${jsonOf(selections ? data(row) : { section: row.item.path, value: data(row) })}\n`;
  return { items, carries, rows: (rows) => rows.map(line).join(''), end: () => '' };
};

/** An array or, for a section that stands once at most, its value or null. */
export const jsonSink = (
  settings: Settings,
  selections: readonly Selection[],
  carries: readonly Carry[] = [],
): Sink => {
  const items = selections.map(({ item }) => item);
  const data = dataOf(settings, items, carries);
  let only: unknown = null;
  const keep = ([row]: readonly Row[]): string => ((only = row ? data(row) : only), '');
  if (items.length === 1 && selections.every(standsOnce))
    return { items, carries, rows: keep, end: () => `${jsonOf(only, 2)}\n` };
  let count = 0;
  return {
    items,
    carries,
    rows: (rows) => rows.map((row) => `${count++ === 0 ? '[' : ','}\n  ${indentedJson(data(row), '  ')}`).join(''),
    end: () => (count === 0 ? '[]\n' : '\n]\n'),
  };
};
