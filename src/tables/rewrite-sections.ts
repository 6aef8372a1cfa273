import { settingsOf } from '../engine/settings/resolve.js';
import type { Settings } from '../engine/settings/settings.js';
import type { SectionNode } from '../model/sections/description.js';
import { lineage, type Place } from '../model/sections/grammar.js';

/** The same layout with some of its sections changed. Records stay as they are. */
export const rewritten = (
  { grammar, options }: Settings,
  change: (node: SectionNode, place: Place) => SectionNode,
): Settings => {
  const visit = (place: Place): SectionNode => {
    const { node, children } = place;
    if (place.tag === 'record' || node.tag === 'record') return node;
    if (!('parts' in node)) return change({ ...node, inner: visit(children[0]!) }, place);
    return change({ ...node, parts: children.map((child) => ({ name: child.name, node: visit(child) })) }, place);
  };
  return settingsOf(visit(grammar.root), options);
};

/** Replaces the function of a map that has been turned off. */
export const AS_DECLARED = (input: unknown): unknown => input;

/** Rows hold the fields as declared, before any map. So this turns off the maps around `item`, for writing. */
export const takingDeclared = (settings: Settings, item: Place): Settings => {
  const around = lineage(item.parent);
  const innermost = around.find(({ tag }) => tag === 'map');
  if (!innermost) return settings;
  return rewritten(settings, (node, place) => {
    if (!around.includes(place) || place.depth > innermost.depth) return node;
    if (node.tag === 'map') return { ...node, backward: AS_DECLARED };
    return node.tag === 'normalize' ? { ...node, apply: AS_DECLARED } : node;
  });
};
