// Emits dist. Type checking is `npm run typecheck`, so that a build stays quick.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

export default async function compileTypeScript() {
  rmSync('dist', { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--noCheck'], { stdio: ['ignore', 2, 2] });
  chmodSync('dist/cli/main.js', 0o755);
}
