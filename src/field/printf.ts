import { aString, demand, refuse } from '../issue/definition.js';
import { quote } from '../issue/show.js';
import { parseSpecifier } from '../syntax/printf.js';
import type { FieldNode } from './description.js';
import { floatNode, numberNode } from './number-options.js';
import { textNode } from './text.js';

export const printfNode = (format: string): FieldNode => {
  demand('printf', 'the format', format, aString);
  const { left, plus, pad, width, precision, conversion } = parseSpecifier(format);
  const placed = { align: left ? 'left' : 'right', pad } as const;
  const sign = plus ? 'leading' : 'minus';
  switch (conversion) {
    case 's':
      if (plus || (precision ?? width) !== width) {
        refuse(`printf: ${quote(format)} is text, so it takes no "+", and a precision only if equal to its width`);
      }
      return textNode(width, { ...placed, overflow: precision === undefined ? 'error' : 'truncate' });
    case 'f':
    case 'F':
      return numberNode('decimal', width, { ...placed, sign, scale: precision ?? 6, point: '.' });
    case 'e':
    case 'E':
      return floatNode(width, { ...placed, sign, scale: precision ?? 6, exponent: conversion });
    default:
      if (precision !== undefined) refuse(`printf: ${quote(format)} is a whole number, so it takes no precision`);
      return numberNode('integer', width, { ...placed, sign: conversion === 'u' ? 'none' : sign });
  }
};
