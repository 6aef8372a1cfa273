// The generated code for the rows of a sink, each piece made when first needed.
import { byIndex, type Generated, NOT_GENERATED } from '../../engine/generate/generated.js';
import type { Tally } from '../../engine/generate/read-scalar.js';
import { type FastRead, unlessBlank } from '../../engine/generate/read.js';
import { compileRow, compileSectionRow, type RowFormat } from '../../engine/generate/row.js';
import { FunctionSource, ifPossible, quotedKey } from '../../engine/generate/source.js';
import type { Settings } from '../../engine/settings/settings.js';
import { memoize } from '../../model/issues/memoize.js';
import type { Leaf, Place } from '../../model/sections/grammar.js';
import type { Row, Sink } from './sink.js';

/** Writes a row from its value, and says whether it could. */
type ValueRow = (value: unknown) => boolean;

interface RowCode {
  readonly ofBytes: Generated['reader'];
  readonly ofSection: (section: Place) => FastRead | undefined;
  readonly ofValue: (item: Place) => ValueRow | undefined;
}

/** `held` is the row in hand. */
export const rowCode = (settings: Settings, { items, carries = [], shortcut }: Sink, held: Row): RowCode => {
  const formatOf = (item: Place, source: FunctionSource): RowFormat | undefined =>
    settings.generated === NOT_GENERATED
      ? undefined
      : shortcut?.formatOf(
          item,
          carries.map(({ path }) => `${source.constant(held)}.carried[${quotedKey(path)}]`),
          source.constant(held),
        );
  const ofBytes = (tally?: Tally): Generated['reader'] =>
    byIndex((leaf: Leaf) => {
      // A record that is carried is needed whole.
      const isRow = items.includes(leaf.place) && !carries.some((carry) => carry.leaf === leaf);
      const read = isRow ? compileRow(leaf, settings, (source) => formatOf(leaf.place, source), tally) : undefined;
      return read && settings.fields ? unlessBlank(read, settings.dialect) : read;
    });
  const [strict, counting] = [ofBytes(), ofBytes(settings.generated.tally)];
  const ofValue = (item: Place): ValueRow | undefined => {
    const source = new FunctionSource(settings.dialect, 'value', false);
    const format = formatOf(item, source);
    if (!format) return undefined;
    format(source, (into) => into.value('value'));
    source.add('return true;');
    return source.build<ValueRow>();
  };
  return {
    ofBytes: (leaf, counts) => (counts ? counting : strict)(leaf),
    ofSection: memoize((section: Place) =>
      ifPossible(() => compileSectionRow(section, settings, (source) => formatOf(section, source), held)),
    ),
    ofValue: memoize((item: Place) => ifPossible(() => ofValue(item))),
  };
};
