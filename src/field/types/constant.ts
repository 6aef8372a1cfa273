import { refuse } from '../../issue/definition.js';
import { checkOptions, type Declared, defaultsOf, demand, described } from '../../issue/options.js';
import { inLayout, Problem } from '../../issue/problem.js';
import { quote, quoted } from '../../issue/show.js';
import { isAscii, isBlank, isRunOf, measure, stripBlanks } from '../columns.js';
import { allOf, puttingText, UNROLLED } from '../fast/expressions.js';
import { putRun } from '../fast/put.js';
import { type Definer, type FieldType, needed, type Scalar } from '../field-type.js';
import { aLineOfText, aPad, aWidth } from '../fit.js';

/** Options of `filler`. */
export interface FillerOptions {
  /** Default a space. */
  readonly pad?: string;
}

export interface LiteralNode extends Scalar {
  readonly tag: 'literal';
  readonly value: string;
}

export interface FillerNode extends Scalar {
  readonly tag: 'filler';
  readonly pad: string;
}

const FILLER_OPTIONS = {
  pad: described(aPad, 'the character that fills the field', ' '),
} satisfies Declared<FillerOptions>;

export const literalNode = (value: string): LiteralNode => {
  demand('literal', 'the value', value, aLineOfText);
  if (value === '') refuse('literal', 'the value cannot be empty');
  return { tag: 'literal', width: measure(value), type: literal, holds: { is: 'nothing' }, value };
};

export const fillerNode = (width: number, options: FillerOptions): FillerNode => {
  demand('filler', 'the width', width, aWidth);
  const stated = checkOptions('filler', options, FILLER_OPTIONS);
  return { tag: 'filler', width, type: filler, holds: { is: 'nothing' }, ...defaultsOf(FILLER_OPTIONS), ...stated };
};

export const literal: FieldType<LiteralNode> & Definer<LiteralNode> = {
  options: { value: described(aLineOfText, 'the text of a literal') },
  define: ({ value }: Partial<LiteralNode>) => literalNode(needed(value, 'a value')),
  read: ({ value }, text) =>
    text === value
      ? undefined
      : new Problem('wrong-literal', `expected ${quote(value)} but found ${quote(text)}`, value),
  write: ({ value }) => value,
  notes: ({ value }) => [quoted(value)],
  fastRead: ({ value, width }, code, at) => {
    const found =
      isAscii(value) && width <= UNROLLED
        ? [...value].map((character, i) => `b[${at}+${i}] === ${character.charCodeAt(0)}`).join(' && ')
        : `s.startsWith(${code.constant(value)}, ${at})`;
    return `${found} || undefined`;
  },
  fastWrite: ({ value, width }, code) => puttingText(code, width, code.constant(value)),
};

export const filler: FieldType<FillerNode> & Definer<FillerNode> = {
  options: FILLER_OPTIONS,
  define: (options, { width }) => fillerNode(width(), options),
  read: () => undefined,
  write: ({ pad, width }) => pad.repeat(width),
  loss: ({ pad }, text) => {
    if (isRunOf(pad, text) || isBlank(text)) return undefined;
    const cause = `the filler holds ${quote(stripBlanks(text))}, which writing would lose`;
    return new Problem('filler-data', cause).advise(inLayout('name these columns to keep it'));
  },
  notes: ({ pad }) => [pad === ' ' ? 'blanks' : `filled with ${quoted(pad)}`],
  fastRead: ({ pad, width }, code, at) => `${allOf(pad, code, at, width)} || undefined`,
  fastWrite: ({ pad, width }, code) => `(${code.constant(putRun)}(b, p, p+${width}, ${pad.charCodeAt(0)}), true)`,
};
