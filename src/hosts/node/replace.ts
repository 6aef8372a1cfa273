import { constants, rmSync, type Stats } from 'node:fs';
import { access, type FileHandle, open, rename } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describeError } from '../../model/issues/show.js';
import { CHUNK, codeOf, started, TRANSFER, type Writable, writeAll } from './bytes.js';
import { targetOf, writableOf } from './write-target.js';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** How a system says that this user, or this kind of disk, cannot do something at all. */
const UNAVAILABLE = new Set<unknown>(['EPERM', 'EACCES', 'EINVAL', 'EISDIR', 'ENOTSUP', 'ENOSYS']);

const whereAllowed = (action: Promise<void>): Promise<boolean> =>
  action.then(
    () => true,
    (error: unknown) => {
      if (!UNAVAILABLE.has(codeOf(error))) throw error;
      return false;
    },
  );

const using = async (handle: FileHandle, use: (handle: FileHandle) => Promise<void>): Promise<void> => {
  try {
    await use(handle);
  } catch (error) {
    await handle.close().catch(() => undefined);
    throw error;
  }
  await handle.close();
};

/** A sync is started after so many bytes, so that the final sync has little to wait for. */
const SYNC_EVERY = 16 * TRANSFER;

/** Joins chunks into fewer writes, and fills one buffer while the other is being written. */
const pourGathered = async (chunks: Chunks, target: FileHandle, signal: AbortSignal | undefined): Promise<void> => {
  let [buffer, spare] = [new Uint8Array(TRANSFER), new Uint8Array(TRANSFER)];
  // A slow source shows its progress early.
  let [length, full] = [0, CHUNK];
  let [writing, syncing] = [Promise.resolve(), Promise.resolve()];
  let [unsynced, isSyncing] = [0, false];
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + full - length);
      buffer.set(part, length);
      at += part.length;
      length += part.length;
      if (length < full) break;
      await writing;
      if ((unsynced += length) >= SYNC_EVERY && !isSyncing) {
        await syncing;
        [unsynced, isSyncing] = [0, true];
        syncing = started(target.datasync().finally(() => (isSyncing = false)));
      }
      writing = started(writeAll(target, buffer.subarray(0, length)));
      [buffer, spare, length, full] = [spare, buffer, 0, Math.min(2 * full, TRANSFER)];
    }
  }
  await writing;
  await writeAll(target, buffer.subarray(0, length));
  await syncing;
};

const pour = async (chunks: Chunks, target: Writable, signal: AbortSignal | undefined): Promise<void> => {
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    await writeAll(target, chunk);
  }
};

const inherit = async (handle: FileHandle, { uid, gid, mode }: Stats): Promise<void> => {
  if (!(await whereAllowed(handle.chown(uid, gid)))) await whereAllowed(handle.chown(-1, gid));
  const now = await handle.stat();
  // Rights meant for one owner or group do not pass to another, which gets no more than everyone has.
  const ownerMask = now.uid === uid ? 0o7777 : 0o3777;
  const groupMask = now.gid === gid ? 0o7777 : 0o5707 | ((mode & 0o7) << 3);
  await whereAllowed(handle.chmod(mode & ownerMask & groupMask));
};

const syncFolder = async (folder: string): Promise<void> => {
  try {
    await whereAllowed(open(folder, 'r').then((handle) => using(handle, () => handle.sync())));
  } catch (error) {
    const message = `the file was replaced, but its folder could not be synced: ${describeError(error)}`;
    throw new Error(message, { cause: error });
  }
};

/** How a rename fails while a virus scanner or an indexer holds either file, on Windows or on one of its shares. */
const IN_USE = new Set<unknown>(['EPERM', 'EACCES', 'EBUSY']);

const renamePatiently = async (from: string, to: string, signal?: AbortSignal): Promise<void> => {
  // About ten seconds on Windows, and one elsewhere.
  const retries = process.platform === 'win32' ? 105 : 15;
  for (let retry = 1; ; retry++) {
    signal?.throwIfAborted();
    try {
      return await rename(from, to);
    } catch (error) {
      if (retry > retries || !IN_USE.has(codeOf(error))) throw error;
    }
    await pause(Math.min(10 * retry, 100));
  }
};

/** It need not be secret, since the file is only made if its name is free. Node's `crypto` is slow to load. */
const randomHex = (): string =>
  Math.floor(Math.random() * 2 ** 48)
    .toString(16)
    .padStart(12, '0');

const swap = async (path: string, old: Stats | undefined, chunks: Chunks, signal?: AbortSignal): Promise<void> => {
  // A rename asks only for rights to the folder, and would go over a read-only file.
  if (old) await access(path, constants.W_OK);
  const name = [...basename(path)].slice(0, 48).join('');
  const temporary = join(dirname(path), `.${name}.${randomHex()}.tmp`);
  const discard = (): void => {
    try {
      rmSync(temporary, { force: true });
    } catch {
      // The failure that led here is the one to report.
    }
  };
  let finished = false;
  signal?.addEventListener('abort', discard);
  try {
    await using(await open(temporary, 'wx', old ? old.mode & 0o600 : 0o666), async (handle) => {
      await pourGathered(chunks, handle, signal);
      if (old) await inherit(handle, old);
      await handle.sync();
    });
    finished = true;
    await renamePatiently(temporary, path, signal);
  } catch (error) {
    if (finished && IN_USE.has(codeOf(error))) {
      const message = `it is in use or protected (${codeOf(error)}); the finished output is kept as ${temporary}`;
      throw new Error(message, { cause: error });
    }
    discard();
    throw error;
  } finally {
    signal?.removeEventListener('abort', discard);
  }
  await syncFolder(dirname(path));
};

/**
 * Gives a file new contents in one step, or leaves it as it was and rethrows what `chunks` or the disk threw. A device
 * or a pipe is written to directly. Aborting `signal` removes the temporary file before `abort()` returns, so a signal
 * handler may exit straight after it.
 */
export const replaceFile = async (path: string, chunks: Chunks, signal?: AbortSignal): Promise<void> => {
  const target = await targetOf(path);
  signal?.throwIfAborted();
  if (target.kind === 'file') return swap(target.path, target.stats, chunks, signal);
  if (target.kind === 'descriptor') return pour(chunks, writableOf(target.descriptor), signal);
  return using(await open(path, constants.O_WRONLY), (handle) => pour(chunks, handle, signal));
};
