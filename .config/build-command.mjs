// Bundles the compiled command with the libraries that most runs need, and puts it and its launcher where `bin` says.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { resolve } from 'node:path';
import { build } from 'rolldown';
import workbenchPage, { licenceOf } from './build-workbench.mjs';

const COMPILED = 'dist/esm/src/hosts/cli';
/** Users' scripts name the launcher by its path, so that path stays, wherever the source is. */
const PUBLISHED = 'dist/esm/src/cli';
const OUT = `${PUBLISHED}/bundle`;
const BUNDLED = ['csv-parse', 'fp-ts', 'io-ts', 'parsimmon', 'yaml'];

const GETTER =
  /^Object\.defineProperty\(exports, (['"][\w$]+['"]), \{\s+enumerable: true,\s+get: function\s*\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);/gm;

/** Rolldown exports through getters, which are slow in a hot loop. No module here assigns to an export once it has loaded. */
const withPlainExports = (code) => code.replace(GETTER, 'exports[$1] = $2;');

const moveLauncher = () => {
  const code = readFileSync(`${COMPILED}/main.js`, 'utf8').replace("'./process.js'", "'../hosts/cli/process.js'");
  writeFileSync(`${PUBLISHED}/main.js`, code, { mode: 0o755 });
  for (const name of ['main.js', 'main.d.ts']) rmSync(`${COMPILED}/${name}`);
};

/**
 * Node takes time for each byte of code that it loads, so the code is split into pieces that load on demand. Rolldown also
 * keeps `const`, which V8 needs to treat a table or a function as fixed.
 */
export default async function buildCommand() {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const unbundled = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !BUNDLED.includes(name));
  await build({
    input: { command: `${COMPILED}/process.js`, thread: `${COMPILED}/worker.js` },
    platform: 'node',
    plugins: [{ name: 'plain-exports', renderChunk: withPlainExports }],
    external: (id) => isBuiltin(id) || (id !== 'saxes' && unbundled.some((name) => `${id}/`.startsWith(`${name}/`))),
    resolve: {
      mainFields: ['module', 'main'],
      alias: {
        'fp-ts/lib': 'fp-ts/es6',
        saxes: resolve('.config/lazy-saxes.mjs'),
        yaml: resolve('node_modules/yaml/browser/index.js'),
      },
    },
    output: {
      dir: OUT,
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      dynamicImportInCjs: false,
      minify: { compress: false, mangle: true, codegen: { removeWhitespace: true, asciiOnly: true } },
      comments: false,
    },
  });
  writeFileSync(
    `${OUT}/worker.js`,
    `import { createRequire } from 'node:module';\n\ncreateRequire(import.meta.url)('./thread.cjs');\n`,
  );
  writeFileSync(`${OUT}/LICENCES.txt`, BUNDLED.map(licenceOf).join('\n\n'));
  writeFileSync(`${OUT}/workbench.html`, workbenchPage());
  moveLauncher();
}
