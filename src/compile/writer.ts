import { PRINTABLE } from '../field/columns.js';
import { Context, type Dialect } from '../field/context.js';
import {
  type FieldNode,
  type GroupNode,
  hasLayer,
  hasTail,
  hasValue,
  isScalar,
  type NullableNode,
  valueTypeOf,
} from '../field/description.js';
import { allOf, puttingText } from '../field/fast/expressions.js';
import { putRun } from '../field/fast/put.js';
import type { Code } from '../field/field-type.js';
import { propertyOf } from '../field/input.js';
import { stepBackward } from '../field/steps.js';
import { isHeldAs } from '../field/value-type.js';
import { nullText, writeField } from '../field/write.js';
import { Problem } from '../issue/problem.js';
import { keyOf, Source } from './source.js';

export interface FastWriter {
  /** Writes UTF-8 at `at` and gives the end, or -1 wherever the interpreter would refuse. Needs four bytes a column. */
  readonly write: (value: unknown, bytes: Uint8Array, at: number) => number;
  /** Rules and maps were passed over: the line holds only if it also reads back with no issue. */
  readonly needsReadingBack: boolean;
}

const utf8 = new TextEncoder();

/** In the generated code, `b` is the buffer and `p` the place to write next. */
class WriterSource extends Source implements Code {
  needsReadingBack = false;

  constructor(readonly dialect: Dialect) {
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
        const printable = !('pad' in node) || PRINTABLE.includes(node.pad ?? ' ');
        const attempt = printable && isScalar(node) ? node.type.fastWrite?.(node, this, value) : undefined;
        this.needsReadingBack ||= 'pattern' in node;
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

  /** A condition under which a value can be taken for null only by being written as blanks. */
  private differsFromNull({ inner, missing, missingValues }: NullableNode, value: string): string | undefined {
    if (missing.every((spelling) => spelling === '') && missingValues.length === 0) return 'true';
    const converted = hasLayer(inner, 'map') || hasLayer(inner, 'normalize');
    if (converted || !isHeldAs('number', valueTypeOf(inner))) return undefined;
    return `typeof ${value} === 'number' && !${this.constant(missingValues)}.includes(${value})`;
  }

  private nullable(node: NullableNode, value: string): void {
    const present = node.option || hasLayer(node.inner, 'default') ? undefined : this.differsFromNull(node, value);
    if (present === undefined) return this.interpreted(node, value);
    const absent = `(${value} === null || ${value} === undefined)`;
    const putNull = puttingText(this, node.width, this.constant(nullText(node)));
    this.add(`if (${absent} && ${putNull}) p += ${node.width}; else if (!${absent} && ${present}) {`);
    const start = this.declare('p');
    this.field(node.inner, value);
    this.add(`if (${allOf(' ', this, start, node.width)}) return -1; } else`);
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
