import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

// These need GnuCOBOL, so `npm test` leaves them out.
export default defineConfig({
  resolve: base.resolve,
  test: { include: ['test/cobol/*.cobol.ts'], testTimeout: 120_000, hookTimeout: 120_000 },
});
