import type { Leaf, Place } from '../internal.js';
import { showColumns } from '../internal.js';
import type { Trap } from '../record/description.js';
import { equivalentMarks, type Mark } from '../record/trap.js';
import { code, plain } from './markdown.js';
import { grouped, joined, quoted } from './wording.js';

/** Looks through the combinators that change no line. */
const unwrapped = (place: Place): Place =>
  ['record', 'sequence', 'oneOf', 'many', 'optional'].includes(place.tag) ? place : unwrapped(place.children[0]!);

const howOften = ({ tag, min, max }: Place): string => {
  if (tag === 'optional') return 'optional';
  if (max === Infinity) return min === 0 ? 'any number' : `${grouped(min)} or more`;
  return min === max ? `exactly ${grouped(min)}` : `${grouped(min)} to ${grouped(max)}`;
};

const markPhrase = ({ from, to }: Mark, texts: readonly string[]): string =>
  `${plain(joined(texts.map(quoted), 'or'))} in ${showColumns(from + 1, to)}`;

const trapPhrase = (trap: Trap): string => {
  const marks = equivalentMarks(trap);
  if (!marks?.[0]) return 'a test in the layout';
  const [first] = marks;
  const texts = marks.map(({ text }) => text);
  if (marks.every(({ from, to }) => from === first.from && to === first.to)) return markPhrase(first, texts);
  return marks.map((mark) => markPhrase(mark, [mark.text])).join(' or ');
};

const identification = ({ marks, record: { trap, sectionTraps, last } }: Leaf): string => {
  const signs = [
    ...marks.map((mark) => markPhrase(mark, [mark.text])),
    ...[...(trap ? [trap] : []), ...sectionTraps].map(trapPhrase),
    ...(last ? ['being the last line'] : []),
  ];
  return signs.length === 0 ? '' : `, known by ${joined([...new Set(signs)], 'and')}`;
};

const itemLines = (label: string, start: Place, recordName: (leaf: Leaf) => string): string[] => {
  const counts: string[] = [];
  let place = unwrapped(start);
  for (; place.tag === 'many' || place.tag === 'optional'; place = unwrapped(place.children[0]!)) {
    counts.push(howOften(place));
  }
  const head = `- ${label}${counts.length > 0 ? ` (${counts.join(', each ')})` : ''}:`;
  const [leaf] = place.leaves;
  if (place.tag === 'record' && leaf) return [`${head} the record ${recordName(leaf)}${identification(leaf)}`];
  const parts = place.children.flatMap((child) => itemLines(code(child.name), child, recordName));
  return [`${head} ${place.tag === 'oneOf' ? 'one of' : 'in this order'}`, ...parts.map((line) => `  ${line}`)];
};

/** The order of the lines, as a nested Markdown list. */
export const describeGrammar = (root: Place, recordName: (leaf: Leaf) => string): string =>
  itemLines('The file', root, recordName).join('\n');
