// Reading the amounts and the state of a B record, whatever its form.
import type { Monoid } from 'fp-ts/lib/Monoid.js';
import { AMOUNT_CODES } from './codes.js';

const AMOUNTS = AMOUNT_CODES.map((code) => ({ code, name: `paymentAmount${code}` }));

/** The codes of the amounts that pass a test, in order. An edition may lack some. */
const codesWhere =
  (test: (cents: number) => boolean) =>
  (payee: object): string =>
    AMOUNTS.reduce(
      (codes, { code, name }) => (test((payee as Record<string, number>)[name] ?? 0) ? codes + code : codes),
      '',
    );

export const codesInUse: (payee: object) => string = codesWhere((cents) => cents !== 0);

export const codesOfLosses: (payee: object) => string = codesWhere((cents) => cents < 0);

export const isSubset = (codes: string, of: string): boolean => [...codes].every((code) => of.includes(code));

export const codeUnion: Monoid<string> = {
  empty: '',
  concat: (a, b) => (a === b ? a : AMOUNT_CODES.filter((code) => a.includes(code) || b.includes(code)).join('')),
};

interface Forwarded {
  readonly combinedStateCode?: unknown;
  readonly tail?: unknown;
}

/** The state that a B or K record is for. A raw tail has it in the same columns as the others, 747-748. */
export const stateOf = (record: unknown): string | null => {
  const { combinedStateCode, tail } = (record ?? {}) as Forwarded;
  const code = typeof tail === 'string' ? tail.slice(747 - 544) : combinedStateCode;
  return typeof code === 'string' && /^\d\d$/.test(code) ? code : null;
};

export const statesIn = (record: unknown): readonly string[] => {
  const state = stateOf(record);
  return state === null ? [] : [state];
};

export const stateUnion: Monoid<readonly string[]> = {
  empty: [],
  concat: (a, b) => (b.every((state) => a.includes(state)) ? a : [...new Set([...a, ...b])]),
};
