import { readFileSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { left, right } from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expect, test } from 'vitest';
import { JsonError, parseJson } from '../../src/model/syntax/json.js';
import { jsonPieces } from '../../src/tables/json/print.js';
import { batches, BATCHES, complaint, file, flat, fwf, ledger, LEDGER, people, printed } from '../support/command.js';

const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join('');
const byteByByte = (bytes) => Readable.from([...Buffer.from(bytes)].map((byte) => Buffer.of(byte)));

describe('the parser and printer', () => {
  const safe = fc.jsonValue().filter((value) => !/\d{16}|e\+/.test(JSON.stringify(value)));

  test('agree with the built-in ones', () => {
    fc.assert(
      fc.property(safe, (value) => {
        const text = JSON.stringify(value, null, 2);
        expect(JSON.stringify(parseJson(text), null, 2)).toBe(text);
        expect([...jsonPieces(value)].join('')).toBe(text);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('refuse just what the built-in parser refuses', () => {
    const token = fc.constantFrom(...'[]{}:,"\\ \n01-.eE+'.split(''), '"a":', '"\\u00e9"', 'null', 'true', '12');
    const refuses = (text) => {
      try {
        return (JSON.parse(text), false);
      } catch {
        return true;
      }
    };
    fc.assert(
      fc.property(
        fc.string({ unit: token, maxLength: 6 }),
        (text) => parseJson(text) instanceof JsonError === refuses(text),
      ),
      { seed: 1, numRuns: 20_000 },
    );
  });
});

describe('JSON in', () => {
  const json = '[{"id":1,"name":"Åsa"}]';

  test.each([
    ['a UTF-8 mark', Buffer.from(`\ufeff${json}`)],
    ['UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le').swap16()],
  ])('takes %s', async (_, bytes) => {
    expect(await printed(['encode', people], byteByByte(bytes))).toBe('01Åsa  \n');
  });

  test.each([
    ['[\n  {"id": 1,\n   "name": Ann}]', 'line 3, column 12: expected a value but found "Ann"'],
    ['[{"id": 1, "name": "A"},\r\n]', 'line 1, column 24: JSON allows no comma'],
    ['[{"id": 1, "id": 2}]', 'column 12: the key "id" stands twice'],
    ['[{"id": 01}]', 'leading zeros'],
    ['// staff\n[]', 'JSON has no comments'],
    ['[{"id": 1', 'the JSON ends here'],
    ['{"id": 1}\n{"id": 2}', 'use --from jsonl'],
    ['id,name\n1,Ann', 'use --from csv'],
    ['', 'the input is empty'],
    ['['.repeat(1e6), 'nested more than 1000 deep'],
    [`[{"id": 1, "name": ${'['.repeat(900)}${']'.repeat(900)}}]`, '0.name: expected a string but got an array'],
    ['[{"id": 1, "name": "A", "__proto__": {"id": 2}}]', 'unknown key "__proto__"'],
    ['[{"__proto__": {"id": 2}, "name": "A"}]', '0.id: a value is required'],
    [Buffer.from('[{"id":1,\n"name":"\xc5sa"}]', 'latin1'), 'line 2, column 9: the byte 0xC5'],
  ])('refuses case %#', async (input, message) => {
    expect(await complaint(['encode', people], input)).toContain(message);
  });

  test.each([
    [F.decimal(20, { scale: 2 }), '987654321098765432.19', '98765432109876543219'],
    [F.decimal(20, { scale: 2 }), '1.2345678901234567891e17', '12345678901234567891'],
    [F.bigint(20), '9007199254740993', '00009007199254740993'],
    [F.bigint(20), '1e19', '10000000000000000000'],
    [F.float(22), '1e21', '1000000000000000000000'],
    [F.integer(3), '12.000000000000000000', '012'],
  ])('a long number arrives whole: %# ', async (v, literal, text) => {
    expect(await printed(['encode', flat({ v })], `[{"v":${literal}}]`)).toBe(`${text}\n`);
  });

  test.each([
    [F.integer(20), '9007199254740993', 'too-precise'],
    [F.integer(3), '1.00000000000000000001', 'too-precise'],
    [F.decimal(9, { scale: 2 }), '0.10000000000000000001', 'too-precise'],
    [F.float(30), '0.12345678901234567890123', 'too-precise'],
    [F.float(9), '1e-400', 'too-precise'],
    [F.bigint(9), '1e999999999', 'out-of-range'],
    [F.digits(20, { pad: '0' }), '12345678901234567890', 'bad-type'],
  ])('or is refused, once: %#', async (v, literal, code) => {
    expect(await complaint(['encode', flat({ v })], `[{"v":${literal}}]`)).toMatch(
      new RegExp(`^error\\[${code}] 0.v: .*\n$`),
    );
  });

  test('nor is it refused again under the name that a map gives it', async () => {
    const renamed = F.imap(
      ({ v }) => ({ amount: v }),
      ({ amount }) => ({ v: amount }),
    );
    const layout = flat({ g: pipe(F.group({ v: F.integer(20) }), renamed) });
    expect(await complaint(['encode', layout], '[{"g":{"amount":9007199254740993}}]')).toMatch(
      /^error\[too-precise] 0.g.amount: .*\n$/,
    );
  });

  test.each([
    ['json', Buffer.from('[{}]', 'utf16le'), 'no byte-order mark; give JSON in UTF-8'],
    ['csv', Buffer.from('id,name', 'utf16le'), 'no byte-order mark; pass --csv-encoding utf-16le or utf-16be'],
    ['jsonl', Buffer.from([0xff, 0xfe, 0, 0]), 'not a supported encoding; save it as UTF-8'],
    ['csv', Buffer.from('PK\x03\x04'), 'not text in any encoding; save it as CSV'],
  ])('bytes that are no text get the advice for %s: %#', async (format, bytes, ending) => {
    expect((await complaint(['encode', people, '--from', format], bytes)).slice(-ending.length - 1)).toBe(
      `${ending}\n`,
    );
  });

  test('JSON Lines may be cut anywhere, and have any line ends', async () => {
    const input = '\ufeff{"id":1,"name":"Åsa"}\r\n\r\n  \n{"id":2,"name":"Bo"}\r{"id":"x","name":""}';
    const { out, err } = await fwf(['encode', people, '--from', 'jsonl', '--keep-going'], byteByByte(input));
    expect(out).toBe('01Åsa  \n02Bo   \n');
    expect(err).toMatch(/^error\[bad-type] line 5, id: /);
  });

  test('the format follows the extension, and the wrong one is named', async () => {
    expect(await printed(['encode', people, file('{"id":1,"name":"A"}\n', 'NDJSON')])).toBe('01A    \n');
    expect(await complaint(['encode', people, file('[\n{"id":1}\n]', 'jsonl')])).toMatch(/^.*use --from json\n$/);
    expect(await complaint(['encode', ledger, file('{"id":1}', 'jsonl')])).toContain('add --section');
  });
});

describe('what decode prints encodes again', () => {
  class Code {
    constructor(text) {
      this.text = text;
    }
  }
  const hex = F.field(2, {
    decode: (text) => (/^[0-9a-f]{2}$/.test(text) ? right(parseInt(text, 16)) : left('not hex')),
    encode: (value) => right(value.toString(16).padStart(2, '0')),
  });
  const cents = F.imap(
    (n) => n / 100,
    (n) => Math.round(n * 100),
  );
  const rich = flat({
    big: F.bigint(17),
    on: pipe(F.date('YYYYMMDD'), F.asDate, F.option()),
    n: pipe(F.bigint(1), F.option()),
    dollars: pipe(F.integer(4), cents),
    set: pipe(
      F.repeat(F.text(1), 2),
      F.imap(
        (items) => new Set(items),
        (set) => [...set],
      ),
    ),
    hex,
    code: F.field(2, { decode: (text) => right(new Code(text.trim())), encode: ({ text }) => right(text) }),
    either: F.oneOf({ id: F.bigint(2), word: F.text(2) }),
  });
  const RICH = '90071992547409931202601317' + '1250abffQ 07\n' + '00000000000000000         ' + '0000cd10RSno\n';

  test('bigints are strings, an Option is its value, and what is no data is what it was made from', async () => {
    expect(await printed(['decode', rich, '--to', 'jsonl'], RICH)).toBe(
      lines(
        {
          big: '90071992547409931',
          on: '2026-01-31',
          n: '7',
          dollars: 12.5,
          set: ['a', 'b'],
          hex: 255,
          code: 'Q',
          either: { kind: 'id', value: '7' },
        },
        {
          big: '0',
          on: null,
          n: null,
          dollars: 0,
          set: ['c', 'd'],
          hex: 16,
          code: 'RS',
          either: { kind: 'word', value: 'no' },
        },
      ),
    );
  });

  const keyed = F.layout(
    pipe(
      F.many(F.record({ id: F.integer(2), name: F.text(5) })),
      F.imap(
        (rows) => new Map(rows.map(({ id, name }) => [id, name])),
        (map) => [...map].map(([id, name]) => ({ id, name })),
      ),
    ),
  );

  test.each([
    ...['json', 'jsonl', 'csv'].flatMap((format) => [
      ['rich', format, rich, RICH],
      ['keyed', format, keyed, '01Ann  \n02Bo   \n'],
      ['empty', format, people, ''],
    ]),
    ...['json', 'jsonl'].flatMap((format) => [
      ['ledger', format, ledger, LEDGER],
      ['batches', format, batches, BATCHES],
    ]),
  ])('%s as %s', async (_, format, layout, text) => {
    const data = await printed(['decode', layout, '--to', format], text);
    expect(await printed(['encode', layout, '--from', format], data)).toBe(text);
  });

  test('a mapped document keeps its own form, with strings for its bigints', async () => {
    const rows = F.many(F.record({ v: F.bigint(17) }));
    const layout = F.layout(
      pipe(
        rows,
        F.imap(
          (all) => ({ all }),
          ({ all }) => all,
        ),
      ),
    );
    const json = await printed(['decode', layout], '90071992547409931\n');
    expect(JSON.parse(json)).toEqual({ all: [{ v: '90071992547409931' }] });
    expect(await printed(['encode', layout], json)).toBe('90071992547409931\n');
    expect(await complaint(['encode', layout], '{"all":[{"v":90071992547409931}]}')).toMatch(
      /^.* all.0.v: .*in quotes\n$/,
    );
  });

  test('an Option and a Date are also taken as JSON.stringify gives them, and a bad date is not rolled over', async () => {
    const layout = flat({ on: pipe(F.date('YYYYMMDD'), F.asDate, F.option()) });
    const json = '[{"on":{"_tag":"Some","value":"2026-01-31T00:00:00.000Z"}},{"on":{"_tag":"None"}}]';
    expect(await printed(['encode', layout], json)).toBe('20260131\n        \n');
    expect(await complaint(['encode', layout], '[{"on":"2026-02-30"}]')).toMatch(/^error\[bad-date] 0.on: .*\n$/);
  });
});

describe('--section on decode', () => {
  const [first, second, third] = [
    { item: { id: 1, pay: '2.50' }, notes: [{ text: 'hello' }] },
    { item: { id: 2, pay: '10.00' }, notes: [] },
    { item: { id: 3, pay: '0.05' }, notes: [] },
  ];

  test('gives records, sections of several lines, or the one value', async () => {
    const decoded = async (layout, text, path) =>
      JSON.parse(await printed(['decode', layout, '--section', path], text));
    expect(await decoded(batches, BATCHES, 'batches.entries')).toEqual([first, second, third]);
    expect(await decoded(batches, BATCHES, 'batches.head')).toEqual([{ name: 'ACME' }, { name: 'BETA' }]);
    expect(await decoded(ledger, LEDGER, 'foot')).toEqual({ count: 2, total: '12.50' });
    expect(await complaint(['decode', batches, '--section', 'entries'], '', 2)).toContain('"batches.entries"');
  });

  test('still checks the rest of the file', async () => {
    expect(await complaint(['decode', ledger, '--section', 'body'], LEDGER.replace('T02', 'T03'))).toContain(
      'foot.count',
    );
  });

  test('--keep-going leaves out a whole item with a bad line or total', async () => {
    const kept = async (path, text) =>
      (await fwf(['decode', batches, '--to', 'jsonl', '--keep-going', '--section', path], text)).out;
    expect(await kept('batches.entries', BATCHES.replace('D01', 'Dxx'))).toBe(lines(second, third));
    expect(JSON.parse(await kept('batches', BATCHES.replace('T02', 'T03'))).head).toEqual({ name: 'BETA' });
    expect(JSON.parse(await kept('batches.foot', BATCHES.replace('T02', 'T03'))).count).toBe(1);
  });
});

describe('--section on encode', () => {
  const rows = lines({ id: 1, pay: '2.50' }, { id: 2, pay: 10 });
  const body = ['--from', 'jsonl', '--section', 'body'];
  const rest = ['--with', '{"head":{"name":"ACME"}}'];

  test('the rest comes inline or from a file, and totals are computed', async () => {
    expect(await printed(['encode', ledger, ...body, ...rest], rows)).toBe(LEDGER);
    expect(await printed(['encode', ledger, ...body, '--with', file(`\ufeff${rest[1]}`)], rows)).toBe(LEDGER);
    const array = '[{"id":1,"pay":2.5},{"id":2,"pay":10}]';
    expect(await printed(['encode', ledger, '--section', 'body', ...rest], array)).toBe(LEDGER);
  });

  test('streams', async () => {
    const layout = F.layout(
      F.sequence({ head: F.record({ type: F.literal('H') }), body: F.many(F.record({ v: F.text(900) })) }),
    );
    async function* endless() {
      for (;;) yield Buffer.from('{"v":"x"}\n'.repeat(500));
    }
    const stdout = new Writable({ write: (_, __, done) => done(Object.assign(new Error(), { code: 'EPIPE' })) });
    expect((await fwf(['encode', layout, ...body], endless(), { stdout: stdout.on('error', () => {}) })).status).toBe(
      0,
    );
  });

  test.each([
    [[], 'is required but was left out; give the rest of the document with --with\n'],
    [['--with', '{"head":{"name":"ACME"},"haed":1}'], '"head" is given too'],
    [['--with', '{"head":{"name":"ACME"},"body":[{}]}'], 'leave it out of the rest'],
    [['--with', '{"head":}'], 'in the JSON of --with, expected a value'],
    [['--with', '{"head":{"name":"ACME"},"foot":{"count":3}}'], 'foot.count: the field states 3'],
  ])('refuses the rest %j', async (flags, message) => {
    expect(await complaint(['encode', ledger, ...body, ...flags], rows)).toContain(message);
  });

  const item = F.record({ type: F.literal('D'), id: F.integer(2) });

  test('a branch of a list takes one row, and the message names the list', async () => {
    const layout = F.layout(F.sequence({ body: F.many(F.oneOf({ item, end: F.record({ type: F.literal('T') }) })) }));
    expect(
      await complaint(['encode', layout, '--section', 'body.item', '--from', 'jsonl'], '{"id":1}\n{"id":2}\n'),
    ).toContain('give whole items of "body"');
  });

  test('a count ahead of its rows is computed, and errors still name their line', async () => {
    const head = F.record({ type: F.literal('H'), count: F.integer(1) });
    const layout = F.layout(
      pipe(F.sequence({ head, body: F.many(item) }), F.controls({ 'head.count': F.count('body') })),
    );
    expect(await printed(['encode', layout, ...body], lines({ id: 7 }, { id: 8 }))).toBe('H2\nD07\nD08\n');
    expect(await complaint(['encode', layout, ...body], `\n${lines({ id: 7 }, { id: 800 })}`)).toMatch(
      /^error\[too-wide] line 3, id: .*\n$/,
    );
  });

  test('a section’s default and normalize apply', async () => {
    const layout = F.layout(
      F.sequence({
        notes: pipe(F.many(F.record({ type: F.literal('N'), text: F.text(2) })), F.withDefault([{ text: 'hi' }])),
        body: pipe(
          F.many(item),
          F.normalize((items) => items.toSorted((a, b) => a.id - b.id)),
        ),
      }),
    );
    expect(await printed(['encode', layout, ...body], lines({ id: 8 }, { id: 7 }))).toBe('Nhi\nD07\nD08\n');
  });

  test('the bounds of the section hold', async () => {
    const layout = F.layout(F.sequence({ body: F.many(item, { min: 1, max: 1 }) }));
    expect(await complaint(['encode', layout, ...body], '')).toContain('too-few');
    expect(await complaint(['encode', layout, ...body], lines({ id: 1 }, { id: 2 }))).toContain(
      'error[too-many] line 2',
    );
  });

  test('the rows fill the one batch that has none', async () => {
    const flags = ['encode', batches, '--from', 'jsonl', '--section', 'batches.entries', '--with'];
    const full = { head: { name: 'BETA' }, entries: [{ item: { id: 3, pay: '0.05' } }] };
    const open = { head: { name: 'ACME' } };
    const entries = lines({ item: { id: 1, pay: 2.5 }, notes: [{ text: 'hello' }] }, { item: { id: 2, pay: 10 } });
    expect(await printed([...flags, JSON.stringify({ batches: [open, full] })], entries)).toBe(BATCHES);
    expect(await complaint([...flags, JSON.stringify({ batches: [open, open] })], entries)).toContain('but 2 do');
  });

  test('--keep-going totals the good rows only', async () => {
    const mixed = lines({ id: 1, pay: '2.50' }, { id: 300, pay: 7 }) + '{oops\n' + lines({ id: 2, pay: 10 });
    const { status, out, err } = await fwf(['encode', ledger, ...body, ...rest, '--keep-going'], mixed);
    expect([status, out, err.match(/line \d/g)]).toEqual([1, LEDGER, ['line 2', 'line 3']]);
  });

  test('--keep-going completes no file whose totals would be wrong or whose lines would change owner', async () => {
    const out = file('old');
    const stated = ['--with', '{"head":{"name":"ACME"},"foot":{"count":2}}'];
    await complaint(
      ['encode', ledger, ...body, ...stated, '--keep-going', '-o', out],
      rows.replace('"id":2', '"id":200'),
    );
    const orphan = lines(
      { section: 'batches.head', value: { name: 'ACME' } },
      { section: 'batches.entries.item', value: { id: 1, pay: 1 } },
      { section: 'batches.entries.item', value: { id: 200, pay: 1 } },
      { section: 'batches.entries.notes', value: { text: 'hello' } },
    );
    expect(await complaint(['encode', batches, '--from', 'jsonl', '--keep-going', '-o', out], orphan)).toContain(
      'not completed',
    );
    expect(readFileSync(out, 'utf8')).toBe('old');
  });
});
