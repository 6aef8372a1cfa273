import { checkOptions, demand, refuse } from '../issue/definition.js';
import { Problem } from '../issue/problem.js';
import { quote } from '../issue/show.js';
import { measure } from './columns.js';
import type { FillerNode, LiteralNode } from './description.js';
import { aLineOfText, aPad, aWidth } from './fit.js';

/** Options of `filler`. */
export interface FillerOptions {
  /** Default a space. */
  readonly pad?: string;
}

export const literalNode = (value: string): LiteralNode => {
  demand('literal', 'the value', value, aLineOfText);
  if (value === '') refuse('literal: the value cannot be empty');
  return { tag: 'literal', width: measure(value), value };
};

export const fillerNode = (width: number, options: FillerOptions): FillerNode => {
  demand('filler', 'the width', width, aWidth);
  return { tag: 'filler', width, pad: ' ', ...checkOptions('filler', options, { pad: aPad }) };
};

export const readLiteral = ({ value }: LiteralNode, text: string): Problem | undefined =>
  text === value ? undefined : new Problem('wrong-literal', `expected ${quote(value)} but found ${quote(text)}`, value);
