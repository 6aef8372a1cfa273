import { basename } from 'node:path';
import { settingsFor } from '../codec/layout.js';
import { pageOf } from '../inspect/inspect.js';
import { kept } from '../node/rereadable.js';
import type { Action } from './arguments.js';
import { tallyOf } from './diagnostics.js';
import { EXIT, fail } from './failure.js';
import { inputOf } from './input.js';
import { writeOutput } from './output.js';
import { send } from './terminal.js';

/** A file with errors gets its page too: that is what the page is for. */
export const inspect: Action = async (layout, { file, flags }, terminal) => {
  const out = flags.text('output');
  if (out === undefined && terminal.stdout.isTTY) fail('inspect writes an HTML page; name it, as in -o report.html');
  const chunks = await kept(inputOf(file, terminal));
  const { html, counts, complete } = pageOf(
    settingsFor(layout),
    chunks,
    file === undefined ? undefined : basename(file),
  );
  await writeOutput(out, terminal, [html]);
  const tally = tallyOf(counts).join(' and ');
  if (tally) await send(terminal.stderr, `fwf: the file has ${complete ? '' : 'at least '}${tally}; see the page\n`);
  return counts.error > 0 ? EXIT.badData : EXIT.fine;
};
