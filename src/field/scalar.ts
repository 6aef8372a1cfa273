import { inLayout, Problem, wrongType } from '../issue/problem.js';
import { quote, showCharacter } from '../issue/show.js';
import { readCode, writeCode } from './codes.js';
import { CHARACTERS, measure, stripEnd } from './columns.js';
import { readLiteral } from './constant.js';
import { type Dialect, PLAIN_DIALECT } from './context.js';
import { writeCustom } from './custom.js';
import { readDate, writeDate } from './date.js';
import type { ScalarNode } from './description.js';
import { readDigits, writeDigits } from './digits.js';
import { tooWide, UNWRITABLE_CHARACTER } from './fit.js';
import { readFloat, writeFloat } from './float.js';
import { readNumber, writeNumber } from './number.js';
import { foldToAscii, readText, writeText } from './text.js';

/** The value of a slice, or a `Problem`. */
export const readScalar = (node: ScalarNode, text: string, { punches }: Dialect = PLAIN_DIALECT): unknown => {
  switch (node.tag) {
    case 'text':
      return readText(node, text);
    case 'digits':
      return readDigits(node, text);
    case 'integer':
    case 'bigint':
    case 'decimal':
      return readNumber(node, text, punches);
    case 'float':
      return readFloat(node, text);
    case 'date':
    case 'time':
      return readDate(node, text);
    case 'boolean':
    case 'enum':
      return readCode(node, text);
    case 'literal':
      return readLiteral(node, text);
    case 'filler':
      return undefined;
    case 'rest':
      return stripEnd(text);
    case 'custom':
      return node.read(text);
  }
};

const spell = (node: ScalarNode, value: unknown, { unit, punches }: Dialect): string | Problem => {
  switch (node.tag) {
    case 'text':
      return writeText(node, value, unit);
    case 'digits':
      return writeDigits(node, value);
    case 'integer':
    case 'bigint':
    case 'decimal':
      return writeNumber(node, value, punches);
    case 'float':
      return writeFloat(node, value);
    case 'date':
    case 'time':
      return writeDate(node, value);
    case 'boolean':
    case 'enum':
      return writeCode(node, value, unit);
    case 'literal':
      return node.value;
    case 'filler':
      return node.pad.repeat(node.width);
    case 'rest':
      return typeof value === 'string' ? stripEnd(value) : wrongType('a string', value);
    case 'custom':
      return writeCustom(node, value, unit);
  }
};

/** Why text cannot stand in a file of this dialect, if it cannot. */
export const characterProblem = (text: string, { lacks, encoding }: Dialect): Problem | undefined => {
  const forbidden = UNWRITABLE_CHARACTER.exec(text)?.[0];
  if (forbidden) {
    const what = /[\r\n]/.test(forbidden) ? 'a line break' : showCharacter(forbidden);
    return new Problem('bad-character', `the value holds ${what}, which would corrupt the file`).advise(
      'remove it',
      'put a space in its place',
    );
  }
  const lacking = lacks?.exec(text)?.[0];
  if (lacking === undefined) return undefined;
  const folds = typeof foldToAscii(lacking) === 'string';
  return new Problem('encoding', `the encoding ${encoding} has no ${showCharacter(lacking)}`).advise(
    'replace it',
    inLayout('choose another encoding'),
    folds && inLayout('set ascii to "fold"'),
  );
};

export const writeScalar = (node: ScalarNode, value: unknown, dialect: Dialect): string | Problem => {
  const text = spell(node, value, dialect);
  if (text instanceof Problem) return text;
  // A code is measured in characters when it is defined, and may take more bytes.
  const needed = dialect.unit !== CHARACTERS && node.tag !== 'rest' ? measure(text, dialect.unit) : node.width;
  return needed > node.width ? tooWide(quote(text), needed, node.width) : (characterProblem(text, dialect) ?? text);
};
