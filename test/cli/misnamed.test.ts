import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { complaint, file, fwf, people, printed } from './support.js';

const PEOPLE = '01Ann  \n02Bo   \n';
const tableAs = async (format) => (await fwf(['decode', people, '--to', format], PEOPLE)).bytes;

test.each(['parquet', 'parquet.gz'])('a file named .%s is read, gzipped or not', async (extension) => {
  const table = await tableAs('parquet');
  for (const bytes of [table, gzipSync(table)])
    expect(await printed(['encode', people, file(bytes, extension)])).toBe(PEOPLE);
});

test.each([
  ['parquet', 'arrow', 'this is Parquet data, not Arrow; read it with --from parquet'],
  ['arrow', 'parquet', 'this is Arrow data, not Parquet; read it with --from arrow'],
])('%s that is named .%s is told apart', async (format, extension, message) => {
  const path = file(await tableAs(format), extension);
  expect(await complaint(['encode', people, path])).toBe(`error[bad-table]: ${message}\n`);
  expect(await printed(['encode', people, path, '--from', format])).toBe(PEOPLE);
});

test('an OUT that is named .gz gets a warning', async () => {
  const out = file('', 'csv.gz');
  expect(await complaint(['decode', people, '-o', out], PEOPLE, 0)).toBe(
    `fwf: warning: ${out} will not be compressed; for that, leave out -o and pipe to gzip\n`,
  );
  expect(readFileSync(out, 'utf8')).toBe('id,name\n1,Ann\n2,Bo\n');
});
