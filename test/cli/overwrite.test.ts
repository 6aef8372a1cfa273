import { createReadStream, linkSync, openSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { complaint, file, ledger, LEDGER, people, printed } from './support.js';

const REST = '{"head":{"name":"ACME"}}';

const linked = (link) => (path) => (link(path, `${path}.link`), `${path}.link`);
const redirected = (path) => createReadStream('', { fd: openSync(path, 'r') });

test.each([
  ['its name', (path) => path],
  ['a symbolic link', linked(symlinkSync)],
  ['a hard link', linked(linkSync)],
])('-o may not be the --with file, by %s', async (_, nameOf) => {
  const rest = file(REST, 'json');
  const args = ['encode', ledger, '--section', 'body', '--with', rest, '-o', nameOf(rest)];
  expect(await complaint(args, '[]', 2)).toContain('would replace the --with file');
  expect(readFileSync(rest, 'utf8')).toBe(REST);
});

test.each([
  [REST, ['encode', ledger, file('[]'), '--section', 'body', '--with', '-']],
  [LEDGER, ['inspect', ledger]],
  [LEDGER, ['decode', ledger, '--to', 'jsonl', '--keep-going']],
])('nor the file behind standard input, if that would be lost: %#', async (text, args) => {
  const path = file(text);
  expect(await complaint([...args, '-o', path], redirected(path), 2)).toContain('give -o another name');
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test.each([
  ['--section', LEDGER, ['decode', ledger, '--section', 'body']],
  ['--ignore-column', 'id,name,note\n1,Ann,late\n', ['encode', people, '--from', 'csv', '--ignore-column', 'note']],
])('-o may not be FILE if %s leaves a part of it out', async (flag, text, args) => {
  const path = file(text);
  expect(await complaint([...args, path, '-o', path], '', 2)).toContain(`${flag} would lose`);
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('-o may be FILE when its rows fill a section', async () => {
  const path = file('[{"id":1,"pay":2.5}]');
  await printed(['encode', ledger, path, '--section', 'body', '--with', REST, '-o', path]);
  expect(readFileSync(path, 'utf8')).toBe('HACME\nD0100250\nT01000250\n');
});
