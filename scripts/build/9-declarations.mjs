// Emits the published types. It is the slowest step, so `npm run build -- --no-types` leaves it out.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';

export default async function emitDeclarations() {
  if (process.argv.includes('--no-types')) return;
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--noCheck', '--emitDeclarationOnly'], { stdio: ['ignore', 2, 2] });
}
