// Node ends a process that fills its heap, with no error to catch. Input that is held whole is refused before that.
import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';

/** The part of the heap's limit that only new objects can use. */
const YOUNG_SPACE = 48 * 2 ** 20;

const { heap_size_limit: limit } = getHeapStatistics();

/** The bytes that held values may take. */
export const ROOM = 0.85 * Math.max(limit - YOUNG_SPACE, limit / 4);

export const MORE_MEMORY = 'give Node.js more memory, as in NODE_OPTIONS=--max-old-space-size=8192';

export const isOutOfRoom = (share = 1): boolean =>
  getHeapSpaceStatistics().reduce(
    (used, space) => used + (space.space_name.startsWith('new_') ? 0 : space.space_used_size),
    0,
  ) >
  share * ROOM;
