import { type Either, left, map, right } from 'fp-ts/lib/Either.js';
import { Collector } from '../issue/collector.js';
import type { Issue, Issues } from '../issue/issue.js';
import { errorOf, wrongType } from '../issue/problem.js';
import { total } from '../record/raw.js';
import { MISSING_HEADING } from './line-writer.js';
import type { Output } from './output.js';
import { type Listener, Reader } from './reader.js';
import type { Settings } from './settings.js';
import { writeTree } from './tree-writer.js';
import { Writer } from './writer.js';
import type { WriterListener } from './line-writer.js';

/** What `check` gives for a file with no errors. */
export interface Checked<A> {
  readonly value: A;
  readonly warnings: readonly Issue[];
  /** How many lines were records: skipped, empty and filler lines are not. */
  readonly records: number;
}

/** Bytes may come from another realm, where `instanceof` fails. */
export const isChunk = (value: unknown): value is string | Uint8Array =>
  typeof value === 'string' ||
  (ArrayBuffer.isView(value) && Object.prototype.toString.call(value) === '[object Uint8Array]');

export const notAChunk = (value: unknown): Issue => errorOf(wrongType('a string or a Uint8Array', value));

/** Folds the reader over a whole input. A `Left` holds the warnings too. */
export const checkDocument = (
  settings: Settings,
  input: unknown,
  spy: Partial<Listener> = {},
): Either<Issues, Checked<unknown>> =>
  total(() => {
    if (!isChunk(input)) return left([notAChunk(input)]);
    const collector = new Collector(settings.maxIssues);
    const issue: Listener['issue'] = (found, text) => {
      collector.add(found);
      spy.issue?.(found, text);
    };
    const reader = new Reader(settings, { ...spy, issue }, true);
    reader.push(input);
    reader.end();
    const issues = collector.issues();
    return collector.failed
      ? left(issues as Issues)
      : right({ value: reader.walker.result, warnings: issues, records: reader.records });
  });

export const decodeDocument = (settings: Settings, input: unknown): Either<Issues, unknown> => {
  const result = checkDocument(settings, input);
  return result._tag === 'Right'
    ? right(result.right.value)
    : left(result.left.filter(({ severity }) => severity === 'error') as Issues);
};

export const lacksHeading = ({ skipLines, heading }: Settings): boolean => skipLines > 0 && !heading;

export const writeDocument = (
  settings: Settings,
  value: unknown,
  line?: WriterListener['line'],
): Either<Issues, Output> =>
  total(() => {
    const collector = new Collector(settings.maxIssues);
    const writer = new Writer(settings, { issue: (issue) => void collector.add(issue), line }, false);
    writeTree(writer, settings, value);
    return collector.failed ? left(collector.issues() as Issues) : right(writer.lines.output);
  });

const encodeAs = <T>(settings: Settings, value: unknown, take: (output: Output) => T): Either<Issues, T> =>
  lacksHeading(settings) ? left([errorOf(MISSING_HEADING)]) : total(() => map(take)(writeDocument(settings, value)));

export const encodeText = (settings: Settings, value: unknown): Either<Issues, string> =>
  encodeAs(settings, value, (output) => output.textAt(0, output.length));

export const encodeBytes = (settings: Settings, value: unknown): Either<Issues, Uint8Array> =>
  encodeAs(settings, value, (output) => output.take(settings.encoding));
