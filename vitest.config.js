import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// A file's name says what it needs:
//   *.fast.test.js   runs in process, from the source (`npm run test:fast`)
//   *.test.js        drives the built binary
//   *.both.test.js   has tables of backends, and each suite runs its own rows (test/support/backends.js)
const FAST_TESTS = 'test/**/*.fast.test.js';

const liquidAsText = {
  name: 'liquid-as-text',
  load: (id) => (id.endsWith('.liquid') ? `export default ${JSON.stringify(fs.readFileSync(id, 'utf8'))}` : null),
};

/** The two modules that need the build's output, each replaced by its namesake in test/support/unbundled. */
const unbundled = [/^(?:\.|.*\/base)\/(bundle)\.js$/, /^(?:\.|.*\/parse)\/(parse-pool)\.js$/].map((find) => ({
  find,
  replacement: `${fileURLToPath(new URL('test/support/unbundled', import.meta.url))}/$1.js`,
}));

export default defineConfig({
  plugins: [liquidAsText],
  test: {
    setupFiles: ['test/support/own-folders.js'],
    // The timeouts only end a hang; no test depends on speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        resolve: { alias: unbundled },
        test: {
          name: 'fast',
          include: [FAST_TESTS, 'test/**/*.both.test.js'],
          env: { LSAP_TEST_SUITE: 'fast' },
          setupFiles: ['test/support/unbundled/setup.js'],
          // Each worker then loads the source, and compiles a grammar's queries, only once.
          isolate: false,
        },
      },
      {
        extends: true,
        test: { name: 'binary', include: ['test/**/*.test.js'], exclude: [FAST_TESTS, 'test/editors/**'] },
      },
    ],
  },
});
