import { isAscii, isBlank } from '../field/columns.js';
import { Context, type Dialect } from '../field/context.js';
import {
  coreOf,
  type DateNode,
  type FieldNode,
  type GroupNode,
  hasLayer,
  hasTail,
  hasValue,
  layersOf,
  type NullableNode,
  type NumberNode,
} from '../field/description.js';
import { padTo } from '../field/fit.js';
import { propertyOf } from '../field/input.js';
import { stepBackward } from '../field/steps.js';
import { writeField } from '../field/write.js';
import { Problem } from '../issue/problem.js';
import { putDigits, putInteger, putPointed, putRun, putText, unitsOf, yearOfDate } from './put.js';
import { dateShapeOf, isPlainNumber } from './shapes.js';
import { keyOf, Source } from './source.js';

export interface FastWriter {
  /** Writes UTF-8 at `at` and gives the end, or -1 wherever the interpreter would refuse. Needs four bytes a column. */
  readonly write: (value: unknown, bytes: Uint8Array, at: number) => number;
  /** Rules and maps were passed over: the line holds only if it also reads back with no issue. */
  readonly needsReadingBack: boolean;
}

const utf8 = new TextEncoder();
const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));

/** In the generated code, `b` is the buffer and `p` the place to write next. */
class WriterSource extends Source {
  needsReadingBack = false;

  constructor(private readonly dialect: Dialect) {
    super();
  }

  /** Adds the code that writes the variable `value` as a field. */
  field(node: FieldNode, value: string): void {
    switch (node.tag) {
      case 'group':
        return this.group(node, value);
      case 'repeat': {
        if (!hasValue(node)) return this.interpreted(node, value);
        const [index, item] = [this.variable(), this.variable()];
        this.add(`if (!Array.isArray(${value}) || ${value}.length !== ${node.times}) return -1;`);
        this.add(`for (let ${index} = 0; ${index} < ${node.times}; ${index}++) { const ${item} = ${value}[${index}];`);
        this.field(node.item, item);
        return this.add('}');
      }
      case 'nullable':
        return this.nullable(node, value);
      case 'refine':
      case 'at':
      case 'hint':
        this.needsReadingBack ||= node.tag === 'refine';
        return this.field(node.inner, value);
      case 'default':
      case 'normalize':
      case 'map': {
        const inner = this.variable();
        this.needsReadingBack ||= node.tag === 'map';
        this.add(`const ${inner} = ${this.constant(stepBackward)}(${this.constant(node)}, ${value});`);
        this.add(`if (${inner} instanceof ${this.constant(Problem)}) return -1;`);
        return this.field(node.inner, inner);
      }
      default: {
        const attempt = this.attempt(node, value);
        if (attempt !== undefined) this.add(`if (${attempt}) p += ${node.width}; else`);
        return this.interpreted(node, value);
      }
    }
  }

  private interpreted(node: FieldNode, value: string): void {
    const { dialect } = this;
    const write = (input: unknown, bytes: Uint8Array, at: number): number => {
      const context = new Context(dialect);
      const text = writeField(node, input, 0, context);
      const { read, written } = utf8.encodeInto(text, bytes.subarray(at));
      return context.findings.length > 0 || read < text.length ? -1 : at + written;
    };
    this.add(`if ((p = ${this.constant(write)}(${value}, b, p)) < 0) return -1;`);
  }

  private blanks(width: number): void {
    if (width > 0) this.add(`${this.constant(putRun)}(b, p, p += ${width}, 32);`);
  }

  private group(node: GroupNode, given: string): void {
    const value = this.variable();
    const names = node.members.filter((member) => hasValue(member.node)).map(({ name }) => name);
    this.add(`const ${value} = ${given} === undefined ? {} : ${given};`);
    this.add(`if (typeof ${value} !== 'object' || ${value} === null || Array.isArray(${value})) return -1;`);
    if (node.unknownKeys === 'error') {
      const unknown =
        names.length > 24 || names.length === 0
          ? `!${this.constant(new Set(names))}.has(key)`
          : names.map((name) => `key !== ${keyOf(name)}`).join(' && ');
      this.add(`for (const key in ${value}) if (${unknown} && ${value}[key] !== undefined) return -1;`);
    }
    let at = 0;
    for (const { name, node: member, from } of node.members.toSorted((a, b) => a.from - b.from)) {
      const property =
        name in Object.prototype
          ? `${this.constant(propertyOf)}(${value}, ${keyOf(name)})`
          : `${value}[${keyOf(name)}]`;
      const item = this.variable();
      this.blanks(from - at);
      this.add(`const ${item} = ${hasValue(member) ? property : 'undefined'};`);
      this.field(member, item);
      at = from + member.width;
    }
    this.blanks(node.width - at);
  }

  /** A condition that writes the field and holds, or fails and leaves the field to the interpreter. */
  private attempt(node: FieldNode, value: string): string | undefined {
    const text = (expression: string, left = true): string =>
      `${this.constant(putText)}(b, p, ${node.width}, ${expression}, ${left})`;
    if ('pad' in node && node.pad !== undefined && !PRINTABLE.includes(node.pad)) return undefined;
    switch (node.tag) {
      case 'text':
        this.needsReadingBack ||= node.pattern !== undefined;
        if (node.pad !== ' ') return undefined;
        // Upper case can turn other letters into ASCII, so those are left to the interpreter.
        if (!node.case) return text(value, node.align === 'left');
        return `typeof ${value} === 'string' && ${this.constant(isAscii)}(${value}) && ${text(`${value}.toUpperCase()`, node.align === 'left')}`;
      case 'digits':
        return `${this.constant(putDigits)}(b, p, ${node.width}, ${value})`;
      case 'integer':
      case 'bigint':
      case 'decimal':
        return isPlainNumber(node) ? this.number(node, value) : undefined;
      case 'date':
        return this.date(node, value);
      case 'boolean':
      case 'enum':
        return text(
          `${this.constant(new Map(node.codes.map((entry) => [entry.value, entry.code])))}.get(${value})`,
          node.align === 'left',
        );
      case 'literal':
        return text(this.constant(node.value));
      case 'filler':
        return `(${this.constant(putRun)}(b, p, p+${node.width}, ${node.pad.charCodeAt(0)}), true)`;
      default:
        return undefined;
    }
  }

  private number({ tag, width, pad, signs, scale, point }: NumberNode, value: string): string {
    const whole = tag === 'bigint' ? `typeof ${value} === 'bigint' ? Number(${value}) : ${value}` : value;
    const units = tag === 'decimal' ? `${this.constant(unitsOf)}(${value}, ${scale})` : whole;
    const common = `b, p, ${width}, ${units}, ${pad.charCodeAt(0)}, ${signs[0] === 'minus'}`;
    return point === 'implied' || scale === 0
      ? `${this.constant(putInteger)}(${common})`
      : `${this.constant(putPointed)}(${common}, ${scale}, ${point.charCodeAt(0)})`;
  }

  private date(node: DateNode, value: string): string | undefined {
    const shape = dateShapeOf(node);
    if (!shape) return undefined;
    const year = this.variable();
    this.add(`const ${year} = ${this.constant(yearOfDate)}(${value});`);
    const copy = (to: number, from: number, length: number): string[] =>
      Array.from({ length }, (_, i) => `b[p+${to + i}] = ${value}.charCodeAt(${from + i})`);
    const writes = [
      ...(shape.fullYear ? copy(shape.year, 0, 4) : copy(shape.year, 2, 2)),
      ...copy(shape.month, 5, 2),
      ...copy(shape.day, 8, 2),
      ...shape.literals.map(([offset, code]) => `b[p+${offset}] = ${code}`),
    ];
    const [first, last] = shape.fullYear ? [1, 9999] : [node.firstYear, node.firstYear + 99];
    return `${year} >= ${first} && ${year} <= ${last} && (${writes.join(', ')}, true)`;
  }

  /** A condition under which a value is surely not spelled like null. */
  private differsFromNull({ inner, missing, missingValues }: NullableNode, value: string): string | undefined {
    const core = coreOf(inner);
    const onlyBlanks = missing.every((spelling) => spelling === '');
    if (layersOf(inner).some(({ tag }) => tag === 'map' || tag === 'normalize' || tag === 'default')) return undefined;
    if (core.tag === 'text' && onlyBlanks && core.pad === ' ' && core.overflow === 'error' && !core.ascii) {
      return `typeof ${value} === 'string' && !${this.constant(isBlank)}(${value})`;
    }
    if (onlyBlanks && ['digits', 'integer', 'bigint', 'decimal', 'date', 'time'].includes(core.tag)) return 'true';
    if (core.tag !== 'integer' || core.align !== 'right') return undefined;
    return `typeof ${value} === 'number' && !${this.constant(missingValues)}.includes(${value})`;
  }

  private nullable(node: NullableNode, value: string): void {
    const present = node.option || hasLayer(node.inner, 'default') ? undefined : this.differsFromNull(node, value);
    if (present === undefined) return this.interpreted(node, value);
    const core = coreOf(node);
    const spelling = this.constant(padTo(node.missing[0], node.width, 'align' in core ? core.align : 'left', ' '));
    const absent = `(${value} === null || ${value} === undefined)`;
    this.add(`if (${absent} && ${this.constant(putText)}(b, p, ${node.width}, ${spelling}, true)) p += ${node.width};`);
    this.add(`else if (!${absent} && ${present}) {`);
    this.field(node.inner, value);
    this.add('} else');
    this.interpreted(node, value);
  }
}

/** Undefined for a line with no fixed length, and for an encoding that lacks part of printable ASCII. */
export const compileWriter = (field: FieldNode, dialect: Dialect): FastWriter | undefined => {
  if (hasTail(field) || dialect.lacks?.test(PRINTABLE)) return undefined;
  const source = new WriterSource(dialect);
  source.field(field, 'value');
  source.add('return p;');
  return { write: source.build('value, b, p', '-1'), needsReadingBack: source.needsReadingBack };
};
