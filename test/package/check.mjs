// Installs the package as users do, from a tarball and from git, and loads every entry point in plain Node.
// vitest and tsc accept imports that Node rejects, so only this shows that the build works.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = resolve(import.meta.dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'fwf-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const run = (cwd, command, ...options) =>
  execFileSync(command, options, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const tool = (name) => join(root, 'node_modules/.bin', name);

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((key) => !key.endsWith('.json'))
  .map((key) => manifest.name + key.slice(1));

const CONSUMER = `
import * as F from 'fixed-width-ts';
import { nacha } from 'fixed-width-ts/formats/nacha';
import { checkLaws } from 'fixed-width-ts/laws';
import { isRight } from 'fp-ts/lib/Either.js';
export const row = F.record({ id: F.integer(2) });
export const file = F.layout(F.sequence({ rows: F.many(row) }));
const result = row.decode('07');
const id: number = isRight(result) ? result.right.id : -1;
checkLaws(file, { seed: 1, numRuns: 5 });
console.log(id, nacha.decode('')._tag);
`;

const tryInstalled = (name, source) => {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', source);
  for (const entry of entries) {
    const keys = (load, type) =>
      run(project, process.execPath, `--input-type=${type}`, '-e', `console.log(Object.keys(${load}).sort().join())`);
    const imported = keys(`await import('${entry}')`, 'module');
    assert.notEqual(imported.trim(), '', `${entry} exports nothing`);
    assert.equal(keys(`require('${entry}')`, 'commonjs'), imported, `${entry} differs between CommonJS and ESM`);
  }
  for (const extension of ['mts', 'cts']) writeFileSync(join(project, `consumer.${extension}`), CONSUMER);
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];
  run(
    project,
    tool('tsc'),
    '--strict',
    '--declaration',
    '--module',
    'nodenext',
    ...types,
    'consumer.mts',
    'consumer.cts',
  );
  for (const extension of ['mjs', 'cjs'])
    assert.equal(run(project, process.execPath, `consumer.${extension}`), '7 Left\n');
  const example = ['payroll.yaml', 'payroll.txt'].map((file) => join(root, 'docs/examples', file));
  assert.equal(
    JSON.parse(run(project, join(project, 'node_modules/.bin/fwf'), 'decode', ...example)).footer.total,
    '2180.50',
  );
  console.log(`installed from ${name}: ${entries.length} entry points, their types and fwf work`);
};

run(root, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
const tarball = join(
  scratch,
  readdirSync(scratch).find((file) => file.endsWith('.tgz')),
);
console.log(run(root, tool('publint'), '--strict', tarball));
run(root, tool('attw'), '--quiet', tarball, '--exclude-entrypoints', 'layout.schema.json');
tryInstalled('tarball', tarball);
tryInstalled('git', `git+${pathToFileURL(root)}`);
