import type { AnyLayout } from '../codec/layout.js';
import { drawIssue } from '../issue/draw.js';
import { describeError } from '../issue/show.js';
import type { Command } from './arguments.js';
import { codeOf, EXIT, fail } from './failure.js';
import { writeOutput } from './output.js';
import type { Terminal } from './terminal.js';

export const sample = async (layout: AnyLayout, { flags }: Command, terminal: Terminal): Promise<number> => {
  const options = { rows: flags.number('rows', 0), seed: flags.number('seed', -Infinity) };
  const laws = await import('../../laws/index.js').catch((error: unknown) => {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND' || !describeError(error).includes("'fast-check'")) throw error;
    return fail('sample needs the package fast-check; install it beside fixed-width-ts: npm install fast-check');
  });
  const made = laws.sample(layout, options);
  if (made._tag === 'Left')
    fail('cannot make a sample of this layout', made.left.map((issue) => drawIssue(issue)).join('\n'));
  else await writeOutput(flags.text('output'), terminal, [made.right]);
  return EXIT.fine;
};
