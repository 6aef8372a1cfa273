import type { Issue } from '../../issue/issue.js';
import type { Chunks } from '../input-text.js';
import { revive } from '../json/from-json.js';
import { jsonDocument } from '../json/sources.js';
import { shapeOf } from '../value-shape.js';
import { type Bytes, isEcho, type Job, writeWhole } from './job.js';

/** Writes one JSON value that is the whole document. */
export async function* encodeDocument({ settings, report }: Job, chunks: Chunks): Bytes {
  const json = await jsonDocument(chunks);
  if (json._tag === 'Left') return report(json.left);
  const issues: Issue[] = [];
  const value = revive(shapeOf(settings.plan.root, settings), json.right, '', issues);
  issues.forEach((issue) => report(issue));
  yield* writeWhole(settings, value, (issue) => isEcho(issue, issues) || report(issue));
}
