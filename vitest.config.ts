import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig, type TestUserConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { compiledLibrary } from './.config/test-library.mjs';
import manifest from './package.json' with { type: 'json' };

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** Each published path leads to its source. */
const alias = Object.entries(manifest.exports).flatMap(([path, target]) =>
  typeof target === 'string'
    ? []
    : {
        find: new RegExp(`^fixed-width-ts${path.slice(1)}$`),
        replacement: source(target.import.default.replace('./dist/esm/', '').replace(/js$/, 'ts')),
      },
);

/** A file that mocks a module needs a fresh copy of every module that imports it, loaded by Vitest. */
const mocking = readdirSync(source('test'), { recursive: true, encoding: 'utf8' })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts') && /\bvi\.(mock|doMock)\(/.test(readFileSync(source(path), 'utf8')));

/** The property tests make much short-lived garbage, and with a worker on every core none is free to help collect it. */
const execArgv = ['--min-semi-space-size=32', '--max-semi-space-size=32', '--single-threaded-gc'];

const isSlow = ({ moduleId }: TestSpecification) => /(\/fuzz\/[^/]*|laws|manual|split)\.test\.ts$/.test(moduleId);

/** With no record of an earlier run, Vitest starts with the largest files, and a slow one would end the run alone. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const inShared = (file: TestSpecification) => Number(file.project.name === 'shared');
    return (await super.sort(files)).sort((a, b) => inShared(b) - inShared(a) || Number(isSlow(b)) - Number(isSlow(a)));
  }
}

const project = (test: TestUserConfig) => ({
  resolve: { alias },
  test: { setupFiles: ['test/support/setup.ts'], testTimeout: 120_000, execArgv, ...test },
});

export default defineConfig({
  resolve: { alias },
  test: {
    globalSetup: source('.config/test-library.mjs'),
    // Vitest cannot tell which tests use a module that it has not loaded itself.
    forceRerunTriggers: [...configDefaults.forceRerunTriggers, source('{src,laws}/**')],
    // By default one core is left idle, which on a small machine is half of them.
    maxWorkers: '100%',
    sequence: { sequencer: SlowFirst },
    projects: [
      // Loading the library takes longer than most test files do, so these share one copy in each worker.
      {
        ...project({ name: 'shared', include: ['test/**/*.test.ts'], exclude: mocking, isolate: false }),
        plugins: [compiledLibrary],
      },
      project({ name: 'mocking', include: mocking }),
      project({
        name: 'types',
        include: [],
        typecheck: { enabled: true, include: ['test/types/*.test-d.ts'], tsconfig: 'test/types/tsconfig.json' },
      }),
    ],
  },
});
