// Sets fields in the rows of a section, or deletes rows, as the file streams by. It chains a `RowEditor` and a `Mender`,
// and reads the file again where a control stands before the rows that it counts.
import { concatBytes, NO_BYTES } from '../engine/framing/bytes.js';
import type { Report } from '../engine/read/listener.js';
import type { Settings } from '../engine/settings/settings.js';
import type { Chunks } from '../tables/text-chunks.js';
import { type Corrections, Mender, type Mending, needsTrial, type Touch, trials } from './mend.js';
import { type Pass, Rewriter } from './rewriter.js';
import { type RowEdit, RowEditor } from './row-editor.js';

export interface EditCounts {
  /** The rows that were accepted. */
  readonly matched: number;
  /** The records that were changed or deleted, and those whose controls were mended. */
  readonly changed: number;
  readonly mended: number;
}

async function* through(passes: readonly Pass[], chunks: Chunks): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) yield passes.reduce((bytes, pass) => pass.push(bytes), chunk);
  yield passes.reduce((bytes: Uint8Array, pass) => concatBytes(pass.push(bytes), pass.end()), NO_BYTES);
}

const drained = async (chunks: AsyncIterator<unknown>): Promise<void> => {
  while (!(await chunks.next()).done);
};

const recounts = (settings: Settings, edit: RowEdit | undefined): boolean =>
  edit?.action === 'delete' && settings.grammar.root.hasCounted;

/** A control that stands before its rows can be known only from an earlier pass over the file. */
export const readsTwice = (settings: Settings, edit: RowEdit | undefined): boolean =>
  needsTrial(settings) || recounts(settings, edit);

/** The edited file, which is of no use if an error is reported. With no edit, it only mends what `recompute` asks for. */
export async function* editRows(
  settings: Settings,
  edit: RowEdit | undefined,
  open: () => Chunks,
  report: Report,
): AsyncGenerator<Uint8Array, EditCounts> {
  const counts: Corrections = new Map();
  const corrections: Corrections = new Map();
  const ignore = (): void => undefined;
  const start = (issue: Report, learn?: Mending['learn']): [RowEditor | undefined, Mender] => {
    const touches: Touch[] = [];
    return [
      edit && new RowEditor(settings, edit, touches, counts, issue),
      new Mender(settings, issue, { touches, corrections, learn }),
    ];
  };
  const passesOf = ([editor, mender]: ReturnType<typeof start>): Rewriter[] => (editor ? [editor, mender] : [mender]);
  const countsOf = ([editor, mender]: ReturnType<typeof start>): EditCounts => ({
    matched: editor?.matched ?? 0,
    changed: editor?.changed ?? 0,
    mended: mender.mended,
  });
  if (recounts(settings, edit)) await drained(through([start(ignore)[0]!], open()));
  for (const learn of trials(settings)) {
    let isFinal = true;
    const trial = start(
      () => (isFinal = false),
      (target) => ((isFinal = false), learn(target)),
    );
    const replays = passesOf(trial).map((pass) => pass.recorded());
    await drained(through(passesOf(trial), open()));
    // A trial that learned nothing and found no issue made the right patches, so the file need only be copied with them.
    const copies = replays.flatMap((replay) => (isFinal && replay()) || []);
    if (copies.length < replays.length) continue;
    yield* through(copies, open());
    return countsOf(trial);
  }
  const real = start(report);
  yield* through(passesOf(real), open());
  return countsOf(real);
}
