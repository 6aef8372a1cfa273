// What every importer gives: the data of a layout file, with notes on where its parts came from.
import { type Either, left, mapLeft } from 'fp-ts/lib/Either.js';
import { map } from 'fp-ts/lib/NonEmptyArray.js';
import type { Layout } from '../../api/layout.js';
import type { Issue, Issues, Severity } from '../../model/issues/issue.js';
import { escapeControls } from '../../model/issues/show.js';
import type { EncodingLookup } from '../spec/build/layout.js';
import { inFile } from '../spec/faults.js';
import { layoutOfObject } from '../spec/load.js';

/** A place in the text that is imported. */
export interface Origin {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

/** Symbols, so that the loader of layouts does not see them. */
export const COMMENT = Symbol('comment');
export const ORIGIN = Symbol('origin');

export type Datum = string | number | boolean | undefined | readonly Datum[] | LayoutDocument;

/** A layout, or any map inside one. A key that is undefined is left out. */
export interface LayoutDocument {
  readonly [key: string]: Datum;
  readonly [COMMENT]?: string | undefined;
  readonly [ORIGIN]?: Origin | undefined;
}

export interface Imported {
  readonly document: LayoutDocument;
  readonly warnings: readonly Issue[];
}

export const issueAt = ({ file, line }: Origin, message: string, severity: Severity = 'error'): Issue =>
  inFile(file, {
    code: 'bad-layout',
    severity,
    message: escapeControls(message),
    path: '',
    ...(line !== undefined && { line }),
  });

export const warningAt = (origin: Origin, message: string): Issue => issueAt(origin, message, 'warning');

class Rejection extends Error {
  constructor(readonly issue: Issue) {
    super(issue.message);
  }
}

/** Throws an error that `importing` catches and returns as an issue. */
export const reject = (origin: Origin, message: string): never => {
  throw new Rejection(issueAt(origin, message));
};

export const issueOfRejection = (error: unknown): Issue | undefined =>
  error instanceof Rejection ? error.issue : undefined;

export const importing = <A>(run: () => Either<Issues, A>): Either<Issues, A> => {
  try {
    return run();
  } catch (error) {
    if (error instanceof Rejection) return left([error.issue]);
    throw error;
  }
};

/** The innermost origin along a path. */
const originAlong = (datum: Datum, [key, ...rest]: readonly string[]): Origin | undefined => {
  if (typeof datum !== 'object') return undefined;
  const holder = datum as LayoutDocument;
  return (key === undefined ? undefined : originAlong(holder[key], rest)) ?? holder[ORIGIN];
};

/** Loads a document. What is wrong with it is reported where it came from. */
export const layoutOfDocument = (
  encodings: EncodingLookup,
  document: LayoutDocument,
): Either<Issues, Layout<unknown>> =>
  mapLeft(map(({ path, message }: Issue) => issueAt(originAlong(document, path.split('.')) ?? {}, message)))(
    layoutOfObject(encodings, document),
  );
