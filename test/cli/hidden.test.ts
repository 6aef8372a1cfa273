import { describe, expect, test } from 'vitest';
import { fwf, ledger, people, printed } from './support.js';

describe('encode writes what cannot be seen, and warns', () => {
  test.each(['A\tB', 'A\0B', 'A\x1bB', 'e\u0301B', 'A\u200bB'])('of %j in a CSV cell', async (name) => {
    const { status, out, err } = await fwf(['encode', people, '--from', 'csv'], `id,name\n1,Ann\n2,${name}\n`);
    expect({ status, out }).toEqual({ status: 0, out: `01Ann  \n02${name}  \n` });
    expect(err).toMatch(/^warning\[hidden-character\] row 3, column B "name": [^\n]*\n$/);
  });

  const head = { name: 'A\tB' };
  test.each([
    ['a document', [], { head, body: [] }],
    ['rows of several kinds', ['--from', 'jsonl', '--keep-going'], { section: 'head', value: head }],
    ['the rest of a document', ['--section', 'body', '--keep-going', '--with', JSON.stringify({ head })], []],
  ])('in %s', async (_, flags, input) => {
    const { status, out, err } = await fwf(['encode', ledger, ...flags], JSON.stringify(input));
    expect({ status, out }).toEqual({ status: 0, out: 'HA\tB \nT00000000\n' });
    expect(err).toMatch(/^warning\[hidden-character\][^\n]*\n$/);
  });
});

test('encode has nothing to say of a composed accent, nor of a waived warning', async () => {
  expect(await printed(['encode', people, '--from', 'csv'], 'id,name\n1,José\n')).toBe('01José \n');
  const waived = ['encode', people, '--from', 'csv', '--ignore', 'hidden-character'];
  expect(await printed(waived, 'id,name\n1,A\tB\n')).toBe('01A\tB  \n');
});
