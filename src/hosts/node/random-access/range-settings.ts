import { settingsOf } from '../../../engine/settings/resolve.js';
import type { Settings } from '../../../engine/settings/settings.js';
import { waivableCodes } from '../../../engine/settings/waivers.js';
import { memoize } from '../../../model/issues/memoize.js';
import { Problem } from '../../../model/issues/problem.js';
import { isOneLine, recordOf, type SectionNode } from '../../../model/sections/description.js';
import { type Grammar, grammarOf, isCounted, lineage, type Place } from '../../../model/sections/grammar.js';
import { refusal } from '../failure.js';
import { refuseLengths } from './text-file.js';

const NOT_FLAT = new Problem(
  'bad-layout',
  'a range needs a flat layout, many(record) or many(oneOf(records)), as it cannot know what came before it; ' +
    'describe the file that way, or read it whole',
);

const NOT_ONE_RUN = new Problem(
  'bad-layout',
  'a range needs one uncounted run of single records, perhaps between a header and a footer, as it cannot know what came before it; ' +
    'read the file whole',
);

export const NEEDS_ONE_WIDTH = new Problem(
  'bad-layout',
  'with no separators, records of several widths can only be found from the start; set recordLength, or read it whole',
);

/** The same sections, without the bounds and rules that only a whole file can meet. */
const unbounded = (node: SectionNode): SectionNode => {
  if (recordOf(node) || isOneLine(node)) return node;
  if (node.tag === 'many') return { ...node, min: 0, max: Infinity };
  if (node.tag === 'controlled') return { ...node, condition: undefined, inner: unbounded(node.inner) };
  if ('parts' in node) return { ...node, parts: node.parts.map((part) => ({ ...part, node: unbounded(part.node) })) };
  if (node.tag === 'optional') return { ...node, inner: unbounded(node.inner) };
  return 'inner' in node ? unbounded(node.inner) : node;
};

/** The one `many` of a layout, if its items are single lines. */
const onlyRun = ({ places }: Grammar): Place | undefined => {
  const [run, ...others] = places.filter(({ tag }) => tag === 'many');
  return run && others.length === 0 && isOneLine(run.children[0]!.node) ? run : undefined;
};

/** Settings that read any part of a file's one run of records, and check only what one record can show. */
export const settingsForRun: (whole: Settings) => Settings = memoize((whole) => {
  refuseLengths(whole);
  if (whole.framing === 'fixed' && whole.recordLength === undefined) throw refusal(NEEDS_ONE_WIDTH);
  const run = onlyRun(whole.grammar);
  if (!run || isCounted(run)) throw refusal(NOT_ONE_RUN);
  const section = unbounded(whole.grammar.root.node);
  const ignore = waivableCodes(grammarOf(section)).filter(
    (code) => code === 'blocking' || whole.dialect.waived.has(code),
  );
  const settings = settingsOf(section, { ...whole.options, ignore });
  const rows = onlyRun(settings.grammar)!;
  const waivedControls = settings.bindings.targets.map(
    ({ id, counter }) =>
      whole.waivedControls[id] || (lineage(rows).includes(counter.scope) && counter.control.kind !== 'derive'),
  );
  return { ...settings, waivedControls };
});

/** The same, for a reader that does not see the top of the file. */
export const settingsForShare = (whole: Settings): Settings => {
  refuseLengths(whole);
  const run = onlyRun(whole.grammar);
  const isFlat =
    run?.leaves.length === whole.grammar.leaves.length && !lineage(run).some(({ tag }) => tag === 'optional');
  if (!isFlat) throw refusal(NOT_FLAT);
  return settingsForRun(whole);
};
