import { expect, test } from 'vitest';
import { accelerator } from '../../src/kernels/accelerator.js';
import { ROOT, run } from '../support/cli.js';

// Where there is an accelerator, test/pinned.test.ts has used it.
test.skipIf(accelerator().absence)('the pinned hashes hold in WebAssembly alone', async () => {
  const options = { cwd: ROOT, env: { ...process.env, FADECAST_NO_NATIVE: '1' } };
  expect(await run(process.execPath, ['scripts/platforms/pinned.mjs'], options)).toMatchObject({ code: 0 });
  const { code, text } = await run(
    process.execPath,
    ['--test-reporter=tap', 'out/platforms/pinned.mjs'],
    options,
  );
  expect([code, text]).toEqual([0, expect.stringMatching(/^# pass [1-9]\d*\n# fail 0$/m)]);
});
