import { basename } from 'node:path';
import { type AnyLayout, settingsFor } from '../codec/layout.js';
import { inspect as pageOf } from '../inspect/index.js';
import { Reader } from '../layout/reader.js';
import type { Command } from './arguments.js';
import { Diagnostics } from './diagnostics.js';
import { fail } from './failure.js';
import { feed, inputOf, wholeOf } from './input.js';
import { isSameFile, writeOutput } from './output.js';
import { send, type Terminal } from './terminal.js';

/** A file with errors gets its page too: that is what the page is for. */
export const inspect = async (layout: AnyLayout, { file, flags }: Command, terminal: Terminal): Promise<number> => {
  const out = flags.text('output');
  if (out === undefined && terminal.stdout.isTTY) fail('inspect writes an HTML page; name it, as in -o report.html');
  if (await isSameFile(out, file)) fail(`the page would replace ${file}; give -o another name`);
  const settings = settingsFor(layout);
  const bytes = await wholeOf(inputOf(file, terminal));
  const diagnostics = new Diagnostics(1);
  await feed(new Reader(settings, { issue: diagnostics.add }, false), [bytes]);
  await writeOutput(out, terminal, [pageOf(layout, bytes, file === undefined ? {} : { title: basename(file) })]);
  const tally = diagnostics.tally().join(' and ');
  if (tally) await send(terminal.stderr, `fwf: the file has ${tally}; see the page\n`);
  return diagnostics.status;
};
