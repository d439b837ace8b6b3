// Bundles test/pinned.test.ts as out/platforms/pinned.mjs, which needs only Node. Vitest itself has native parts for
// the machine that installed it, so it cannot run under emulation.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
await build({
  entryPoints: ['test/pinned.test.ts'],
  // Two folders down, as are the modules that find files from their own address.
  outfile: 'out/platforms/pinned.mjs',
  bundle: true,
  platform: 'node',
  format: 'esm',
  packages: 'external',
  alias: { vitest: './scripts/platforms/plain-vitest.mjs' },
  logLevel: 'warning',
});
