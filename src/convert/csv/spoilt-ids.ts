// Identifiers that a spreadsheet or a data frame took for numbers. Text can hold anything, so they are only warned of.
import { errorOf, Problem } from '../../issue/problem.js';
import type { InputIssue } from '../input-items.js';
import type { Part } from './columns.js';
import { type Header, inCell } from './header.js';

const SPOILT = /^(?:\d+\.0|[1-9]\d{0,2}([,.])\d{3}(?:\1\d{3})*|NaN|nan|#N\/A|#[A-Z/0]+[!?])$/;

const FORMATTED = new Problem(
  'lost-digits',
  'the cell looks like a formatted number or a spreadsheet error, but is written as it stands; ' +
    'if it is an identifier, format the column as text and enter it again',
);

const identifiersIn = ({ shape, column, parts }: Part): number[] =>
  shape.tag === 'scalar' && shape.node.tag === 'text' && !shape.node.prose
    ? [column!.id]
    : parts.flatMap(identifiersIn);

/** Gives a warning for the first such cell of each column. It is for layouts in which all other text is marked prose. */
export const spoiltIdsIn = ({
  row,
  positions,
  titles,
}: Header): ((cells: readonly string[], number: number) => InputIssue[]) => {
  const watched = new Set(identifiersIn(row).flatMap((id) => positions[id] ?? []));
  return (cells, number) => {
    const warnings: InputIssue[] = [];
    for (const position of watched) {
      if (!SPOILT.test(cells[position] ?? '')) continue;
      watched.delete(position);
      warnings.push({ ...inCell(errorOf(FORMATTED), number, position, titles[position]), severity: 'warning' });
    }
    return warnings;
  };
};
