import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

// Node takes a tenth of a second to load extra authorities, and the tests start it hundreds of
// times. Only the one that installs the package goes beyond loopback.
process.env.INSTALL_EXTRA_CA_CERTS ??= process.env.NODE_EXTRA_CA_CERTS ?? '';
delete process.env.NODE_EXTRA_CA_CERTS;

/** Each takes minutes, so one that began late would run on alone. */
const LONGEST = /(kafka\/guarantees|browser\/demo|install\/install)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['{packages,apps,test}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/.next/**'],
    // Generous on purpose: a limit here only ends a hang. Speed is for the benchmarks.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
  },
});
