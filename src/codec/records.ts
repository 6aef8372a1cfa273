import type { Either } from 'fp-ts/lib/Either.js';
import { PLAIN_DIALECT } from '../field/context.js';
import { hasValue } from '../field/description.js';
import { refuse } from '../issue/definition.js';
import type { Issues } from '../issue/issue.js';
import { suggest } from '../issue/nearest.js';
import { quote } from '../issue/show.js';
import { type Cell, cellAt, cellsOf } from '../record/cells.js';
import { groupNode, type RecordOptions, repeatNode } from '../record/group.js';
import { readCell, writeCell } from '../record/raw.js';
import { recordOf, type SectionNode } from '../section/description.js';
import { fieldCodec, fieldOf, namedNodes, sectionCodec, sectionOf } from './build.js';
import type { AnyField, Field, ObjectInputOf, ObjectOf, RecordCodec } from './codec.js';

type Fields = Readonly<Record<string, AnyField>>;

/** One line, as named fields that follow each other. A template is an object of fields to spread into it. */
export const record = <P extends Fields>(
  fields: P,
  options: RecordOptions = {},
): RecordCodec<ObjectOf<P>, ObjectInputOf<P>> => {
  const body = groupNode('record', namedNodes('record', fields, fieldOf), options);
  return sectionCodec<'record'>({ tag: 'record', body, sectionTraps: [], last: false });
};

/** Several fields as one, whose value is a nested object. Positions inside it count from its own start. */
export const group = <P extends Fields>(fields: P, options: RecordOptions = {}): Field<ObjectOf<P>, ObjectInputOf<P>> =>
  fieldCodec(groupNode('group', namedNodes('group', fields, fieldOf), options));

/** A field or group repeated a fixed number of times, whose value is an array. */
export const repeat = <A, I>(
  item: Field<A, I>,
  times: number,
): [A] extends [undefined] ? Field<undefined> : Field<A[], readonly I[]> =>
  fieldCodec(repeatNode(fieldOf('repeat: the item', item), times));

type Step<V, Name extends string> = V extends readonly (infer E)[]
  ? Name extends `${number}`
    ? E
    : never
  : Name extends keyof V
    ? V[Name]
    : never;

export type CellAt<V, P extends string> = P extends keyof V
  ? V[P]
  : P extends `${infer Head}.${infer Tail}`
    ? CellAt<Step<NonNullable<V>, Head>, Tail>
    : Step<NonNullable<V>, P>;

export type CellPath<V> = (keyof V & string) | `${keyof V & string}.${string}`;

const cellOrRefuse = (where: string, node: SectionNode, path: string): Cell => {
  const body = recordOf(node)?.body ?? refuse(where, 'give a record, not a section');
  const cell = cellAt(body, path);
  if (cell && hasValue(cell.node)) return cell;
  const known = cellsOf(body)
    .filter((other) => hasValue(other.node))
    .map((other) => other.path);
  return refuse(where, `the record has no field ${quote(String(path))}; ${suggest(String(path), known)}`);
};

/** Reads one field, such as `pay` or `weeks.3.hours`, from a raw line. The other fields are not looked at. */
export const getField = <A, P extends CellPath<A>>(
  record: RecordCodec<A, never>,
  path: P,
): ((line: string) => Either<Issues, CellAt<A, P>>) => {
  const cell = cellOrRefuse('getField', sectionOf('getField: the codec', record), path);
  return (line) => readCell(cell, line, PLAIN_DIALECT) as Either<Issues, CellAt<A, P>>;
};

/** Replaces one field of a raw line and leaves every other character as it was. */
export const setField = <I, P extends CellPath<I>>(
  record: RecordCodec<unknown, I>,
  path: P,
  value: CellAt<I, P>,
): ((line: string) => Either<Issues, string>) => {
  const cell = cellOrRefuse('setField', sectionOf('setField: the codec', record), path);
  return (line) => writeCell(cell, value, line, PLAIN_DIALECT);
};
