import { memoize } from '../../issue/memoize.js';
import { type Settings, settingsOf } from '../../read/settings.js';
import { waivableCodes } from '../../read/waivers.js';
import { recordOf, type SectionNode } from '../../section/description.js';
import { planOf } from '../../section/plan.js';
import { refusal } from '../failure.js';
import { refuseLengths } from './text-file.js';

const NOT_FLAT = {
  code: 'bad-layout',
  message:
    'a range needs a flat layout, many(record) or many(oneOf(records)), as it cannot know what came before it; ' +
    'describe the file that way, or read it whole',
};

export const NEEDS_ONE_WIDTH = {
  code: 'bad-layout',
  message:
    'with no separators, records of several widths can only be found from the start; set recordLength, or read it whole',
};

const isOneLine = (node: SectionNode): boolean => {
  const record = recordOf(node);
  if (record) return !record.last;
  if ('parts' in node) {
    return (node.tag === 'oneOf' || node.parts.length === 1) && node.parts.every((part) => isOneLine(part.node));
  }
  return 'inner' in node && node.tag !== 'many' && node.tag !== 'optional' && isOneLine(node.inner);
};

/** The same rows, without the bounds and rules that only a whole file can meet. */
const unbounded = (node: SectionNode): SectionNode => {
  if (node.tag === 'many' && isOneLine(node.inner)) return { ...node, min: 0, max: Infinity };
  if (node.tag === 'controlled') return { ...node, condition: undefined, inner: unbounded(node.inner) };
  if (node.tag === 'sequence' && node.parts.length === 1) {
    return { ...node, parts: node.parts.map((part) => ({ ...part, node: unbounded(part.node) })) };
  }
  if (node.tag !== 'many' && 'inner' in node) return unbounded(node.inner);
  throw refusal(NOT_FLAT);
};

/** Settings that read any run of a flat file's records, and check only what one record can show. */
export const settingsForShare: (whole: Settings) => Settings = memoize((whole) => {
  refuseLengths(whole);
  if (whole.framing === 'fixed' && whole.recordLength === undefined) throw refusal(NEEDS_ONE_WIDTH);
  const section = unbounded(whole.plan.root.node);
  const ignore = waivableCodes(planOf(section)).filter((code) => code === 'blocking' || whole.dialect.waived.has(code));
  const settings = settingsOf(section, { ...whole.options, ignore });
  const rows = settings.plan.places.find(({ tag }) => tag === 'many')!;
  const waivedControls = settings.bindings.targets.map(
    ({ id, counter }) =>
      whole.waivedControls[id] || (counter.scope.depth <= rows.depth && counter.control.kind !== 'derive'),
  );
  return { ...settings, waivedControls };
});
