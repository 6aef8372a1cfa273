import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Settings } from '../read/settings.js';
import type { Action } from './failure.js';
import { gridOf } from './grid.js';
import { checkEnds, countRecords, type Records } from './slots.js';
import { formatOf, openRegular } from './text-file.js';

/** The latest operation on each file that has one under way. */
const queues = new Map<string, Promise<unknown>>();

const inTurn = <A>(key: string, run: () => Promise<A>): Promise<A> => {
  const result = (queues.get(key) ?? Promise.resolve()).then(run);
  const release = (): void => void (queues.get(key) === settled && queues.delete(key));
  const settled: Promise<void> = result.then(release, release);
  queues.set(key, settled);
  return result;
};

const stampOf = ({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string =>
  [dev, ino, size, mtimeNs, ctimeNs].join();

/** Opens a file for one operation at a time, and measures it again whenever it has changed. */
export class Visitor {
  /** The state in which the file was last known to be aligned. */
  private stamp = '';
  private measured: Omit<Records, 'handle'> | undefined;

  visit<A>(settings: Settings, path: string, action: Action, use: (file: Records) => Promise<A>): Promise<A> {
    return inTurn(resolve(path), async () => {
      const [handle, stats] = await openRegular(path, action);
      try {
        const unchanged = stampOf(stats) === this.stamp;
        if (!unchanged || !this.measured) {
          const text = { ...(await formatOf(handle, Number(stats.size), settings)), handle };
          const file = { ...text, grid: await gridOf(text) };
          if (!unchanged) await checkEnds(file);
          this.measured = { ...file, length: await countRecords(file) };
          this.stamp = stampOf(stats);
        }
        const result = await use({ ...this.measured, handle });
        if (action === 'write') {
          this.measured = undefined;
          this.stamp = await stat(path, { bigint: true }).then(stampOf, () => '');
        }
        return result;
      } finally {
        await handle.close();
      }
    });
  }
}
