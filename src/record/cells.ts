import { coreOf, type FieldNode, type GroupNode, hasLayer, hasTail } from '../field/description.js';
import { joinPath } from '../issue/issue.js';

/** A field at its place in a line. Columns are 0-based, `to` exclusive and infinite for the tail. */
export interface Cell {
  readonly path: string;
  readonly node: FieldNode;
  readonly from: number;
  readonly to: number;
}

const cellOf = (path: string, node: FieldNode, from: number): Cell => ({
  path,
  node,
  from,
  to: hasTail(node) ? Infinity : from + node.width,
});

/** The members of a group or the items of a repeat, left to right; nothing for any other field. */
export const partsOf = ({ path, node, from }: Cell): Cell[] => {
  const core = coreOf(node);
  if (core.tag === 'repeat') {
    const { item, times } = core;
    return Array.from({ length: times }, (_, i) => cellOf(joinPath(path, String(i)), item, from + i * item.width));
  }
  if (core.tag !== 'group') return [];
  return core.members
    .map((member) => cellOf(joinPath(path, member.name), member.node, from + member.from))
    .sort((a, b) => a.from - b.from);
};

const flatten = (cell: Cell): Cell[] => {
  const parts = partsOf(cell);
  return parts.length === 0 ? [cell] : parts.flatMap(flatten);
};

/** Every innermost field of a record, left to right. Gaps have no cell. */
export const cellsOf = (body: GroupNode): Cell[] => flatten(cellOf('', body, 0));

const find = (cell: Cell, path: string): Cell | undefined => {
  const parts = hasLayer(cell.node, 'map') ? [] : partsOf(cell);
  const holder = parts.find((part) => path.startsWith(`${part.path}.`));
  return parts.find((part) => part.path === path) ?? (holder && find(holder, path));
};

/** The field at a path such as `pay` or `weeks.3.hours`. */
export const cellAt = (body: GroupNode, path: string): Cell | undefined => find(cellOf('', body, 0), path);

export const cellAtColumn = (body: GroupNode, column: number): Cell | undefined => {
  let found: Cell | undefined;
  for (let next: Cell | undefined = cellOf('', body, 0); next;) {
    found = next;
    next = partsOf(next).find(({ from, to }) => from <= column && column < to);
  }
  return found?.path ? found : undefined;
};
