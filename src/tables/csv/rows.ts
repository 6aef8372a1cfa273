// Generated code that spells a row of CSV. Each cell is followed by the delimiter, and the line end takes the place of the last.
import { type Adding, type CheckedScalar, type ObjectBuilder, valueOfScalar } from '../../engine/generate/builder.js';
import type { RowFormat } from '../../engine/generate/row.js';
import type { ReaderSource } from '../../engine/generate/read.js';
import type { Step } from '../../engine/record/steps.js';
import { type ExactType, isHeldAs, type ValueType } from '../../model/fields/value-type.js';
import type { Place } from '../../model/sections/grammar.js';
import { addCopy, type CellForm, type CopyingBuilder } from '../decode/copy-field.js';
import { type Quoting, TextCode, type TextRows } from '../decode/text-rows.js';
import { addCarried, addValue, asRead, type RowBuilder } from '../decode/value-cells.js';
import { JsonBuilder } from '../json/rows.js';
import type { ShapeWith } from '../value-shape.js';
import { EMPTY } from './apostrophe.js';
import type { Part } from './columns.js';
import type { CsvOptions } from './dialect.js';

/** How `csvSink` spells cells, quotes included. */
export interface CellSpelling {
  readonly text: (value: string) => string;
  readonly number: (value: unknown) => string;
  /** The cells of one part, each with its delimiter. */
  readonly part: (part: Part, value: unknown) => string;
}

/** By code: a cell that starts so may need an apostrophe or quotes. */
const OPENERS = Uint8Array.from({ length: 256 }, (_, code) => Number(` '=+-@`.includes(String.fromCharCode(code))));

const [QUOTE, SPACE, PLUS] = [34, 32, 43];

/** ASCII that needs quotes, for a delimiter or a quote in it or a blank at an end. -1 if it may need an apostrophe too. */
const putQuoted = (out: Uint8Array, place: number, codes: Uint8Array, from: number, to: number): number => {
  let first = from;
  while (first < to && codes[first] === SPACE) first++;
  if ((first < to && OPENERS[codes[first]!] !== 0) || (to - from > 3 && codes[to - 3] === PLUS)) return -1;
  out[place++] = QUOTE;
  for (let at = from; at < to; at++) {
    const code = codes[at]!;
    if ((code - SPACE) >>> 0 > 95) return -1;
    if (code === QUOTE) out[place++] = QUOTE;
    out[place++] = code;
  }
  out[place] = QUOTE;
  return place + 1;
};

/** Closes the quote that stands before some JSON, or takes it off if the cell needs none. Gives the cell's end. */
const closeQuote = (out: Uint8Array, quote: number, to: number, delimiter: number): number => {
  let at = quote + 1;
  while (at < to && out[at] !== QUOTE && out[at] !== delimiter) at++;
  if (at < to) return ((out[to] = QUOTE), to + 1);
  for (at = quote + 1; at < to; at++) out[at - 1] = out[at]!;
  return to - 1;
};

/** Writes what stands between the quotes of a cell. */
class QuotedCode extends TextCode {
  override readonly quote = '""';

  override constant(text: string): void {
    super.constant(text.replaceAll('"', this.quote));
  }

  override text(text: string): void {
    super.text(`(${text}).replaceAll('"', '""')`);
  }
}

interface Table {
  readonly text: TextCode;
  readonly delimiter: string;
  readonly decimalMark: string;
  readonly spell: CellSpelling;
}

class CsvBuilder implements RowBuilder, CopyingBuilder {
  private readonly part: Part;
  /** Empty cells would read as null or as the default, so they need a marker. */
  private readonly mustShow: boolean;

  constructor(
    private readonly table: Table,
    part: Part,
    /** It is what a nullable holds, so even its own null needs a marker. */
    private readonly isPresent = false,
  ) {
    let mustShow = isPresent;
    for (; part.shape !== asRead(part.shape); part = part.parts[0]!) mustShow ||= part.shape.tag === 'omittable';
    [this.part, this.mustShow] = [part, mustShow];
  }

  /** Leaves a part whose cells are all empty to the interpreter, which knows where the marker goes. */
  shown(body: () => void, mustShow = this.mustShow): void {
    const { source } = this.table.text;
    const start = mustShow && this.part.columns.length > 0 && source.declare('q');
    body();
    if (start) source.require(`q - ${start} > ${this.part.columns.length}`);
  }

  /** The reader could take three places for thousands, and a mark that is the delimiter needs quotes. */
  private isPlain(holds: ValueType): boolean {
    const { delimiter, decimalMark } = this.table;
    const scale = holds.is === 'exact' ? holds.scale : 0;
    return (scale !== 3 || (delimiter === ',' && decimalMark === '.')) && (scale === 0 || decimalMark !== delimiter);
  }

  private quotingOf(holds: ValueType): Quoting {
    const { text, delimiter, spell } = this.table;
    // A formula, an apostrophe, a blank at either end, or what may be a number that a spreadsheet rounded.
    const odd = `r > q && (${text.source.constant(OPENERS)}[o[q]] !== 0 || o[r-1] === 32 || (r - q > 3 && o[r-3] === 43))`;
    return {
      specials: ['"', delimiter],
      odd: ['numeral', 'exact', 'double'].includes(holds.is) ? 'false' : odd,
      spell: spell.text,
      putSpelled: putQuoted,
    };
  }

  formOf(holds: ValueType): CellForm | undefined {
    const { delimiter, decimalMark } = this.table;
    const isDouble = holds.is === 'double';
    if (!this.isPlain(holds) || (isDouble && decimalMark === delimiter)) return undefined;
    const quoting = this.quotingOf(holds);
    const mayBeThousands = isDouble && (delimiter !== ',' || decimalMark !== '.');
    const odd = mayBeThousands ? `r - q > 4 && o[r-4] === ${decimalMark.charCodeAt(0)}` : quoting.odd;
    return {
      isQuoted: false,
      decimalMark,
      quoting,
      odd: this.mustShow ? `r === q || (${odd})` : odd,
      after: delimiter,
    };
  }

  copy(source: ReaderSource, step: Step, at: string): boolean {
    return addCopy(this.table.text, source, step, at, this);
  }

  scalar(cell: CheckedScalar, holds: ValueType): void {
    const { text, delimiter, decimalMark, spell } = this.table;
    const { source } = text;
    if ('day' in cell) text.day(cell.day);
    else if ('units' in cell && this.isPlain(holds)) text.units(cell.units, holds as ExactType, decimalMark);
    else if ('value' in cell && isHeldAs('number', holds)) text.units(cell.value, holds as ExactType);
    else if ('value' in cell && holds.is === 'double' && delimiter === ',' && decimalMark === '.')
      text.double(cell.value);
    else if (holds.is === 'exact' || holds.is === 'double')
      text.text(`${source.constant(spell.number)}(${valueOfScalar(cell, holds, source)})`);
    else if (!('units' in cell)) {
      const start = source.declare('q');
      text.string('value' in cell ? { value: source.declare(`\`\${${cell.value}}\``) } : cell, this.quotingOf(holds));
      if (this.mustShow) source.add(`if (q === ${start}) o[q++] = ${EMPTY.charCodeAt(0)};`);
    }
    text.constant(delimiter);
  }

  value(variable: string): void {
    addValue(this.table.text.source, this.part.shape, variable, this);
  }

  opaque(variable: string): void {
    const { text, spell } = this.table;
    const { source } = text;
    this.shown(() => text.text(`${source.constant(spell.part)}(${source.constant(this.part)}, ${variable})`));
  }

  object(keys: readonly string[], _isWide: boolean, body: (object: ObjectBuilder) => void): void {
    const { table, part } = this;
    const parts = new Map(keys.map((key, i) => [key, part.parts[i]!]));
    this.shown(() =>
      body({
        cursor: 'q',
        resume: table.text.resume,
        member: (name, add) => add(new CsvBuilder(table, parts.get(name)!)),
      }),
    );
  }

  /** A list of varying length is one cell of JSON. */
  list(loop: (item: (part: Adding) => void) => void): void {
    const { table, part } = this;
    const { text, delimiter } = table;
    if (!part.column) return this.shown(() => loop((add) => add(new CsvBuilder(table, part.parts[0]!))));
    const start = text.source.declare('q');
    text.source.add(`o[q++] = ${QUOTE};`);
    new JsonBuilder(new QuotedCode(text.source, text.rows), part.shape).list(loop);
    text.source.add(`if (q >= o.length) ${text.source.escape}`);
    text.source.add(`q = ${text.source.constant(closeQuote)}(o, ${start}, q, ${delimiter.charCodeAt(0)});`);
    text.constant(delimiter);
  }

  null(): void {
    const { text, delimiter } = this.table;
    this.shown(() => text.constant(delimiter.repeat(this.part.columns.length)), this.isPresent);
  }

  present(_option: unknown, add: Adding): void {
    add(new CsvBuilder(this.table, this.part.parts[0]!, (this.part.shape as ShapeWith<'nullable'>).missing.length > 0));
  }

  branch(name: string, add: Adding): void {
    const { table, part } = this;
    const { text, spell, delimiter } = table;
    text.constant(spell.text(name) + delimiter);
    for (const [i, member] of (part.shape as ShapeWith<'choice'>).members.entries()) {
      const builder = new CsvBuilder(table, part.parts[i]!);
      if (member.name === name) add(builder);
      else builder.null();
    }
  }
}

/** With `carried` values, `row` has a part for each of them before the row's own. */
export const csvRows =
  (rows: TextRows, row: Part, { delimiter = ',', decimalMark = '.' }: CsvOptions, spell: CellSpelling) =>
  (item: Place, carried: readonly string[]): RowFormat =>
  (source, add) => {
    const text = new TextCode(source, rows);
    const builderOf = (part: Part): CsvBuilder => new CsvBuilder({ text, delimiter, decimalMark, spell }, part);
    text.row(() => {
      builderOf(row).shown(() => {
        carried.forEach((value, i) => addCarried(source, value, builderOf(row.parts[i]!)));
        add(builderOf(carried.length > 0 ? row.parts.at(-1)! : row));
      }, true);
      source.add('o[q-1] = 10;');
    });
  };
