import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../node/support.js';

test('the command keeps its bytecode, and replaces a cache that is damaged', () => {
  const folder = scratch();
  cpSync('dist/esm/src/cli', folder, { recursive: true, filter: (path) => !path.includes('.cache') });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(folder, 'n.yaml'), 'fields: [{ name: n, type: integer, width: 3 }]');
  const decode = () =>
    spawnSync(process.execPath, ['main.js', 'decode', 'n.yaml', '--to', 'csv'], { cwd: folder, input: '007\n' });
  const caches = () => readdirSync(join(folder, 'bundle')).filter((name) => name.includes('.cache'));

  expect(String(decode().stdout)).toBe('n\n7\n');
  expect(caches()).toHaveLength(1);
  const cache = join(folder, 'bundle', caches()[0]);
  const { ino, size } = statSync(cache);
  expect(String(decode().stdout)).toBe('n\n7\n');
  expect(statSync(cache).ino).toBe(ino);

  writeFileSync(cache, readFileSync(cache).subarray(0, size >> 1));
  expect(String(decode().stdout)).toBe('n\n7\n');
  expect(statSync(cache).size).toBeGreaterThan(0.9 * size);
});
