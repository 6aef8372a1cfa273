import { RecordBatchReader, Schema } from 'apache-arrow';
import { propertyOf } from '../../model/fields/values.js';
import type { RowSet, Shortcut, Sink } from '../decode/sink.js';
import type { Shape } from '../value-shape.js';
import { fieldOf, StructColumn } from './column.js';
import { fillerOf, orNull } from './fill.js';
import { batchMessage, joined, schemaMessage } from './ipc.js';
import { ColumnBuilder } from './rows.js';
import { isSpread, VALUE } from './types.js';

/** A batch ends at so many rows, or a few rows after it has so many bytes. */
const [BATCH_ROWS, BATCH_BYTES] = [2 ** 16, 2 ** 20];
/** Each column of a batch takes time of its own, so a wide table has larger batches. */
const BYTES_A_COLUMN = 2 ** 14;
const ROWS_BETWEEN_CHECKS = 64;

/** It gives whole messages of record batches, and nothing else: `arrowStream` makes a stream of them. */
export interface ArrowSink extends Sink {
  readonly schema: Schema;
}

/** The items must all be of one kind. */
export const arrowSink = ({ items, carries, shapeOf }: RowSet): ArrowSink => {
  const shape = shapeOf(items[0]!);
  const row = fillerOf(shape, '');
  const added = carries.map(({ path, shape }) => ({ name: path, ...orNull(fillerOf(shape, path)) }));
  const table = new StructColumn([
    ...added.map(({ name, column }) => ({ name, node: column })),
    ...(isSpread(shape) ? (row.column as StructColumn).members : [{ name: VALUE, node: row.column }]),
  ]);
  const schema = new Schema(table.members.map(fieldOf));
  const batch = { count: 0 };
  const mostBytes = Math.min(16 * BATCH_BYTES, Math.max(BATCH_BYTES, BYTES_A_COLUMN * table.members.length));
  const messages: Uint8Array[] = [];
  const flush = (): void => {
    if (batch.count > 0) messages.push(batchMessage(schema, table.data(batch.count)));
    batch.count = 0;
  };
  const keep = (): void => {
    if (++batch.count % ROWS_BETWEEN_CHECKS !== 0) return;
    if (batch.count === BATCH_ROWS || table.size(batch.count) >= mostBytes) flush();
    table.reserve(batch.count + ROWS_BETWEEN_CHECKS);
  };
  const take = (): Uint8Array => joined(messages.splice(0));
  const end = (): Uint8Array => (flush(), take());
  const opening = schemaMessage(schema);
  /** The rows are batched anew, so that the output does not show how they were shared. */
  const join = (rows: Uint8Array): Uint8Array => {
    for (const { data, numRows } of RecordBatchReader.from(joined([opening, rows]))) {
      for (let from = 0; from < numRows;) {
        const count = Math.min(numRows - from, ROWS_BETWEEN_CHECKS - (batch.count % ROWS_BETWEEN_CHECKS));
        table.append(batch.count, data, from, count);
        from += count;
        batch.count += count - 1;
        keep();
      }
    }
    return take();
  };
  const formatOf: Shortcut['formatOf'] = (_, carried) => (source, add) => {
    const at = source.declare(`${source.constant(batch)}.count`);
    for (const [i, filler] of added.entries()) {
      const inner = carries[i]!.shape;
      const orAbsent: Shape = { tag: 'nullable', inner, option: false, missing: [] };
      new ColumnBuilder(source, orAbsent, filler, at).value(source.declare(`${carried[i]} ?? null`));
    }
    add(new ColumnBuilder(source, shape, row, at));
  };
  table.reserve(ROWS_BETWEEN_CHECKS);
  return {
    schema,
    items,
    carries,
    shortcut: { formatOf, keep },
    add: ({ value, carried }) => {
      for (const { name, put } of added) put(batch.count, propertyOf(carried, name));
      row.put(batch.count, value);
      keep();
    },
    take,
    end,
    sharing: { rows: end, join },
  };
};
