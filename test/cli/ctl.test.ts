import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listening, SCENARIO, serving } from '../server/harness.js';
import { fadecast, scratch } from '../support/cli.js';

const ctl = ({ url }, line, options = {}) => fadecast(['ctl', ...line.split(' '), '--url', url], options);

test('each verb makes its change, and the scenario holds them', async () => {
  const server = await serving();
  expect((await ctl(server, 'weather rain --ramp 5s')).text).toBe('weather rain at 0s (sample 0)\n');
  expect(JSON.parse((await ctl(server, 'snr -3.5 --at 1s --json')).text)).toEqual({ sample: 1e6, timeS: 1 });
  for (const line of ['state rain powerDb=-12 spectrum=jakes --at 2s', 'snr off --at 3s', 'script --at 4s']) {
    expect(await ctl(server, line)).toMatchObject({ code: 0, stderr: '' });
  }
  const path = join(scratch(), 'run.json');
  await fadecast(['ctl', 'scenario', '--port', `${server.port}`, '-o', path]);
  const { changes } = JSON.parse(readFileSync(path, 'utf8'));
  expect(changes).toMatchObject([
    { sample: 0, type: 'weather', state: 'rain', ramp: 5 },
    { sample: 1e6, type: 'snr', snrDb: -3.5 },
    { sample: 2e6, type: 'state', state: 'rain', settings: { powerDb: -12, spectrum: 'jakes' } },
    { sample: 3e6, type: 'snr' },
    { sample: 4e6, type: 'script' },
  ]);
  expect(changes[3]).not.toHaveProperty('snrDb');
});

test('status shows the stream and its clients, paused or not', async () => {
  const server = await serving(SCENARIO, { waitFor: 2, token: 'sesame' });
  const options = { env: { ...process.env, FADECAST_TOKEN: 'sesame' } };
  await listening(server, '/iq?format=cu8');
  await ctl(server, 'pause', options);
  expect((await ctl(server, 'status', options)).text).toMatch(
    /paused.*weather +clear.*15 dB.*websocket.*cu8/s,
  );
  await ctl(server, 'resume --token sesame');
  expect(JSON.parse((await ctl(server, 'status --json', options)).text)).toMatchObject({
    paused: false,
    waitingFor: 1,
  });
});

test('a refused change is exit 2 with the cause, and no server is exit 1', async () => {
  const server = await serving();
  const refused = (code, pattern) => ({ code, text: '', stderr: expect.stringMatching(pattern) });
  expect(await ctl(server, 'weather rian')).toMatchObject(refused(2, /^error: .*Did you mean "rain"\?\n$/));
  expect(await ctl(server, 'state rain powerDb')).toMatchObject(refused(2, /KEY=VALUE/));
  await server.close();
  expect(await ctl(server, 'status')).toMatchObject(refused(1, /No answer from .*fadecast serve/));
});
