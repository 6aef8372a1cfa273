import * as F from 'fixed-width-ts';
import { checkFile, readFile, recordFile, streamBatches, streamFile, writeFile, writeRows } from 'fixed-width-ts/node';
import type { TaskEither } from 'fp-ts/lib/TaskEither.js';
import { expectTypeOf, test } from 'vitest';

const header = F.record({ type: F.literal('H'), company: F.text(12) });
const employee = F.record({
  id: F.integer(4),
  pay: F.decimal(5, { scale: 2 }),
  weeks: F.repeat(F.group({ hours: F.integer(2) }), 2),
});
const flat = F.layout(F.many(employee));
const payroll = F.layout(F.sequence({ header, body: F.many(employee) }));

type Employee = F.TypeOf<typeof employee>;
type Task<A> = TaskEither<F.Issues, A>;

const value = { id: 1, pay: 12.5, weeks: [] };

test('whole files take their types from the layout', () => {
  expectTypeOf(readFile(flat, 'a')).toEqualTypeOf<Task<Employee[]>>();
  expectTypeOf(checkFile(flat, new URL('file:///a'))).toEqualTypeOf<Task<F.Checked<Employee[]>>>();
  expectTypeOf(writeFile(flat, 'a', [value])).toEqualTypeOf<Task<void>>();
  // @ts-expect-error the header is missing
  writeFile(payroll, 'a', { body: [] });
  // @ts-expect-error a record is no layout
  readFile(employee, 'a');
});

test('rows narrow by section', async () => {
  expectTypeOf(streamFile(payroll, 'a')).toEqualTypeOf(payroll.decodeStream([]));
  expectTypeOf(streamBatches(flat, 'a', { offset: 0 })).toEqualTypeOf(flat.decodeBatches([]));
  const row = await recordFile(payroll, 'a').get(0)();
  if (row._tag === 'Right' && row.right.section === 'body') expectTypeOf(row.right.value).toEqualTypeOf<Employee>();
  writeRows(flat, 'a', [{ value }, [{ value }]]);
  writeRows(payroll, 'a', [{ section: 'body', value }]);
  // @ts-expect-error an employee is no header
  writeRows(payroll, 'a', [{ section: 'header', value }]);
  recordFile(flat, 'a').append({ value });
  // @ts-expect-error a file of several kinds needs the section
  recordFile(payroll, 'a').replace(0, { value });
});

test('fields are typed by their path', () => {
  const file = recordFile(payroll, 'a');
  expectTypeOf(file.getField(0, 'company')).toEqualTypeOf<Task<string>>();
  expectTypeOf(file.getField(1, 'weeks.1.hours')).toEqualTypeOf<Task<number>>();
  file.setField(1, 'pay', 12.5);
  file.setField(1, 'pay', '12.50');
  // @ts-expect-error no such field
  file.getField(1, 'wage');
  // @ts-expect-error an id is a number
  file.setField(1, 'id', '7');
});

test('a layout loaded at run time takes any field', () => {
  const loaded = (layout: F.Layout<unknown>) => recordFile(layout, 'a').getField(0, 'anything');
  expectTypeOf(loaded).returns.toEqualTypeOf<Task<unknown>>();
});
