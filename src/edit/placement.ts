// Turns a new list of records into patches of the original: which lines stay, change, move, come and go. Skipped lines
// follow their record, and blocking filler is adjusted.
import type { SourceSpan } from '../engine/framing/source-spans.js';
import { inOrder } from './match.js';
import type { Touch } from './mend.js';
import type { Original } from './original.js';
import type { NewLine } from './patcher.js';
import { fillerChange } from './rewriter.js';
import type { NewRecord } from './spelling.js';

/** A record's new bytes, and the paths of the fields that changed. It has no bytes if it is unchanged. */
export interface Outcome {
  readonly bytes?: Uint8Array;
  readonly fields?: readonly string[];
}

/** Adds the patches to the original's patcher. `matches` has the index of each record among the old ones, or -1. */
export const patchAll = (
  original: Original,
  records: readonly NewRecord[],
  matches: Int32Array,
  outcomes: readonly Outcome[],
): Touch[] => {
  const { settings, rewriter, records: olds, leading, trailing } = original;
  const { patcher } = rewriter;
  const { skipLinesAfter = 0 } = settings.options;
  const stays = inOrder(matches);
  const patches = new Map<
    SourceSpan,
    { bytes?: Uint8Array | null | undefined; before?: NewLine[]; after?: NewLine[] }
  >();
  const patchOf = (span: SourceSpan) => patches.get(span) ?? patches.set(span, {}).get(span)!;
  const moved = (span: SourceSpan, bytes = patcher.bytesAt(span)): NewLine => {
    patchOf(span).bytes = null;
    return { bytes, ending: patcher.endingAfter(span) };
  };
  const touches: Touch[] = [];
  let [anchor, nextOld] = [leading.at(-1), 0];
  const insert = (line: NewLine): void => {
    const first = olds[0]?.span ?? trailing[0]?.span;
    if (!anchor && !first) patchOf((anchor = { start: patcher.size, end: patcher.size })).bytes = null;
    (anchor ? (patchOf(anchor).after ??= []) : (patchOf(first!).before ??= [])).push(line);
  };
  const passOver = (until: number, record: number): void => {
    for (; nextOld < until; nextOld++) {
      const { span, leaf, followers = [] } = olds[nextOld]!;
      touches.push({ record, kind: 'removed', leaf });
      patchOf(span).bytes = null;
      for (const follower of followers.slice(0, skipLinesAfter)) patchOf(follower).bytes = null;
    }
  };
  records.forEach(({ leaf }, i) => {
    const [old, { bytes, fields }] = [olds[matches[i]!], outcomes[i]!];
    if (old && stays[i]) {
      passOver(matches[i]!, i + 1);
      nextOld++;
      anchor = old.followers?.at(-1) ?? old.span;
      if (bytes) patchOf(old.span).bytes = bytes;
      if (bytes) touches.push({ record: i + 1, kind: 'changed', leaf, fields });
      return;
    }
    touches.push({ record: i + 1, kind: 'added', leaf });
    insert(old ? moved(old.span, bytes) : { bytes: bytes! });
    for (const span of old?.followers ?? []) insert(moved(span));
    for (let due = old ? 0 : skipLinesAfter; due > 0; due--) insert({ bytes: rewriter.bytesOfNew('') });
  });
  passOver(olds.length, records.length + 1);

  const fillers = trailing.filter(({ role }) => role === 'filler');
  const change = fillerChange(settings, fillers.length, olds.length, records.length);
  for (const { span } of change < 0 ? fillers.slice(change) : []) patchOf(span).bytes = null;
  anchor = fillers.at(-1)?.span ?? anchor;
  for (let due = change; due > 0; due--) insert({ bytes: rewriter.bytesOfNew(settings.blocking!.line) });
  for (const [span, patch] of [...patches].sort(([a], [b]) => a.start - b.start)) patcher.add({ span, ...patch });
  return touches;
};
