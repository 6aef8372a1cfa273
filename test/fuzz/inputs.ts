import fc from 'fast-check';
import { inputsOf, textsOf } from '../../laws/arbitrary.js';
import { damaged, damagedBytes } from '../../laws/damage.js';
import { Dice, seeded } from '../../laws/dice.js';
import { bytesOfText } from '../../laws/file-text.js';
import { nearMiss } from '../../laws/near-misses.js';
import { subjectOf } from '../../laws/subject.js';

const diceFor = (seed) => new Dice(undefined, seeded(seed), false);

/** The same numbers as other programs write them: blanks for zeros, a plus sign, and the reverse. */
const RESPELLINGS = [
  (text) => text.replace(/0+(?=[0-9])/g, (zeros) => ' '.repeat(zeros.length)),
  (text) => text.replace(/ +(?=[0-9])/g, (blanks) => '0'.repeat(blanks.length)),
  (text) => text.replace(/(?<![0-9])[0 ](?=[0-9])/g, '+'),
  (text) => text.replace(/(?<![0-9])[0 ](?=0)/g, '-'),
  (text) => text.replace(/-0+(?=[0-9])/g, (sign) => '-'.padStart(sign.length)),
  (text) => text.toLowerCase(),
];

const ODD_VALUES = [
  undefined,
  null,
  '',
  ' ',
  '1',
  '-0',
  '1.',
  '.5',
  '+1',
  '1e2',
  ' 1',
  '007',
  '1.50',
  -0,
  1.5,
  1e15,
  1e21,
  NaN,
  5n,
  -(2n ** 53n),
  true,
  [],
  {},
  new Date(0),
];

/** Replaces one part of a value, at any depth, with a value of any type, or adds a key. */
const withOddPart = (value, dice) => {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (keys.length === 0 || dice.oneIn(12)) return dice.pick(ODD_VALUES);
  const key = dice.oneIn(12) ? 'stray' : dice.pick(keys);
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: withOddPart(value[key], dice) });
};

/** Arbitraries of what a layout may be given to write and to read, right and wrong. */
export const inputsFor = (layout) => {
  const subject = subjectOf('inputsFor', layout);
  const [values, texts] = [inputsOf(subject), textsOf(subject)];
  const changed = (change) =>
    fc.tuple(values, fc.noBias(fc.nat())).map(([value, seed]) => change(value, diceFor(seed)));
  const respelled = fc.tuple(texts, fc.constantFrom(...RESPELLINGS)).map(([text, respell]) => respell(text));
  const anyText = fc.oneof(texts, respelled, damaged(texts), damaged(texts));
  return {
    values,
    texts,
    anyValue: fc.oneof(
      values,
      changed((value, dice) => nearMiss(subject, value, dice, false)),
      changed(withOddPart),
    ),
    anyFile: subject.settings.notText
      ? fc.oneof(anyText.map(bytesOfText), damagedBytes(anyText, bytesOfText))
      : fc.oneof(anyText, damagedBytes(anyText, subject.settings.encoding.encode)),
  };
};
