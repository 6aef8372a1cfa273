// Compiles src and laws into a folder from which the tests load them with Node's own `import`. Vitest would call a
// getter for every use of an imported name, which makes the library's inner loops much slower.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import buildPage from './build-page.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
/** It lies inside the package, so that the copy finds its dependencies and package.json. */
const OUT = join(ROOT, '.compiled');
const FOLDERS = ['src', 'laws'];

const filesIn = (folder, extension) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => join(folder, name));

const compile = () => {
  buildPage();
  const { outputFiles } = buildSync({
    entryPoints: FOLDERS.flatMap((folder) => filesIn(join(ROOT, folder), '.ts')),
    outbase: ROOT,
    outdir: OUT,
    target: 'es2022',
    sourcemap: 'linked',
    sourcesContent: false,
    write: false,
  });
  // Another run may be reading the files, so only those that differ are touched.
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
  }
  const current = new Set(outputFiles.map(({ path }) => path));
  for (const path of filesIn(OUT, '.js')) if (!current.has(path)) rmSync(path);
};

/** A plugin that leads each import of the source to its compiled copy. */
export const compiledLibrary = {
  name: 'compiled-library',
  enforce: 'pre',
  config: () => ({ test: { server: { deps: { external: [/\/\.compiled\//] } } } }),
  async resolveId(name, importer) {
    const source = await this.resolve(name, importer);
    const path = source && relative(ROOT, source.id);
    const isLibrary = path?.endsWith('.ts') && FOLDERS.includes(path.split(/[/\\]/)[0]);
    return isLibrary ? join(OUT, path).replace(/ts$/, 'js').replaceAll('\\', '/') : source;
  },
};

/** Vitest's global setup. */
export default function setup(project) {
  compile();
  project.onTestsRerun(compile);
}
