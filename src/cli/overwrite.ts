import { fstatSync, statSync } from 'node:fs';
import type { Command } from './arguments.js';
import { fail } from './failure.js';
import { isInlineJson } from './options.js';
import { isStandardOutput } from './output.js';
import type { Terminal } from './terminal.js';
import { isBuiltIn, type VerbName } from './verbs.js';

/** What all names, links and descriptors of one regular file share. */
const identityOf = (file: string | number | undefined): string | undefined => {
  if (file === undefined) return undefined;
  try {
    const stats = typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return stats.isFile() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Whatever opens the file reports this better.
    return undefined;
  }
};

/** `OUT` may be `FILE` when it holds the same data in another form. It may be no other input. */
export const refuseToLoseInput = (verb: VerbName, { layout, file, flags }: Command, terminal: Terminal): void => {
  const out = flags.text('output');
  const target = isStandardOutput(out) ? undefined : identityOf(out);
  if (target === undefined) return;
  const protect = (input: string | undefined, loss: (name: string) => string): void => {
    if (identityOf(input ?? terminal.stdin.fd) === target) fail(`${loss(input ?? out!)}; give -o another name`);
  };
  const rest = flags.text('with');
  if (verb === 'guess') protect(layout === '-' ? undefined : layout, (name) => `the layout would replace ${name}`);
  if (!isBuiltIn(layout)) protect(layout, (name) => `the output would replace the layout ${name}`);
  if (rest !== undefined && !isInlineJson(rest))
    protect(rest === '-' ? undefined : rest, (name) => `the output would replace the --with file ${name}`);
  if (flags.has('data')) protect(flags.text('data'), (name) => `the layout would replace ${name}`);
  if (verb === 'inspect') protect(file, (name) => `the page would replace ${name}`);
  if (flags.has('keep-going')) protect(file, (name) => `--keep-going would lose the bad rows of ${name} for good`);
  if (verb === 'decode' && flags.has('section')) protect(file, (name) => `--section would lose the rest of ${name}`);
  if (flags.has('ignore-column')) protect(file, (name) => `--ignore-column would lose a column of ${name}`);
};
