// Currency signs in cells. They are taken off where a whole column has the same one, so that no two units are added up.
import type { Issue } from '../../model/issues/issue.js';
import { Problem } from '../../model/issues/problem.js';
import { quotedData, type Words, words } from '../../model/issues/words.js';
import { settled } from '../issue-paths.js';
import { NULL } from './apostrophe.js';
import type { Part } from './columns.js';
import { SAME_SIGN } from './number.js';

/** Such as `$`, `R$` and `€`, before or after the digits. A cent sign is none, as it changes what the digits count. */
const SIGN = /^([-+−(]?)\s*([A-Z]{0,3}(?![¢￠])\p{Sc})\s*(.*)$|^(.*?[\d)−-])\s*((?![¢￠])\p{Sc})([-−)]?)$/u;

const split = (cell: string): { readonly sign: string; readonly number: string } => {
  if (/^\$\d[\d.,]{0,30}$/.test(cell)) return { sign: '$', number: cell.slice(1) };
  const found = cell.length < 100 && SIGN.exec(cell.trim());
  const number = found && (found[2] ? found[1]! + found[3]! : found[4]! + found[6]!);
  if (!found || !number) return { sign: '', number: cell };
  // A spreadsheet's accounting format has a dash for zero.
  return { sign: found[2] ?? found[5]!, number: number === '-' ? '0' : number };
};

interface Amounts {
  readonly position: number;
  readonly path: string;
  readonly shape: Part['shape'];
  /** The sign that the field itself states, if any. */
  readonly stated: string | undefined;
  /** The sign of the first number in the column; empty for none. */
  sign?: string;
}

/** A whole number may count cents, and a map or `normalize` may have its own use for a sign, so those are left out. */
const amountsIn = ({ shape, path, column, parts }: Part, positions: readonly (number | undefined)[]): Amounts[] => {
  if (shape.tag === 'normalize' || (shape.tag === 'map' && parts[0]!.columns.length === 1)) return [];
  const position = column && positions[column.id];
  if (shape.tag !== 'scalar' || position === undefined) return parts.flatMap((part) => amountsIn(part, positions));
  const { node } = shape;
  const stated = 'currency' in node && /\p{Sc}/u.test(node.currency) ? node.currency.trim() : undefined;
  const { holds } = node;
  return holds.is === 'double' || (holds.is === 'exact' && holds.scale > 0) ? [{ position, path, shape, stated }] : [];
};

const faultOf = ({ sign: first, stated }: Amounts, sign: string, cell: string): Words | undefined => {
  if (sign && stated && sign !== stated && `${sign}${stated}` !== 'US$$')
    return words`${quotedData(cell)} is in ${sign}, but the field is in ${stated}; give the amount in that currency`;
  if (sign === first) return undefined;
  const named = (text: string | undefined): string => text || 'no currency sign';
  return words`${quotedData(cell)} has ${named(sign)}, but the first amount in the column has ${named(first)}; ${SAME_SIGN}`;
};

export class Currencies {
  /** The columns that have a sign, or no number yet. In any other, a later sign is refused when the number is read. */
  private watched: readonly Amounts[];

  constructor(row: Part, positions: readonly (number | undefined)[]) {
    this.watched = amountsIn(row, positions);
  }

  /** Whether a cell at this position must still pass through `strip`, unless it is empty. */
  readonly watches = (position: number): boolean => this.watched.some((column) => column.position === position);

  strip(cells: readonly string[], issues: Issue[]): readonly string[] {
    let bare = cells;
    for (const column of this.watched) {
      const cell = cells[column.position] ?? '';
      if (cell === '' || cell === NULL) continue;
      const { sign, number } = split(cell);
      if (!/\d/.test(number)) continue;
      if ((column.sign ??= sign) === '') this.watched = this.watched.filter((other) => other !== column);
      const fault = faultOf(column, sign, cell);
      if (fault) settled(new Problem('bad-number', fault), column.path, issues, column.shape);
      if (sign) bare = bare.with(column.position, number);
    }
    return bare;
  }
}
