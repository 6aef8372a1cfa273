import { suggestKey } from './nearest.js';
import { listOf, quote, show } from './show.js';

/** Thrown at once by a definition that cannot work. Data never causes it. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
}

export const refuse = (message: string): never => {
  throw new DefinitionError(message);
};

export interface Expectation {
  readonly wanted: string;
  readonly accepts: (value: unknown) => boolean;
}

export const expecting = (wanted: string, accepts: (value: unknown) => boolean): Expectation => ({ wanted, accepts });

export const among = (...choices: readonly string[]): Expectation =>
  expecting(listOf(choices.map(quote)), (value) => choices.includes(value as string));

export const wholeNumber = (least: number, most = Number.MAX_SAFE_INTEGER): Expectation =>
  expecting(
    most === Number.MAX_SAFE_INTEGER
      ? `a whole number of at least ${least}`
      : `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  );

export const either = (a: Expectation, b: Expectation): Expectation =>
  expecting(`${a.wanted} or ${b.wanted}`, (value) => a.accepts(value) || b.accepts(value));

export const listWith = (item: Expectation): Expectation =>
  expecting(`a list, each item ${item.wanted}`, (value) => Array.isArray(value) && value.every(item.accepts));

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const aBoolean = expecting('true or false', (value) => typeof value === 'boolean');
export const aString = expecting('a string', (value) => typeof value === 'string');
export const aFunction = expecting('a function', (value) => typeof value === 'function');
export const anObject = expecting('an object', isObject);

export const demand = (where: string, name: string, value: unknown, { wanted, accepts }: Expectation): void => {
  if (!accepts(value)) refuse(`${where}: ${name} must be ${wanted}, not ${show(value)}`);
};

/** Checks options as a JavaScript caller may pass them, and returns a copy without the undefined ones. */
export const checkOptions = <O extends object>(
  where: string,
  options: O,
  expectations: Readonly<Record<keyof O, Expectation>>,
): O => {
  demand(where, 'the options', options, anObject);
  const stated = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [key, value] of stated) {
    if (!Object.hasOwn(expectations, key)) {
      refuse(
        `${where}: unknown option ${quote(key)}; ${suggestKey(
          key,
          Object.keys(expectations),
          stated.map(([name]) => name),
        )}`,
      );
    }
    demand(where, key, value, expectations[key as keyof O]);
  }
  return Object.fromEntries(stated) as O;
};

/** Names become object keys, so those that JavaScript would reorder or treat as a prototype are refused. */
export const checkName = (where: string, name: string): void => {
  if (name === '__proto__') refuse(`${where}: "__proto__" cannot be a name; choose another`);
  if (name === '') refuse(`${where}: a name cannot be empty`);
  if (/^(0|[1-9]\d*)$/.test(name)) {
    refuse(`${where}: the name ${quote(name)} is integer-like, and JavaScript reorders such keys; add a letter to it`);
  }
};
