// The work that reads a whole file, and so runs in a worker: guessing, checking, profiling, editing and converting.
import { type Either, left, right } from 'fp-ts/lib/Either.js';
import { layout } from '../../api/layout.js';
import type { RowEdit } from '../../edit/row-editor.js';
import { editRows } from '../../edit/rows.js';
import { concatBytes, LF } from '../../engine/framing/bytes.js';
import type { SeenLine } from '../../engine/read/listener.js';
import type { Settings } from '../../engine/settings/settings.js';
import { likelyEncodings, recordLengthOf } from '../../layouts/guess/form.js';
import { type Guess, guessLayout } from '../../layouts/guess/index.js';
import { isError, type Issue, type Issues } from '../../model/issues/issue.js';
import { Problem } from '../../model/issues/problem.js';
import { quote } from '../../model/issues/show.js';
import { partNamed } from '../../tables/csv/columns.js';
import { partWith } from '../../tables/csv/header.js';
import { decodeTo } from '../../tables/index.js';
import { cellValue } from '../../tables/mapped-source.js';
import { shapeOf } from '../../tables/value-shape.js';
import { type Contents, contentsOf } from '../inspect/contents.js';
import { survey } from '../inspect/survey.js';
import { type Profile, profileOf } from './column.js';
import type { FieldPlace } from './fields.js';
import { type Piece, Splicer } from './splice.js';
import { type Loaded, settingsWith } from './source.js';

/** A file that can be read at any place. */
export interface Bytes {
  readonly size: number;
  readonly read: (from: number, to: number) => Uint8Array;
}

/** Told how far a pass over the file has come, from 0 to 1. */
export type Progress = (share: number) => void;

const CHUNK = 2 ** 20;

const chunksOf = ({ size, read }: Bytes, progress: Progress): Iterable<Uint8Array> => ({
  *[Symbol.iterator]() {
    for (let at = 0; at < size; at += CHUNK) {
      progress(at / size);
      yield read(at, Math.min(size, at + CHUNK));
    }
    // A reader may stop before this one, and so not take the start of a file for the whole.
    yield read(size, size);
  },
});

const [HEAD, TAIL] = [2 ** 18, 2 ** 14];

/** Whole records from the start of a large file and, if it has lines, from its end, where a footer would be. */
const sampleOf = async (file: Bytes, isAll: boolean): Promise<Uint8Array> => {
  const { size, read } = file;
  const head = read(0, Math.min(size, HEAD + TAIL));
  const encodings = likelyEncodings(head);
  if ((isAll && size === head.length) || encodings instanceof Problem) return head;
  const [encoding = 'utf-8'] = encodings;
  // Every length divides 0, so all are tried where the size is unknown, on less of the text.
  const length = await recordLengthOf(
    () => [isAll ? head : head.subarray(0, TAIL)],
    encoding,
    undefined,
    isAll ? size : 0,
  );
  if (length) return head.subarray(0, head.length - (head.length % length));
  const [end, rest] =
    encoding === 'cp037'
      ? [head.includes(0x25) ? 0x25 : 0x15, 1]
      : [head.includes(LF) ? LF : 13, encoding === 'utf-16le' ? 2 : 1];
  const tail = read(Math.max(head.length, size - TAIL), size);
  const start = head.subarray(0, head.lastIndexOf(end) + rest);
  return isAll && tail.includes(end) ? concatBytes(start, tail.subarray(tail.indexOf(end) + rest)) : start;
};

/** Guesses from a sample, unless that proves to be cut in the wrong places. `isAll` is false for the start of a file. */
export const guessJob = async (
  file: Bytes,
  isAll: boolean,
  progress: Progress,
): Promise<Either<Issues, Omit<Guess, 'layout'>>> => {
  const sample = await sampleOf(file, isAll);
  const first = await guessLayout(sample);
  const isMiscut =
    first._tag === 'Left' && sample.length < file.size && (sample.length === 0 || first.left[0].line !== undefined);
  const result = isMiscut ? await guessLayout(() => chunksOf(file, progress)) : first;
  return result._tag === 'Left' ? result : right({ yaml: result.right.yaml, format: result.right.format });
};

/** Of the packed lines that the page is sent. More would hold it up as they arrive. */
const SHOWN_BYTES = 1e6;
/** The lines that are kept on each side of the cursor. */
const AROUND = 100;

/** Checks all of the file, and then reads it again for its start and the lines around the issues and the `cursor`. */
export const checkJob = (
  settings: Settings,
  file: Bytes,
  isAll: boolean,
  cursor: number,
  progress: Progress,
  checked: () => void,
): Contents => {
  let unread = Math.ceil(file.size / CHUNK);
  const found = survey(settings, chunksOf(file, progress), { isEnough: () => unread-- === 0 && !isAll });
  checked();
  const around = Array.from({ length: 2 * AROUND }, (_, i) => cursor - AROUND + i);
  return contentsOf(settings, chunksOf(file, progress), found, SHOWN_BYTES, around);
};

/** A profile is made anew for each field that the cursor rests on, so it reads no more of a file than this. */
const PROFILED_BYTES = 16 * CHUNK;
const PROFILED_LINES = 100_000;

export interface Profiled {
  readonly profile: Profile | undefined;
  /** How many lines were read, if that was not all of them. */
  readonly lines: number | undefined;
}

export const profileJob = (settings: Settings, file: Bytes, isAll: boolean, place: FieldPlace): Profiled => {
  const own: SeenLine[] = [];
  const size = Math.min(file.size, PROFILED_BYTES);
  let unread = Math.ceil(size / CHUNK);
  const { complete, lines } = survey(
    settings,
    chunksOf({ ...file, size }, () => undefined),
    {
      isEnough: (count) => (unread-- === 0 ? !isAll || size < file.size : count >= PROFILED_LINES),
      seen: (line) => line.leaf?.index === place.leaf && own.push(line),
    },
  );
  return { profile: profileOf(settings, own, place), lines: complete ? undefined : lines };
};

/** A new value for a field of one line, spelled as a cell of CSV. */
export interface CellEdit extends FieldPlace {
  readonly line: number;
  readonly text: string;
}

export interface Edited {
  readonly pieces: readonly Piece[];
  /** How many records had their totals computed again. */
  readonly mended: number;
}

const rowEditOf = (settings: Settings, { leaf: index, path, line, text }: CellEdit): Either<string, RowEdit> => {
  const leaf = settings.grammar.leaves[index]!;
  const part = partNamed(partWith(shapeOf(leaf.place, settings), [path]), path);
  if (!part?.columns[0]) return left(`${quote(path)} has no value of its own that could be set`);
  const issues: Issue[] = [];
  const value = cellValue(part, text, issues);
  if (issues[0]) return left(issues[0].message);
  return right({
    items: [leaf.place],
    accepts: (row) => row.line === line,
    tested: () => [],
    action: [{ leaf, path, value }],
  });
};

/**
 * Changes one value and the totals that depend on it, or with no `edit` mends every total. Errors elsewhere in the file
 * do not stop it, since they are mended one at a time.
 */
export const editJob = async (
  loaded: Loaded,
  file: Bytes,
  edit: CellEdit | undefined,
  progress: Progress,
): Promise<Either<string, Edited>> => {
  const settings = settingsWith(loaded, { recompute: !edit, renumber: false, maxIssues: Infinity });
  const rowEdit = edit && rowEditOf(settings, edit);
  if (rowEdit?._tag === 'Left') return rowEdit;
  const refusals: Issue[] = [];
  const report = (issue: Issue): void =>
    void (isError(issue) && edit && issue.line === edit.line && refusals.push(issue));
  const splicer = new Splicer(file);
  const output = editRows(settings, rowEdit?.right, () => chunksOf(file, progress), report);
  for (;;) {
    const next = await output.next();
    if (!next.done) splicer.add(next.value);
    else if (next.value.changed + next.value.mended > 0)
      return right({ pieces: splicer.pieces, mended: next.value.mended });
    else
      return left(
        edit
          ? (refusals[0]?.message ?? 'the field has that value already')
          : 'no total can be mended; correct the fields that do not read first',
      );
  }
};

/** The rows of one kind as CSV. It gives the number of errors, whose rows are left out. */
export const csvJob = async (
  loaded: Loaded,
  file: Bytes,
  leaf: number,
  progress: Progress,
  write: (bytes: Uint8Array) => void,
): Promise<number> => {
  const section = settingsWith(loaded, {}).grammar.leaves[leaf]!.path || undefined;
  let errors = 0;
  for await (const output of decodeTo(
    'csv',
    layout(loaded.layout, { maxIssues: Infinity, reveal: true }),
    chunksOf(file, progress),
    { section },
  ))
    if (output._tag === 'Left') errors += output.left.length;
    else write(output.right);
  return errors;
};
