import * as F from '../../../index.js';
import type { Random } from '../../common/samples.js';

/** Guides the generated data of a record or a section, and leaves its type as it is. */
export type Hint = <L extends 'record' | 'section', A, I, S>(codec: F.Codec<L, A, I, S>) => F.Codec<L, A, I, S>;

export const hint = <Draft>(repair: (draft: Draft, random: Random) => Draft): Hint =>
  F.withSamples<never>((draft, random) => repair(draft, random) as never);
