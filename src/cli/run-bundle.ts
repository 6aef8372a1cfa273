// Runs the bundled command. Node would spend most of the start-up compiling it, so a run keeps V8's bytecode beside it.
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';

const FOLDER = new URL('bundle/', import.meta.url);

/** The cache only saves time, so no trouble with it is an error. */
const ifPossible = <A>(action: () => A): A | undefined => {
  try {
    return action();
  } catch {
    return undefined;
  }
};

/** In one step, since another run may be reading it. */
const save = (script: Script, path: string): void => {
  accessSync(FOLDER, constants.W_OK);
  const temporary = `${path}.${process.pid}`;
  try {
    writeFileSync(temporary, script.createCachedData(), { flag: 'wx', flush: true });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
};

/** Only the functions that have run are compiled, so each verb has a cache of its own. */
export const runBundle = (verb: string | undefined): void => {
  const filename = fileURLToPath(new URL('command.js', FOLDER));
  // The build escapes all but ASCII, and ends the file with its hash: V8 itself compares only the length.
  const source = readFileSync(filename, 'latin1');
  const name = `${verb}-${source.trimEnd().slice(-16)}-${process.arch}-${cachedDataVersionTag()}.cache`;
  const path = /^(decode|encode|check)$/.test(verb ?? '') ? fileURLToPath(new URL(name, FOLDER)) : undefined;
  const cachedData = path === undefined ? undefined : ifPossible(() => readFileSync(path));
  const script = new Script(source, { filename, cachedData });
  if (path !== undefined && script.cachedDataRejected !== false)
    process.once('exit', (status) => status === 0 && ifPossible(() => save(script, path)));
  (script.runInThisContext() as (require: NodeJS.Require, url: string) => void)(createRequire(filename), FOLDER.href);
};
