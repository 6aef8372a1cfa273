// Rows whose values a rule must see, and rows of several records: generated code copies them from a line that it has read before.
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { pipe } from 'fp-ts/lib/function.js';
import { expect, test } from 'vitest';
import { settingsFor } from '../../src/api/layout.js';
import { arrowSink } from '../../src/tables/arrow/sink.js';
import { csvSink } from '../../src/tables/csv/write.js';
import { decodeRows } from '../../src/tables/decode/index.js';
import { rowSetOf } from '../../src/tables/decode/sink.js';
import { jsonLinesSink } from '../../src/tables/json/write.js';
import { runs, SEED } from '../laws/fixtures.js';
import { printed } from '../support/command.js';
import { collectLent } from '../support/results.js';
import { call, forDefinitions, named, piped } from './definitions.js';
import { inputsFor } from './inputs.js';
import { dependentMembers, randomMembers } from './random-fields.js';

const CSV = (settings, rows) => csvSink(settings, rows, {});
const SINKS = [CSV, (_, rows) => jsonLinesSink(rows), (_, rows) => arrowSink(rows)];

/** As a file is read: each chunk overwrites the one before. */
function* lent(input, size) {
  const [bytes, buffer] = [Buffer.from(input), new Uint8Array(size)];
  for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer.fill(48), 0, at));
}

const convert = async (layout, sinkOf, input, size) => {
  const [settings, issues] = [settingsFor(layout), []];
  const sink = sinkOf(settings, rowSetOf(settings, settings.grammar.root.children));
  const report = (issue) => issues.push(issue);
  const chunks = await collectLent(decodeRows(settings, lent(input, size), sink, report, () => true));
  return { text: Buffer.concat(chunks).toString(sink.schema ? 'hex' : 'utf8'), issues };
};

const ruled = (dice, codec) => piped(codec, dice.oneIn(2) && call('refine', named('mostly'), { message: 'odd' }));

const randomLayout = (dice) => {
  const members = { n: call('integer', 2), ...randomMembers(dice, 1, 4), ...(dice.oneIn(4) && dependentMembers(dice)) };
  const head = ruled(dice, call('record', { tag: call('literal', 'H'), ...members }));
  const notes = call('many', call('record', { tag: call('literal', 'N'), ...randomMembers(dice, 0, 2) }));
  const item = dice.oneIn(3) ? head : ruled(dice, call('sequence', { head, notes }));
  return call('layout', call('many', item), { encoding: dice.pick(['utf-8', 'utf-8', 'latin1', 'cp037']) });
};

test('they are those of the interpreter, wherever the chunks end', async () => {
  let written = 0;
  await forDefinitions(randomLayout, { seed: SEED + 21, count: runs(60) }, (layout, seed) => {
    const interpreted = F.layout(layout, { compile: false });
    const property = fc.asyncProperty(inputsFor(layout).anyFile, fc.constantFrom(61, 4096), async (input, size) => {
      for (const sink of SINKS) {
        const expected = await convert(interpreted, sink, input, size).catch(String);
        expect(await convert(layout, sink, input, size).catch(String)).toEqual(expected);
        if (sink === CSV) written += Math.max(0, (expected.text ?? '').split('\n').length - 2);
      }
    });
    return fc.assert(property, { seed, numRuns: 5, includeErrorInReport: true });
  });
  expect(written).toBeGreaterThan(runs(150));
});

const short = F.refine((name) => name.length < 5, { message: 'long', severity: 'warning' });
const head = F.record({ tag: F.literal('H'), name: pipe(F.text(5), short), pay: F.decimal(4, { scale: 2 }) });
const note = F.record({ tag: F.literal('N'), n: F.integer(1) });
const entries = F.many(F.sequence({ head, notes: F.many(note) }));

test.each([7, 11, 14, 25, 4096])('a row has the cells of its own first line, in chunks of %i', async (size) => {
  const file = 'HAnn  0150\nN1\nN2\nHB,b  0007\nHCyril1200\nN3\nHDé   0001\nHEd   9999';
  const { text, issues } = await convert(F.layout(entries), CSV, file, size);
  expect(text.split('\n')).toEqual([
    'head.name,head.pay,notes',
    'Ann,1.50,"[{""n"":1},{""n"":2}]"',
    '"B,b",0.07,[]',
    'Cyril,12.00,"[{""n"":3}]"',
    'Dé,0.01,[]',
    'Ed,99.99,[]',
    '',
  ]);
  expect(issues).toMatchObject([{ line: 5, severity: 'warning' }]);
});

test('a selection and a filter see such a row', async () => {
  const layout = F.layout(F.sequence({ entries }));
  const query = ['--section', 'entries', '--to', 'csv', '--select', '_line,head.name', '--where', 'head.pay > 1'];
  const file = 'HAnn  0150\nN1\nHBo   0007\nHCy   1200\nHDi   0200\n';
  expect(await printed(['decode', layout, ...query], file)).toBe('_line,head.name\n1,Ann\n4,Cy\n5,Di\n');
});
