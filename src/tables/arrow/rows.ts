// Generated code that takes the cells of a record straight into columns.
import {
  type Adding,
  type Builder,
  type CheckedScalar,
  type ObjectBuilder,
  valueOfScalar,
} from '../../engine/generate/builder.js';
import { type FunctionSource, quotedKey } from '../../engine/generate/source.js';
import { wordAt, wordOffsets } from '../../model/fields/fast/expressions.js';
import type { Code } from '../../model/fields/field-type.js';
import { isHeldAs, type ValueType } from '../../model/fields/value-type.js';
import { addValue, asRead, type RowBuilder } from '../decode/value-cells.js';
import type { Shape, ShapeWith } from '../value-shape.js';
import { type FixedColumn, type StructColumn, TextColumn } from './column.js';
import type { Filler } from './fill.js';
import { epochDay } from './moments.js';

/** Gives the bits that the codes have between them. */
const copyCodes = (out: Uint8Array, place: number, codes: Uint8Array, from: number, to: number): number => {
  let seen = 0;
  for (let at = from; at < to; at++) seen |= out[place++] = codes[at]!;
  return seen;
};

const addStretch = (code: Code, column: string, at: string, cell: Extract<CheckedScalar, { from: string }>): void => {
  const { most = 0 } = cell;
  const [from, to] = [code.declare(cell.from), code.declare(cell.to)];
  const start = code.declare(`${column}.offsets[${at}]`);
  // Short text is copied whole, a word at a time and with no loop, whatever part of it is padding.
  const whole = most >= 4 && most <= 40;
  const room = `${start} + ${whole ? most : `${to} - ${from}`}`;
  code.add(`if (${room} > ${column}.bytes.length) ${column}.grow(${room});`);
  const words = whole && code.declare(`${column}.words`);
  const seen = words
    ? wordOffsets(most).map((i) => `(${words}.setInt32(${start}+${i}, t = ${wordAt(from, i)}, true), t)`)
    : [`${code.constant(copyCodes)}(${column}.bytes, ${start}, b, ${from}, ${to})`];
  code.add(`if ((${seen.join(' | ')}) & 0x80808080) ${column}.putCodes(${at}, s, b, ${from}, ${to});`);
  code.add(`else ${column}.offsets[${at}+1] = ${start} + ${to} - ${from};`);
};

const addUnits = (code: Code, column: FixedColumn, at: string, units: string): void => {
  const values = code.declare(`${code.constant(column)}.values`);
  const sign = `${units} < 0 ? -1 : 0`;
  const words = [units, `Math.floor(${units} / 4294967296)`, sign, sign].slice(0, column.stride);
  words.forEach((word, i) => code.add(`${values}[${column.stride}*${at}+${i}] = ${word};`));
};

/** Fills the slot `at` of a column. */
export class ColumnBuilder implements RowBuilder {
  private readonly shape: Shape;

  constructor(
    private readonly source: FunctionSource,
    shape: Shape,
    private readonly filler: Filler,
    private readonly at: string,
  ) {
    this.shape = asRead(shape);
  }

  private get column(): string {
    return this.source.constant(this.filler.column);
  }

  private inner(shape: Shape, index: number, at = this.at): Builder {
    return new ColumnBuilder(this.source, shape, this.filler.parts![index]!, at);
  }

  scalar(cell: CheckedScalar, holds: ValueType): void {
    const { source, at } = this;
    const { column } = this.filler;
    const isText = column instanceof TextColumn;
    if ('from' in cell && isText) addStretch(source, this.column, at, cell);
    else if ('day' in cell) source.add(`${this.column}.values[${at}] = ${source.constant(epochDay)}(${cell.day});`);
    else if ('units' in cell && !isText) addUnits(source, column as FixedColumn, at, cell.units);
    else if ('value' in cell && !isText && isHeldAs('number', holds))
      addUnits(source, column as FixedColumn, at, cell.value);
    else if ('value' in cell && holds.is === 'double') source.add(`${this.column}.values[${at}] = ${cell.value};`);
    else this.opaque(valueOfScalar(cell, holds, source));
  }

  value(variable: string): void {
    addValue(this.source, this.shape, variable, this);
  }

  opaque(value: string): void {
    this.source.add(`${this.source.constant(this.filler.put)}(${this.at}, ${value});`);
  }

  object(keys: readonly string[], _isWide: boolean, body: (object: ObjectBuilder) => void): void {
    const { members } = this.shape as ShapeWith<'object'>;
    const indices = new Map(keys.map((key, i) => [key, i]));
    if (!this.filler.parts) this.opaque('true');
    body({
      cursor: this.at,
      member: (name, add) => add(this.inner(members[indices.get(name)!]!.node, indices.get(name)!)),
    });
  }

  list(loop: (item: (part: Adding) => void) => void): void {
    const { source, column, at } = this;
    const slot = source.declare(`${column}.offsets[${at}]`);
    loop((add) => {
      source.add(`${column}.item.reserve(${slot} + 1);`);
      add(this.inner((this.shape as ShapeWith<'list'>).item, 0, slot));
      source.add(`${slot}++;`);
    });
    source.add(`${column}.offsets[${at}+1] = ${slot};`);
  }

  null(): void {
    this.source.add(`${this.column}.blank(${this.at});`);
  }

  present(_option: unknown, add: Adding): void {
    if (!this.filler.parts) return this.source.add(this.source.escape);
    this.source.add(`${this.column}.valid[${this.at}] = 1;`);
    add(this.inner((this.shape as ShapeWith<'nullable'>).inner, 0));
  }

  branch(name: string, add: Adding): void {
    const { source, at } = this;
    const [kinds, ...branches] = (this.filler.column as StructColumn).members.map(({ node }) => source.constant(node));
    source.add(`${kinds}.put(${at}, ${quotedKey(name)});`);
    for (const [i, member] of (this.shape as ShapeWith<'choice'>).members.entries()) {
      source.add(member.name === name ? `${branches[i]}.valid[${at}] = 1;` : `${branches[i]}.blank(${at});`);
      if (member.name === name) add(this.inner(member.node, i));
    }
  }
}
