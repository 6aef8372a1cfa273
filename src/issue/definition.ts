import { quote } from './show.js';

/** Thrown at once by a definition that cannot work. Data never causes it. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';
}

export const refuse = (message: string): never => {
  throw new DefinitionError(message);
};

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Names become object keys, so those that JavaScript would reorder or treat as a prototype are refused. */
export const checkName = (where: string, name: string): void => {
  if (name === '__proto__') refuse(`${where}: "__proto__" cannot be a name; choose another`);
  if (name === '') refuse(`${where}: a name cannot be empty`);
  if (/^(0|[1-9]\d*)$/.test(name)) {
    refuse(`${where}: the name ${quote(name)} is integer-like, and JavaScript reorders such keys; add a letter to it`);
  }
};
