// Names and descriptions, which alone the file options `ascii` and `overflow` may change.
import * as F from '../../index.js';

export const NAME: F.TextOptions = { prose: true };

/** It is never cut, as `APT 12` would become `APT 1`. */
export const ADDRESS: F.TextOptions = { prose: true, overflow: 'error' };

/** To end a message, if folding would give printable ASCII that fits. */
export const foldAdvice = (width: number, { prose }: F.TextOptions, value: string): string => {
  const folded = prose && F.text(width, { ascii: 'fold' }).encode(value);
  const helps = folded && folded._tag === 'Right' && !/[^ -~]/.test(folded.right);
  return helps ? ', or set ascii to "fold" (--ascii fold)' : '';
};
