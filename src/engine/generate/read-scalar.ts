// The generated code for one scalar, and for the text that stands for null.
import { Columns } from '../../model/fields/columns.js';
import { referencesOf, whenOf } from '../../model/fields/dependence.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { wordAt, wordOffsets } from '../../model/fields/fast/expressions.js';
import { areAscii } from '../../model/fields/fast/scan.js';
import type { Scalar, Scanned } from '../../model/fields/field-type.js';
import type { ScalarNode } from '../../model/fields/types/table.js';
import { isHeldAs } from '../../model/fields/value-type.js';
import type { IssueCode } from '../../model/issues/codes.js';
import { Context, UNKNOWN } from '../record/context.js';
import { readStep } from '../record/read.js';
import type { ScalarStep, Step } from '../record/steps.js';
import { type Builder, type CheckedScalar, ValueBuilder, valueOf } from './builder.js';
import { FunctionSource } from './source.js';

/** Counts the warnings of the line that generated code last read. */
export interface Tally {
  count: number;
}

/** How many values a field remembers: the days of 45 years. */
const MOST_KNOWN = 2 ** 14;

/** Days and times recur, so each is read once. A longer slice would keep its whole chunk in memory. */
const recurs = ({ holds, width }: Scalar): boolean => holds.is === 'moment' && width < 13;

/**
 * In the generated code, `s` is the text, `b` and `d` are its codes, `p` and `end` are the two ends of the line, and `t`
 * is a scratch word. `at` is an expression for the start of a field.
 */
export class ScalarSource extends FunctionSource {
  /** Counts the steps in which the interpreter has found an error. */
  readonly failures: Tally = { count: 0 };

  /** With a `tally`, a field's warning is counted there. Otherwise the code gives up on it. */
  constructor(
    dialect: Dialect,
    public tally: Tally | undefined,
  ) {
    super(dialect, 's, b, p, end, d', UNKNOWN);
    if (tally) this.add(`${this.constant(tally)}.count = 0;`);
  }

  override countsWarning(code: IssueCode, condition: string): boolean {
    const isWaived = this.dialect.waived.has(code);
    if (this.tally && !isWaived) this.add(`if (${condition}) ${this.constant(this.tally)}.count++;`);
    return isWaived || this.tally !== undefined;
  }

  /** In a raw file `s` is right only where it is ASCII. */
  columns(from: string, to: string): string {
    const { raw } = this.dialect;
    return raw
      ? `${this.constant(raw.codes.decode)}(b.subarray(${from}, Math.min(${to}, end)))`
      : `s.slice(${from}, ${to})`;
  }

  /** A condition under which `s` is right in some columns. */
  isSpelled(at: string, width: string | number): string {
    const { raw, zones } = this.dialect;
    if (!raw) return 'true';
    if (typeof width === 'string' || width < 4 || width > 64 || raw.nulIsBlank)
      return `${this.constant(areAscii)}(b, ${at}, ${at}+${width}, ${Number(raw.nulIsBlank)})`;
    // In EBCDIC the second term sets a high bit if a byte is shift-out, which starts double-byte text.
    const marks = wordOffsets(width).map((i) =>
      zones ? `(t = ${wordAt(at, i)}) | ((t ^ 0x0e0e0e0e) - 0x01010101)` : wordAt(at, i),
    );
    return `((${marks.join(' | ')}) & 0x80808080) === 0`;
  }

  /** Hands one step to the interpreter, and gives the variable for its value. `ifWrong` is what one with an error gives. */
  interpreted(step: Step, at: string, ifWrong: unknown = UNKNOWN): string {
    const { dialect, tally, failures } = this;
    if (step.varies || referencesOf(step.node).some(({ path }) => !whenOf(step.node)?.fields.includes(path)))
      this.add(this.escape);
    const known = step.kind === 'scalar' && recurs(step.node) ? new Map<string, unknown>() : undefined;
    const read = (text: string): unknown => {
      const earlier = known?.get(text);
      if (earlier) return earlier;
      const context = new Context(dialect);
      const value = readStep(step, new Columns(text, dialect.raw ? undefined : dialect.unit), 0, context);
      if (context.errors > 0) return (failures.count++, ifWrong);
      if (known && known.size < MOST_KNOWN && context.findings.length === 0) known.set(text, value);
      if (tally) tally.count += context.findings.length;
      return tally || context.findings.length === 0 ? value : UNKNOWN;
    };
    const value = this.declare(
      `${this.constant(read)}(${this.columns(at, step.open ? 'end' : `${at}+${step.width}`)})`,
    );
    this.require(`${value} !== ${this.constant(UNKNOWN)}`);
    return value;
  }

  /** What the type's own code makes of the field. */
  scan({ node }: ScalarStep, at: string): Scanned | undefined {
    return (node as Scalar).type.fastRead?.(node, this, at);
  }

  /** `isValid` says whether the scan succeeded. Where it did not, the type's plain `read` decides. */
  private orInterpreted(step: ScalarStep, at: string, isValid: string, scalar: CheckedScalar, into?: Builder): void {
    const { holds } = step.node;
    this.add(`if (${isValid}) {`);
    into?.scalar(scalar, holds);
    this.add('} else {');
    const value = this.interpreted(step, at);
    into?.scalar({ value }, holds);
    this.add('}');
  }

  units(step: ScalarStep, at: string, units: string, into: Builder): void {
    if (!isHeldAs('number', step.node.holds))
      return this.orInterpreted(step, at, `${units} === ${units}`, { units }, into);
    this.add(`if (${units} !== ${units}) {`);
    this.add(`${units} = ${this.interpreted(step, at)}; }`);
    into.scalar({ units }, step.node.holds);
  }

  /** With no builder, the field is only checked. */
  protected scalar(step: ScalarStep, at: string, into?: Builder): void {
    const { node, width } = step;
    const { holds } = node;
    if (holds.is === 'string' && holds.pattern && !this.dialect.waived.has('pattern')) {
      const unchecked = { ...step, node: { ...node, holds: { is: 'string' } } as ScalarNode };
      const value = valueOf((inner) => this.scalar(unchecked, at, inner), this);
      this.require(`${this.constant(holds.pattern)}.test(${value})`);
      return into?.scalar({ value }, holds);
    }
    const scanned = this.scan(step, at);
    if (!scanned) {
      const value = this.interpreted(step, at);
      return holds.is === 'opaque' ? into?.value(value) : into?.scalar({ value }, holds);
    }
    if ('from' in scanned)
      return this.orInterpreted(step, at, `${this.isSpelled(at, width)} && (${scanned.valid})`, scanned, into);
    if ('day' in scanned) {
      const day = this.declare(scanned.day);
      return this.orInterpreted(step, at, `${day} !== 0`, { day }, into);
    }
    if (into && 'units' in scanned && !(scanned.value && into instanceof ValueBuilder))
      return this.units(step, at, this.declare(scanned.units), into);
    // Numbers are scanned by their codes. Anything else may look at the text.
    const byCodes = node.type.binary || holds.is === 'exact' || holds.is === 'double' || node.tag === 'filler';
    const value = this.declare(`${byCodes ? 'true' : this.isSpelled(at, width)} ? (${scanned.value}) : undefined`);
    this.add(`if (${value} === undefined) {`);
    this.add(`${value} = ${this.interpreted(step, at)}; }`);
    into?.scalar({ value }, holds);
  }
}

/** For code that reads a field a second time, or only to try it. It gives up on a warning, unless that is counted `aside`. */
export const uncounted = <A>(source: ScalarSource, generate: () => A, aside?: Tally): A => {
  const { tally } = source;
  source.tally = aside;
  const result = generate();
  source.tally = tally;
  return result;
};
