import { none, some } from 'fp-ts/lib/Option.js';
import { yearInWindow } from '../field/calendar.js';
import { Columns, isAscii, stripBlanks } from '../field/columns.js';
import { Context, type Dialect, UNKNOWN } from '../field/context.js';
import {
  type CodeNode,
  type DateNode,
  type FieldNode,
  hasLayer,
  hasTail,
  hasValue,
  type NullableNode,
  type NumberNode,
  type TextNode,
} from '../field/description.js';
import { padTo } from '../field/fit.js';
import { readField } from '../field/read.js';
import { falsePadding } from '../field/text.js';
import { Problem } from '../issue/problem.js';
import { areDigits, isoDate, isRun, scanDecimal, scanInteger } from './scan.js';
import { dateShapeOf, isPlainNumber } from './shapes.js';
import { keyOf, Source } from './source.js';

/**
 * Reads a line that has one UTF-16 unit a column and is at least as long as its record. Gives `UNKNOWN` wherever the
 * interpreter would report anything, warnings included.
 */
export type FastRead = (text: string, codes: Uint8Array, start: number, end: number) => unknown;

/** Up to this many columns are tested one by one, with no loop. */
const UNROLLED = 15;

const valueOfDigits = (at: string, offset: number, width: number): string =>
  Array.from({ length: width }, (_, i) => `(b[${at}+${offset + i}] & 15) * ${10 ** (width - 1 - i)}`).join(' + ');

/** In the generated code, `s` is the text, `b` its codes and `end` the end of the line. `at` is an expression for a field's start. */
class ReaderSource extends Source {
  readonly failure = this.constant(UNKNOWN);

  constructor(private readonly dialect: Dialect) {
    super();
  }

  /** Adds the code for a field, and gives the variable that holds its value. */
  field(node: FieldNode, at: string): string {
    switch (node.tag) {
      case 'group': {
        const values = node.members.map(
          (member) => [member, this.field(member.node, this.declare(`${at}+${member.from}`))] as const,
        );
        const entries = values.flatMap(([member, value]) =>
          hasValue(member.node) ? [`${keyOf(member.name)}: ${value}`] : [],
        );
        return this.declare(`{ ${entries.join(', ')} }`);
      }
      case 'repeat': {
        const [items, start] = [this.declare('[]'), this.variable()];
        this.add(`for (let ${start} = ${at}; ${start} < ${at}+${node.width}; ${start} += ${node.item.width}) {`);
        this.add(`${items}.push(${this.field(node.item, start)}); }`);
        return hasValue(node) ? items : 'undefined';
      }
      case 'nullable':
        return this.nullable(node, at);
      case 'map': {
        const value = this.declare(`${this.constant(node.forward)}(${this.field(node.inner, at)})`);
        this.require(`!(${value} instanceof ${this.constant(Problem)})`);
        return value;
      }
      case 'refine': {
        const value = this.field(node.inner, at);
        if (!this.dialect.waived.has(node.code)) this.require(`${this.constant(node.accepts)}(${value})`);
        return value;
      }
      case 'text':
        return this.text(node, at);
      case 'literal':
        this.require(
          isAscii(node.value) && node.width <= UNROLLED
            ? [...node.value].map((character, i) => `b[${at}+${i}] === ${character.charCodeAt(0)}`).join(' && ')
            : `s.startsWith(${this.constant(node.value)}, ${at})`,
        );
        return 'undefined';
      case 'filler':
        this.add(`if (!${this.run(at, node.width, node.pad)}) {`);
        this.interpreted(node, at);
        this.add('}');
        return 'undefined';
      default:
        return 'inner' in node ? this.field(node.inner, at) : this.withFallback(node, at, this.attempt(node, at));
    }
  }

  private declare(expression: string): string {
    const name = this.variable();
    this.add(`let ${name} = ${expression};`);
    return name;
  }

  private require(condition: string): void {
    this.add(`if (!(${condition})) return ${this.failure};`);
  }

  private run(at: string, width: number, pad: string): string {
    return `${this.constant(isRun)}(b, ${at}, ${at}+${width}, ${pad.charCodeAt(0)})`;
  }

  private slice(node: FieldNode, at: string): string {
    return `s.slice(${at}, ${hasTail(node) ? 'end' : `${at}+${node.width}`})`;
  }

  private interpreted(node: FieldNode, at: string): string {
    const { dialect } = this;
    const read = (text: string): unknown => {
      const context = new Context(dialect);
      const value = readField(node, new Columns(text), 0, context);
      return context.findings.length > 0 ? UNKNOWN : value;
    };
    const value = this.declare(`${this.constant(read)}(${this.slice(node, at)})`);
    this.require(`${value} !== ${this.failure}`);
    return value;
  }

  /** `attempt` is an expression that gives undefined for a spelling it does not know. */
  private withFallback(node: FieldNode, at: string, attempt: string | undefined): string {
    if (attempt === undefined) return this.interpreted(node, at);
    const value = this.declare(attempt);
    this.add(`if (${value} === undefined) {`);
    this.add(`${value} = ${this.interpreted(node, at)}; }`);
    return value;
  }

  private attempt(node: FieldNode, at: string): string | undefined {
    switch (node.tag) {
      case 'digits':
        return `${this.allDigits(at, 0, node.width)} ? ${this.slice(node, at)} : undefined`;
      case 'integer':
      case 'bigint':
      case 'decimal':
        return isPlainNumber(node) ? this.number(node, at) : undefined;
      case 'date':
        return this.date(node, at);
      case 'boolean':
      case 'enum':
        return this.code(node, at);
      default:
        return undefined;
    }
  }

  private code({ codes, width, align }: CodeNode, at: string): string {
    const spelled = codes.map(({ code, value }) => [padTo(code, width, align, ' '), value] as const);
    if (width > 3) return `${this.constant(new Map(spelled))}.get(s.slice(${at}, ${at}+${width}))`;
    // A short code is looked up by its bytes, so that no string is made.
    const numberOf = (text: string): number =>
      [...text].reduce((sum, character) => (sum << 8) | character.charCodeAt(0), 0);
    const byBytes = new Map(spelled.filter(([text]) => isAscii(text)).map(([text, value]) => [numberOf(text), value]));
    const key = Array.from({ length: width }, (_, i) => `(b[${at}+${i}] << ${8 * (width - 1 - i)})`).join(' | ');
    return `${this.constant(byBytes)}.get(${key})`;
  }

  private number({ tag, width, scale, point, signs, pad }: NumberNode, at: string): string {
    const signed = signs[0] === 'minus';
    if (scale === 0) {
      const scan = `${this.constant(scanInteger)}(b, ${at}, ${at}+${width}, ${signed})`;
      const filled = pad === '0' && width <= UNROLLED;
      const value = this.declare(
        filled ? `${this.allDigits(at, 0, width)} ? ${valueOfDigits(at, 0, width)} : ${scan}` : scan,
      );
      return `${value} === ${value} ? ${tag === 'integer' ? value : tag === 'bigint' ? `BigInt(${value})` : `String(${value})`} : undefined`;
    }
    const whole = width - scale - (point === 'implied' ? 0 : 1);
    const scan = `${this.constant(scanDecimal)}(s, b, ${at}, ${at}+${whole}, ${at}+${width - scale}, ${at}+${width}, ${signed})`;
    return point === 'implied' ? scan : `b[${at}+${whole}] === ${point.charCodeAt(0)} ? ${scan} : undefined`;
  }

  private date(node: DateNode, at: string): string | undefined {
    const shape = dateShapeOf(node);
    if (!shape) return undefined;
    const yearWidth = shape.fullYear ? 4 : 2;
    const digits = valueOfDigits(at, shape.year, yearWidth);
    const year = shape.fullYear ? digits : `${this.constant(yearInWindow)}(${digits}, ${node.firstYear})`;
    const checks = [
      this.allDigits(at, shape.year, yearWidth),
      this.allDigits(at, shape.month, 2),
      this.allDigits(at, shape.day, 2),
      ...shape.literals.map(([offset, code]) => `b[${at}+${offset}] === ${code}`),
    ];
    const date = `${this.constant(isoDate)}(${year}, ${valueOfDigits(at, shape.month, 2)}, ${valueOfDigits(at, shape.day, 2)})`;
    return `${checks.join(' && ')} ? ${date} : undefined`;
  }

  private allDigits(at: string, offset: number, width: number): string {
    if (width > UNROLLED) return `${this.constant(areDigits)}(b, ${at}+${offset}, ${at}+${offset + width})`;
    return Array.from({ length: width }, (_, i) => `(b[${at}+${offset + i}] ^ 48) < 10`).join(' && ');
  }

  private text(node: TextNode, at: string): string {
    const { width, align, trim, pad, pattern } = node;
    const [from, to] = [this.declare(at), this.declare(`${at}+${width}`)];
    const code = pad.charCodeAt(0);
    const trims = (side: typeof align): boolean => trim === 'both' || (trim === 'padding' && align === side);
    if (trims('left')) this.add(`while (${to} > ${from} && b[${to}-1] === ${code}) ${to}--;`);
    if (trims('right')) this.add(`while (${from} < ${to} && b[${from}] === ${code}) ${from}++;`);
    const value = this.declare(`s.slice(${from}, ${to})`);
    const plainEnds = [trims('left') && `b[${to}-1] < 128`, trims('right') && `b[${from}] < 128`].filter(Boolean);
    if (plainEnds.length > 0 && !this.dialect.waived.has('hidden-character')) {
      this.require(`${plainEnds.join(' && ')} || !${this.constant(falsePadding)}(${this.constant(node)}, ${value})`);
    }
    if (pattern && !this.dialect.waived.has('pattern')) this.require(`${this.constant(pattern)}.test(${value})`);
    return value;
  }

  private nullable(node: NullableNode, at: string): string {
    const { inner, missing, missingValues, option } = node;
    const converted = hasLayer(inner, 'map') || hasLayer(inner, 'refine') || 'pattern' in inner;
    if (hasTail(node) || (missingValues.length > 0 && (converted || 'inner' in inner)))
      return this.interpreted(node, at);
    const spelled = missing.every((spelling) => spelling === '')
      ? this.run(at, node.width, ' ')
      : `${this.constant(missing)}.includes(${this.constant(stripBlanks)}(${this.slice(node, at)}))`;
    const value = this.declare(option ? this.constant(none) : 'null');
    this.add(`if (!${spelled}) {`);
    const present = this.field(inner, at);
    if (missingValues.length > 0) this.add(`if (!${this.constant(missingValues)}.includes(${present}))`);
    this.add(`${value} = ${option ? `${this.constant(some)}(${present})` : present}; }`);
    return value;
  }
}

export const compileReader = (field: FieldNode, dialect: Dialect): FastRead => {
  const source = new ReaderSource(dialect);
  source.add(`return ${source.field(field, 'p')};`);
  return source.build('s, b, p, end', source.failure);
};
