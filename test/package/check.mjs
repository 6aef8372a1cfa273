// Installs the package as users do, from a tarball and from git, and loads every entry point in plain Node.
// vitest and tsc accept imports that Node rejects, so only this shows that the build works.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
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

const LAWS = `
import * as F from 'fixed-width-ts';
import { checkLaws } from 'fixed-width-ts/laws';
import { isRight } from 'fp-ts/lib/Either.js';
export const row = F.record({ id: F.integer(2) });
export const file = F.layout(F.sequence({ rows: F.many(row) }));
const result = row.decode('07');
const id: number = isRight(result) ? result.right.id : -1;
checkLaws(file, { seed: 1, numRuns: 5 });
console.log(id);
`;

const install = (project, ...names) =>
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error', ...names);

/** An install of the package with nothing beside it: what needs an optional package says so, and the rest works. */
const checkBare = (project) => {
  const fwf = join(project, 'node_modules/.bin/fwf');
  const installed = join(project, 'node_modules/fixed-width-ts');
  const [layout, file] = ['payroll.yaml', 'payroll.txt'].map((name) => join(installed, 'docs/examples', name));
  assert.ok(!existsSync(join(project, 'node_modules/fast-check')), 'fast-check is installed unasked');
  assert.equal(JSON.parse(run(project, fwf, 'decode', layout, file)).footer.total, '2180.50');
  assert.match(spawnSync(fwf, ['sample', layout], { encoding: 'utf8' }).stderr, /npm install fast-check/);
  const parquet = spawnSync(fwf, ['decode', layout, file, '--section', 'body', '--to', 'parquet'], {
    encoding: 'utf8',
  });
  assert.match(parquet.stderr, /npm install apache-arrow parquet-wasm/);
  const spark = 'src/spark/fixed_width_spark.py';
  assert.deepEqual(readFileSync(join(installed, spark)), readFileSync(join(root, spark)));
  for (const [, link] of readFileSync(join(installed, 'README.md'), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)/g))
    assert.ok(existsSync(join(installed, link)), `the README links to ${link}, which is not installed`);
};

const checkEntries = (project) => {
  const keys = (load, type) => {
    const script = `for (const entry of ${JSON.stringify(entries)}) console.log(Object.keys(${load}).sort().join())`;
    return run(project, process.execPath, `--input-type=${type}`, '-e', script).split('\n').slice(0, -1);
  };
  const imported = keys('await import(entry)', 'module');
  assert.equal(imported.filter(Boolean).length, entries.length, 'an entry point exports nothing');
  assert.deepEqual(keys('require(entry)', 'commonjs'), imported, 'CommonJS and ESM differ');
};

const checkConsumers = (project, tsc, extension) => {
  copyFileSync(join(root, 'test/package/consumer.ts'), join(project, `consumer.${extension}ts`));
  writeFileSync(join(project, `laws.${extension}ts`), LAWS);
  const types = ['--types', 'node', '--typeRoots', join(root, 'node_modules/@types')];
  const options = ['--strict', '--declaration', '--skipLibCheck', '--module', 'nodenext', ...types];
  // The cap turns a declaration that grows without end into a quick failure.
  const compile = ['--max-old-space-size=1024', tsc, ...options, `consumer.${extension}ts`, `laws.${extension}ts`];
  execFileSync(process.execPath, compile, { cwd: project, stdio: 'inherit' });
  assert.equal(run(project, process.execPath, `consumer.${extension}js`), '125\n');
  assert.equal(run(project, process.execPath, `laws.${extension}js`), '7\n');
};

const tryInstalled = (name, source, beside, tsc, extension) => {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  install(project, source);
  checkBare(project);
  install(project, ...['zod', 'apache-arrow'].map((one) => `${one}@${manifest.devDependencies[one]}`), ...beside);
  checkEntries(project);
  checkConsumers(project, resolve(project, tsc), extension);
  assert.notEqual(run(project, join(project, 'node_modules/.bin/fwf'), 'sample', 'nacha', '--rows', '1'), '');
  console.log(`installed from ${name} beside ${beside.join(', ')}: ${entries.length} entry points, types and fwf work`);
};

run(root, 'npm', 'pack', '--loglevel=error', '--pack-destination', scratch);
const tarball = join(
  scratch,
  readdirSync(scratch).find((file) => file.endsWith('.tgz')),
);
console.log(run(root, tool('publint'), '--strict', tarball));
run(root, tool('attw'), '--quiet', tarball, '--exclude-entrypoints', 'layout.schema.json');
// The oldest peers go with TypeScript 5 and ES modules, and the newest with TypeScript 6 and CommonJS.
const oldest = ['fast-check@3.23.0', 'fp-ts@2.16.0', 'io-ts@2.2.21', 'typescript@5'];
tryInstalled('tarball', tarball, oldest, 'node_modules/typescript/bin/tsc', 'm');
tryInstalled('git', `git+${pathToFileURL(root)}`, ['fast-check@4', 'fp-ts@2', 'io-ts@2'], tool('tsc'), 'c');
