import { stat } from 'node:fs/promises';
import { chunksOf } from '../node/chunks.js';
import { fail, reasonOf } from './failure.js';
import { withProgress } from './progress.js';
import type { Terminal } from './terminal.js';

/** The bytes of a file or of standard input. `printing` says that data goes to standard output meanwhile. */
export async function* inputOf(
  file: string | undefined,
  terminal: Terminal,
  printing = false,
): AsyncGenerator<Uint8Array, void> {
  const { stdout, stderr } = terminal;
  try {
    const typed = file === undefined && terminal.stdin.isTTY;
    if (typed) stderr.write('fwf: no FILE given, so reading standard input; end it with Ctrl-D\n');
    const chunks = chunksOf(file ?? terminal.stdin);
    if (typed || !stderr.isTTY || (printing && stdout.isTTY)) yield* chunks;
    else yield* withProgress(chunks, stderr, file === undefined || /\.gz$/i.test(file) ? 0 : (await stat(file)).size);
  } catch (error) {
    fail(`cannot read ${file ?? 'standard input'}: ${reasonOf(error)}`);
  }
}
