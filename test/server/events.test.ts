import { expect, test } from 'vitest';
import { control } from '../../src/client/index.js';
import { fadecast } from '../support/cli.js';
import { ask, computed, listening, REACTING, serving } from './harness.js';

const STATION = { ...REACTING, interferers: [{ name: 'radar', powerDb: 0, frequencyHz: 1000, on: false }] };

test('events, switches and drops take effect where the answers say, and the saved run replays', async () => {
  const server = await serving(STATION, { run: { samples: 100_000 } });
  const remote = control(server.url);
  expect(await remote.status()).toMatchObject({
    node: 'acquire',
    events: ['locked'],
    interferers: { radar: false },
  });
  expect(await ask(server, '/api/event', { body: { event: 'unlocked' } })).toMatchObject({
    status: 200,
    sample: 0,
  });
  expect(await remote.send('locked', { at: '20ms' })).toEqual({ sample: 20_000, timeS: 0.02 });
  await remote.setInterferer('radar', true, { at: 0.03 });
  await remote.drop(500, { at: 0.04 });
  await remote.drop(300, { at: 0.05, fill: 'zeros' });
  const client = await listening(server);
  await server.done;
  expect(client.messages.filter(({ type }) => type === 'weather' || type === 'drop')).toEqual([
    { type: 'weather', sample: 0, state: 'clear' },
    { type: 'weather', sample: 20_000, state: 'rain' },
    { type: 'drop', sample: 40_000, samples: 500, fill: 'cut' },
    { type: 'drop', sample: 50_000, samples: 300, fill: 'zeros' },
  ]);
  expect(server.status()).toMatchObject({ node: 'fade', interferers: { radar: true } });
  expect(client.bytes()).toHaveLength(8 * 99_500);
  expect(client.bytes().equals(await computed(server.emulator.saveScenario()))).toBe(true);
});

test.each([
  ['event', { event: 'lockd' }, /Did you mean "locked"/],
  ['event', {}, /event must be the name of an event/],
  ['event', { event: 'locked', ramp: 1 }, /"ramp" is not a key/],
  ['interferer', { name: 'radr', on: true }, /Did you mean "radar"/],
  ['interferer', { name: 'radar', on: 'yes' }, /on must be true or false/],
  ['drop', { samples: 0 }, /samples/],
  ['drop', { samples: 1.5 }, /samples/],
  ['drop', { samples: 5, fill: 'ones' }, /"cut" or "zeros"/],
])('/api/%s refuses %j, and changes nothing', async (route, body, pattern) => {
  const server = await serving(STATION);
  const answer = await ask(server, `/api/${route}`, { body });
  expect(answer).toMatchObject({ status: 400, message: expect.stringMatching(pattern) });
  expect(server.emulator.saveScenario().changes).toEqual([]);
});

test('ctl has the three verbs, and shows the node and the interferers', async () => {
  const server = await serving(STATION);
  const ctl = (line) => fadecast(['ctl', ...line.split(' '), '--url', server.url]);
  expect((await ctl('send locked')).text).toBe('send locked at 0s (sample 0)\n');
  await ctl('interferer radar on');
  await ctl('drop 2k --zeros --at +1s');
  expect(server.emulator.saveScenario().changes).toMatchObject([
    { type: 'event', event: 'locked' },
    { type: 'interferer', name: 'radar', on: true },
    { type: 'drop', sample: 1e6, samples: 2000, fill: 'zeros' },
  ]);
  expect((await ctl('status')).text).toMatch(/chart +fade, which takes unlocked\ninterferers +radar on/);
  expect(await ctl('interferer radar maybe')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/on or off/),
  });
});
