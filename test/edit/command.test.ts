import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as F from 'fixed-width-ts';
import { pipe } from 'fp-ts/lib/function.js';
import { describe, expect, test } from 'vitest';
import { batches, complaint, file, flat, fwf, ledger, people, printed } from '../support/command.js';

const UNTIDY = 'HACME\r\nD 1  250\nNhello\nD 2 1000\nT 2  1250\nHBETA\nD 3    5\nT 1     5';
const ROWS = ['--section', 'batches.entries'];
const edited = (layout, text, ...flags) => fwf(['edit', layout, ...flags], text);

const headed = F.layout(
  pipe(
    F.sequence({
      head: F.record({ type: F.literal('H'), n: F.integer(5), total: F.integer(6) }),
      body: F.many(F.record({ at: F.integer(5), pay: F.integer(2) }), { count: 'head.n' }),
    }),
    F.controls({ 'head.total': F.sum('body.pay'), 'body.at': F.ordinal('body') }),
  ),
);

describe('fwf edit', () => {
  test('sets a field in a row of several lines, and mends only its own batch', async () =>
    expect(await edited(batches, UNTIDY, ...ROWS, '--where', 'item.pay == 2.5', '--set', 'pay=2.51')).toMatchObject({
      status: 0,
      out: UNTIDY.replace('  250', '00251').replace('  1250', '001251'),
      err: 'fwf: changed 1 record, and computed the controls of 1 record again\n',
    }));

  test('deletes every line of a row', async () =>
    expect((await edited(batches, UNTIDY, ...ROWS, '--where', 'id == 1', '--delete')).out).toBe(
      'HACME\r\nD 2 1000\nT01001000\nHBETA\nD 3    5\nT 1     5',
    ));

  test('does not mend a total whose sources did not change', async () => {
    const wrong = UNTIDY.replace('T 1     5', 'T 1     6');
    expect(await edited(batches, wrong, ...ROWS, '--where', 'id == 1', '--set', 'pay=1')).toMatchObject({
      status: 1,
      out: '',
    });
    expect((await edited(batches, wrong, '--recompute')).out).toBe(UNTIDY.replace('T 1     5', 'T 1000005'));
    expect((await edited(ledger, 'HACME\nD 1  250\nT\n', '--recompute')).out).toBe('HACME\nD 1  250\nT01000250\n');
  });

  test('mends a header, a stated count and running numbers across many chunks', async () => {
    const line = (at, pad) => `${String(at).padStart(5, pad)} 1\n`;
    const lines = (from, to, pad) => Array.from({ length: to - from + 1 }, (_, i) => line(from + i, pad)).join('');
    const path = file(`H30000 30000\n${lines(1, 30_000, ' ')}`);
    await fwf(['edit', headed, path, '--section', 'body', '--where', 'at == 9000', '--delete', '-o', path]);
    expect(readFileSync(path, 'utf8') === `H29999029999\n${lines(1, 8999, ' ')}${lines(9000, 29_999, '0')}`).toBe(true);
  });

  test.each([
    [{ blocking: { factor: 2, filler: '9' } }, '01Ann\n02Bo', '01Ann\n9999999'],
    [{ blocking: { factor: 2, filler: '9' } }, '02Ann\n03Bo\n04Cy\n9999999\n', '03Bo\n04Cy\n'],
    [{ skipLinesAfter: 1 }, '01Ann\n--\n02Bo\n==\n03Cy\n..\n', '01Ann\n--\n03Cy\n..\n'],
    [{ framing: 'fixed' }, ' 1Ann  02Bo    3Cy   ', ' 1Ann   3Cy   '],
    [{ lineEnding: '~' }, ' 1Ann~\n02Bo~\r\n 3Cy~', ' 1Ann~\n 3Cy~'],
  ])('deletes under %j', async (options, before, after) =>
    expect((await edited(F.layout(people, options), before, '--where', 'id == 2', '--delete')).out).toBe(after),
  );

  test.each([
    [[], /needs --set, --delete or --recompute/],
    [['--set', 'id=1', '--delete'], /not both/],
    [['--where', 'id == 1', '--recompute'], /--where picks the rows/],
    [['--set', 'nam=A'], /did you mean "name"/],
    [['--set', 'id=x'], /--set id: /],
    [['--set', 'id=1', '--set', 'id=2'], /given twice/],
  ])('refuses %j', async (flags, message) =>
    expect(await complaint(['edit', people, ...flags], '01Ann\n', 2)).toMatch(message),
  );

  test.each(['', '\n', '\x1a'.repeat(40)])(
    'repeats the patches of a trial that found no stale header, before %j',
    async (end) => {
      const rows = Array.from({ length: 20_000 }, (_, i) => ` ${i % 10}Ann`);
      const counted = F.layout(
        pipe(
          F.sequence({
            head: F.record({ n: F.integer(5) }),
            body: F.many(F.record({ id: F.integer(2), name: F.text(3) })),
          }),
          F.controls({ 'head.n': F.count('body') }),
        ),
      );
      const path = file(['20000', ...rows].join('\r\n') + end);
      const flags = ['--section', 'body', '--where', '_line in (3, 15000, 20001)', '--set', 'name=Bo', '-o', path];
      expect((await fwf(['edit', counted, path, ...flags])).err).toBe('fwf: changed 3 records\n');
      for (const line of [3, 15_000, 20_001]) rows[line - 2] = rows[line - 2].replace('Ann', 'Bo ');
      expect(readFileSync(path, 'utf8') === ['20000', ...rows].join('\r\n') + end).toBe(true);
    },
  );

  test.each([
    ['entry.id == 3', 'D1\nD2\nNx\nD4\nD5\nNz\n'],
    ['_line == 2', 'D1\nD3\nNy\nD4\nD5\nNz\n'],
    ['_line == 3', ''],
    ['text == "z"', 'D1\nD2\nNx\nD3\nNy\nD4\n'],
    ['id > 1 and text == null', 'D1\nD2\nNx\nD3\nNy\nD5\nNz\n'],
  ])('picks rows of several lines by %s', async (where, after) => {
    const entry = F.record({ type: F.literal('D'), id: F.integer(1) });
    const note = F.optional(F.record({ type: F.literal('N'), text: F.text(1) }));
    const noted = F.layout(F.sequence({ rows: F.many(F.sequence({ entry, note })) }));
    const before = 'D1\nD2\nNx\nD3\nNy\nD4\nD5\nNz\n';
    const { out, status } = await edited(noted, before, '--section', 'rows', '--where', where, '--delete');
    expect([out, status]).toEqual([after, after ? 0 : 1]);
  });

  test('checks the fields that --where does not look at, and counts past a line of blanks', async () => {
    const flags = ['--where', 'name == "Di"', '--set', 'name=Ed'];
    expect((await edited(people, '01Ann  \n02Bo   \n       \n 4Di   \n', ...flags)).out).toBe(
      '01Ann  \n02Bo   \n       \n 4Ed   \n',
    );
    expect(await complaint(['edit', people, ...flags], '01Ann  \n02Bo   \n0xCy   \n04Di   \n')).toContain('bad-number');
  });

  test('refuses to delete a record that others belong to', async () =>
    expect(await complaint(['edit', batches, '--section', 'batches.entries.item', '--delete'], UNTIDY, 2)).toContain(
      'use --section batches.entries\n',
    ));

  test('takes the flags that settle an unclear value', async () => {
    const dated = flat({ on: F.date('YYYYMMDD'), pay: F.decimal(7, { scale: 3 }) });
    const flags = ['--set', 'on=03/10/2026', '--date-order', 'mdy', '--set', 'pay=1,234', '--decimal-mark', 'comma'];
    expect((await edited(dated, '202601010000000\n', ...flags)).out).toBe('202603100001234\n');
  });

  test('does not unpack a file in its place', async () => {
    const path = file(gzipSync('01Ann\n'));
    expect(await complaint(['edit', people, path, '--set', 'id=2', '-o', path], '', 2)).toMatch(/is compressed/);
  });
});

describe('fwf encode --like', () => {
  const like = (text, ...flags) => printed(['encode', batches, '--like', file(UNTIDY), ...flags], text);

  test.each([[['json']], [['jsonl']], [['csv', ...ROWS]]])('gives the file back from %j', async ([format, ...flags]) =>
    expect(
      await like(await printed(['decode', batches, '--to', format, ...flags], UNTIDY), '--from', format, ...flags),
    ).toBe(UNTIDY),
  );

  test('leaves each row in its batch, and puts a new one after the row before it', async () => {
    const csv = 'id,pay,notes\n3,0.05,[]\n4,1,[]\n1,2.5,"[{""text"":""hello""}]"\n2,10,[]\n';
    expect(await like(csv, '--from', 'csv', ...ROWS)).toBe(UNTIDY.replace('T 1     5', 'D0400100\nT02000105'));
  });

  test('keeps the spelling of rows after some were removed, added and changed', async () => {
    const ids = Array.from({ length: 90 }, (_, i) => i + 1);
    const kept = ids.filter((id) => id < 10 || id > 35).flatMap((id) => (id === 70 ? [97, 98, id] : [id]));
    const nameOf = (id) => (id > 50 && id < 55 ? 'New' : `N${id}`);
    const original = file(ids.map((id) => `${String(id).padStart(2)}N${id}\n`).join(''));
    const csv = `id,name\n${kept.map((id) => `${id},${nameOf(id)}\n`).join('')}`;
    expect(await printed(['encode', people, '--from', 'csv', '--like', original], csv)).toBe(
      kept.map((id) => `${String(id).padStart(2)}${nameOf(id).padEnd(id > 90 ? 5 : 0)}\n`).join(''),
    );
  });

  test('refuses to blank what no row has a column for, but lets a cell be cleared', async () => {
    const noted = flat({ id: F.integer(1), note: pipe(F.text(2), F.withDefault('')) });
    const like = (text) => ['encode', noted, '--from', 'csv', '--like', file(text)];
    expect(await complaint(like('1ab\n2\n'), 'id\n1\n2\n')).toMatch(/row 2.*note: no row of the input has this/);
    expect(await printed(like('1\n2\n'), 'id\n1\n3\n')).toBe('1\n3\n');
    expect(await printed(like('1ab\n2cd\n'), 'id,note\n1,\n2,cd\n')).toBe('1  \n2cd\n');
    const entries = ['encode', batches, '--from', 'csv', ...ROWS, '--like', file(UNTIDY)];
    const csv = await printed(['decode', batches, ...ROWS, '--select', 'item', '--to', 'csv'], UNTIDY);
    expect(await complaint(entries, csv)).toMatch(/batches.entries.\w+: no row of the input has this/);
  });

  test('warns of a hidden character in a new value only', async () => {
    const like = ['encode', people, '--from', 'csv', '--like', file('01A\u200b\n02Bo\n')];
    const { err, status } = await fwf(like, 'id,name\n3,A\u200b\n2,B\u200b\n');
    expect([status, err.match(/hidden-character.*?:/g)]).toEqual([0, ['hidden-character] row 3, column B "name":']]);
  });

  test('names the cell of a value that does not fit, and an original with errors', async () => {
    const args = (original) => ['encode', people, '--from', 'csv', '--like', file(original)];
    expect(await complaint(args('01Ann\n'), 'id,name\n1,Annabelle\n')).toMatch(/row 2, column B/);
    expect(await complaint(args('0xAnn\n'), 'id,name\n1,Ann\n')).toMatch(/the original .* has errors/);
  });
});

describe('fwf edit with a key that only the input has', () => {
  const BANK = ['--section', 'batches.ppd.entries', '--with', 'docs/examples/bank.json', '--from', 'csv'];
  const ach = (row) =>
    printed(
      ['encode', 'nacha', ...BANK],
      `individualName,dfiAccountNumber,transactionCode,routingNumber,dollars\nAnn,1,22,053200190,5\nBo,2,${row}\n`,
    );
  const changed = async (...pairs) => {
    const flags = ['--section', 'batches.*.entries', '--where', 'individualName == "Bo"'];
    return edited('nacha', await ach('22,111000025,7'), ...flags, ...pairs.flatMap((pair) => ['--set', pair]));
  };

  test.each([
    [['dollars=$990.55'], '22,111000025,990.55'],
    [['routingNumber=021000021'], '22,021000021,7'],
    [['routingNumber=021000021', 'dollars=8'], '22,021000021,8'],
    [['accountType=savings', 'transactionCode=credit'], '32,111000025,7'],
  ])('%j gives the file that encode would', async (pairs, row) =>
    expect(await changed(...pairs)).toMatchObject({ status: 0, out: await ach(row) }),
  );

  test.each([
    [['routingNumber=021000022'], 'check-digit'],
    [['entry.receivingDfiIdentification=02100002', 'dollars=8'], 'check-digit'],
    [['routingNumber=021000021', 'checkDigit=2'], 'routing-number'],
    [['dollars=8', 'amount=900'], 'dollars'],
    [['accountType=savings'], 'transaction-name'],
  ])('%j is refused with %s', async (pairs, code) =>
    expect(await changed(...pairs)).toMatchObject({ status: 1, err: expect.stringContaining(`error[${code}]`) }),
  );
});

test('fwf diff names the record, the field and both values', async () =>
  expect(
    await fwf(['diff', people, file('01Ann\n02Bo\n03Cy\n'), file('02Bob\n03Cy\n04Di\n'), '--key', 'id']),
  ).toMatchObject({
    status: 1,
    out: '- line 1, record: {"id":1,"name":"Ann"}\n~ line 2 (now 1), name: "Bo" -> "Bob"\n+ line 3, record: {"id":4,"name":"Di"}\n',
  }));
