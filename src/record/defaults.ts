import type { Expectation } from '../issue/definition.js';
import type { FieldNode, Named } from '../field/description.js';
import { nullableNode } from '../field/nullable.js';
import { floatNode, INTEGER_OPTIONS, type IntegerOptions, numberNode } from '../field/number-options.js';
import { TEXT_OPTIONS, textNode, type TextOptions } from '../field/text.js';

/** Options for every field of a record or group that takes them and does not state its own. */
export type FieldDefaults = Omit<TextOptions, 'pattern'> & Pick<IntegerOptions, 'sign'>;

const { pattern: _pattern, ...SHARED_TEXT_OPTIONS } = TEXT_OPTIONS;

export const DEFAULT_OPTIONS: Readonly<Record<keyof FieldDefaults, Expectation>> = {
  ...SHARED_TEXT_OPTIONS,
  sign: INTEGER_OPTIONS.sign,
};

export const withDefaults = (node: FieldNode, defaults: FieldDefaults): FieldNode => {
  const { sign, ...forText } = defaults;
  const { align, pad } = defaults;
  const inNamed = <N extends Named<FieldNode>>(named: N): N => ({ ...named, node: withDefaults(named.node, defaults) });
  switch (node.tag) {
    case 'text':
      return textNode(node.width, { ...forText, ...node.stated });
    case 'integer':
    case 'bigint':
    case 'decimal':
      return numberNode(node.tag, node.width, { align, pad, sign, ...node.stated });
    case 'float':
      return floatNode(node.width, { align, pad, ...node.stated });
    case 'boolean':
    case 'enum':
      return align && !('align' in node.stated) ? { ...node, align, stated: { ...node.stated, align } } : node;
    case 'group':
      return { ...node, members: node.members.map(inNamed) };
    case 'choice':
      return { ...node, branches: node.branches.map(inNamed) };
    case 'repeat':
      return { ...node, item: withDefaults(node.item, defaults) };
    case 'nullable':
      return nullableNode(withDefaults(node.inner, defaults), { missing: node.missing }, node.option);
    default:
      return 'inner' in node ? { ...node, inner: withDefaults(node.inner, defaults) } : node;
  }
};
