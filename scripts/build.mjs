// Runs the numbered steps in scripts/build in name order. Each default-exports an async function.
import { readdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const steps = readdirSync('scripts/build').filter((name) => /^\d/.test(name));
for (const step of steps.sort()) {
  await (await import(`./build/${step}`)).default();
}
if (!process.argv.includes('--no-types')) writeFileSync('dist/.built', '');
