// Runs the README's commands as they stand. Servers get free ports, which later flags give them.
import { mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, ROOT, run, scratch, start } from '../support/cli.js';
import { needing, shared } from '../support/interop.js';
import { blocksOf } from '../support/markdown.js';

const blocks = blocksOf('README.md', 'sh').map((text) => text.replace(/ +#.*/g, '').trim().split('\n'));
const [setUp, files, live, soak] = blocks;

/** A folder, and a path with `fadecast` on it. gr-satellites is reached only through the offline launcher. */
function asUser() {
  const cwd = scratch();
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(CLI, join(cwd, 'bin/fadecast'));
  symlinkSync(shared('tools/gr-satellites-offline'), join(cwd, 'bin/gr_satellites'));
  symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
  return { cwd, env: { ...process.env, PATH: `${join(cwd, 'bin')}${delimiter}${process.env.PATH}` } };
}

test('this file knows every block of commands', () => {
  expect(blocks).toHaveLength(4);
  expect(setUp).toEqual(['npm start', 'npm test']);
});

test('npm start serves the dashboard and the stream', async () => {
  const { child, said, done } = start('npm', ['start', '--', '--port', '0'], { cwd: ROOT, detached: true });
  try {
    const [, url] = await said(/dashboard +(\S+)/);
    await said(/weather clear/);
    expect(await (await fetch(url)).text()).toContain('<title>');
  } finally {
    process.kill(-child.pid, 'SIGINT');
  }
  expect((await done).stderr).toMatch(/ended at sample [1-9]/);
});

test('the commands on files succeed, with no warning', async () => {
  const user = asUser();
  for (const line of files) {
    const { code, stderr } = await run('sh', ['-c', line], user);
    expect({ line, code, stderr }).toEqual({ line, code: 0, stderr: expect.not.stringContaining('warning') });
  }
  expect(statSync(join(user.cwd, 'y.cf32')).size).toBe(8 * 4_800_000);
});

test('the live commands make it rain, and save a run that renders', async () => {
  const user = asUser();
  const { child, said, done } = start('sh', ['-c', `exec ${live[0]} --port 0 --rtl-tcp 0`], user);
  const [, url] = await said(/dashboard +(\S+)/);
  expect((await run('sh', ['-c', `${live[1]} --url ${url}`], user)).code).toBe(0);
  await said(/weather rain/);
  child.kill('SIGINT');
  expect((await done).code).toBe(0);
  expect((await run('sh', ['-c', 'fadecast render run.json -o again.cu8'], user)).code).toBe(0);
  const { samples, changes } = JSON.parse(readFileSync(join(user.cwd, 'run.json'), 'utf8'));
  expect(changes).toMatchObject([{ state: 'rain', ramp: 5 }]);
  expect(statSync(join(user.cwd, 'again.cu8')).size).toBe(2 * samples);
});

needing('shared', 'gr_satellites')(
  'the soak example fails its decoder, and gives a replay command',
  async () => {
    const user = asUser();
    expect((await run('sh', ['-c', soak[0]], user)).code).toBe(1);
    expect(readFileSync(join(user.cwd, 'out/hrit/report.html'), 'utf8')).toMatch(/fadecast soak.*--start/);
  },
  300_000,
);
