import { widthOfPart } from '../field/date.js';
import type { DateNode, NumberNode } from '../field/description.js';

/** Right-aligned, with a sign only when negative: the form that generated code handles itself. */
export const isPlainNumber = ({ align, signs, scale, width, point }: NumberNode): boolean =>
  align === 'right' &&
  (signs[0] === 'minus' || signs[0] === 'none') &&
  scale <= 15 &&
  width > scale + (point === 'implied' ? 0 : 1);

/** The offsets of a date made of digits for year, month and day. */
export interface DateShape {
  readonly year: number;
  readonly fullYear: boolean;
  readonly month: number;
  readonly day: number;
  readonly literals: readonly (readonly [offset: number, code: number])[];
}

export const dateShapeOf = ({ parts, form }: DateNode): DateShape | undefined => {
  const offsets = new Map<string, number>();
  const literals: [number, number][] = [];
  let offset = 0;
  for (const part of parts) {
    if ('token' in part) offsets.set(part.token, offset);
    else literals.push([offset, part.literal.charCodeAt(0)]);
    offset += widthOfPart(part);
  }
  const [year, month, day] = [offsets.get('YYYY') ?? offsets.get('YY'), offsets.get('MM'), offsets.get('DD')];
  if (form !== 'YYYY-MM-DD' || year === undefined || month === undefined || day === undefined) return undefined;
  return { year, fullYear: offsets.has('YYYY'), month, day, literals };
};
