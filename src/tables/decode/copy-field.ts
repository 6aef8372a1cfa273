// Most fields stand in a text table much as they do in their file, so generated code first tries to copy them.
import type { Builder } from '../../engine/generate/builder.js';
import type { Copying, ReaderSource } from '../../engine/generate/read.js';
import type { NullableStep, Step } from '../../engine/record/steps.js';
import type { Dialect } from '../../model/fields/dialect.js';
import { offsetsOf } from '../../model/fields/fast/date.js';
import { punchCodes, signedDigits } from '../../model/fields/fast/printed.js';
import type { Scalar } from '../../model/fields/field-type.js';
import type { ScalarNode } from '../../model/fields/types/table.js';
import { isHeldAs, type ValueType } from '../../model/fields/value-type.js';
import { type Align, padTo } from '../../model/fields/fit.js';
import { Problem } from '../../model/issues/problem.js';
import {
  areBlanks,
  addDateCopy,
  addDigitsCopy,
  addNumberCopy,
  addPackedCopy,
  addTextCopy,
  type NumberSpelling,
  WIDEST_NUMBER,
} from './copy-code.js';
import type { Quoting, TextCode } from './text-rows.js';

/** How a table writes one kind of value. */
export interface CellForm {
  /** It stands between double quotes. */
  readonly isQuoted: boolean;
  readonly decimalMark: string;
  readonly quoting: Quoting;
  /** A condition under which a copy that lies from `q` to `r` will not do. */
  readonly odd: string;
  /** What follows the cell. */
  readonly after: string;
}

export interface CopyingBuilder extends Builder, Copying {
  /** Undefined if no copy will do. */
  formOf(holds: ValueType): CellForm | undefined;
}

/** By code, as `lastDigits` has them. */
const punchedDigits = (dialect: Dialect): Int8Array => {
  const punches = punchCodes(dialect);
  return Int8Array.from({ length: 256 }, (_, code) =>
    dialect.raw || code < 128 ? punches.indexOf(String.fromCharCode(code)) : -1,
  );
};

const zeroFilled = (places: number): Pick<NumberSpelling, 'isZeroFilled' | 'signed' | 'left' | 'places' | 'point'> => ({
  isZeroFilled: true,
  signed: false,
  left: false,
  places,
  point: undefined,
});

const numberSpelling = (node: ScalarNode, dialect: Dialect): NumberSpelling | undefined => {
  const { width, holds } = node;
  const isDouble = holds.is === 'double';
  const common = { width, isDouble, mostColumns: isDouble || isHeldAs('number', holds) ? 15 : Infinity };
  switch (node.tag) {
    case 'integer':
    case 'bigint':
    case 'decimal': {
      const { signs, scale: places, pad, align } = node;
      const [left, signed] = [align === 'left', signs[0] === 'minus'];
      const point = places === 0 || node.point === 'implied' ? undefined : node.point;
      const isZeroFilled = pad === '0' && !point;
      if (node.thousands || node.currency || (pad !== ' ' && (pad !== '0' || left))) return undefined;
      if (signs[0] === 'overpunch' && isZeroFilled)
        return { ...common, ...zeroFilled(places), signed: true, lastDigits: punchedDigits(dialect) };
      if (!signed && signs[0] !== 'none') return undefined;
      return isZeroFilled
        ? { ...common, ...zeroFilled(places) }
        : { ...common, isZeroFilled, signed, left, places, point };
    }
    case 'picture': {
      const { kind, signed, scale } = node.picture;
      if (kind !== 'numeric' || node.separate || node.sign === 'leading' || node.overpunch === 'fujitsu')
        return undefined;
      return { ...common, ...zeroFilled(scale), signed, lastDigits: signed ? signedDigits(dialect, true) : undefined };
    }
    case 'packed':
      if (node.sign || !dialect.raw) return undefined;
      return { ...common, ...zeroFilled(node.scale), width: 2 * width - 1, signed: node.signed };
    case 'float': {
      const { align, pad, sign, exponent, scale: places } = node;
      if (exponent || sign !== 'minus' || (align === 'left' && pad !== ' ')) return undefined;
      return {
        ...common,
        isZeroFilled: false,
        signed: true,
        left: align === 'left',
        places,
        point: places === 0 ? undefined : '.',
      };
    }
    default:
      return undefined;
  }
};

/** What adds the code that copies a field. */
const copierOf = (source: ReaderSource, node: ScalarNode, at: string, form: CellForm): (() => void) | undefined => {
  const { width, holds } = node;
  if (width === 0) return undefined;
  if (node.tag === 'digits') return width <= WIDEST_NUMBER ? () => addDigitsCopy(source, at, width) : undefined;
  if (node.tag === 'text') {
    const isPadded = node.trim === 'padding' && node.align === 'left' && node.pad === ' ';
    if (('pattern' in holds && holds.pattern) || !(isPadded || node.trim === 'none')) return undefined;
    return () => addTextCopy(source, at, width, isPadded, form.quoting.specials);
  }
  const offsets = node.tag === 'date' && offsetsOf(node);
  if (offsets) return offsets.fullYear ? () => addDateCopy(source, at, offsets) : undefined;
  const number = numberSpelling(node, source.dialect);
  const { places = 0 } = number ?? {};
  if (!number || number.width > WIDEST_NUMBER || places < 0 || places >= number.width) return undefined;
  if (node.tag === 'packed') return () => addPackedCopy(source, at, number, node.digits, form.decimalMark);
  return () => addNumberCopy(source, at, number, form.decimalMark);
};

/** Of a nullable number, the copies that stand for null. Undefined if a number may be null by its spelling alone. */
const nullCopies = (
  source: ReaderSource,
  { node }: NullableStep,
  inner: Scalar,
  mark: string,
): string[] | undefined => {
  const { missing, missingValues, width } = node;
  const isKnown = (spelling: string): boolean => {
    const value = inner.type.read(
      inner,
      padTo(spelling, width, 'align' in inner ? (inner.align as Align) : 'right', ' '),
      source.dialect,
    );
    return spelling === '' || value instanceof Problem || missingValues.includes(value);
  };
  if (inner.type.binary) return undefined;
  return missing.every(isKnown) ? missingValues.map((value) => String(value).replace('.', mark)) : undefined;
};

/** A condition under which the copy that starts at `from` is this text. */
const isCopyOf = (text: string, from: string): string =>
  [
    `r - ${from} === ${text.length}`,
    ...[...text].map((character, i) => `o[${from}+${i}] === ${character.charCodeAt(0)}`),
  ].join(' && ');

/**
 * Adds the code that copies a step, and the step's own code for when that fails. False if it cannot be copied, and nothing
 * has been added.
 */
export const addCopy = (
  text: TextCode,
  source: ReaderSource,
  step: Step,
  at: string,
  into: CopyingBuilder,
): boolean => {
  const nullable = step.kind === 'nullable' && !step.node.shared ? step : undefined;
  const scalar = nullable?.inner ?? step;
  if (text.isCopying || scalar.kind !== 'scalar' || !scalar.valued || step.open) return false;
  const { node } = scalar;
  // Any other nullable first tests for null, and then comes here with what it holds.
  if (nullable && node.holds.is !== 'exact' && node.holds.is !== 'double') return false;
  let form = into.formOf(node.holds);
  if (nullable) into.present(false, (present) => (form = (present as CopyingBuilder).formOf(node.holds)));
  const copy = form && copierOf(source, node, 'at', form);
  const nulls = nullable && form ? nullCopies(source, nullable, node, form.decimalMark) : [];
  if (!form || !copy || !nulls) return false;
  const addNullIf = (condition: string): void => {
    source.add(`if (${condition}) {`);
    into.null(false);
    source.add('break cell; }');
  };
  const from = form.isQuoted ? '(q+1)' : 'q';
  source.add(`cell: { copy: { const at = ${at};`);
  if (nullable?.node.missing.includes('')) addNullIf(areBlanks('at', node.width));
  source.add(`r = ${from};`);
  copy();
  if (nulls.length > 0) addNullIf(nulls.map((spelling) => isCopyOf(spelling, from)).join(' || '));
  if (form.odd !== 'false') source.add(`if (${form.odd}) break copy;`);
  source.add(form.isQuoted ? 'o[q] = 34; o[r] = 34; q = r+1;' : 'q = r;');
  text.constant(form.after);
  source.add('break cell; }');
  text.isCopying = true;
  source.step(step, at, into);
  text.isCopying = false;
  source.add('}');
  return true;
};
