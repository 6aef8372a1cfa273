// Bundles the compiled command with the libraries that most runs need, which more than halves its start-up.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const OUT = 'dist/esm/src/cli/bundle';
const BUNDLED = ['csv-parse', 'fp-ts', 'io-ts', 'parsimmon', 'yaml'];

const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[cs]e/i.test(one));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
};

export default function buildCommand() {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  buildSync({
    entryPoints: ['dist/esm/src/cli/process.js', 'dist/esm/src/cli/worker.js'],
    outdir: OUT,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    alias: { 'fp-ts/lib': 'fp-ts/es6', saxes: './.config/lazy-saxes.mjs' },
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name)),
    // For the libraries in CommonJS.
    banner: {
      js: "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);",
    },
    logLevel: 'warning',
  });
  writeFileSync(`${OUT}/LICENCES.txt`, BUNDLED.map(licenceOf).join('\n\n'));
}
