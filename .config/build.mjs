// Builds the inspector's page, then dist/esm and dist/cjs. With --page or --esm, it stops after that step.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import buildCommand from './build-command.mjs';
import buildPage from './build-page.mjs';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const formats = process.argv.includes('--page') ? [] : process.argv.includes('--esm') ? ['esm'] : ['esm', 'cjs'];

buildPage();
for (const format of formats) {
  rmSync(`dist/${format}`, { recursive: true, force: true });
  const { status } = spawnSync(process.execPath, [tsc, '-p', `.config/tsconfig.${format}.json`], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
if (formats.includes('cjs')) writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
if (formats.includes('esm')) await buildCommand();
