import { refuse } from '../../issue/definition.js';
import { listOf, plural, showColumns } from '../../issue/show.js';
import { type Position, spanOf } from '../../syntax/position.js';
import type { OptionsOf } from '../model/options.js';
import type { FIELD } from '../model/keys.js';

/** What a field's `width`, position and `repeat` say together. */
export interface Placement {
  readonly position?: Position;
  /** The 0-based column where it starts. */
  readonly from?: number;
  /** Of one item, if stated or given by a range. */
  readonly width?: number;
  /** Only a first column is given: one column wide, unless the type has a width of its own. */
  readonly lone: boolean;
}

export const placementOf = ({ width, columns, offset, slice, repeat = 1 }: OptionsOf<typeof FIELD>): Placement => {
  const given = Object.entries({ columns, offset, slice }).filter(([, value]) => value !== undefined);
  if (given.length > 1)
    refuse(
      `${listOf(
        given.map(([key]) => key),
        'and',
      )} each give a position; keep one`,
    );
  const position = columns ?? (slice === undefined ? (offset === undefined ? undefined : { offset }) : { slice });
  if (position === undefined) return { width, lone: false };
  const { from, to } = spanOf('position', position);
  if (to === undefined) return { position, from, width, lone: columns !== undefined };
  const range = `${showColumns(from + 1, to)}, which is ${plural(to - from, 'column')}`;
  if (width !== undefined && width * repeat !== to - from) {
    const stated = repeat === 1 ? `the width is ${width}` : `${repeat} items of width ${width} take ${width * repeat}`;
    refuse(`${stated} but it stands at ${range}; correct one, or leave the width out`);
  }
  if ((to - from) % repeat !== 0) refuse(`${repeat} equal items cannot fill ${range}`);
  return { position, from, width: (to - from) / repeat, lone: false };
};
