// A thread of `fwf decode`. It builds the layout and the sink as the command did, then reads the blocks it is sent.
import { openSync, readSync } from 'node:fs';
import { Writable } from 'node:stream';
import { parentPort, workerData } from 'node:worker_threads';
import { settingsFor } from '../codec/layout.js';
import { CHUNK } from '../node/bytes.js';
import type { Span } from '../node/random-access/text-file.js';
import { helperOf, type Job } from '../node/split/helper.js';
import { Given } from './arguments.js';
import { layoutFor } from './layout.js';
import { sinkFor } from './sink.js';
import type { WorkerData } from './threads.js';

const { layout, file, flags: values } = workerData as WorkerData;
const flags = new Given(values);
// The command has shown any warning about the layout.
const silence = new Writable({ write: (_, __, done) => done() });
const descriptor = openSync(file, 'r');
let buffer = new Uint8Array(CHUNK);

const read = ({ start, end }: Span): Uint8Array => {
  if (buffer.length < end - start) buffer = new Uint8Array(end - start);
  if (readSync(descriptor, buffer, 0, end - start, start) < end - start)
    throw new Error('the file became shorter while it was being read');
  return buffer.subarray(0, end - start);
};

const serve = async (): Promise<void> => {
  const terminal = { stdin: process.stdin, stdout: silence, stderr: silence };
  const settings = settingsFor(await layoutFor({ layout, file, flags }, terminal));
  const help = helperOf(settings, (await sinkFor(settings, flags))!, read);
  parentPort!.on('message', (job: Job) => {
    const outcome = help(job);
    parentPort!.postMessage(outcome, outcome ? [outcome.rows.buffer as ArrayBuffer] : []);
  });
};

void serve();
