import { fills, type Target } from '../control/binding.js';
import { hasValue } from '../field/description.js';
import { escapeControls, quoted } from '../issue/show.js';
import type { Settings } from '../read/settings.js';
import { cellsOf } from '../record/cells.js';
import { type Leaf, lineage } from '../section/plan.js';
import type { PageRecord } from './model.js';
import { controlPhrase, formatOf, typeName } from './wording.js';

/** The controls that stand in a record, in the order of `PageRecord.controls`. */
export const targetsOf = ({ bindings }: Settings, leaf: Leaf): Target[] =>
  bindings.leaves[leaf.index]!.targets.filter(fills);

export const pageRecord = (settings: Settings, leaf: Leaf): PageRecord => ({
  section: escapeControls(leaf.path) || 'record',
  path: lineage(leaf.place)
    .reverse()
    .flatMap(({ name, parent }) => (parent?.tag === 'many' ? [null] : name === '' ? [] : [escapeControls(name)])),
  width: leaf.width,
  fields: cellsOf(leaf.record.body).map(({ path, node, from, to }) => ({
    path: escapeControls(path),
    from,
    to: to === Infinity ? null : to,
    type: typeName(node),
    format: formatOf(node),
    hasValue: hasValue(node),
  })),
  controls: targetsOf(settings, leaf).map(({ field: { from, node }, counter }) => ({
    from,
    to: from + node.width,
    phrase: controlPhrase(counter.control, (path) => (path === '' ? 'the whole section' : quoted(path))),
  })),
});
