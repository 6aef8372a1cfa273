#!/usr/bin/env node
import { EXIT } from './failure.js';
import { messageOf, run } from './run.js';

const interruption = new AbortController();

// Each write hears of its own error; without a listener, a closed pipe would also be thrown.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

// A layout module may start work of its own that fails later.
process.on('uncaughtException', (error) => {
  interruption.abort();
  process.stderr.write(messageOf(error), () => process.exit(EXIT.failure));
});

/** A handler runs only between turns of the event loop, so there is none until there is a temporary file to remove. */
const watchSignals = (): AbortSignal => {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => {
      interruption.abort();
      process.kill(process.pid, name);
    });
  }
  return interruption.signal;
};

process.exitCode = await run(process.argv.slice(2), {
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  watchSignals,
});
