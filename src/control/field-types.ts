import { coreOf, type FieldNode, hasLayer } from '../field/description.js';
import { refuse } from '../issue/definition.js';
import type { ControlNode } from '../section/description.js';
import type { FieldMatch } from '../section/paths.js';
import { isNumeric, scaleOf, type Source } from './sources.js';

/** Fields of one family can hold each other's values. Nothing is known of a custom or mapped one. */
const familiesOf = (node: FieldNode): string[] | undefined => {
  const { tag } = coreOf(node);
  if (tag === 'custom' || hasLayer(node, 'map')) return undefined;
  if (tag === 'digits') return ['text', 'number'];
  if (tag === 'text' || tag === 'enum' || tag === 'rest') return ['text'];
  return isNumeric(node) || tag === 'float' ? ['number'] : [tag];
};

/** Refuses a control whose result could never stand in its field. */
export const checkFieldTypes = (
  where: string,
  control: ControlNode,
  target: FieldMatch,
  sources: readonly Source[],
): void => {
  const { kind } = control;
  if (target.hops.some((hop) => hop.kind !== 'member')) {
    refuse(`${where}: a control cannot stand inside a repeat, a oneOf of fields or a nullable group`);
  }
  if (control.map || kind === 'fold') return;
  const { tag } = coreOf(target.node);
  if (kind === 'same') {
    const accepted = familiesOf(target.node);
    const misfit = sources.find(
      ({ node }) => accepted && familiesOf(node!)?.every((family) => !accepted.includes(family)),
    );
    if (misfit)
      refuse(`${where}: the field is ${tag} but copies ${coreOf(misfit.node!).tag}; use one type, or give a map`);
  } else if (!isNumeric(target.node)) {
    refuse(`${where}: ${kind} needs an unmapped integer, bigint, decimal or digits field; for ${tag}, give a map`);
  } else if (sources.some(({ node }) => scaleOf(node) > scaleOf(target.node))) {
    refuse(`${where}: the field has fewer decimal places than what it sums; give it the same scale`);
  }
};
