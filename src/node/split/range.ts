import { sinkReader } from '../../convert/decode/index.js';
import type { Sink } from '../../convert/decode/sink.js';
import type { Listener } from '../../read/listener.js';
import { inputFor, type Reader } from '../../read/reader.js';
import { CHUNK } from '../bytes.js';
import { aligned, chunksOfShare, framedAs } from '../random-access/range.js';
import type { Span, TextFile } from '../random-access/text-file.js';

/** A header or a footer of up to this many bytes is found from any range. */
const MARGIN = CHUNK;

/**
 * As `decodeRows`, for the rows whose first byte is in `span`. The top of the file and a margin on each side are read
 * too, in silence, so that the reader knows the header and in which section it is. `located` is told the byte at which
 * the line numbers of issues start.
 */
export async function* decodeRange(
  file: TextFile,
  span: Span,
  sink: Sink,
  report: Listener['issue'],
  wanted: () => boolean,
  located: (byte: number) => void,
): AsyncGenerator<Uint8Array, void> {
  const own = span.start < span.end ? await aligned(file, span) : span;
  if (own.start >= own.end) return void (yield sink.end());
  located(span.start === 0 ? 0 : own.start);
  const margin = Math.max(MARGIN, 4 * Math.max(...file.settings.plan.leaves.map(({ width }) => width)));
  const top = await aligned(file, { start: 0, end: Math.min(margin, own.start) });
  const lead =
    own.start > top.end + margin ? (await aligned(file, { start: own.start - margin, end: own.start })).start : top.end;
  const trail = await aligned(file, { start: own.end, end: own.end + margin });
  let [first, last] = [Infinity, Infinity];
  const owns = (line: number): boolean => line > first && line <= last;
  const reportOwn: Listener['issue'] = (issue, text) => {
    const line = issue.line ?? first + 1;
    if (owns(line) || reader.refused) report({ ...issue, line: Math.max(1, line - first) }, text);
  };
  const reader: Reader = sinkReader(file.settings, sink, reportOwn, (line) => owns(line) && wanted());
  const framing = framedAs(file, file.settings);
  async function* reading(part: Span): AsyncGenerator<Uint8Array, void> {
    if (part.start >= part.end) return;
    reader.input = inputFor(framing, reader.screen);
    for await (const chunk of chunksOfShare(file, part)) {
      reader.push(chunk);
      yield sink.take();
    }
    reader.input.end();
  }
  if (own.start > top.start) yield* reading(top);
  if (lead < own.start) yield* reading({ start: lead, end: own.start });
  first = reader.screen.number;
  // Rows are counted from the range's first, as lines are.
  if (first > 0)
    for (const { id, tag } of reader.settings.plan.places) if (tag === 'many') reader.walker.counts[id] = 0;
  yield* reading(own);
  last = trail.start < trail.end ? reader.screen.number : Infinity;
  yield* reading(trail);
  reader.input = inputFor(framing, reader.screen);
  if (trail.end >= file.size) reader.end();
  yield sink.take();
  yield sink.end();
}
