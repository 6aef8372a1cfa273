import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodingOf } from '../../../src/engine/encodings/encoding.js';
import { complaint, file, fwf, printed, scratch } from '../../support/command.js';
import { hex } from '../../support/results.js';
import { record } from './support.js';

const book = record('N PIC 9', 'G OCCURS 0 TO 2 DEPENDING N', '10 PAY PIC S9V99 COMP-3', "10 PIC X VALUE X'15'");
const data = hex('F1 125D 15 404040');
const JSONL = '{"N":1,"G":[{"PAY":"-1.25"}]}\n';
const decoded = (layout, ...flags) => printed(['decode', layout, '--to', 'jsonl', ...flags], data);

test('import prints a layout that reads and writes the same bytes', async () => {
  const yaml = await printed(['import', file(book, 'cpy'), '--max-issues', '5']);
  expect(yaml).toBe(`# REC: 7 bytes. Each comment has the field's bytes and its picture.

encoding: cp037
framing: fixed
raw: true
maxIssues: 5
fields:
  - { name: N, type: picture, format: "9", unset: true } # 1 9
  - name: G
    repeat: { count: N, max: 2, reserve: true }
    fields:
      - { name: PAY, type: packed, digits: 3, scale: 2, unset: true } # 2-3 S9V99
      - { type: filler, width: 1, value: "\\x85" } # 4 X
`);
  const layout = file(yaml, 'yaml');
  expect(await decoded(layout)).toBe(JSONL);
  expect((await fwf(['encode', layout, '--from', 'jsonl'], JSONL)).bytes).toEqual(Buffer.from(data));
});

test('a copybook is known by its text too, in Latin-1 or as EBCDIC cards', async () => {
  expect(await decoded(file(Buffer.from(`      * Größe\n${book}`, 'latin1'), 'txt'))).toBe(JSONL);
  const cards = book.replace(/(.*)\n/g, (_, line) => line.padEnd(80));
  expect(await decoded(file(encodingOf('cp037').encode(cards), 'cpy'))).toBe(JSONL);
});

test('members are sought in --copy-path, in any case, and never outside it', async () => {
  const folder = join(scratch, 'members');
  mkdirSync(folder);
  writeFileSync(join(folder, 'orders.cpy'), book);
  expect(await decoded(file('COPY ORDERS.', 'cbl'), '--copy-path', folder)).toBe(JSONL);
  expect(await complaint(['import', file('COPY "members/orders.cpy".', 'cbl')], '', 2)).toContain('--copy-path');
});

test('sample, check, describe and inspect take a copybook', async () => {
  const layout = file(book, 'cpy');
  const { bytes } = await fwf(['sample', layout, '--rows', '20']);
  expect(JSON.parse(await printed(['check', layout, '--json', '--round-trip'], bytes))).toMatchObject({
    ok: true,
    records: 20,
  });
  expect(await printed(['describe', layout, '--types'])).toContain('PAY: string | null');
  expect((await fwf(['inspect', layout], data)).out).toContain('PAY');
});

test('a guess is a warning, and a flag of copybooks is refused for any other layout', async () => {
  const { status, err } = await fwf(['describe', file(`${book}           05 Z PIC X.`, 'cpy')]);
  expect([status, err]).toEqual([0, expect.stringMatching(/^fwf: warning: line 3 of .*--occurs/)]);
  expect(await complaint(['describe', 'nacha', '--float', 'ibm'], '', 2)).toContain('--float is for a copybook');
});

test('the header of a Micro Focus file gets a warning, as its bytes may read as text', async () => {
  const header = Buffer.alloc(128);
  header.write('307e', 0, 'hex');
  header.write('003e', 36, 'hex');
  const args = ['check', file(record('NOTE PIC X(64)'), 'cpy')];
  expect((await fwf(args, header)).err).toContain('variable or indexed file of Micro Focus');
  expect((await fwf(args, Buffer.alloc(128))).err).not.toContain('Micro Focus');
});

test.each([['check'], ['decode'], ['decode', '--to', 'csv']])(
  '%s warns of ASCII that is read as EBCDIC',
  async (verb, ...flags) => {
    const [args, text] = [[verb, file(record('NOTE PIC X(20)'), 'cpy'), ...flags], 'PAID IN FULL ON MAY1'];
    expect((await fwf(args, text)).err).toContain('looks like ASCII');
    expect((await fwf([...args, '--encoding', 'latin1'], text)).err).not.toContain('ASCII');
    expect((await fwf(args, Buffer.from(encodingOf('cp037').encode(text)))).err).not.toContain('ASCII');
  },
);

test.each([
  ['PAID MAY\nOPEN JUN\nPAID JUL\n', ['--encoding', 'latin1'], true],
  ['PAID MAY\r\nOPEN JUN\r\n', ['--encoding', 'latin1'], true],
  ['PAID\nOPEN JUN\nPAID\n', ['--encoding', 'latin1'], true],
  ['PAID MAY\nOPEN JUN\nPAID JUL\n', [], true],
  ['PAID MAY\nOPEN JUN\n', ['--encoding', 'latin1', '--framing', 'lines'], false],
  ['PAID MAYOPEN JUN\n', ['--encoding', 'latin1'], false],
  ['PAID IN\nOPEN IN\n', ['--encoding', 'latin1'], false],
])('whether %j with %j gets the advice to read lines: %s', async (text, flags, isAdvised) => {
  for (const verb of ['check', 'decode', 'stats']) {
    const { err } = await fwf([verb, file(record('NOTE PIC X(8)'), 'cpy'), ...flags], text);
    expect(err.includes('give --framing lines')).toBe(isAdvised);
  }
});

test('a copybook of nothing but floats is known by its text', async () =>
  expect(await printed(['import', file(record('RATE COMP-2'), 'txt')])).toContain('binaryFloat'));
