// Generated code hands each part of a record to a builder, which makes a value of it, or a row of a table.
import type { OptionMakers } from '../../model/fields/description.js';
import { decimalOfUnits, isoDate } from '../../model/fields/fast/scan.js';
import type { Code, Stretch } from '../../model/fields/field-type.js';
import type { ExactType, ValueType } from '../../model/fields/value-type.js';
import { quotedKey } from './source.js';

/** A scalar that has been checked: a stretch of the line, a count of its smallest unit, a `packedDay`, or its value. */
export type CheckedScalar =
  | (Stretch & { readonly most: number | undefined })
  | { readonly units: string }
  | { readonly day: string }
  | { readonly value: string };

/** Adds the code that hands one part to its builder. */
export type Adding = (into: Builder) => void;

export interface ObjectBuilder {
  /** The members come in the order of their keys. */
  member(name: string, part: Adding): void;
  /** The one variable that a function of its own needs to go on with the object. */
  readonly cursor: string;
  /** Adds the code that starts such a function. */
  resume?(): void;
}

/**
 * Each method adds code. A record may be given up at any point, so that code must leave no trace that counts until the
 * record is kept.
 */
export interface Builder {
  scalar(scalar: CheckedScalar, holds: ValueType): void;
  /** Takes the whole part from a variable that holds its value. */
  value(variable: string): void;
  /** With `isWide`, some members are added in functions of their own. */
  object(keys: readonly string[], isWide: boolean, body: (object: ObjectBuilder) => void): void;
  /** `loop` adds the loop, and calls `item` once inside it. */
  list(loop: (item: (part: Adding) => void) => void): void;
  null(option: OptionMakers | false): void;
  /** The other side of a nullable. */
  present(option: OptionMakers | false, part: Adding): void;
}

export const valueOfScalar = (scalar: CheckedScalar, holds: ValueType, code: Code): string => {
  if ('value' in scalar) return scalar.value;
  if ('from' in scalar) return `s.slice(${scalar.from}, ${scalar.to})`;
  if ('day' in scalar) return `${code.constant(isoDate)}(${scalar.day})`;
  const { as, scale } = holds as ExactType;
  if (as === 'string') return `${code.constant(decimalOfUnits)}(${scalar.units}, ${scale})`;
  return as === 'BigInt' ? `BigInt(${scalar.units})` : scalar.units;
};

/** Builds a value in a variable. */
export class ValueBuilder implements Builder {
  readonly variable: string;

  constructor(private readonly code: Code) {
    this.variable = code.declare('undefined');
  }

  scalar(scalar: CheckedScalar, holds: ValueType): void {
    this.value(valueOfScalar(scalar, holds, this.code));
  }

  value(expression: string): void {
    this.code.add(`${this.variable} = ${expression};`);
  }

  object(keys: readonly string[], isWide: boolean, body: (object: ObjectBuilder) => void): void {
    const values = new Map<string, string>();
    const literal = (): string =>
      `{ ${keys.map((key) => `${quotedKey(key)}: ${values.get(key) ?? null}`).join(', ')} }`;
    if (isWide) this.value(literal());
    body({
      cursor: this.variable,
      member: (name, part) => {
        const value = valueOf(part, this.code);
        if (isWide) this.code.add(`${this.variable}[${quotedKey(name)}] = ${value};`);
        else values.set(name, value);
      },
    });
    if (!isWide) this.value(literal());
  }

  list(loop: (item: (part: Adding) => void) => void): void {
    this.value('[]');
    loop((part) => this.code.add(`${this.variable}.push(${valueOf(part, this.code)});`));
  }

  null(option: OptionMakers | false): void {
    this.value(option ? this.code.constant(option.none) : 'null');
  }

  present(option: OptionMakers | false, part: Adding): void {
    part(this);
    if (option) this.value(`${this.code.constant(option.some)}(${this.variable})`);
  }
}

/** Adds the code for a part, and gives the variable that then holds its value. */
export const valueOf = (part: Adding, code: Code): string => {
  const builder = new ValueBuilder(code);
  part(builder);
  return builder.variable;
};
