import type { AnyLayout } from '../codec/layout.js';
import { describeLayout, describeTypes } from '../inspect/index.js';
import type { Command } from './arguments.js';
import { EXIT } from './failure.js';
import { writeOutput } from './output.js';
import type { Terminal } from './terminal.js';

export const describe = async (layout: AnyLayout, { flags }: Command, terminal: Terminal): Promise<number> => {
  const text = flags.has('types') ? describeTypes(layout) : describeLayout(layout);
  await writeOutput(flags.text('output'), terminal, [text.endsWith('\n') ? text : `${text}\n`]);
  return EXIT.fine;
};
