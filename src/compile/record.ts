import type { Dialect } from '../field/context.js';
import type { FieldNode } from '../field/description.js';
import { compileReader, type FastRead } from './reader.js';
import { compileWriter, type FastWriter } from './writer.js';

/** The generated code of one record. It handles valid input only; every issue comes from the interpreter. */
export interface Compiled {
  readonly read: FastRead | undefined;
  readonly writer: () => FastWriter | undefined;
}

export const INTERPRETED: Compiled = { read: undefined, writer: () => undefined };

// Remembered, because a content security policy reports every attempt.
let forbidden = false;

const unlessForbidden = <A>(generate: () => A): A | undefined => {
  try {
    return forbidden ? undefined : generate();
  } catch (error) {
    // A RangeError is a record too large for the engine to compile; any other error is a ban on generated code.
    if (error instanceof SyntaxError) throw error;
    forbidden = !(error instanceof RangeError);
    return undefined;
  }
};

export const compileRecord = (field: FieldNode, dialect: Dialect): Compiled => {
  let writer: FastWriter | undefined | null = null;
  return {
    read: unlessForbidden(() => compileReader(field, dialect)),
    writer: () => (writer === null ? (writer = unlessForbidden(() => compileWriter(field, dialect))) : writer),
  };
};
