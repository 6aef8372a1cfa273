// Threads and ranges against one reading of the whole file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expect, test } from 'vitest';
import { withTextFile } from '../../../src/hosts/cli/input.js';
import { settingsFor } from '../../../src/api/layout.js';
import { decodeRows } from '../../../src/tables/decode/index.js';
import { rowSetOf } from '../../../src/tables/decode/sink.js';
import { jsonLinesSink } from '../../../src/tables/json/write.js';
import { helperOf } from '../../../src/hosts/node/split/helper.js';
import { decodeShared } from '../../../src/hosts/node/split/threads.js';
import { batches, BATCHES, complaint, file, fwf, moduleOf, printed } from '../../support/command.js';
import { runs, SEED } from '../../laws/fixtures.js';
import { collectLent } from '../../support/results.js';

const head = F.record({ type: F.literal('H'), count: F.integer(5), site: F.text(4) });
const item = F.record({ type: F.literal('D'), site: F.text(4), pay: F.integer(5) });
const note = F.record({ type: F.literal('N'), words: F.text(9) });
const foot = F.record({ type: F.literal('T'), total: F.integer(9) });
const sign = F.record({ type: F.literal('S'), name: F.text(9) });

const ledger = (options = {}, more = {}) =>
  F.layout(
    pipe(
      F.sequence({ head, body: F.many(F.oneOf({ item, note })), foot, sign }),
      F.controls({
        'head.count': F.count('body'),
        'body.item.site': F.same('head.site'),
        'foot.total': F.sum('body.item.pay'),
        ...more,
      }),
    ),
    options,
  );

const linesOf = (count) => {
  const pays = Array.from({ length: count }, (_, i) => (i % 7 === 3 ? 0 : i + 1));
  const total = pays.reduce((sum, pay) => sum + pay, 0);
  const body = pays.map((pay) => (pay === 0 ? 'NJosé     ' : `DOslo${String(pay).padStart(5, '0')}`));
  return [`H${String(count).padStart(5, '0')}Oslo`, ...body, `T${String(total).padStart(9, '0')}`, 'Sclerk    '];
};

const everyRecord = (settings) =>
  jsonLinesSink(
    rowSetOf(
      settings,
      settings.grammar.leaves.map(({ place }) => place),
    ),
    true,
  );

const outcome = async (layout, decode) => {
  const [settings, issues] = [settingsFor(layout), []];
  const report = (...issue) => issues.push(issue);
  const chunks = await collectLent(decode(settings, everyRecord(settings), report));
  return { text: Buffer.concat(chunks).toString(), issues };
};

const alone = (layout, bytes) =>
  outcome(layout, (settings, sink, report) => decodeRows(settings, [bytes], sink, report, () => true));

/** Helpers in this thread. `helped` counts the blocks that they could vouch for. */
const shared = async (layout, bytes, block) => {
  let helped = 0;
  const helper = (settings) => {
    const help = helperOf(settings, everyRecord(settings), ({ start, end }) => bytes.subarray(start, end));
    return async (job) => {
      const done = help(job);
      helped += done ? 1 : 0;
      return done;
    };
  };
  const result = await outcome(layout, (settings, sink, report) => {
    const sharing = { block, warmUps: 0, helpers: () => [helper(settings), helper(settings)] };
    return withTextFile(file(bytes), settings, (opened) => decodeShared(opened, sharing, sink, report, () => true));
  });
  return { result, helped };
};

const DAMAGES = [
  (line) => `${line}\r`,
  (line) => `${line}  `,
  (line) => `${line.slice(0, 5)}\r${line.slice(6)}`,
  (line) => `${line.slice(0, 6)}9${line.slice(6, 10)}`,
  (line) => `${line.slice(0, 9)}7`,
  (line) => line.replace('Oslo', 'Bern'),
  (line) => line.trimEnd(),
  (line) => `${line}\x1a`,
  () => '',
  () => 'T000000000',
  () => '?',
];

describe('threads', () => {
  test.each([
    ['lines', {}, '\n', 'utf8'],
    ['CRLF', {}, '\r\n', 'utf8'],
    ['no separators', { framing: 'fixed', encoding: 'latin1' }, '', 'latin1'],
  ])('give the rows and issues of one reader, with %s', async (_, options, ending, encoding) => {
    const layout = ledger(options);
    const bytesOf = (lines) => Buffer.from(lines.map((line) => line + ending).join(''), encoding);
    const clean = await shared(layout, bytesOf(linesOf(300)), 200);
    expect(clean.result).toEqual({ ...(await alone(layout, bytesOf(linesOf(300)))), issues: [] });
    expect(clean.helped).toBeGreaterThan(6);
    const damage = fc.record({ at: fc.nat(302), span: fc.constantFrom(1, 1, 2, 60), how: fc.constantFrom(...DAMAGES) });
    const property = fc.asyncProperty(
      fc.array(damage, { maxLength: 3 }),
      fc.integer({ min: 40, max: 400 }),
      async (all, block) => {
        const damaged = (line, i) =>
          all.reduce((text, { at, span, how }) => (i >= at && i < at + span ? how(text) : text), line);
        const bytes = bytesOf(linesOf(300).map(damaged));
        expect((await shared(layout, bytes, block)).result).toEqual(await alone(layout, bytes));
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: runs(60) });
  });

  test('hand over what the lines before have shown to be usual', async () => {
    const layout = F.layout(F.many(F.record({ n: F.integer(3), name: F.text(5) })));
    for (let at = 20; at < 60; at++) {
      // Three lines gain a blank, and a number then overruns by one.
      const line = (i) => (i < at - 3 ? '123Ann  ' : i === at ? '1234Ann   ' : '123Ann   ');
      const bytes = Buffer.from(Array.from({ length: 90 }, (_, i) => `${line(i)}\n`).join(''));
      const expected = await alone(layout, bytes);
      expect(expected.issues.map(([{ code, line }]) => [code, line])).toEqual([['shifted', at + 1]]);
      expect((await shared(layout, bytes, 100)).result).toEqual(expected);
    }
  });

  test('share a file of packed numbers, and so do ranges', async () => {
    const layout = F.layout(F.many(F.record({ n: F.packed(5), word: F.text(4) })), { encoding: 'cp037' });
    const bytes = Buffer.from(layout.encodeBytes(Array.from({ length: 50_000 }, (_, n) => ({ n, word: 'row' }))).right);
    const [{ result, helped }, { text }] = [await shared(layout, bytes, 70_000), await alone(layout, bytes)];
    expect([result.text === text, result.issues, helped >= 3]).toEqual([true, [], true]);
    const rows = await printed(['decode', moduleOf(layout), file(bytes), '--to', 'csv', '--range', '280001:280015']);
    expect(rows).toBe('n,word\n40001,row\n40002,row\n');
  });

  test('leave a control that depends on order to one reader', async () => {
    const layout = ledger({}, { 'body.item.pay': F.ordinal('body') });
    const bytes = Buffer.from(linesOf(300).join('\n'));
    expect(await shared(layout, bytes, 200)).toEqual({ result: await alone(layout, bytes), helped: 0 });
  });

  const command = (...args) =>
    spawnSync(process.execPath, ['dist/esm/src/cli/main.js', 'decode', ...args], {
      encoding: 'utf8',
      maxBuffer: 1e8,
    });
  const numbers = Array.from({ length: 60_000 }, (_, i) => `${String(i).padStart(7, '0')} rows\n`);

  test.each(['csv', 'json'])('write the same %s from a process, with the same issues', (to) => {
    const layout = file('fields: [{ name: n, type: integer, width: 7 }, { name: word, width: 5 }]', 'yaml');
    const data = file(numbers.with(45_000, '004x000 rows\n').join(''));
    const [one, three] = ['1', '3'].map((threads) =>
      command(layout, data, '--to', to, '--keep-going', '--threads', threads),
    );
    expect(one.stderr).toContain('line 45001');
    expect([three.status, three.stderr, three.stdout === one.stdout]).toEqual([1, one.stderr, true]);
  });

  test.each([
    ['parquet', '2'],
    ['parquet', '3'],
    ['arrow', '2'],
  ])('write the same %s on %s threads', (to, threads) => {
    const layout = file('fields: [{ name: n, type: integer, width: 7 }, { name: word, width: 5 }]', 'yaml');
    const [data, one, many] = [file(numbers.join('').repeat(4)), file('', to), file('', to)];
    expect(command(layout, data, '--threads', '1', '-o', one).status).toBe(0);
    expect(command(layout, data, '--threads', threads, '-o', many).status).toBe(0);
    expect(readFileSync(one).length).toBeGreaterThan(500_000);
    expect(readFileSync(many).equals(readFileSync(one))).toBe(true);
  });

  test('leave a Parquet file as it was after a bad row', () => {
    const layout = file('fields: [{ name: n, type: integer, width: 7 }, { name: word, width: 5 }]', 'yaml');
    const [data, out] = [file(numbers.with(45_000, '004x000 rows\n').join('')), file('old', 'parquet')];
    const { status, stderr } = command(layout, data, '--threads', '2', '-o', out);
    expect([status, readFileSync(out, 'utf8')]).toEqual([1, 'old']);
    expect(stderr).toContain('line 45001');
  });

  test('fail the run if one dies, and leave the output as it was', () => {
    const library = pathToFileURL(resolve('dist/esm/src/index.js'));
    const layout = file(
      `import * as F from '${library}';
       import { isMainThread } from 'node:worker_threads';
       const word = F.refine(() => isMainThread || process.exit(7))(F.text(5));
       export default F.layout(F.many(F.record({ n: F.integer(7), word })));`,
      'mjs',
    );
    const out = file('old', 'csv');
    const { status, stderr } = command(layout, file(numbers.join('')), '--threads', '2', '-o', out);
    expect([status, readFileSync(out, 'utf8')]).toEqual([2, 'old']);
    expect(stderr).toContain('a worker thread stopped with status 7');
  });
});

describe('ranges', () => {
  const inRange = (layout, path, start, end, ...more) => [
    'decode',
    layout,
    path,
    '--range',
    `${start}:${end}`,
    ...more,
  ];

  test('give the rows that start in them', async () => {
    const path = file(`${linesOf(3).join('\n')}\n`);
    const rows = (start, end) =>
      printed(inRange(moduleOf(ledger()), path, start, end, '--section', 'body.item', '--to', 'csv'));
    expect(await rows(0, 12)).toBe('site,pay\nOslo,1\n');
    expect(await rows(12, 22)).toBe('site,pay\n');
    expect(await rows(22, '')).toBe('site,pay\nOslo,2\nOslo,3\n');
  });

  test.each([
    ['LF', {}, '\n', []],
    ['CR, by the branches of a choice', {}, '\r', ['--section', 'body']],
    ['no separators, with a value carried', { framing: 'fixed' }, '', ['--section', 'body', '--carry', 'head.site']],
  ])('that tile a file with %s give each row once', async (_, options, ending, flags) => {
    const text = linesOf(20_000).join(ending) + ending;
    const [layout, path, size] = [moduleOf(ledger(options)), file(text), Buffer.byteLength(text)];
    const cuts = [0, 3, 70_001, 150_000, 150_004, size - 25, size - 12, size - 3, size + 9];
    let joined = '';
    for (const [i, end] of cuts.slice(1).entries())
      joined += await printed(inRange(layout, path, cuts[i], end, '--to', 'jsonl', ...flags));
    expect(joined === (await printed(['decode', layout, path, '--to', 'jsonl', ...flags]))).toBe(true);
  });

  test('report their own lines alone, and say where they count from', async () => {
    const path = file(linesOf(3).with(1, 'DOslo0000x').with(3, 'DOslo0000y').join('\n'));
    const stderr = await complaint(inRange(moduleOf(ledger()), path, 20, '', '--to', 'jsonl'));
    expect(stderr).toMatch(/^fwf: lines and rows are counted from byte 22 of .*\n.*\nerror\[bad-number] line 2\b/);
    expect(stderr).toContain('in the whole file, the first error is in line 4, which starts at byte 33\n');
    expect(stderr).not.toContain('0000x');
  });

  test.each([
    ['CRLF and empty lines', {}, '\r\n\r\n', 'utf8'],
    ['no separators', { framing: 'fixed' }, '', 'utf8'],
    ['UTF-16 with a mark', { encoding: 'utf-16le' }, '\n', 'utf16le'],
  ])('place their first error in a file with %s', async (_, options, ending, encoding) => {
    const layout = moduleOf(F.layout(F.many(F.record({ word: F.text(3), n: F.integer(5) })), options));
    const lines = Array(40_000).fill('Åsa00001').with(31_234, 'Åsa0000x').with(35_000, 'Åsa0000y');
    const bytes = Buffer.from((encoding === 'utf8' ? '' : '\ufeff') + lines.join(ending), encoding);
    const [path, byte] = [file(bytes), bytes.indexOf('Åsa0000x', 0, encoding)];
    const [line] = /line \d+/.exec((await fwf(['check', layout, path])).err);
    for (const start of [1, 100_001, byte - 1, byte]) {
      const { err } = await fwf(inRange(layout, path, start, '', '--to', 'jsonl'));
      expect(err).toContain(`the first error is in ${line}, which starts at byte ${byte}\n`);
    }
  });

  test('place an error by its byte alone where the lines before it are too many to count', async () => {
    const path = file('');
    truncateSync(path, 2 ** 31);
    appendFileSync(path, Buffer.from('001c002c00xc', 'latin1'));
    const layout = moduleOf(F.layout(F.many(F.record({ n: F.integer(3), end: F.text(1) })), { raw: true }));
    expect(await complaint(inRange(layout, path, 2 ** 31, '', '--to', 'jsonl'))).toContain(
      `the first error is in the line that starts at byte ${2 ** 31 + 8}\n`,
    );
  });

  test.each([
    [ledger(), ['--section', 'body.item', '--carry', 'body.note.words'], 'cannot carry "body.note.words"'],
    [F.layout(F.sequence({ all: F.sequence({ head, body: F.many(item) }) })), ['--section', 'all'], 'the whole run'],
  ])('are refused where a row needs distant lines: %#', async (layout, flags, message) =>
    expect(await complaint(inRange(moduleOf(layout), file(''), 0, 0, '--to', 'jsonl', ...flags), '', 2)).toContain(
      message,
    ),
  );

  test.each([
    [batches, '0:9', 'one uncounted run of single records'],
    [ledger(), '9:2', 'ends before it starts'],
    [ledger(), '1-9', 'START:END'],
  ])('are refused where they cannot work: %#', async (layout, range, message) =>
    expect(
      await complaint(['decode', moduleOf(layout), file(BATCHES), '--to', 'jsonl', '--range', range], '', 2),
    ).toContain(message),
  );
});
