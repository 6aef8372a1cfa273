// Bundles the compiled command with the libraries that most runs need, for `cli/run-bundle.ts` to run.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const OUT = 'dist/esm/src/cli/bundle';
const BUNDLED = ['csv-parse', 'fp-ts', 'io-ts', 'parsimmon', 'yaml'];

const ENTRY = `import { isMainThread } from 'node:worker_threads';
  isMainThread ? import('./process.js') : import('./worker.js');`;

const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[cs]e/i.test(one));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
};

/** esbuild leaves regular expressions as they are. */
const inAscii = (code) => code.replace(/[^\0-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

export default function buildCommand() {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { outputFiles } = buildSync({
    stdin: { contents: ENTRY, resolveDir: 'dist/esm/src/cli' },
    write: false,
    bundle: true,
    minifyWhitespace: true,
    legalComments: 'none',
    format: 'cjs',
    platform: 'node',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    mainFields: ['module', 'main'],
    alias: { 'fp-ts/lib': 'fp-ts/es6', saxes: './.config/lazy-saxes.mjs' },
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
    logLevel: 'warning',
  });
  const code = `(function (require, bundleUrl) {'use strict';${inAscii(outputFiles[0].text)}})`;
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/command.js`, `${code}\n// ${createHash('sha256').update(code).digest('hex')}\n`);
  writeFileSync(`${OUT}/worker.js`, `import { runBundle } from '../run-bundle.js';\n\nrunBundle('decode');\n`);
  writeFileSync(`${OUT}/LICENCES.txt`, BUNDLED.map(licenceOf).join('\n\n'));
}
