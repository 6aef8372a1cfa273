// A field in which some spellings stand for null.
import { none, some } from 'fp-ts/lib/Option.js';
import { Columns, isAscii, isRunOf, measure, stripBlanks, type Unit } from '../../model/fields/columns.js';
import {
  coreOf,
  hasLayer,
  holdsBytes,
  type NullableEngine,
  type NullableNode,
  valueTypeOf,
} from '../../model/fields/description.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { allOf, puttingText } from '../../model/fields/fast/expressions.js';
import { unitsOfInput } from '../../model/fields/fast/put.js';
import { spellsAt } from '../../model/fields/fast/scan.js';
import { padTo, tooWide } from '../../model/fields/fit.js';
import { nullableNode } from '../../model/fields/nullable.js';
import { characterProblem } from '../../model/fields/scalar.js';
import { isHeldAs } from '../../model/fields/value-type.js';
import { isOption } from '../../model/fields/values.js';
import { Problem, wrongType } from '../../model/issues/problem.js';
import { quote } from '../../model/issues/show.js';
import { quotedData, shownData, words } from '../../model/issues/words.js';
import type { Builder } from '../generate/builder.js';
import { uncounted } from '../generate/read-scalar.js';
import { addNullable, type ReaderSource } from '../generate/read.js';
import type { WriterSource } from '../generate/write.js';
import { Context, UNKNOWN } from '../record/context.js';
import { planOf } from '../record/plan.js';
import { endOf, readStep } from '../record/read.js';
import type { NullableStep, StepKind } from '../record/steps.js';
import { refuseInput, writeStep } from '../record/write.js';

export const spellsNull = (step: NullableStep, line: Columns, from: number, dialect: Dialect): boolean => {
  const { node } = step;
  if (node.shared) return false;
  const text = line.slice(from, endOf(step, line, from));
  if (text !== undefined && node.unset && isRunOf(dialect.highValue, text)) return true;
  const spelling = text !== undefined && dialect.raw && !holdsBytes(node) ? dialect.raw.textOf(text) : text;
  if (typeof spelling === 'string' && node.missing.includes(stripBlanks(spelling))) return true;
  if (node.missingValues.length === 0) return false;
  return node.missingValues.includes(readStep(step.core, line, from, new Context(dialect, false)));
};

const readNullable = (step: NullableStep, line: Columns, from: number, context: Context): unknown => {
  const { option } = step.node;
  if (spellsNull(step, line, from, context.dialect)) return option ? none : null;
  const value = readStep(step.inner, line, from, context);
  return option && value !== UNKNOWN ? some(value) : value;
};

export const nullText = ({ inner, missing, width }: NullableNode, unit?: Unit): string => {
  const core = coreOf(inner);
  return padTo(missing[0], width, 'align' in core ? core.align : 'left', ' ', unit);
};

const writeNull = (step: NullableStep, from: number, context: Context): string => {
  const [spelling] = step.node.missing;
  const { unit } = context.dialect;
  const needed = measure(spelling, unit);
  const problem =
    needed > step.width && step.core.node.tag !== 'rest'
      ? tooWide(quote(spelling), needed, step.width)
      : characterProblem(spelling, context.dialect);
  if (problem) return refuseInput(step, problem, from, context);
  const text = nullText(step.node, unit);
  return context.dialect.raw?.columnsOf(text) ?? text;
};

const writeNullable = (step: NullableStep, input: unknown, from: number, context: Context): string => {
  const { node } = step;
  if (input === undefined && !hasLayer(node.inner, 'default')) return writeNull(step, from, context);
  let value = input;
  if (node.option && input !== undefined) {
    if (!isOption(input)) return refuseInput(step, wrongType('an Option', input), from, context);
    if (input._tag === 'None') return writeNull(step, from, context);
    value = input.value;
  } else if (input === null) return writeNull(step, from, context);
  const before = context.findings.length;
  const text = writeStep(step.inner, value, from, context);
  const line = new Columns(text, context.dialect.unit);
  if (context.findings.length > before || !spellsNull(step, line, 0, context.dialect)) return text;
  const spelling = stripBlanks(text) === '' ? 'blanks' : quotedData(text);
  const cause = words`${shownData(value)} is written as ${spelling}, which reads back as null`;
  return refuseInput(step, new Problem('null-spelling', cause).advise('give null or another value'), from, context);
};

/** A condition under which the text is one of the spellings of null. */
const testOfNull = (source: ReaderSource, { missing, unset, width }: NullableNode, at: string): string => {
  const { raw, highValue } = source.dialect;
  const isFill = (spelling: string): boolean => spelling === '' || spelling === '\0'.repeat(width);
  // The columns of a raw file may spell other text, which only the interpreter looks at.
  if (raw && (!missing.every(isFill) || (raw.nulIsBlank && !unset))) source.require(source.isSpelled(at, width));
  if (width === 0) return 'true';
  const fills = missing.filter(isFill).map((spelling) => (spelling || ' ').charAt(0));
  if (raw && unset) fills.push(String.fromCharCode(...raw.codes.encode(highValue)));
  const others = missing.filter((spelling) => !isFill(spelling));
  const spellings =
    others.length <= 4 && others.every(isAscii)
      ? others.map((spelling) => `${source.constant(spellsAt)}(b, ${at}, ${at}+${width}, ${source.constant(spelling)})`)
      : [
          `${source.constant(new Set(others))}.has(${source.constant(stripBlanks)}(${source.columns(at, `${at}+${width}`)}))`,
        ];
  return `(${[...fills.map((fill) => allOf(fill, source, at, width)), ...spellings].join(' || ')})`;
};

/** Scans a nullable number first, and looks at its text only if that fails. False if the step is no such number. */
const generateReadNumber = (
  source: ReaderSource,
  { node, inner }: NullableStep,
  at: string,
  into: Builder,
): boolean => {
  if (inner.kind !== 'scalar' || inner.node.holds.is !== 'exact' || inner.node.type.binary) return false;
  const { holds } = inner.node;
  const missing = node.missingValues.map((value) =>
    unitsOfInput(typeof value === 'bigint' ? String(value) : value, holds.scale),
  );
  // A spelling with a sign punched over a digit may be a number in this file's code page alone.
  const arePlain = node.missing.every((spelling) => !/\d[^\d.,]|[^\d.,+-]\d|^[^ -~]$/.test(spelling));
  const scanned = arePlain && !missing.some(Number.isNaN) && source.scan(inner, at);
  if (!scanned || !('units' in scanned)) return false;
  const units = source.declare(scanned.units);
  const isNull = source.declare(missing.map((value) => `${units} === ${value}`).join(' || ') || 'false');
  source.add(`if (${units} !== ${units}) {`);
  source.add(`${isNull} = ${testOfNull(source, node, at)}; }`);
  source.add(`if (${isNull}) {`);
  into.null(node.option && NULLABLE);
  source.add('} else {');
  if (missing.length > 0) {
    // Another spelling of a missing value is null too.
    source.add(`if (${units} !== ${units}) {`);
    source.require(
      `!${source.constant(node.missingValues)}.includes(${uncounted(source, () => source.interpreted(inner, at))})`,
    );
    source.add('}');
  }
  into.present(node.option && NULLABLE, (present) => source.units(inner, at, units, present));
  source.add('}');
  return true;
};

const generateRead = (source: ReaderSource, step: NullableStep, at: string, into: Builder): void => {
  const { node, inner } = step;
  const { missingValues, option } = node;
  const isBare = inner.kind === 'scalar' && !('pattern' in inner.node);
  if (step.open || (missingValues.length > 0 && !isBare)) return into.value(source.interpreted(step, at));
  if (generateReadNumber(source, step, at, into)) return;
  const isNull = source.declare(testOfNull(source, node, at));
  const value = missingValues.length > 0 ? source.declare('undefined') : undefined;
  if (value) {
    source.add(`if (!${isNull}) {`);
    source.add(`${isNull} = ${source.constant(missingValues)}.includes(${value} = ${source.valueAt(inner, at)}); }`);
  }
  addNullable(source, isNull, option && NULLABLE, into, (present) =>
    value ? present.value(value) : source.step(inner, at, present),
  );
};

/** A condition under which a value can be taken for null only by being written as blanks. */
const differsFromNull = (
  source: WriterSource,
  { inner, missing, missingValues, unset }: NullableNode,
  value: string,
): string | undefined => {
  // No value is written as the LOW-VALUES of an unset field.
  const blank = missing.every((spelling) => spelling === '' || (unset && isRunOf('\0', spelling)));
  if (blank && missingValues.length === 0) return 'true';
  const converted = hasLayer(inner, 'map') || hasLayer(inner, 'normalize');
  if (converted || !isHeldAs('number', valueTypeOf(inner))) return undefined;
  return `typeof ${value} === 'number' && !${source.constant(missingValues)}.includes(${value})`;
};

const generateWrite = (source: WriterSource, step: NullableStep, value: string): void => {
  const { node } = step;
  const present = node.option || hasLayer(node.inner, 'default') ? undefined : differsFromNull(source, node, value);
  if (present === undefined) return source.interpreted(step, value);
  const absent = `(${value} === null || ${value} === undefined)`;
  const putNull = puttingText(source, node.width, source.constant(nullText(node)));
  source.add(`if (${absent} && ${putNull}) p += ${node.width}; else if (!${absent} && ${present}) {`);
  const start = source.declare('p');
  source.step(step.inner, value);
  source.add(`if (${allOf(' ', source, start, node.width)}) return -1; } else`);
  source.interpreted(step, value);
};

export const NULLABLE: StepKind<NullableStep, ReaderSource, WriterSource> & NullableEngine = {
  none,
  some,
  define: nullableNode,
  lower: (node, measures) => ({
    kind: 'nullable',
    node,
    ...measures,
    inner: planOf(node.inner),
    core: planOf(coreOf(node)),
  }),
  read: readNullable,
  write: writeNullable,
  generateRead,
  generateWrite,
};
