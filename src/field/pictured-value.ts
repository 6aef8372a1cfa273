// Between the digits that a picture stores and their value, whatever the usage.
import { Problem } from '../issue/problem.js';
import { plural, shorten } from '../issue/show.js';
import type { NumberShape } from '../syntax/picture.js';
import { stripStart } from './columns.js';
import type { Stored } from './edited.js';
import { exactOfInput, valueOfExact } from './exact-value.js';
import { exactOfUnits, showExact } from './exact.js';
import { WIDEN } from './fit.js';
import type { ExactType } from './value-type.js';

/** Every whole number of so many digits is a safe integer. */
const SAFE_DIGITS = 15;

export const typeOfShape = ({ digits, scale }: NumberShape): ExactType => {
  const all = scale < 0 ? digits - scale : Math.max(digits, scale);
  return {
    is: 'exact',
    as: scale > 0 ? 'string' : all > SAFE_DIGITS ? 'BigInt' : 'number',
    digits: all,
    scale: Math.max(0, scale),
  };
};

export const valueOfStored = (shape: NumberShape, [negative, digits]: Stored): number | bigint | string | Problem =>
  valueOfExact(typeOfShape(shape), exactOfUnits(negative, digits, shape.scale));

export const storedOfInput = (shape: NumberShape, input: unknown): Stored | Problem => {
  const value = exactOfInput(typeOfShape(shape), input, undefined, shape.signed);
  if (value instanceof Problem) return value;
  const units = stripStart(value.whole + value.fraction, '0');
  const kept = Math.max(0, units.length + Math.min(0, shape.scale));
  const shown = shorten(showExact(value));
  if (/[1-9]/.test(units.slice(kept))) {
    const step = `a multiple of 1${'0'.repeat(-shape.scale)}`;
    return new Problem('too-precise', `${shown} is not ${step}, which is all that the picture holds`, step);
  }
  if (kept <= shape.digits) return [value.negative, units.slice(0, kept).padStart(shape.digits, '0')];
  const cause = `${shown} needs ${plural(kept, 'digit')} but the picture has ${shape.digits}`;
  return new Problem('too-wide', cause, `at most ${plural(shape.digits, 'digit')}`).advise(
    'give a value that fits',
    WIDEN,
  );
};
