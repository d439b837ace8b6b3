import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
/** A client that must keep up with a paced stream cannot share two cores with another test file. */
const ALONE = ['test/interop/websocket.test.ts', 'test/interop/live-satdump.test.ts'];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'], ...timeouts } },
      { test: { name: 'interop', include: ['test/interop/**/*.test.ts'], exclude: ALONE, ...timeouts } },
      {
        test: {
          name: 'interop-alone',
          include: ALONE,
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          ...timeouts,
        },
      },
    ],
  },
});
