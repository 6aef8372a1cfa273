// The streaming law through the asynchronous functions; `laws` checks it on the reader under them.
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { arbitrary } from 'fixed-width-ts/laws';
import { expect, test } from 'vitest';
import { chunkLengths, chunksOf } from '../../laws/damage.js';
import { runs, SEED } from '../laws/fixtures.js';
import { collect, valueOf } from '../support/results.js';
import { forDefinitions } from './definitions.js';
import { inputsFor } from './inputs.js';
import { randomLayout } from './random-layouts.js';

test.each([
  ['utf-8', 'lines'],
  ['utf-8', 'fixed'],
  ['utf-16le', 'lines'],
  ['utf-16be', 'auto'],
])('%s, %s: every pair of cuts, inside CRLF and inside characters', async (encoding, framing) => {
  const layout = F.layout(F.many(F.record({ name: F.text(3) })), { encoding, framing, lineEnding: 'crlf' });
  const names = ['é中😀', '😀a'];
  const bytes = valueOf(layout.encodeBytes(names.map((name) => ({ name }))));
  for (let first = 0; first <= bytes.length; first++) {
    for (let second = first; second <= bytes.length; second++) {
      const rows = await collect(
        layout.decodeStream([bytes.slice(0, first), bytes.slice(first, second), bytes.slice(second)]),
      );
      expect(rows.map(valueOf)).toEqual(
        names.map((name, i) => ({ section: '', line: i + 1, value: { name }, warnings: [] })),
      );
    }
  }
});

const issuesIn = (rows) => rows.flatMap((row) => row.left ?? row.right.warnings);
const sorted = (issues) => issues.map((issue) => JSON.stringify(issue)).sort();

test('any chunks of any file give the rows of the whole, and the issues of check', () =>
  forDefinitions(randomLayout, { seed: SEED + 4, count: runs(30) }, (base, seed) => {
    const layout = F.layout(base, { maxIssues: Infinity });
    const property = fc.asyncProperty(inputsFor(layout).anyFile, chunkLengths, async (input, lengths) => {
      const rows = await collect(layout.decodeStream([input]));
      expect(await collect(layout.decodeStream(chunksOf(input, lengths)))).toEqual(rows);
      expect((await collect(layout.decodeBatches(chunksOf(input, lengths)))).flat()).toEqual(rows);
      const checked = layout.check(input);
      expect(sorted(issuesIn(rows))).toEqual(sorted(issuesIn([checked])));
      if (checked._tag === 'Right')
        expect(rows.filter(({ _tag }) => _tag === 'Right')).toHaveLength(checked.right.records);
      else expect(rows.some(({ _tag }) => _tag === 'Left')).toBe(true);
    });
    return fc.assert(property, { seed, numRuns: 12, includeErrorInReport: true });
  }));

test('encodeStream writes the rows of a file back as they were', () =>
  forDefinitions(randomLayout, { seed: SEED + 5, count: runs(30) }, (base, seed) => {
    const { skipLines, skipLastLines } = base.options;
    const layout = F.layout(base, {
      ...(skipLines && { heading: ['Title'] }),
      ...(skipLastLines && { footing: 'End' }),
    });
    const property = fc.asyncProperty(arbitrary(layout), async (value) => {
      const bytes = valueOf(layout.encodeBytes(value));
      const rows = (await collect(layout.decodeStream([bytes]))).map(valueOf);
      const written = await collect(layout.encodeStream(rows.map(({ section, value }) => ({ section, value }))));
      expect(Buffer.concat(written.map(valueOf)).toString('latin1')).toBe(Buffer.from(bytes).toString('latin1'));
    });
    return fc.assert(property, { seed, numRuns: 6, includeErrorInReport: true });
  }));
