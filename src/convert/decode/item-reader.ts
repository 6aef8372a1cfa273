import { UNKNOWN } from '../../field/context.js';
import { isError } from '../../issue/issue.js';
import { type Listener, Reader } from '../../read/reader.js';
import type { Settings } from '../../read/settings.js';
import type { Leaf, Place } from '../../section/plan.js';
import { isWithin } from '../issue-paths.js';
import { rewritten } from '../rewrite-sections.js';

const WATCHED = 'selected-section';

type Found = (item: Place, value: unknown) => void;

/** A reader builds the value of a section that has a rule, and of no other, so each item gets one that always holds. */
const watching = (settings: Settings, items: readonly Place[], closed: Found): Settings =>
  rewritten(settings, (node, place) => {
    const accepts = (value: unknown): boolean => {
      closed(place, value);
      return true;
    };
    return items.includes(place) ? { tag: 'refine', inner: node, accepts, code: WATCHED, severity: 'error' } : node;
  });

/** A reader that gives the value of each record or section at `items` that has no error, and holds one at a time. */
export const itemReader = (
  base: Settings,
  items: readonly Place[],
  report: Listener['issue'],
  found: Found,
  eachRecord?: (leaf: Leaf, value: unknown) => void,
): Reader => {
  const sections = items.filter(({ tag }) => tag !== 'record');
  const byLeaf = base.plan.leaves.map(({ place }) => (items.includes(place) ? place : undefined));
  let badLine: number | undefined;
  let badSection: string | undefined;
  const closed: Found = (item, value) => {
    if (reader.walker.pathOf(watched[sections.indexOf(item)]!) !== badSection) found(item, value);
  };
  const settings = sections.length > 0 ? watching(base, sections, closed) : base;
  const watched = settings.plan.places.filter(({ node }) => node.tag === 'refine' && node.code === WATCHED);
  const listener: Listener = {
    issue: (issue, text) => {
      report(issue, text);
      if (!isError(issue)) return;
      badLine = Math.max(badLine ?? 0, issue.line ?? 0);
      badSection =
        watched.map((place) => reader.walker.pathOf(place)).find((path) => isWithin(issue.path, path)) ?? badSection;
    },
    record: (leaf, line, value) => {
      if (leaf) eachRecord?.(leaf, value);
      const item = leaf && byLeaf[leaf.index];
      if (item && value !== UNKNOWN && line !== badLine) found(item, value);
    },
  };
  const reader: Reader = new Reader(settings, listener, false);
  return reader;
};
