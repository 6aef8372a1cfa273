import type { FieldNode, Named } from '../field/description.js';
import { nullableNode } from '../field/nullable.js';
import { SIGN } from '../field/number-spelling.js';
import type { IntegerOptions } from '../field/types/number.js';
import type { ScalarNode } from '../field/types/table.js';
import { TEXT_OPTIONS, type TextOptions } from '../field/types/text.js';
import type { Declared } from '../issue/options.js';

/** Options for every field of a record or group that takes them and does not state its own. */
export type FieldDefaults = Omit<TextOptions, 'pattern'> & Pick<IntegerOptions, 'sign'>;

const { pattern: _pattern, ...SHARED_TEXT_OPTIONS } = TEXT_OPTIONS;

export const DEFAULT_OPTIONS: Declared<FieldDefaults> = { ...SHARED_TEXT_OPTIONS, sign: SIGN };

export const withDefaults = (node: FieldNode, defaults: FieldDefaults): FieldNode => {
  const inNamed = <N extends Named<FieldNode>>(named: N): N => ({ ...named, node: withDefaults(named.node, defaults) });
  switch (node.tag) {
    case 'group':
      return { ...node, members: node.members.map(inNamed) };
    case 'choice':
      return { ...node, branches: node.branches.map(inNamed) };
    case 'repeat':
      return { ...node, item: withDefaults(node.item, defaults) };
    case 'nullable':
      return nullableNode(withDefaults(node.inner, defaults), { missing: node.missing }, node.option);
    default:
      return 'inner' in node
        ? { ...node, inner: withDefaults(node.inner, defaults) }
        : ((node.type.restyled?.(node, defaults) ?? node) as ScalarNode);
  }
};
