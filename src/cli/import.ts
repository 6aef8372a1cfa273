import { printLayout } from '../import/yaml.js';
import type { Command } from './arguments.js';
import { loadCopybook } from './copybook.js';
import { EXIT } from './failure.js';
import { bytesOfLayout } from './layout.js';
import { writeOutput } from './output.js';
import type { Terminal } from './terminal.js';

export const importLayout = async ({ layout: path, flags }: Command, terminal: Terminal): Promise<number> => {
  const { document } = await loadCopybook(path, await bytesOfLayout(path), flags, terminal);
  await writeOutput(flags.text('output'), terminal, [printLayout(document)]);
  return EXIT.fine;
};
