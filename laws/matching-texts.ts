import fc from 'fast-check';

const POOL_SIZE = 400;
const pools = new WeakMap<RegExp, Map<number, string[]>>();

const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));

/** fast-check meets `[^...]` by filtering printable ASCII, and would never finish if nothing passed. */
const excludesAscii = (source: string, flags: string): boolean =>
  (source.match(/\[\^(?:\\.|[^\]\\])*\]/g) ?? []).some((set) => !new RegExp(set, flags).test(PRINTABLE));

const poolOf = ({ source, flags: all }: RegExp): string[] => {
  const flags = all.replace(/[^su]/g, '');
  try {
    if (excludesAscii(source, flags)) return [];
    // Anchored, since text around a match only uses up the width. Whatever matches with one case matches with any.
    const matching = fc.stringMatching(new RegExp(`^(?:${source})$`, flags));
    return fc.sample(matching, { seed: 1, numRuns: POOL_SIZE, unbiased: true });
  } catch {
    // fast-check cannot follow lookarounds and back-references. Random text may still match.
    return [];
  }
};

/** Texts that match a pattern and fit a width, the shortest first; none if the pattern is too hard to follow. */
export const textsMatching = (pattern: RegExp, width: number): readonly string[] => {
  const byWidth = pools.get(pattern) ?? new Map<number, string[]>();
  pools.set(pattern, byWidth);
  if (!byWidth.has(width)) {
    const usable = poolOf(pattern).filter((text) => [...text].length <= width && !/\p{C}/u.test(text));
    byWidth.set(
      width,
      [...new Set(usable)].sort((a, b) => a.length - b.length),
    );
  }
  return byWidth.get(width)!;
};
