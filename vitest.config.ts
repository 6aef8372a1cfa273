import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^fixed-width-ts$/, replacement: source('src/index.ts') },
      { find: /^fixed-width-ts\/laws$/, replacement: source('laws/index.ts') },
      { find: /^fixed-width-ts\/(.+)$/, replacement: source('src/$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: source('.config/build-page.mjs'),
    testTimeout: 120_000,
    typecheck: { enabled: true, include: ['test/types/*.test-d.ts'], tsconfig: 'test/types/tsconfig.json' },
  },
});
