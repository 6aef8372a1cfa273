// Reads the files of a command one after another, each as a file of its own, into one sink.
import type { Settings } from '../../engine/settings/settings.js';
import { endOf, readRows } from '../../tables/decode/index.js';
import type { Command } from './arguments.js';
import type { FinishedSink } from './columnar.js';
import type { Diagnostics } from './diagnostics.js';
import { fixedWidthInputOf } from './input.js';
import { isStandardOutput } from './output.js';
import type { Terminal } from './terminal.js';

interface Reading {
  readonly sink: FinishedSink;
  readonly diagnostics: Diagnostics;
  readonly usable: () => boolean;
  /** Nothing is printed until the end. */
  readonly isQuiet?: boolean;
  /** Takes the bytes of the records that are left out. */
  readonly reject?: ((bytes: Uint8Array) => Promise<unknown>) | undefined;
}

/** Each file of a command, with undefined for standard input. If there are several, the issues of each name it. */
export function* eachFile({ file, files }: Command, diagnostics: Diagnostics): Generator<string | undefined> {
  if (files.length <= 1) return void (yield file);
  for (const name of files) {
    diagnostics.startFile(name === '-' ? 'standard input' : name);
    yield name === '-' ? undefined : name;
  }
  diagnostics.startFile(undefined);
}

export async function* decodeFiles(
  settings: Settings,
  command: Command,
  terminal: Terminal,
  { sink, diagnostics, usable, isQuiet, reject }: Reading,
): AsyncGenerator<Uint8Array, void> {
  const { report } = diagnostics;
  const printing = !isQuiet && isStandardOutput(command.flags.text('output'));
  for (const file of eachFile(command, diagnostics)) {
    if (sink.isFull?.()) continue;
    const chunks = fixedWidthInputOf(file, terminal, { printing, lent: true, settings });
    const rejects = reject && new (await import('../../edit/rejects.js')).Rejects(settings, sink.items, reject);
    yield* readRows(settings, rejects?.watching(chunks) ?? chunks, sink, report, usable, file ?? '-', rejects);
    await rejects?.end();
  }
  yield endOf(sink, report, usable);
}
