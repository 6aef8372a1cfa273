import type { FieldNode, Named } from '../src/field/description.js';
import { withoutLossyOptions } from '../src/field/scalar.js';
import type { SectionNode } from '../src/section/description.js';

export type Node = FieldNode | SectionNode;

/** The description without the options that change text on writing. It is the same object if it has none. */
export const withoutLossy = <N extends Node>(node: N): N => {
  const changing = (key: string, before: Node | readonly Named<Node>[]): N => {
    if ('tag' in before) {
      const after = withoutLossy(before);
      return after === before ? node : { ...node, [key]: after };
    }
    const after = before.map((part) => ({ ...part, node: withoutLossy(part.node) }));
    return after.every((part, i) => part.node === before[i]!.node) ? node : { ...node, [key]: after };
  };
  const known: Node = node;
  switch (known.tag) {
    case 'normalize':
      return withoutLossy(known.inner) as N;
    case 'record':
      return changing('body', known.body);
    case 'group':
      return changing('members', known.members);
    case 'repeat':
      return changing('item', known.item);
    case 'choice':
      return changing('branches', known.branches);
    case 'sequence':
    case 'oneOf':
      return changing('parts', known.parts);
    default:
      return 'inner' in known ? changing('inner', known.inner) : (withoutLossyOptions(known) as N);
  }
};
