// How a run fails, and its exit status.
import { getSystemErrorMap } from 'node:util';
import { isObject } from '../../model/issues/definition.js';
import { describeError, listOf } from '../../model/issues/show.js';
import { codeOf } from '../node/bytes.js';

export const EXIT = { fine: 0, badData: 1, failure: 2 } as const;

/** A wrong command line, a layout that does not load, or a file that cannot be read or written. */
export class Failure extends Error {
  /** `details` is printed as it is, below the message. */
  constructor(
    message: string,
    readonly details = '',
    readonly status: number = EXIT.failure,
  ) {
    super(message);
  }
}

export const fail = (message: string, details?: string): never => {
  throw new Failure(message, details);
};

/** The cause alone, since a system error's own message names the call, and perhaps a temporary file. */
export const reasonOf = (error: unknown): string => {
  if (codeOf(error) === 'EISDIR') return 'it is a folder';
  const system = isObject(error) && 'syscall' in error && typeof error.errno === 'number';
  return (system ? getSystemErrorMap().get(error.errno as number)?.[1] : undefined) ?? describeError(error);
};

/** Awaits a module that imports optional packages, and says how to install them if they are missing. */
export const needing = <M>(what: string, packages: readonly string[], loading: Promise<M>): Promise<M> =>
  loading.catch((error: unknown) => {
    if (!codeOf(error)?.endsWith('MODULE_NOT_FOUND')) throw error;
    const [noun, pronoun] = packages.length > 1 ? ['packages', 'them'] : ['package', 'it'];
    const fix = `install ${pronoun} beside fixed-width-ts: npm install ${packages.join(' ')} (with --global if that is how fwf was installed)`;
    return fail(`${what} needs the ${noun} ${listOf(packages, 'and')}; ${fix}`);
  });
