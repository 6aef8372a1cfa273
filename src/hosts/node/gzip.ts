import { describeError } from '../../model/issues/show.js';
import { CHUNK } from './bytes.js';

export const GZIP_MARK_LENGTH = 3;

/** `head` is the first three bytes or more, or the whole of a shorter file. */
export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b && (head[2] ?? 8) === 8;

const damaged = (reason: string): Error => new Error(`the gzip data is damaged or cut short (${reason})`);

/** Unlike a pipeline it never reads ahead, so leaving early does not wait for a source that has gone quiet. */
export async function* gunzipped(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const gunzip = (await import('node:zlib')).createGunzip({ chunkSize: CHUNK });
  let wake = (): void => undefined;
  for (const event of ['readable', 'end', 'error']) gunzip.on(event, () => wake());

  async function* outputUntil(done: () => boolean): AsyncGenerator<Uint8Array> {
    for (;;) {
      const output = gunzip.read() as Buffer | null;
      if (output) yield output;
      else if (gunzip.errored) throw damaged(describeError(gunzip.errored));
      else if (done() || gunzip.readableEnded) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  try {
    let offered = 0;
    for await (const chunk of packed) {
      if (gunzip.bytesWritten === offered) {
        let taken = false;
        gunzip.write(chunk, () => {
          taken = true;
          wake();
        });
        yield* outputUntil(() => taken);
      }
      // zlib takes a zero after a member for padding, and would drop whatever follows it without a word.
      const unread = chunk.subarray(Math.max(0, gunzip.bytesWritten - offered));
      if (unread.some((byte) => byte !== 0)) throw damaged('there is data past its end');
      offered += chunk.length;
    }
    gunzip.end();
    yield* outputUntil(() => false);
  } finally {
    gunzip.destroy();
  }
}
