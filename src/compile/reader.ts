import { none, some } from 'fp-ts/lib/Option.js';
import { Columns, stripBlanks } from '../field/columns.js';
import { Context, type Dialect, UNKNOWN } from '../field/context.js';
import { type FieldNode, hasLayer, hasTail, hasValue, type NullableNode } from '../field/description.js';
import { allOf } from '../field/fast/expressions.js';
import type { Code } from '../field/field-type.js';
import { readField } from '../field/read.js';
import type { ScalarNode } from '../field/types/table.js';
import { Problem } from '../issue/problem.js';
import { keyOf, Source } from './source.js';

/**
 * Reads a line that has one UTF-16 unit a column and is at least as long as its record. Gives `UNKNOWN` wherever the
 * interpreter would report anything, warnings included.
 */
export type FastRead = (text: string, codes: Uint8Array, start: number, end: number) => unknown;

/** In the generated code, `s` is the text, `b` its codes and `end` the end of the line. `at` is an expression for a field's start. */
class ReaderSource extends Source implements Code {
  readonly failure = this.constant(UNKNOWN);

  constructor(readonly dialect: Dialect) {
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
      case 'choice':
        return this.interpreted(node, at);
      default:
        return 'inner' in node ? this.field(node.inner, at) : this.scalar(node, at);
    }
  }

  private require(condition: string): void {
    this.add(`if (!(${condition})) return ${this.failure};`);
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

  private scalar(node: ScalarNode, at: string): string {
    const { type, holds } = node;
    const attempt = type.fastRead?.(node, this, at);
    if (attempt === undefined) return this.interpreted(node, at);
    const value = this.declare(attempt);
    this.add(`if (${value} === undefined) {`);
    this.add(`${value} = ${this.interpreted(node, at)}; }`);
    if (holds.is === 'string' && holds.pattern && !this.dialect.waived.has('pattern')) {
      this.require(`${this.constant(holds.pattern)}.test(${value})`);
    }
    return hasValue(node) ? value : 'undefined';
  }

  private nullable(node: NullableNode, at: string): string {
    const { inner, missing, missingValues, option } = node;
    const converted = hasLayer(inner, 'map') || hasLayer(inner, 'refine') || 'pattern' in inner;
    if (hasTail(node) || (missingValues.length > 0 && (converted || 'inner' in inner)))
      return this.interpreted(node, at);
    const spelled = missing.every((spelling) => spelling === '')
      ? allOf(' ', this, at, node.width)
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
