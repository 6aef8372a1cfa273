import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import * as F from 'fixed-width-ts';
import sqlite from 'node-sqlite3-wasm';
import { describe, expect, test } from 'vitest';
import {
  batches,
  BATCHES,
  complaint,
  file,
  flat,
  fwf,
  ledger,
  LEDGER,
  people,
  printed,
  scratch,
} from '../../support/command.js';

const fresh = (name) => join(mkdtempSync(join(scratch, 'out-')), name);
const filesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

/** `stated` overrides what the directory says of every member. */
const zipOf = (members, stated = {}, extension = 'zip') => {
  const numbers = (...pairs) =>
    Buffer.concat(pairs.map(([value, size]) => Buffer.from(Uint32Array.of(value).buffer, 0, size)));
  const [bodies, directory] = [[], []];
  for (const [name, content] of Object.entries(members)) {
    const packed = deflateRawSync(content);
    const { flags = 0, checksum = crc32(content), size = content.length } = stated;
    const common = numbers(
      [20, 2],
      [flags, 2],
      [8, 2],
      [0, 4],
      [checksum, 4],
      [packed.length, 4],
      [size, 4],
      [name.length, 2],
      [0, 2],
    );
    directory.push(
      numbers([0x02014b50, 4], [20, 2]),
      common,
      Buffer.alloc(10),
      numbers([Buffer.concat(bodies).length, 4]),
      Buffer.from(name),
    );
    bodies.push(numbers([0x04034b50, 4]), common, Buffer.from(name), packed);
  }
  const [body, list, count] = [Buffer.concat(bodies), Buffer.concat(directory), Object.keys(members).length];
  return file(
    Buffer.concat([
      body,
      list,
      numbers([0x06054b50, 4], [0, 4], [count, 2], [count, 2], [list.length, 4], [body.length, 4], [0, 2]),
    ]),
    extension,
  );
};

describe('several files', () => {
  test('each has its own header and totals', async () => {
    const args = ['decode', ledger, file(LEDGER), '-', '--section', 'foot', '--select', '_line,count'];
    expect(JSON.parse(await printed(args, 'HACME\nT00000000\n'))).toEqual([
      { _line: 4, count: 2 },
      { _line: 2, count: 0 },
    ]);
  });

  test('issues name their files, in order', async () => {
    const [one, two] = [file('01Ann  \nxxBo   \n'), file('yyCy   \n')];
    const { status, out } = await fwf(['check', people, one, two, '--json']);
    const { records, issues } = JSON.parse(out);
    expect([status, records, issues.map((issue) => [issue.file, issue.line])]).toEqual([
      1,
      3,
      [
        [one, 2],
        [two, 1],
      ],
    ]);
    expect(await complaint(['decode', people, one, two])).toContain(`${two}: error[bad-number] line 1`);
  });

  test('none of them is replaced', async () => {
    const [one, two] = [file('01Ann  \n'), file('02Bo   \n')];
    expect(await complaint(['decode', people, one, two, '-o', two], '', 2)).toContain(`would replace ${two}`);
  });
});

describe('a zip', () => {
  const members = { 'README.txt': 'Read me', 'in/a.dat': '01Ann  \n', 'b.dat': '02Bo   \n' };

  test('--member picks files in any folder', async () => {
    const zip = zipOf(members);
    expect(await printed(['decode', people, zip, '--member', '?.dat', '--select', '_file,id', '--to', 'csv'])).toBe(
      `_file,id\n${zip}/in/a.dat,1\n${zip}/b.dat,2\n`,
    );
    expect(await printed(['check', people, `${zip}/b.dat`])).toBe('ok: 1 record\n');
  });

  test('other commands read one member', async () => {
    expect(await printed(['encode', people, zipOf({ 'a.csv': 'id,name\n1,Ann\n' })])).toBe('01Ann  \n');
    expect(await printed(['guess', zipOf({ a: '01 Ann\n02 Bob\n' })])).toContain('fields:');
    expect(await complaint(['inspect', people, zipOf(members), '--member', '*.dat'], '', 2)).toContain(
      'reads one file',
    );
  });

  const one = { a: '01Ann  \n' };
  test.each([
    ['add --member', () => [zipOf(members)]],
    ['no member of', () => [zipOf(members), '--member', '*.csv']],
    ['no zip is named', () => [file('01Ann  \n'), '--member', '*']],
    ['it is encrypted', () => [zipOf(one, { flags: 1 })]],
    ['its checksum is wrong', () => [zipOf(one, { checksum: 1 })]],
    ['damaged or cut short', () => [zipOf(one, { size: 3 })]],
    ['damaged or cut short', () => [file(readFileSync(zipOf(one)).subarray(0, 50))]],
  ])('is refused: %s', async (message, args) => {
    expect(await complaint(['decode', people, ...args()], '', 2)).toContain(message);
  });

  test('one that is damaged is bad data to guess, unlike a file that cannot be read', async () => {
    const cut = file(readFileSync(zipOf(one)).subarray(0, 50));
    expect(await complaint(['guess', cut], '', 1)).toContain('damaged or cut short');
    expect(await complaint(['guess', zipOf(one, { checksum: 1 })], '', 2)).toContain('its checksum is wrong');
    expect(await complaint(['guess', `${cut}.absent`], '', 2)).toContain('cannot read');
  });
});

describe('--tables', () => {
  test.each(['--compile', '--no-compile'])('each row knows its parent, with %s', async (mode) => {
    const out = fresh('tables');
    const input = BATCHES.replace('Nhello\n', 'Nhello\nNagain\nNthird\n');
    await printed(['decode', batches, mode, '--tables', '--to', 'csv', '-o', out], input);
    expect(filesIn(out)).toEqual({
      'batches.head.csv': '_line,_parent,name\n1,,ACME\n8,,BETA\n',
      'batches.entries.item.csv': '_line,_parent,id,pay\n2,1,1,2.50\n6,1,2,10.00\n9,8,3,0.05\n',
      'batches.entries.notes.csv': '_line,_parent,text\n3,2,hello\n4,2,again\n5,2,third\n',
      'batches.foot.csv': '_line,_parent,count,total\n7,1,2,12.50\n10,8,1,0.05\n',
    });
  });

  test('lines are right in long runs, past skipped and short ones', async () => {
    const lines = Array.from({ length: 30_000 }, (_, i) =>
      i % 997 === 5
        ? '#'
        : i % 89
          ? `${String(i + 1).padStart(5, '0')}ab`
          : `${String(i + 1).padStart(5, '0')}${i % 2 ? 'éa' : ''}`,
    );
    const out = fresh('tables');
    await printed(
      ['decode', flat({ n: F.integer(5), t: F.text(2) }), '--skip', '1 == "#"', '--tables', '--to', 'jsonl', '-o', out],
      lines.join('\n'),
    );
    const rows = readFileSync(join(out, 'rows.jsonl'), 'utf8')
      .trimEnd()
      .split('\n')
      .map((row) => JSON.parse(row));
    expect([rows.length, rows.filter(({ _line, n }) => _line !== n)]).toEqual([30_000 - 31, []]);
  });

  test('a repeat in a group is a table, and a name is no path', async () => {
    const items = F.repeat(F.group({ x: F.integer(1) }), { count: 'n', max: 3 });
    const out = fresh('tables');
    await printed(
      [
        'decode',
        flat({ _line: F.text(1), '../g': F.group({ n: F.integer(1), items }) }),
        '--tables',
        '--to',
        'csv',
        '-o',
        out,
      ],
      'a278\n',
    );
    expect(filesIn(out)).toEqual({
      'rows.csv': '__line,_parent,_line,../g.n\n1,,a,2\n',
      'rows...%2Fg.items.csv': '_line,_index,x\n1,0,7\n1,1,8\n',
    });
  });

  test('--section, --select and --where narrow the tables', async () => {
    const out = fresh('tables');
    const flags = ['--section', 'body', '--section', 'head', '--select', 'id,name', '--where', 'pay > 3'];
    await printed(['decode', ledger, '--tables', '--to', 'csv', '-o', out, ...flags], LEDGER);
    expect(filesIn(out)).toEqual({
      'head.csv': '_line,_parent,name\n1,,ACME\n',
      'body.csv': '_line,_parent,id\n3,,2\n',
    });
  });

  test('a failed run changes nothing, and an old table is pointed out', async () => {
    const out = fresh('tables');
    const args = ['decode', ledger, '--tables', '--to', 'csv', '-o', out];
    await complaint(args, LEDGER.replace('T02', 'T03'));
    expect(existsSync(out)).toBe(false);
    await printed(args, LEDGER);
    const before = filesIn(out);
    await complaint(args, LEDGER.replace('T02', 'T03').replace('ACME', 'BETA'));
    expect(filesIn(out)).toEqual(before);
    expect(await complaint(args, 'HACME\nT00000000\n', 0)).toContain(
      'warning[stale-table]: this run has no rows for "body.csv"',
    );
  });

  test.each(['parquet', 'feather', 'arrows'])('%s files can be read back', async (format) => {
    const out = fresh('tables');
    await printed(['decode', people, '--tables', '--to', format, '-o', out], '01Ann  \n');
    const ignored = ['--ignore-column', '_line', '--ignore-column', '_parent'];
    expect(await printed(['encode', people, join(out, `rows.${format}`), ...ignored])).toBe('01Ann  \n');
  });
});

describe('SQLite', () => {
  const ask = (path, sql) => {
    const database = new sqlite.Database(path);
    try {
      return database.all(sql);
    } finally {
      database.close();
    }
  };

  test('values keep their digits and their bytes', async () => {
    const out = fresh('a.db');
    const layout = flat({ id: F.digits(3), big: F.decimal(18, { scale: 2 }), n: F.integer(1), N: F.text(3) });
    await fwf(['decode', layout, '-o', out], '0071234567890123456785a\0b\n');
    expect(ask(out, 'select id, big, n, hex(N_2) as text from rows')).toEqual([
      { id: '007', big: '1234567890123456.78', n: 5, text: '610062' },
    ]);
  });

  test('--select makes one table, even of no rows', async () => {
    const out = fresh('a.sqlite');
    await printed(['decode', ledger, '-o', out], LEDGER);
    await printed(['decode', ledger, '-o', out, '--section', 'body', '--select', 'id', '--where', 'id > 9'], LEDGER);
    expect([ask(out, 'select * from body'), ask(out, 'select name from head')]).toEqual([[], [{ name: 'ACME' }]]);
  });

  test('a file that is no database, or is in use, is left as it is', async () => {
    const out = file('some text that is no database', 'db');
    expect(await complaint(['decode', people, '-o', out], '01Ann  \n', 2)).toContain('file is not a database');
    writeFileSync(`${out}-wal`, '');
    expect(await complaint(['decode', people, '-o', out], '01Ann  \n', 2)).toContain('another program has it open');
    expect(readFileSync(out, 'utf8')).toBe('some text that is no database');
  });
});

describe('Excel', () => {
  test('every value comes back', async () => {
    const layout = flat({
      line: F.text(9),
      id: F.digits(3),
      big: F.decimal(18, { scale: 2 }),
      rate: F.decimal(4, { scale: 3 }),
      day: F.date('YYYYMMDD'),
      note: F.nullable({ missing: ['NA'] })(F.text(2)),
    });
    const input = [
      '=1+1     007123456789012345678123420260131NA',
      `_x0041_<"000${'0'.repeat(17)}1000018991231  `,
      `'        000${'0'.repeat(22)}19000301ok`,
      '',
    ].join('\n');
    const out = fresh('a.xlsx');
    await printed(['decode', layout, '-o', out], input);
    expect(await printed(['encode', layout, out])).toBe(input);
  });

  test('the sheet is the one of the section, or is asked for', async () => {
    const out = fresh('a.xlsx');
    await printed(['decode', ledger, '-o', out], LEDGER);
    expect(await printed(['encode', ledger, out, '--section', 'body', '--with', '{"head":{"name":"ACME"}}'])).toBe(
      LEDGER,
    );
    expect(await complaint(['encode', people, out], '', 2)).toContain('add --sheet with "head", "body" or "foot"');
    expect(await complaint(['encode', people, out, '--sheet', 'bdy'], '', 2)).toContain('did you mean "body"?');
  });

  test('a number that is typed as text is not guessed, and a stored one needs no flag', async () => {
    const typed = flat({ a: F.text(5), b: F.decimal(5, { scale: 3 }) });
    const amounts = flat({ a: F.decimal(7, { scale: 3 }), b: F.decimal(5, { scale: 3 }) });
    const out = fresh('a.xlsx');
    await printed(['decode', typed, '-o', out], '1,23405678\n');
    expect(await complaint(['encode', amounts, out])).toMatch(/ambiguous.*--decimal-mark/);
    expect(await printed(['encode', amounts, out, '--decimal-mark', 'comma'])).toBe('000123405678\n');
    expect(await printed(['encode', amounts, out, '--decimal-mark', 'point'])).toBe('123400005678\n');
    expect(await printed(['encode', typed, out])).toBe('1,23405678\n');
  });

  test('rows are not written without their items', async () => {
    const layout = flat({ n: F.integer(1), all: F.repeat(F.integer(1), { count: 'n', max: 3 }) });
    const out = fresh('a.xlsx');
    await printed(['decode', layout, '-o', out], '278\n');
    expect(await complaint(['encode', layout, out, '--sheet', 'rows'], '', 2)).toContain('would lose their items');
    await printed(['decode', layout, '-o', out, '--select', '*'], '278\n');
    expect(await printed(['encode', layout, out])).toBe('278\n');
  });

  test.each([
    ['more than the limit of 256 MiB', () => zipOf({ a: 'x' }, { size: 2 ** 29 }, 'xlsx')],
    ['damaged', () => zipOf({ a: 'x'.repeat(9999) }, { size: 9 }, 'xlsx')],
    ['span more than the limit', () => zipOf({ a: '<sheetData><c r="XFD1048576"/>' }, {}, 'xlsx')],
    ['it has a password', () => file(Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'xlsx')],
    ['use --from csv', () => file('id,name\n', 'xlsx')],
  ])('a workbook is refused: %s', async (message, make) => {
    expect(await complaint(['encode', people, make()])).toContain(message);
  });
});

test('a mapped field comes back from a workbook as it was', async () => {
  const nextOne = F.imap(
    (n) => n + 1,
    (n) => n - 1,
  );
  const [layout, out] = [flat({ id: F.integer(2), n: nextOne(F.integer(2)) }), fresh('a.xlsx')];
  await printed(['decode', layout, '-o', out], '0105\n0270\n');
  expect(await printed(['encode', layout, out])).toBe('0105\n0270\n');
  expect(await printed(['encode', layout, '--from', 'csv'], 'id,n\n1,6\n')).toBe('0105\n');
});

test('a custom field says itself what is wrong with a long cell', async () => {
  const flag = F.field(1, {
    decode: (text) => ({ _tag: 'Right', right: text === 'Y' ? 'yes' : 'no' }),
    encode: (word) => (word === 'yes' ? { _tag: 'Right', right: 'Y' } : { _tag: 'Left', left: 'give yes' }),
  });
  expect(await complaint(['encode', flat({ flag }), '--from', 'csv'], 'flag\nmaybe\n')).toContain('give yes');
});

test('an ACH file in place of the layout is told which layout it has', async () =>
  expect(await complaint(['check', file('101 0764\n', 'ach')], '', 2)).toContain('an ACH file is "nacha"'));
