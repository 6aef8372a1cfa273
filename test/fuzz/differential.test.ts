// Generated code against the interpreter.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { expect, test, vi } from 'vitest';
import { chunkLengths, chunksOf } from '../../laws/damage.js';
import { settingsFor } from '../../src/api/layout.js';
import { UNKNOWN } from '../../src/engine/record/context.js';
import { payroll, runs, SEED } from '../laws/fixtures.js';
import { collect } from '../support/results.js';
import { call, forDefinitions } from './definitions.js';
import { inputsFor } from './inputs.js';
import { dependentMembers, openList, randomMembers, withBinaries } from './random-fields.js';
import { randomLayout, randomRawLayout, rawOptions } from './random-layouts.js';

/** Counts how often the generated functions of a layout finish a line, and how often they give it up. */
const watch = (layout) => {
  const counts = { read: 0, notRead: 0, written: 0, notWritten: 0 };
  const settings = settingsFor(layout);
  const counting =
    (generated, failure, [done, givenUp]) =>
    (...args) => {
      const result = generated(...args);
      counts[result === failure ? givenUp : done]++;
      return result;
    };
  const { generated, grammar } = settings;
  const readers = grammar.leaves
    .map((leaf) => generated.reader(leaf))
    .map((read) => read && counting(read, UNKNOWN, ['read', 'notRead']));
  settings.generated = { ...generated, reader: ({ index }) => readers[index] };
  for (const writer of grammar.leaves.map(generated.writer))
    if (writer) writer.write = counting(writer.write, -1, ['written', 'notWritten']);
  return counts;
};

const agree = (numRuns) => (layout, seed) => {
  const interpreted = F.layout(layout, { compile: false });
  const { anyValue, anyFile } = inputsFor(layout);
  // As text, so that the order of keys and the sign of zero count.
  const alike = (name) => (input) =>
    void expect(fc.stringify(layout[name](input))).toBe(fc.stringify(interpreted[name](input)));
  const parameters = { seed, numRuns, includeErrorInReport: true };
  fc.assert(fc.property(anyFile, alike('check')), parameters);
  fc.assert(fc.property(anyValue, alike('encodeBytes')), parameters);
};

const flatLayout = (dice) =>
  call(
    'layout',
    call('many', call('record', { mark: call('literal', 'R'), ...randomMembers(dice, 2, 3) }), { min: 1 }),
    {
      unit: dice.pick(['char', 'byte', 'display']),
      encoding: dice.pick(['utf-8', 'utf-8', 'latin1', 'cp037', call('encoding', 'gbk')]),
    },
  );

test('they agree on every kind of field', () => forDefinitions(flatLayout, { seed: SEED, count: runs(80) }, agree(25)));

const dependentLayout = (dice) =>
  call(
    'layout',
    call(
      'many',
      call('record', {
        ...dependentMembers(dice),
        mark: call('text', 1),
        ...(dice.oneIn(3) && { list: openList(dice) }),
      }),
    ),
    {
      unit: dice.pick(['char', 'byte']),
      recordLength: dice.oneIn(5) ? 200 : undefined,
    },
  );

test('they agree when counts are computed anew', () =>
  forDefinitions(dependentLayout, { seed: SEED + 17, count: runs(20) }, (layout, seed) =>
    agree(25)(F.layout(layout, { recompute: true }), seed),
  ));

test('they agree on fields that depend on others, and generated code does most of the work', async () => {
  const all = [];
  await forDefinitions(dependentLayout, { seed: SEED + 9, count: runs(60) }, (layout, seed) => {
    agree(25)(layout, seed);
    const counts = watch(layout);
    for (const value of fc.sample(inputsFor(layout).values, { seed, numRuns: 5 }))
      layout.decode(layout.encode(value).right);
    all.push(counts);
  });
  const sum = (key) => all.reduce((total, counts) => total + counts[key], 0);
  expect(sum('read')).toBeGreaterThan(4 * sum('notRead'));
  expect(sum('written')).toBeGreaterThan(2 * sum('notWritten'));
});

test('they agree on random layouts', () => forDefinitions(randomLayout, { seed: SEED + 2, count: runs(24) }, agree(6)));

test('they agree on runs of lines that have lost their trailing blanks', () => {
  const item = F.record({ type: F.literal('D'), n: F.integer(3, { pad: ' ' }), name: F.text(6), memo: F.text(15) });
  const note = F.record({ type: F.literal('N'), words: F.rest() });
  const lines = ['D  7Ann', 'D 12Bo    a memo of words', 'D  1      x', 'D123', 'D  5Cy  ', 'N', 'Nwords', 'D 1', ''];
  const odd = ['D1234Ann   overrun        ', 'D  7Al\rx', 'D  7José', 'D  7A\tb', '   ', 'D  x'];
  const line = fc.oneof({ arbitrary: fc.constantFrom(...lines), weight: 6 }, fc.constantFrom(...odd));
  const run = fc.tuple(line, fc.integer({ min: 1, max: 5 })).map(([text, count]) => Array(count).fill(text));
  const options = fc.constantFrom({}, { shortLines: 'error' }, { emptyLines: 'skip' }, { unit: 'byte' });
  const body = fc.constantFrom(item, F.oneOf({ item, note }), F.record({ all: F.text(25) }));
  const property = fc.property(body, options, fc.array(run), fc.constantFrom('\n', '\r\n'), (one, given, runs, end) => {
    const text = runs.flat().join(end) + end;
    const [quick, plain] = [true, false].map((compile) => F.layout(F.many(one), { ...given, compile }).check(text));
    expect(quick).toEqual(plain);
  });
  fc.assert(property, { seed: SEED, numRuns: runs(600) });
});

const rawLayout = (plain) => {
  const dice = withBinaries(plain);
  const fields = { ...randomMembers(dice, 1, 3), ...(dice.oneIn(2) && dependentMembers(dice)) };
  return call('layout', call('many', call('record', fields)), { ...rawOptions(dice, 400), skipBytes: undefined });
};

test('they agree on raw files, and generated code does most of the work', async () => {
  const all = [];
  await forDefinitions(randomRawLayout, { seed: SEED + 10, count: runs(10) }, agree(6));
  await forDefinitions(rawLayout, { seed: SEED + 11, count: runs(80) }, (layout, seed) => {
    agree(25)(layout, seed);
    const counts = watch(layout);
    for (const value of fc.sample(inputsFor(layout).values, { seed, numRuns: 5 }))
      layout.decode(layout.encodeBytes(value).right);
    all.push(counts);
  });
  const sum = (key) => all.reduce((total, counts) => total + counts[key], 0);
  expect(sum('read')).toBeGreaterThan(4 * sum('notRead'));
  expect(sum('written')).toBeGreaterThan(4 * sum('notWritten'));
});

test('they agree when streaming, in both directions', () =>
  forDefinitions(randomLayout, { seed: SEED + 7, count: runs(30) }, (layout, seed) => {
    const interpreted = F.layout(layout, { compile: false });
    // Rows that break a rule or a total are wanted too, so they come from a reader that waives those.
    const lenient = F.layout(interpreted, { ignore: ['rule', 'control-mismatch'] });
    const alike = async (name, source) => {
      const [quick, plain] = [await collect(layout[name](source)), await collect(interpreted[name](source))];
      expect(fc.stringify(quick)).toBe(fc.stringify(plain));
    };
    const property = fc.asyncProperty(inputsFor(layout).anyFile, chunkLengths, async (input, lengths) => {
      await alike('decodeStream', chunksOf(input, lengths));
      const rows = await collect(lenient.decodeStream([input]));
      await alike(
        'encodeStream',
        rows.flatMap(({ right }) => (right ? [{ section: right.section, value: right.value }] : [])),
      );
    });
    return fc.assert(property, { seed, numRuns: 10, includeErrorInReport: true });
  }));

test.each(['controls', 'transitions of a stream', 'transitions of a document'])(
  'the generated code for %s runs',
  async (piece) => {
    const layout = F.layout(payroll, {});
    const settings = settingsFor(layout);
    const { generated } = settings;
    const ran = vi.fn();
    const spied = (make) => (key) => {
      const made = make(key);
      return made && ((...values) => (ran(), made(...values)));
    };
    settings.generated =
      piece === 'controls'
        ? { ...generated, controls: spied(generated.controls) }
        : { ...generated, transitions: (...mode) => spied(generated.transitions(...mode)) };
    const text = 'HEADACME        20260131\n000007Ann                   000120050\nFOOT000001000000120050\n';
    const results = piece.endsWith('stream') ? await collect(layout.decodeStream([text])) : [layout.decode(text)];
    expect(results.every(({ _tag }) => _tag === 'Right')).toBe(true);
    expect(ran.mock.calls.length).toBeGreaterThanOrEqual(2);
  },
);

test('generated code reads and writes every valid line of ASCII, and `compile: false` turns it off', () =>
  forDefinitions(flatLayout, { seed: SEED + 3, count: runs(60) }, (layout, seed) => {
    const interpreted = F.layout(layout, { compile: false });
    const [counts, none] = [watch(layout), watch(interpreted)];
    for (const value of fc.sample(inputsFor(layout).values, { seed, numRuns: 10 })) {
      const text = interpreted.encode(value).right;
      if (/[^\0-\x7f]/.test(text)) continue;
      const { read, written } = counts;
      expect(layout.decode(text)).toEqual(interpreted.decode(text));
      expect(counts.read - read).toBe(value.length);
      expect(layout.encode(value).right).toBe(text);
      expect(counts.written - written).toBe(value.length);
    }
    expect([counts.notRead, counts.notWritten, none.read, none.written]).toEqual([0, 0, 0, 0]);
  }));

test('the build gives the same results where generating code is forbidden', () => {
  const script = `
    import * as F from 'fixed-width-ts';
    const layout = F.layout(F.many(F.record({ name: F.text(4), pay: F.decimal(5, { scale: 2 }) })));
    let allowed = true;
    try { new Function(''); } catch { allowed = false; }
    const results = [layout.decode('Ann 01250\\n'), layout.encode([{ name: 'Bo', pay: 3 }]), layout.decode('Ann 0x250\\n')];
    console.log(JSON.stringify({ allowed, results }));`;
  const [usual, forbidden] = [[], ['--disallow-code-generation-from-strings']].map((flags) => {
    const cwd = resolve(import.meta.dirname, '../..');
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, '--input-type=module', '-e', script], {
      cwd,
      encoding: 'utf8',
    });
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  });
  expect([usual.allowed, forbidden.allowed]).toEqual([true, false]);
  expect(forbidden.results).toEqual(usual.results);
  expect(forbidden.results).toMatchObject([
    { right: [{ name: 'Ann', pay: '12.50' }] },
    { right: 'Bo  00300\n' },
    { left: [{ code: 'bad-number', path: '0.pay' }] },
  ]);
});
