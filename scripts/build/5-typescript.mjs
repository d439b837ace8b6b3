// Emits dist. Type checking is `npm run typecheck`, so that a build stays quick.
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

export default async function compileTypeScript() {
  rmSync('dist', { recursive: true, force: true });
  const entryPoints = readdirSync('src', { recursive: true })
    .filter((name) => name.endsWith('.ts') && !/^kernels.assembly/.test(name))
    .map((name) => `src/${name}`);
  await build({ entryPoints, outdir: 'dist', outbase: 'src', format: 'esm', logLevel: 'warning' });
  chmodSync('dist/cli/main.js', 0o755);
}
