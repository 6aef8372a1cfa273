import type { Settings } from '../../read/settings.js';
import type { Place } from '../../section/plan.js';
import type { Row, Sink } from '../decode/index.js';
import { type Selection, standsOnce } from '../selection.js';
import { shapeOf } from '../value-shape.js';
import { indentedJson, jsonOf } from './print.js';
import { toPlain } from './to-json.js';

const dataOf = (settings: Settings, items: readonly Place[]): ((row: Row) => unknown) => {
  const shapes = new Map(items.map((item) => [item, shapeOf(item, settings)]));
  return ({ item, value }) => toPlain(shapes.get(item)!, value);
};

/** With no `selections`, a line for every record, as `{ section, value }`. */
export const jsonLinesSink = (settings: Settings, selections: readonly Selection[] | undefined): Sink => {
  const items = selections?.map(({ item }) => item) ?? settings.plan.leaves.map(({ place }) => place);
  const data = dataOf(settings, items);
  const line = (row: Row): string =>
    `${jsonOf(selections ? data(row) : { section: row.item.path, value: data(row) })}\n`;
  return { items, rows: (rows) => rows.map(line).join(''), end: () => '' };
};

/** An array or, for a section that stands once at most, its value or null. */
export const jsonSink = (settings: Settings, selections: readonly Selection[]): Sink => {
  const items = selections.map(({ item }) => item);
  const data = dataOf(settings, items);
  let only: unknown = null;
  const keep = ([row]: readonly Row[]): string => ((only = row ? data(row) : only), '');
  if (items.length === 1 && selections.every(standsOnce))
    return { items, rows: keep, end: () => `${jsonOf(only, 2)}\n` };
  let count = 0;
  return {
    items,
    rows: (rows) => rows.map((row) => `${count++ === 0 ? '[' : ','}\n  ${indentedJson(data(row), '  ')}`).join(''),
    end: () => (count === 0 ? '[]\n' : '\n]\n'),
  };
};
