// Lets code that writes lines by itself, as that for a CSV does, add them to a writer's output.
import type { Leaf, Place } from '../../model/sections/grammar.js';
import type { LineWriter } from './line-writer.js';

/** The padding and line end after each line of this record. Undefined unless its generated code makes every check. */
export const endingIfUnchecked = (writer: LineWriter, leaf: Leaf): string | undefined => {
  const { options, dialect, generated, terminator } = writer.settings;
  const plain =
    !writer.needsText[leaf.index] && !dialect.raw && options.finalLineEnding !== false && !options.skipLinesAfter;
  return plain && writer.number > 0 && generated.writer(leaf)
    ? writer.paddingAfter(leaf.width) + terminator
    : undefined;
};

/** Takes such lines as further items of `many`. */
export const appendLines = (writer: LineWriter, many: Place, lines: Uint8Array, count: number): void => {
  const { output } = writer;
  output.reserve(lines.length);
  output.bytes.set(lines, output.length);
  output.length += lines.length;
  writer.number += count;
  writer.records += count;
  writer.walker.counts[many.id]! += count;
};
