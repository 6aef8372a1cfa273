import * as F from '../../../index.js';

export type Random = () => number;

/** Guides the generated data of a section, and leaves its type as it is. */
export type Hint = <A>(section: F.Section<A, never>) => F.Section<A, never>;

export const hint = <Draft>(repair: (draft: Draft, random: Random) => Draft): Hint =>
  F.withSamples<never>((draft, random) => repair(draft, random) as never);
