import { defineConfig } from 'vitest/config';

const isWindows = process.platform === 'win32';

export default defineConfig({
  test: {
    include: [
      'test/{unit,protocol,cli,panel,docs,released}/**/*.test.{ts,tsx}',
      ...(isWindows ? ['test/windows/*.test.ts'] : []),
    ],
    setupFiles: isWindows && process.env.WINEPREFIX ? ['test/windows/setup.ts'] : [],
    // The default leaves a core idle, which on two is half of them.
    maxWorkers: '100%',
    // A bound on hangs only: speed is measured by the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
