import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'], ...timeouts } },
      { test: { name: 'interop', include: ['test/interop/**/*.test.ts'], ...timeouts } },
    ],
  },
});
