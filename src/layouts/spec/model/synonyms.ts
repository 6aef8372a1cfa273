// Words that other tools use for a key or a type of a layout file. They are too far from ours to pass for misspellings.
import { quote } from '../../../model/issues/show.js';

const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  width: ['length', 'len', 'size'],
  scale: ['decimals', 'places'],
  nullable: ['optional'],
  repeat: ['occurs'],
  label: ['description'],
  encoding: ['charset'],
  text: ['string', 'str', 'char'],
  integer: ['int'],
  boolean: ['bool'],
};

/** Other tools count these from 0 or from 1, so no one key can be advised. */
const POSITIONS = ['start', 'position', 'pos'];

/** Advice on a word that another tool has for one of the `candidates`. */
export const synonymAdvice = (word: string, candidates: readonly string[]): string | undefined => {
  if (POSITIONS.includes(word) && candidates.includes('columns') && candidates.includes('offset'))
    return 'use "columns", which counts from 1, or "offset", which counts from 0';
  const ours = Object.entries(SYNONYMS).find(([name, others]) => others.includes(word) && candidates.includes(name));
  return ours && `did you mean ${quote(ours[0])}?`;
};
