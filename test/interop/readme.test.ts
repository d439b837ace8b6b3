// Runs the README's commands as they stand. Servers get free ports, which later flags give them.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { GOES_IMAGER } from '../../src/sources/pictures/goes.js';
import { wholePicture } from '../../src/sources/pictures/picture.js';
import { asUser } from '../support/as-user.js';
import { ROOT, run, start } from '../support/cli.js';
import { needing } from '../support/interop.js';
import { blocksOf } from '../support/markdown.js';

const blocks = blocksOf('README.md', 'sh').map((text) => text.replace(/ +#.*/g, '').trim().split('\n'));
const [proof, setUp, files, live, soak] = blocks;

async function runAll(lines, user) {
  for (const line of lines) {
    const { code, stderr } = await run('sh', ['-c', line], user);
    expect({ line, code, stderr }).toEqual({ line, code: 0, stderr: expect.not.stringContaining('warning') });
  }
}

test('this file knows every block of commands', () => {
  expect(blocks).toHaveLength(5);
  expect(setUp).toEqual(['npm start', 'npm test']);
});

needing('shared')(
  'SatDump gives the test card in clear sky, and most of it in the storm',
  async () => {
    const user = asUser();
    await runAll(proof, user);
    const card = Buffer.from(wholePicture(GOES_IMAGER.testCard()).pixels);
    const wholeRows = async (path) => {
      const pixels = await sharp(path).extractChannel(0).raw().toBuffer();
      const rowOf = (bytes, y) => bytes.subarray(800 * y, 800 * (y + 1));
      return Array.from({ length: 800 }).filter((_, y) => rowOf(pixels, y).equals(rowOf(card, y))).length;
    };
    for (const [sky, least, most] of [
      ['clear', 800, 800],
      ['storm', 500, 750],
    ]) {
      const name = readdirSync(join(user.cwd, sky), { recursive: true }).find((path) =>
        path.endsWith('120014Z.png'),
      );
      for (const path of [join(user.cwd, sky, name), join(ROOT, `docs/images/hrit-${sky}.png`)])
        expect(await wholeRows(path), path).toSatisfy((rows) => rows >= least && rows <= most);
    }
  },
  300_000,
);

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
  await runAll(files, user);
  expect(statSync(join(user.cwd, 'y.cf32')).size).toBe(8 * 4_800_000);
});

test('the live commands make it rain, and save a run that renders what the receiver got', async () => {
  const user = asUser();
  const { child, said, done } = start('sh', ['-c', `exec ${live[0]} --port 0 --rtl-tcp 0`], user);
  const [[, url], [, port]] = await Promise.all([said(/dashboard +(\S+)/), said(/rtl.tcp.*:(\d+)/)]);
  const received = connect(port, '127.0.0.1').toArray();
  await said(/weather clear/);
  expect((await run('sh', ['-c', `${live[1]} --url ${url}`], user)).code).toBe(0);
  await said(/weather rain/);
  child.kill('SIGINT');
  expect((await done).code).toBe(0);
  expect((await run('sh', ['-c', 'fadecast render run.json -o again.cu8'], user)).code).toBe(0);
  expect(JSON.parse(readFileSync(join(user.cwd, 'run.json'), 'utf8')).changes).toMatchObject([
    { state: 'rain', ramp: 5 },
  ]);
  // rtl_tcp opens with 12 bytes about the dongle.
  const [bytes, again] = [
    Buffer.concat(await received).subarray(12),
    readFileSync(join(user.cwd, 'again.cu8')),
  ];
  expect([bytes.length, bytes.equals(again)]).toEqual([again.length, true]);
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
