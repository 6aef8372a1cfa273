// `fwf guess`: prints a layout for a file that has none.
import { guess as guessFrom } from '../../layouts/guess/guess.js';
import { issueOfRejection } from '../../layouts/import/document.js';
import { describeError, escapeControls } from '../../model/issues/show.js';
import { kept } from '../node/rereadable.js';
import type { Command } from './arguments.js';
import { EXIT, fail, Failure, reasonOf } from './failure.js';
import { fixedWidthInputOf } from './input.js';
import { isRereadable } from './members.js';
import { writeOutput } from './output.js';
import { send, type Terminal } from './terminal.js';

export const guess = async ({ layout: path, flags }: Command, terminal: Terminal): Promise<number> => {
  const file = path === '-' ? undefined : path;
  const name = file ?? 'standard input';
  const isOnDisk =
    file && (await isRereadable(file).catch((error: unknown) => fail(`cannot read ${file}: ${reasonOf(error)}`)));
  // A pipe can be read only once.
  const buffered = isOnDisk ? undefined : await kept(fixedWidthInputOf(file, terminal));
  const result = await guessFrom(() => buffered ?? fixedWidthInputOf(path, terminal)).catch((error: unknown) => {
    if (error instanceof Failure) throw error;
    return issueOfRejection(error) ?? fail(`cannot read ${name}: ${describeError(error)}`);
  });
  if (!('yaml' in result)) {
    const { line, message } = result;
    await send(terminal.stderr, `fwf: ${escapeControls(`${name}${line ? `, line ${line}` : ''}: ${message}`)}\n`);
    return EXIT.badData;
  }
  const { yaml, format } = result;
  if (format)
    await send(
      terminal.stderr,
      `fwf: this looks like the built-in format ${format}; try "fwf decode ${format} FILE"\n`,
    );
  await writeOutput(flags.text('output'), terminal, [yaml]);
  return EXIT.fine;
};
