import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps,test}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/.next/**'],
    // Generous on purpose: a limit here only ends a hang. Speed is for the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
  },
});
