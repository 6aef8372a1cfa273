// Runs one module after another, so that the library is loaded once and not for every example. It is sent the path of
// each, and ends what that one printed with a NUL on both streams. If one fails, the process ends as it would by itself.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';

process.on('message', async (path) => {
  // With the channel ignored, the event loop runs dry once the example has done all its work.
  process.channel.unref();
  process.chdir(dirname(path));
  let isDone = false;
  process.once('beforeExit', () => {
    if (!isDone) process.exitCode = 13;
    if (process.exitCode) return;
    process.channel.ref();
    for (const stream of [process.stdout, process.stderr]) stream.write('\0');
  });
  await import(pathToFileURL(path));
  isDone = true;
});
