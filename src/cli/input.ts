import { stat } from 'node:fs/promises';
import { chunksOf } from '../node/chunks.js';
import { openRegular, type TextFile, textFileOf } from '../node/random-access/text-file.js';
import type { Settings } from '../read/settings.js';
import { fail, reasonOf } from './failure.js';
import { showsProgress, withProgress } from './progress.js';
import type { Terminal } from './terminal.js';

interface Use {
  /** Data goes to standard output meanwhile. */
  readonly printing?: boolean;
  /** No chunk is used after the next has been asked for. */
  readonly lent?: boolean;
}

/** The bytes of a file or of standard input. */
export async function* inputOf(
  file: string | undefined,
  terminal: Terminal,
  { printing = false, lent = false }: Use = {},
): AsyncGenerator<Uint8Array, void> {
  const { stderr } = terminal;
  try {
    const typed = file === undefined && terminal.stdin.isTTY;
    if (typed) stderr.write('fwf: no FILE given, so reading standard input; end it with Ctrl-D\n');
    const chunks = chunksOf(file ?? terminal.stdin, lent);
    if (typed || !showsProgress(terminal, printing)) return void (yield* chunks);
    const size = file === undefined || /\.gz$/i.test(file) ? 0 : (await stat(file)).size;
    yield* withProgress(chunks, stderr, size, ({ length }, before) => before + length);
  } catch (error) {
    fail(`cannot read ${file ?? 'standard input'}: ${reasonOf(error)}`);
  }
}

export async function* withTextFile<A>(
  path: string,
  settings: Settings,
  use: (file: TextFile) => AsyncIterable<A>,
): AsyncGenerator<A, void> {
  const [handle, { size }] = await openRegular(path, 'read').catch((error: unknown) =>
    fail(`cannot read ${path}: ${reasonOf(error)}`),
  );
  try {
    yield* use(await textFileOf(handle, Number(size), settings));
  } finally {
    await handle.close();
  }
}
