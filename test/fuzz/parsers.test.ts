// The reader, date patterns and printf specifiers under mutated and oversized input.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { checkLaws, sample } from 'fixed-width-ts/laws';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { parseLayout } from 'fixed-width-ts/spec';
import { describe, expect, test } from 'vitest';
import { chunksOf, damaged, damagedBytes } from '../../laws/damage.js';
import { batches, payroll, runs, SEED } from '../laws/fixtures.js';
import { codesOf, collect, utf8, valueOf } from '../support/results.js';
import { forDefinitions } from './definitions.js';
import { inputsFor } from './inputs.js';
import { randomLayout } from './random-layouts.js';

const example = (name) => readFileSync(new URL(`../../docs/examples/${name}`, import.meta.url), 'utf8');
const sampleOf = (layout) => new TextDecoder().decode(valueOf(sample(layout, { rows: 12 })));

/** The core turns what it throws by mistake into the code `exception`, so that is the sign of a crash. */
const survives = (layout) => (input) => {
  for (const result of [layout.check(input), layout.roundTrip(input)]) {
    const issues = result.left ?? result.right.warnings ?? result.right;
    expect(issues.filter(({ code }) => code === 'exception')).toEqual([]);
    if (issues.length > 0) expect(F.draw(issues, input)).toContain(issues[0].code);
  }
};

describe('the reader', () => {
  test.each([
    ['the payroll example', () => [valueOf(parseLayout(example('payroll.yaml'))), example('payroll.txt')]],
    ['batches', () => [batches, sampleOf(batches)]],
    ['an ACH file', () => [nacha, sampleOf(nacha)]],
  ])('survives mutations of %s', (_, load) => {
    const [layout, text] = load();
    const texts = damaged(damaged(fc.constant(text)));
    const files = fc.oneof(texts, damagedBytes(texts, utf8), fc.uint8Array());
    fc.assert(fc.property(files, survives(layout)), { seed: SEED, numRuns: runs(150) });
  });

  test('survives mutated files of random layouts', () =>
    forDefinitions(randomLayout, { seed: SEED + 6, count: runs(25) }, (layout, seed) =>
      fc.assert(fc.property(inputsFor(layout).anyFile, survives(layout)), {
        seed,
        numRuns: 12,
        includeErrorInReport: true,
      }),
    ));

  // Nothing is timed. At these sizes, work that grew with the square of the input would never finish.
  const SIZE = 400_000;
  const flat = F.many(F.record({ name: F.text(30), pay: F.integer(10) }), { min: 1 });
  describe.each([
    ['lines', payroll],
    ['no separators', F.layout(flat, { framing: 'fixed', unit: 'byte' })],
    ['either framing', F.layout(flat, { framing: 'auto', lineEnding: '~~|' })],
    ['a last line', F.layout(F.sequence({ flat, end: F.lastLine(F.record({ n: F.integer(2) })) }))],
  ])('with %s', (_, layout) => {
    test.each([' ', 'x', '\r', '\x1a', '😀', '~', `${' '.repeat(39)}\n`])('refuses a long run of %j', async (piece) => {
      const bytes = utf8(`${piece.repeat(SIZE / piece.length)}?`);
      expect(codesOf(layout.check(bytes))).not.toContain('exception');
      const rows = (await collect(layout.decodeBatches(chunksOf(bytes, [16])))).flat();
      expect(rows.some(({ _tag }) => _tag === 'Left')).toBe(true);
    });
  });

  test.each([' ', '0', '9', '.', '-', '1e'])('reads wide numbers made of %j', (piece) => {
    const text = `${piece.repeat(SIZE / piece.length - 1)}x`;
    for (const field of [F.integer(SIZE), F.decimal(SIZE, { scale: 2, point: '.', align: 'left' }), F.float(SIZE)]) {
      expect(codesOf(field.decode(text))).toEqual(['bad-number']);
    }
  });
});

describe.each([
  [
    'date patterns',
    F.date,
    ['YYYYMMDD', 'DD-MMM-YY', 'YYDDD', '%m/%d/%Y', '%F %T'],
    [...'YMDHms%ybdjFT-/ '],
    ['YYYY', '%Y', '%', '-'],
  ],
  ['time patterns', F.time, ['HHmm', 'HH:mm:ss', '%R'], [...'HmsMS%RT:. '], ['HH', '%%']],
  [
    'printf specifiers',
    F.printf,
    ['%-10s', '%05d', '%8.2f', '%+10.3e', "%'*6u"],
    [..."%-+0'.159sdiufeEg "],
    ['%', '0', "'", '9'],
  ],
])('%s', (_, define, valid, alphabet, repeated) => {
  const attempt = (format) => {
    try {
      return define(format);
    } catch (error) {
      expect(error).toBeInstanceOf(F.DefinitionError);
      expect(error.message.length).toBeLessThan(400);
    }
  };

  test('a mutated one is refused with a short message, or gives a lawful field', () => {
    const edited = fc
      .tuple(
        fc.constantFrom(...valid),
        fc.nat(10),
        fc.nat(2),
        fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 2 }),
      )
      .map(([format, at, cut, piece]) => format.slice(0, at) + piece + format.slice(at + cut));
    const formats = fc.oneof(edited, edited, damaged(edited), fc.constantFrom('__proto__', 'constructor'));
    let accepted = 0;
    for (const format of new Set(fc.sample(formats, { seed: SEED, numRuns: runs(400) }))) {
      const field = attempt(format);
      if (field && field.width < 1000) checkLaws(field, { seed: SEED + accepted++, numRuns: 5 });
    }
    expect(accepted).toBeGreaterThan(10);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });

  test.each(repeated)('a long run of %j is refused', (piece) => {
    expect(attempt(`%${piece.repeat(50_000)}?`)).toBeUndefined();
  });
});
