// Generated code that spells a row as `JSON.stringify` does.
import type { Adding, CheckedScalar, ObjectBuilder } from '../../engine/generate/builder.js';
import type { RowFormat } from '../../engine/generate/row.js';
import type { ReaderSource } from '../../engine/generate/read.js';
import type { Step } from '../../engine/record/steps.js';
import { type ExactType, isHeldAs, type ValueType } from '../../model/fields/value-type.js';
import { addCopy, type CellForm, type CopyingBuilder } from '../decode/copy-field.js';
import { type Quoting, TextCode, type TextRows } from '../decode/text-rows.js';
import { addCarried, addValue, asRead, type RowBuilder } from '../decode/value-cells.js';
import { memberOf, type Shape, type ShapeWith } from '../value-shape.js';
import { indentedJson, jsonOf } from './print.js';
import { toPlain } from './to-json.js';

const QUOTING: Quoting = { specials: ['"', '\\'], odd: 'false', spell: (text) => JSON.stringify(text).slice(1, -1) };

const isBare = (holds: ValueType): boolean =>
  isHeldAs('number', holds) || holds.is === 'double' || holds.is === 'truth';

export interface JsonRow {
  readonly shape: Shape;
  /** Values that come before the row's own in its object, as expressions. */
  readonly leading: readonly { readonly name: string; readonly shape: Shape; readonly value: string }[];
}

type AddMember = (name: string, write: (margin?: string) => void) => void;

export class JsonBuilder implements RowBuilder, CopyingBuilder {
  private readonly shape: Shape;

  /** With a `margin` it is indented. */
  constructor(
    private readonly text: TextCode,
    shape: Shape,
    private readonly margin?: string,
    private readonly leading: (member: AddMember) => void = () => undefined,
  ) {
    this.shape = asRead(shape);
  }

  private get inner(): string | undefined {
    return this.margin === undefined ? undefined : `${this.margin}  `;
  }

  private newLine(margin: string | undefined): string {
    return margin === undefined ? '' : `\n${margin}`;
  }

  /** Writes an object whose members `body` gives. */
  private enclose(body: (member: AddMember) => void): void {
    const { text, inner } = this;
    let count = 0;
    const member = (name: string, write: (margin?: string) => void): void => {
      text.constant(`${count++ > 0 ? ',' : ''}${this.newLine(inner)}${JSON.stringify(name)}${inner ? ': ' : ':'}`);
      write(inner);
    };
    text.constant('{');
    this.leading(member);
    body(member);
    text.constant(`${count > 0 ? this.newLine(this.margin) : ''}}`);
  }

  formOf(holds: ValueType): CellForm | undefined {
    // Inside a cell of CSV, each quote is doubled.
    if (!isBare(holds) && this.text.quote !== '"') return undefined;
    return { isQuoted: !isBare(holds), decimalMark: '.', quoting: QUOTING, odd: 'false', after: '' };
  }

  copy(source: ReaderSource, step: Step, at: string): boolean {
    return addCopy(this.text, source, step, at, this);
  }

  scalar(cell: CheckedScalar, holds: ValueType): void {
    const { text } = this;
    const isWhole = isHeldAs('number', holds);
    text.constant(isBare(holds) ? '' : '"');
    if ('units' in cell) text.units(cell.units, holds as ExactType);
    else if ('day' in cell) text.day(cell.day);
    else if ('from' in cell) text.string(cell, QUOTING);
    else if (isWhole) text.units(cell.value, holds as ExactType);
    else if (holds.is === 'double') text.double(cell.value);
    else text.string({ value: text.source.declare(`\`\${${cell.value}}\``) }, QUOTING);
    text.constant(isBare(holds) ? '' : '"');
  }

  value(variable: string): void {
    addValue(this.text.source, this.shape, variable, this);
  }

  opaque(variable: string): void {
    const { text, shape, margin } = this;
    const spell = (value: unknown): string | undefined => {
      const plain = toPlain(shape, value);
      // An object leaves out such a member, key and all.
      if (plain === undefined) return undefined;
      return margin === undefined ? jsonOf(plain) : indentedJson(plain, margin);
    };
    const json = text.source.declare(`${text.source.constant(spell)}(${variable})`);
    text.source.require(`${json} !== undefined`);
    text.text(json);
  }

  object(_keys: readonly string[], _isWide: boolean, body: (object: ObjectBuilder) => void): void {
    const { text, shape } = this;
    this.enclose((member) =>
      body({
        cursor: 'q',
        resume: text.resume,
        member: (name, part) =>
          member(name, (margin) => part(new JsonBuilder(text, memberOf(shape as ShapeWith<'object'>, name)!, margin))),
      }),
    );
  }

  list(loop: (item: (part: Adding) => void) => void): void {
    const { text, inner } = this;
    const start = text.source.declare('q');
    // Each item starts with a comma, and the bracket takes the place of the first.
    loop((part) => {
      text.constant(`,${this.newLine(inner)}`);
      part(new JsonBuilder(text, (this.shape as ShapeWith<'list'>).item, inner));
    });
    text.source.add(`if (q === ${start}) q++; else {`);
    text.constant(this.newLine(this.margin));
    text.source.add(`} o[${start}] = 91;`);
    text.constant(']');
  }

  null(): void {
    this.text.constant('null');
  }

  present(_option: unknown, part: Adding): void {
    part(new JsonBuilder(this.text, (this.shape as ShapeWith<'nullable'>).inner, this.margin));
  }

  branch(name: string, part: Adding): void {
    const { text } = this;
    const shape = this.shape as ShapeWith<'choice'>;
    const [branch, kind] = [memberOf(shape, name)!, (): void => text.constant(JSON.stringify(name))];
    const { discriminant } = shape;
    if (discriminant !== undefined)
      return part(
        new JsonBuilder(text, branch, this.margin, (member) => (this.leading(member), member(discriminant, kind))),
      );
    this.enclose((member) => {
      member('kind', kind);
      member('value', (margin) => part(new JsonBuilder(text, branch, margin)));
    });
  }
}

/** A row between `before` and `after`. Undefined if it has leading values and is not sure to be an object. */
export const jsonRows = (
  rows: TextRows,
  { shape, leading }: JsonRow,
  [before, after]: readonly [string, string],
  margin?: string,
): RowFormat | undefined => {
  if (leading.length > 0 && asRead(shape).tag !== 'object') return undefined;
  return (source, row) => {
    const text = new TextCode(source, rows);
    const builder = new JsonBuilder(text, shape, margin, (member) => {
      for (const { name, shape: own, value } of leading)
        member(name, (inner) => addCarried(source, value, new JsonBuilder(text, own, inner)));
    });
    text.row(() => {
      text.constant(before);
      row(builder);
      text.constant(after);
    });
  };
};
