import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CLI, ROOT, scratch } from './cli.js';
import { PYTHON, shared } from './interop.js';

/** A folder, and a path with `fadecast` on it. The outside decoders are reached only through their offline launchers. */
export function asUser() {
  const cwd = scratch();
  const programs = {
    fadecast: CLI,
    python3: PYTHON,
    gr_satellites: shared('tools/gr-satellites-offline'),
    satdump: shared('tools/with-satdump'),
  };
  mkdirSync(join(cwd, 'bin'));
  for (const [name, target] of Object.entries(programs)) symlinkSync(target, join(cwd, 'bin', name));
  symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
  return { cwd, env: { ...process.env, PATH: `${join(cwd, 'bin')}${delimiter}${process.env.PATH}` } };
}
