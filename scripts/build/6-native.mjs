// Compiles the optional accelerator, where there is a C compiler. Without one the kernels are WebAssembly alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import headers from 'node-api-headers';

const CACHE = 'native/build';
/** A fused multiply-add rounds once where WebAssembly rounds twice. */
const FLAGS = ['-O2', '-std=gnu11', '-ffp-contract=off', '-fno-strict-aliasing', '-fPIC', '-shared', '-Wall'];
const LINKING = { darwin: ['-undefined', 'dynamic_lookup'] };

export default async function compileAccelerator() {
  // A Windows addon must be linked against Node's own library, which would be a download.
  if (process.arch !== 'x64' || process.platform === 'win32') return;
  const [compiler, ...given] = (process.env.CC || 'cc').split(' ');
  const flags = [...given, ...FLAGS, ...(LINKING[process.platform] ?? [])];
  const hash = createHash('sha256').update([process.platform, compiler, ...flags].join(' '));
  const sources = readdirSync('native').filter((name) => /\.[ch]$/.test(name));
  for (const name of sources.sort()) hash.update(readFileSync(`native/${name}`));
  const built = `${CACHE}/${hash.digest('hex').slice(0, 16)}.node`;
  if (!existsSync(built)) {
    rmSync(CACHE, { recursive: true, force: true });
    mkdirSync(CACHE);
    const args = [...flags, '-I', headers.include_dir, 'native/binding.c', '-o', built];
    const { status, error } = spawnSync(compiler, args, { stdio: ['ignore', 2, 2] });
    if (status !== 0) {
      const cause = error ? `there is no C compiler "${compiler}"` : `${compiler} failed`;
      return console.error(
        `fadecast: ${cause}, so the native accelerator is left out. All works without it.`,
      );
    }
  }
  mkdirSync('dist/native');
  copyFileSync(built, `dist/native/${process.platform}-${process.arch}.node`);
}
