// The rows that generated code writes against those that are made from the interpreter's values.
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { arrowSchema } from 'fixed-width-ts/arrow';
import { encoding } from 'fixed-width-ts/encodings';
import { pipe } from 'fp-ts/lib/function.js';
import { beforeEach, describe, expect, test } from 'vitest';
import { TextRows } from '../../src/tables/decode/text-rows.js';
import { arrowSink } from '../../src/tables/arrow/sink.js';
import { settingsFor } from '../../src/api/layout.js';
import { csvSink } from '../../src/tables/csv/write.js';
import { decodeRows } from '../../src/tables/decode/index.js';
import { rowSetOf } from '../../src/tables/decode/sink.js';
import { jsonLinesSink, jsonSink } from '../../src/tables/json/write.js';
import { flatSelection } from '../../src/tables/selection.js';
import { fwf } from '../support/command.js';
import { encodeFrom } from '../../src/tables/index.js';
import { runs, SEED } from '../laws/fixtures.js';
import { collect, collectLent } from '../support/results.js';
import { call, forDefinitions } from './definitions.js';
import { inputsFor } from './inputs.js';
import { dependentMembers, randomMembers } from './random-fields.js';
import { randomLayout, randomRawLayout } from './random-layouts.js';

const flatRows = (settings) => rowSetOf(settings, [flatSelection(settings.grammar).item]);
const csv = (options) => (settings) => csvSink(settings, flatRows(settings), options);

const SINKS = {
  arrow: (settings) => arrowSink(flatRows(settings)),
  csv: csv({ escapeFormulas: true }),
  'csv with decimal commas': csv({ delimiter: ';', decimalMark: ',' }),
  'csv with commas for both': csv({ decimalMark: ',' }),
  tsv: csv({ delimiter: '\t' }),
  json: (settings) => jsonSink(flatRows(settings), false),
  jsonl: (settings) => jsonLinesSink(flatRows(settings)),
  'jsonl of every record': (settings) =>
    jsonLinesSink(
      rowSetOf(
        settings,
        settings.grammar.leaves.map(({ place }) => place),
      ),
      true,
    ),
};

/** Over all runs of a test: the rows that generated code wrote, and those that it left to the sink. */
const totals = { kept: 0, added: 0 };
beforeEach(() => void Object.assign(totals, { kept: 0, added: 0 }));

const expectMostlyGenerated = (least) => {
  expect(totals.kept).toBeGreaterThan(least);
  expect(totals.kept / (totals.kept + totals.added)).toBeGreaterThan(0.9);
};

/** `added` counts the rows that generated code did not write. */
const convert = async (layout, sinkOf, input) => {
  const [settings, issues] = [settingsFor(layout), []];
  const sink = sinkOf(settings);
  let added = 0;
  const shortcut = sink.shortcut && { ...sink.shortcut, keep: () => (totals.kept++, sink.shortcut.keep()) };
  const counting = { ...sink, shortcut, add: (row) => (added++, sink.add(row)) };
  const report = (issue) => issues.push(issue);
  const chunks = await collectLent(decodeRows(settings, [Buffer.from(input)], counting, report, () => true));
  if (layout.options.compile !== false) totals.added += added;
  return { text: Buffer.concat(chunks).toString(sink.schema ? 'hex' : 'utf8'), issues, added };
};

const agree = (sinks, numRuns) => (layout, seed) => {
  const interpreted = F.layout(layout, { compile: false });
  const outcome = (...args) => convert(...args).then(({ text, issues }) => ({ text, issues }), String);
  const property = fc.asyncProperty(inputsFor(layout).anyFile, async (input) => {
    for (const sink of sinks)
      expect(await outcome(layout, sink, input)).toEqual(await outcome(interpreted, sink, input));
  });
  return fc.assert(property, { seed, numRuns, includeErrorInReport: true });
};

const flatLayout = (dice) =>
  call('layout', call('many', call('record', randomMembers(dice, 2, 4))), {
    encoding: dice.pick(['utf-8', 'utf-8', 'latin1', 'cp037']),
  });

test('every sink agrees on every kind of field', async () => {
  await forDefinitions(flatLayout, { seed: SEED + 11, count: runs(60) }, agree(Object.values(SINKS), 6));
  expectMostlyGenerated(1000);
});

test('and on fields that depend on others, in text and in raw files', async () => {
  const dependent = (dice) =>
    call('layout', call('many', call('record', { ...randomMembers(dice, 1, 2), ...dependentMembers(dice) })));
  const sinks = [SINKS.csv, SINKS.json, SINKS.jsonl, SINKS.arrow];
  await forDefinitions(dependent, { seed: SEED + 15, count: runs(40) }, agree(sinks, 6));
  await forDefinitions(
    randomRawLayout,
    { seed: SEED + 16, count: runs(20) },
    agree([SINKS['jsonl of every record']], 6),
  );
  expectMostlyGenerated(500);
});

test('Arrow rows that are joined from shares give the bytes of one sink', () =>
  forDefinitions(flatLayout, { seed: SEED + 14, count: runs(30) }, (layout, seed) => {
    const settings = settingsFor(layout);
    const property = fc.asyncProperty(inputsFor(layout).anyFile, async (input) => {
      const [one, first, helper] = [0, 1, 2].map(() => SINKS.arrow(settings));
      const [rows, pieces] = [[], []];
      const gathering = { ...SINKS.arrow(settings), shortcut: undefined, add: (row) => rows.push({ ...row }) };
      await collectLent(
        decodeRows(
          settings,
          [Buffer.from(input)],
          gathering,
          () => {},
          () => true,
        ),
      );
      for (let i = 0; rows.length > 0 && i < 150; i++) {
        for (const sink of [one, i < 3 ? first : helper]) sink.add(rows[i % rows.length]);
        if (i % 50 === 49) pieces.push(first.sharing.join(helper.sharing.rows()));
      }
      expect(Buffer.concat([...pieces, first.end()]).equals(one.end())).toBe(true);
    });
    return keepsEveryValue(layout) ? fc.assert(property, { seed, numRuns: 3 }) : Promise.resolve();
  }));

const throughArrow = (layout, seed) => {
  const property = fc.asyncProperty(inputsFor(layout).anyFile, async (input) => {
    const through = async (format) => {
      const table = await fwf(['decode', layout, '--to', format, '--keep-going'], input);
      const { status, bytes } = await fwf(['encode', layout, '--from', format], table.bytes);
      return { decoded: table.status, status, bytes };
    };
    expect(await through('arrow')).toEqual(await through('jsonl'));
  });
  return fc.assert(property, { seed, numRuns: 2, includeErrorInReport: true });
};

/** A timestamp keeps neither its offset nor, in nanoseconds, every year. */
const keepsEveryValue = (layout) => !/Timestamp<(NANO|\w+, UTC)/.test(arrowSchema(layout).fields.join());

test('a file comes back from Arrow as it does from JSON Lines', async () => {
  let tried = 0;
  await forDefinitions(flatLayout, { seed: SEED + 13, count: runs(60) }, async (layout, seed) => {
    if (!keepsEveryValue(layout)) return;
    tried++;
    await throughArrow(layout, seed);
  });
  expect(tried).toBeGreaterThan(runs(40));
});

test('they agree under sections and controls', async () => {
  await forDefinitions(randomLayout, { seed: SEED + 12, count: runs(30) }, agree([SINKS['jsonl of every record']], 10));
  expectMostlyGenerated(200);
});

test('a record of many fields is written by several functions, with and without a map over it', async () => {
  const fields = Object.fromEntries(Array.from({ length: 40 }, (_, i) => [`n${i}`, F.nullable()(F.integer(2))]));
  const numbers = Array.from({ length: 40 }, (_, i) => (i % 7 === 3 ? null : i));
  const line = numbers.map((n) => (n === null ? '  ' : String(n).padStart(2, '0'))).join('');
  const value = Object.fromEntries(numbers.map((n, i) => [`n${i}`, n]));
  for (const record of [F.record(fields), F.refine(() => true)(F.record(fields))]) {
    const layout = F.layout(F.many(record));
    expect(await convert(layout, SINKS.csv, line)).toMatchObject({
      text: `${Object.keys(fields)}\n${numbers}\n`,
      added: 0,
    });
    expect(await convert(layout, SINKS.jsonl, line)).toMatchObject({ text: `${JSON.stringify(value)}\n`, added: 0 });
    expect([layout.decode(line).right, layout.encode([value]).right]).toEqual([[value], `${line}\n`]);
  }
});

const mixed = F.layout(
  F.many(
    F.record({
      name: F.text(9),
      n: F.integer(16, { pad: ' ' }),
      rate: F.decimal(7, { scale: 3 }),
      day: F.nullable()(F.date('DDMMYYYY')),
    }),
  ),
  { ignore: ['escaped-formula'] },
);

test.each([
  ['Ann                     00000005        ', 'Ann,0,0.005,', '{"name":"Ann","n":0,"rate":"0.005","day":null}'],
  [
    'a,"b"\\   9007199254740991-01234529022024',
    '"a,""b""\\",9007199254740991,-12.345,2024-02-29',
    '{"name":"a,\\"b\\"\\\\","n":9007199254740991,"rate":"-12.345","day":"2024-02-29"}',
  ],
  [
    ' José          -100000000000100001010001',
    '" José",-100000000,1.000,0001-01-01',
    '{"name":" José","n":-100000000,"rate":"1.000","day":"0001-01-01"}',
  ],
  [
    '=1+1                100000000100        ',
    "'=1+1,10000,0.100,",
    '{"name":"=1+1","n":10000,"rate":"0.100","day":null}',
  ],
  [
    '1.2E+11              9999-000010        ',
    "'1.2E+11,9999,-0.010,",
    '{"name":"1.2E+11","n":9999,"rate":"-0.010","day":null}',
  ],
])('%s is written with no value between', async (line, row, json) => {
  expect(await convert(mixed, SINKS.csv, line)).toEqual({ text: `name,n,rate,day\n${row}\n`, issues: [], added: 0 });
  expect(await convert(mixed, SINKS.arrow, line)).toMatchObject({ issues: [], added: 0 });
  expect(await convert(mixed, SINKS.jsonl, line)).toEqual({ text: `${json}\n`, issues: [], added: 0 });
});

test('a CSV parser gives back any text', () => {
  const texts = F.layout(F.many(F.record({ a: F.text(12), b: F.text(3), n: F.integer(1) })));
  const cell = (maxLength) =>
    fc.string({ unit: fc.constantFrom(...'ab ,;"é\\'), maxLength }).map((text) => text.trimEnd());
  const property = fc.asyncProperty(
    fc.array(fc.record({ a: cell(12), b: cell(3) }), { minLength: 1 }),
    async (rows) => {
      const { text } = await convert(texts, SINKS.csv, texts.encode(rows.map((row) => ({ ...row, n: 1 }))).right);
      expect(parse(text, { columns: true })).toEqual(rows.map(({ a, b }) => ({ a, b, n: '1' })));
    },
  );
  return fc.assert(property, { seed: SEED, numRuns: runs(100) });
});

test('a row that a control refuses is left out, and the total still counts it', async () => {
  const rows = F.many(F.record({ tag: F.literal('D'), n: F.integer(1), amount: F.integer(2) }));
  const file = F.sequence({ rows, end: F.record({ tag: F.literal('T'), total: F.integer(2) }) });
  const layout = F.layout(pipe(file, F.controls({ 'rows.n': F.ordinal('rows'), 'end.total': F.sum('rows.amount') })));
  const { text, issues } = await convert(layout, SINKS['jsonl of every record'], 'D101\nD902\nD304\nT07\n');
  expect(text).toContain('"amount":1');
  expect(text).not.toContain('"amount":2');
  expect(text).toContain('"total":7');
  expect(issues[0]).toMatchObject({ code: 'control-mismatch', line: 2 });
});

const fromCsv = async (layout, text) => {
  const warnings = [];
  // The search for a delimiter would parse the long blank line of these tests again for each one.
  const options = { delimiter: ',', onWarning: (one) => warnings.push(one) };
  const all = await collect(encodeFrom('csv', layout, Buffer.from(text), options));
  const errors = all.flatMap(({ left = [] }) => left);
  return {
    warnings,
    errors,
    bytes: errors.length > 0 ? '' : Buffer.concat(all.map(({ right }) => right)).toString('hex'),
  };
};

/** The first rows go the long way, and so do those that end a piece of the text. */
const LONG_WAY = 2 ** 15;

test('CSV rows become the same lines either way', async () => {
  let tried = 0;
  const items = (dice) => call('repeat', call('group', randomMembers(dice, 0, 2)), dice.pick([1, 2, 10]));
  const record = (dice) =>
    call('record', {
      id: call('integer', 2),
      ...randomMembers(dice, dice.below(2), 3),
      ...(dice.oneIn(2) && { items: items(dice) }),
    });
  await forDefinitions(
    (dice) => call('layout', call('many', record(dice))),
    { seed: SEED + 13, count: runs(20) },
    async (layout, seed) => {
      const interpreted = F.layout(layout, { compile: false });
      const file = layout.encodeBytes(fc.sample(inputsFor(layout).values, { seed, numRuns: 12 }).flat()).right;
      const { text } = await convert(layout, SINKS.csv, file);
      const [header, first, ...rows] = text.split(/(?<=\n)/);
      if (rows.length === 0) return;
      tried++;
      const top = header + first + `${' '.repeat(LONG_WAY)}\n`;
      const damage = fc.tuple(fc.nat(), fc.constantFrom('', ...' "\'=+-,.09aé\t\n'), fc.nat(1));
      const property = fc.asyncProperty(fc.array(damage, { maxLength: 2 }), async (all) => {
        const damaged = all.reduce(
          (body, [at, put, cut]) => body.slice(0, at % body.length) + put + body.slice((at % body.length) + cut),
          rows.join('') + first,
        );
        expect(await fromCsv(layout, top + damaged)).toEqual(await fromCsv(interpreted, top + damaged));
      });
      await fc.assert(property, { seed, numRuns: 6, includeErrorInReport: true });
    },
  );
  expect(tried).toBeGreaterThan(runs(15));
});

test('a long CSV is written, and its bad row is placed rightly', async () => {
  const rows = (count) => 'Ann,-7,1.5,2024-02-29\nBo,12,2,\n'.repeat(count);
  const lines = 'Ann                    -7000150029022024\nBo                     120002000        \n';
  const { bytes } = await fromCsv(mixed, `name,n,rate,day\n${rows(2000)}`);
  expect(Buffer.from(bytes, 'hex').toString() === lines.repeat(2000)).toBe(true);
  const { errors } = await fromCsv(mixed, `name,n,rate,day\n${rows(2000)}Cy,1,99999,\n${rows(9)}`);
  expect(errors).toMatchObject([{ code: 'too-wide', line: 4002 }]);
});

test('a float in a CSV is written with its shortest digits, also in a repeat of groups', async () => {
  const layout = F.layout(F.many(F.record({ at: F.repeat(F.group({ gap: F.filler(1), x: F.float(6) }), 2) })));
  const spellings = [
    ['1.5,-0.25', '    1.5  -0.25'],
    ['1.50,007', '    1.5      7'],
    ['0,-0.0', '      0      0'],
    ['0.12345,2.', ' .12345      2'],
    ['100,1e2', '    100    100'],
  ];
  const [rows, lines] = [0, 1].map((side) => spellings.map((pair) => `${pair[side]}\n`).join(''));
  const { bytes } = await fromCsv(layout, `at.0.x,at.1.x\n${rows.repeat(2000)}`);
  expect(Buffer.from(bytes, 'hex').toString() === lines.repeat(2000)).toBe(true);
});

test('rows that outgrow the buffer of a table stay whole and in order', async () => {
  const layout = F.layout(F.many(F.record({ n: F.integer(1), text: F.text(400_000) })));
  const long = '"'.repeat(400_000);
  const numbers = [1, 2, 3, 4, 5, 6, 7, 8];
  const rows = new TextRows();
  for (const n of numbers) rows.write(`${n}${long}`.repeat(n === 5 ? 4 : 2));
  expect(Buffer.from(rows.lend()).toString().replaceAll(long, '')).toBe('112233445555667788');
  const { text } = await convert(layout, SINKS.csv, numbers.map((n) => `${n}${long}\n`).join(''));
  expect(text.replaceAll(`"${long}${long}"`, '')).toBe('n,text\n1,\n2,\n3,\n4,\n5,\n6,\n7,\n8,\n');
});

test('so do odd cells of the commonest types', async () => {
  const layout = F.layout(
    F.many(F.record({ a: F.text(8), d: F.digits(2), n: F.integer(3), b: F.nullable()(F.text(3, { align: 'right' })) })),
    { lineEnding: 'crlf' },
  );
  const interpreted = F.layout(layout, { compile: false });
  const odd = [
    '',
    ' ',
    ' x',
    'x ',
    "'",
    "'=1",
    "'null",
    '="07"',
    '1.2E+11',
    '"a,b"',
    'é',
    '7',
    '07',
    '-0',
    '-7',
    '1234',
    'a\tb',
  ];
  for (const cell of odd)
    for (const position of [0, 1, 2, 3]) {
      const row = ['Ann', '12', '5', 'x'].with(position, cell).join(',');
      const text = `a,d,n,b\nAnn,12,5,x\n${' '.repeat(LONG_WAY)}\n${row}\r\n,,,\nBo,34,6,\n`;
      expect(await fromCsv(layout, text), row).toEqual(await fromCsv(interpreted, text));
    }
});

test.each([
  ['subtract', { subtract: ({ side }) => side === 'D' }, '07', '13'],
  ['where', { where: ({ side }) => side === 'D' }, '03', '00'],
])('a total with %s sees the whole of each row', async (_, options, right, wrong) => {
  const body = F.many(F.record({ side: F.text(1), amount: F.integer(2) }));
  const file = F.sequence({ body, foot: F.record({ tag: F.literal('T'), total: F.integer(2) }) });
  const layout = F.layout(pipe(file, F.controls({ 'foot.total': F.sum('body.amount', options) })));
  const issuesWith = async (total) =>
    (await convert(layout, SINKS['jsonl of every record'], `C10\nD03\nT${total}\n`)).issues;
  expect(await issuesWith(right)).toEqual([]);
  expect(await issuesWith(wrong)).toMatchObject([{ code: 'control-mismatch', line: 3 }]);
});

const rowsOf = (fields, options) => F.layout(F.many(F.record(fields)), { maxIssues: Infinity, ...options });

/** Holds the sinks and `check` against the interpreter, on one file. */
const expectAgreement = async (layout, input, sinks = [SINKS.csv, SINKS.jsonl, SINKS.arrow]) => {
  const interpreted = F.layout(layout, { compile: false });
  for (const sink of sinks) {
    const [quick, slow] = [await convert(layout, sink, input), await convert(interpreted, sink, input)];
    expect(quick.text).toBe(slow.text);
    expect(quick.issues).toEqual(slow.issues);
  }
};

describe('numbers', () => {
  const digits = fc.stringMatching(/^[0-9]{0,5}$/);
  const spelling = fc.oneof(
    fc.tuple(fc.constantFrom('', '', '-', '+'), digits, fc.constantFrom('', '.', '.', ','), digits),
    fc.tuple(fc.constantFrom('', '-'), digits),
    fc.tuple(digits, fc.constant('.'), digits, fc.stringMatching(/^[eEdD]?[-+]?[0-9]{0,3}$/)),
    fc.tuple(fc.stringMatching(/^[ (-]?\$?[0-9,]{1,5}\.[0-9]{2}(| | {2}|-|\)|CR)$/)),
    fc.array(fc.constantFrom(' ', '-', '0', '1', '9', '.', '/', ':', '!', '='), { maxLength: 8 }),
  );
  const texts = fc.sample(spelling, { seed: SEED, numRuns: runs(700) }).map((parts) => parts.join(''));
  const fileOf = (width) =>
    texts
      .map((text, i) => (i % 5 ? text.padStart(width) : text.padEnd(width)).slice(-width))
      .reduce((file, text) => `${file}${text}|\n`, '');
  const money = { scale: 2, point: '.', pad: ' ' };

  test.each([
    ...[1, 2, 3, 4, 5, 7, 8, 9].map((width) => [`integer(${width})`, F.integer(width, { pad: ' ' })]),
    ['unsigned', F.integer(6, { pad: ' ', sign: 'none' })],
    ['left', F.integer(6, { align: 'left', pad: ' ' })],
    ['implied', F.decimal(7, { scale: 2, pad: ' ' })],
    ['pointed', F.decimal(9, money)],
    ['with zeros', F.decimal(9, { ...money, pad: '0' })],
    ['pointed or not, left', F.decimal(9, { ...money, point: ['implied', '.'], align: 'left' })],
    ...['parentheses', 'cr', 'trailingMinus'].map((sign) => [sign, F.decimal(12, { ...money, sign, thousands: ',' })]),
    ...[3, 4, 6, 9, 12, 20].map((width) => [`float(${width})`, F.float(width)]),
    ['float, left', F.float(12, { align: 'left' })],
    ['float with places', F.float(9, { scale: 3 })],
    ['float with a plus', F.float(9, { sign: 'leading' })],
    ['float with a fraction', F.float(11, { exponent: 'D', mantissa: 'fraction', scale: 4 })],
    ['float with no letter', F.float(8, { exponent: 'bare' })],
    ...[5, 9, 14].map((width) => [`extra places(${width})`, F.decimal(width, { ...money, extraPlaces: true })]),
    ['extra places, unsigned', F.decimal(12, { ...money, sign: 'none', pad: '0', extraPlaces: true })],
    ['all places', F.decimal(3, { scale: 3, pad: ' ' })],
    ['float with an exponent', F.float(14, { exponent: 'E' })],
  ])('every spelling is read as the interpreter reads it: %s', async (name, field) => {
    const layout = rowsOf({ n: field, end: F.text(1) });
    // A decimal column of Arrow has no room for extra places.
    await expectAgreement(layout, fileOf(field.width), [
      SINKS.csv,
      name.startsWith('extra') ? SINKS.jsonl : SINKS.arrow,
    ]);
    expect(totals.kept).toBeGreaterThan(20);
  });

  test.each(['ZZZZ9.99-', '$$,$$9.99CR', '+ZZZ9', '--,--9', '**,**9.99', 'ZZZ.ZZ', '99/99/99', '$ZZ9.99DB', 'Z(3)V99'])(
    'the picture %s is read as the interpreter reads it',
    async (format) => {
      const field = F.picture(format);
      const number = fc.tuple(fc.constantFrom('', '-'), fc.stringMatching(/^[0-9]{1,4}$/), fc.constantFrom('', '.05'));
      const damage = fc.tuple(fc.nat(3 * field.width), fc.constantFrom(...' 01-+$*,.C'));
      const lines = fc
        .sample(fc.tuple(number, damage), { seed: SEED, numRuns: runs(600) })
        .flatMap(([parts, [at, put]]) => {
          const text = parts.join('');
          const written = field.encode(text).right ?? field.encode(Number(text)).right;
          return written === undefined ? [] : `${at < field.width ? [...written].with(at, put).join('') : written}|\n`;
        });
      await expectAgreement(rowsOf({ n: field, end: F.text(1) }), lines.join(''), [SINKS.csv, SINKS.arrow]);
      expect(totals.kept).toBeGreaterThan(60);
    },
  );

  test('printed amounts, a plus and extra places have their values', async () => {
    const layout = rowsOf({
      a: F.picture('$$,$$9.99CR'),
      b: F.integer(3, { pad: ' ' }),
      c: F.decimal(8, { ...money, extraPlaces: true }),
    });
    const { text } = await convert(layout, SINKS.csv, '$1,204.50CR +7 -0.0561\n    $0.07  +12+12.5000\n');
    expect(text).toBe('a,b,c\n-1204.50,7,-0.0561\n0.07,12,12.50\n');
  });

  test('a float is written with its shortest digits', async () => {
    const file = ['   12.5000', '   -0.0625', '   -0.0000', '0.00000010', '  1.25D+03', '12345678.9', '  100.0001'];
    const { text } = await convert(rowsOf({ x: F.float(10) }), SINKS.csv, `${file.join('\n')}\n`);
    expect(text).toBe('x\n12.5\n-0.0625\n0\n1e-7\n1250\n12345678.9\n100.0001\n');
  });
});

describe('lines beyond ASCII', () => {
  const character = fc.constantFrom(...'ab "=,é\u00a0ЖЯ\u2003日本\u3000＝\u0301\t😀ÿ ab');
  const cell = fc.array(character, { maxLength: 3 }).map((characters) => characters.join(''));
  const lines = fc.sample(fc.tuple(cell, cell, fc.boolean()), { seed: SEED, numRuns: runs(500) });

  test.each([
    ['utf-8', 'char', (text) => [...text].length],
    ['utf-8', 'byte', (text) => Buffer.byteLength(text)],
    ['utf-8', 'display', (text) => text.replace(/\u0301/g, '').replace(/[日本\u3000＝]/g, '..').length],
    ['latin1', 'char', (text) => text.length],
    ['shift_jis', 'byte', (text) => text.replace(/[^\0-~]/g, '..').length],
  ])('are read as the interpreter reads them: %s by %s', async (name, unit, measure) => {
    const chosen = name === 'shift_jis' ? encoding(name) : name;
    const layout = rowsOf(
      { a: F.text(6), n: F.integer(2), gap: F.filler(1), b: F.text(6) },
      { encoding: chosen, unit },
    );
    const pad = (text) => text + ' '.repeat(Math.max(0, 6 - measure(text)));
    const text = lines.map(([a, b, isRagged]) => `${pad(a)}07 ${isRagged ? b : pad(b)}\n`).join('');
    const known = (kept) => text.replace(/[^\0-~]/gu, (one) => (kept.includes(one) ? one : 'z'.repeat(measure(one))));
    const bytes = {
      shift_jis: () => chosen.encode(known('ЖЯ日本\u3000＝')),
      latin1: () => Buffer.from(known('é\u00a0ÿ'), 'latin1'),
    };
    await expectAgreement(layout, bytes[name]?.() ?? text);
    expect(totals.kept).toBeGreaterThan(300);
  });

  test.each([
    ['utf-8', 'char'],
    ['utf-8', 'byte'],
    ['utf-8', 'display'],
    ['latin1', 'char'],
    ['shift_jis', 'byte'],
  ])('are written from CSV as the interpreter writes them: %s by %s', async (name, unit) => {
    const options = { encoding: name === 'shift_jis' ? encoding(name) : name, unit };
    const layout = rowsOf({ a: F.text(4), n: F.integer(2), b: F.text(5, { align: 'right' }) }, options);
    const interpreted = F.layout(layout, { compile: false });
    const top = `a,n,b\nAnn,1,x\n${' '.repeat(LONG_WAY)}\n`;
    for (const cell of [
      'é',
      'éÿé',
      'ЖЯЖ',
      'ЖЯЖЯЖ',
      '日本',
      '日本語',
      'a\u3000',
      '\u00a0a',
      'e\u0301',
      '＝1',
      '😀',
      'a\u200b',
    ]) {
      const text = `${top}${cell},2,x\nx,3,${cell}\nBo,4,y\nCy,5,z\n`;
      expect(await fromCsv(layout, text), cell).toEqual(await fromCsv(interpreted, text));
    }
  });

  test('letters from a CSV are padded by the unit of the layout', async () => {
    const csv = `a,n\n${'Жé,1\n日,2\n'.repeat(4000)}`;
    for (const [unit, lines] of [
      ['char', 'Жé   1\n日    2\n'],
      ['byte', 'Жé 1\n日  2\n'],
      ['display', 'Жé   1\n日   2\n'],
    ]) {
      const { bytes } = await fromCsv(rowsOf({ a: F.text(5), n: F.integer(1) }, { unit }), csv);
      expect(Buffer.from(bytes, 'hex').toString() === lines.repeat(4000), unit).toBe(true);
    }
  });

  test('a character that lies across two fields is an error, in a run of lines too', async () => {
    const layout = rowsOf({ a: F.text(3), b: F.text(3) }, { unit: 'byte' });
    const { text, issues } = await convert(layout, SINKS.csv, 'Жaxyz\nЯbЖ \nabЖ c\naЯ ,c\n');
    expect(text).toBe('a,b\nЖa,xyz\nЯb,Ж\naЯ," ,c"\n');
    expect(new Set(issues.map(({ line }) => line))).toEqual(new Set([3]));
  });
});

test('a day that recurs is read the same each time, and so is a wrong one', async () => {
  const layout = rowsOf({ day: F.date('YYYYDDD') });
  const { text, issues } = await convert(layout, SINKS.csv, '2024060\n2023366\n2023060\n'.repeat(2));
  expect(text).toBe(`day\n${'2024-02-29\n2023-03-01\n'.repeat(2)}`);
  expect(issues.map(({ line }) => line)).toEqual([2, 5]);
});

test('of fields that share columns with no when, each is null where it does not decode', async () => {
  const dated = F.group({ day: F.date('YYMMDD'), rest: F.filler(2) });
  const layout = rowsOf({
    pair: F.group({ a: F.text(4), b: F.digits(4) }),
    dated: F.over('pair')(dated),
    n: F.over('pair')(F.integer(8, { pad: ' ' })),
  });
  const cell = fc.array(fc.constantFrom('26', '01', '30', '  ', 'ab', '-0', ' 7'), { minLength: 4, maxLength: 4 });
  const lines = fc.sample(cell, { seed: SEED, numRuns: runs(800) }).map((parts) => `${parts.join('')}\n`);
  await expectAgreement(layout, lines.join(''), [SINKS.jsonl]);
  const warning = F.refine((text) => !text.includes('26'), { message: 'odd', severity: 'warning' });
  const warned = rowsOf({ n: F.integer(8, { pad: ' ' }), text: F.over('n')(warning(F.text(8))) });
  await expectAgreement(warned, lines.join(''), [SINKS.jsonl]);
  const { text } = await convert(layout, SINKS.jsonl, 'abcd0007\n260130  \n');
  expect(
    text
      .trimEnd()
      .split('\n')
      .map((row) => JSON.parse(row)),
  ).toEqual([
    { pair: { a: 'abcd', b: '0007' }, dated: null, n: null },
    { pair: null, dated: { day: '2026-01-30' }, n: null },
  ]);
});

test('the fields of a very wide record share their code, and keep their own values and issues', async () => {
  const kinds = [F.nullable()(F.integer(2)), F.text(2), F.enumeration({ x: 'x1', y: '12' }), F.filler(2)];
  const layout = rowsOf(Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`v${i}`, kinds[i % 4]])));
  const line = (cell) => Array.from({ length: 100 }, (_, i) => cell(i) ?? ['07', 'a,', 'x1', '  '][i % 4]).join('');
  const file = [
    () => undefined,
    (i) => (i % 4 < 2 ? String(i).padStart(2) : undefined),
    (i) => (i === 96 ? 'zz' : undefined),
  ];
  const input = `${file.map(line).join('\n')}\n`;
  await expectAgreement(layout, input);
  expect(layout.check(input)).toEqual(F.layout(layout, { compile: false }).check(input));
  const { text, added } = await convert(layout, SINKS.csv, input);
  expect([added, text.split('\n')[2].slice(0, 20), text.split('\n')[2].slice(-9)]).toEqual([
    0,
    '0," 1",x,4," 5",x,8,',
    'x,96,97,x',
  ]);
});
