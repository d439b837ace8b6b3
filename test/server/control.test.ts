import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ask, eventually, listening, metric, SCENARIO, serving } from './harness.js';

const paced = { run: { pace: 'realtime' }, waitFor: 1 };
const powerOf = (bytes) =>
  new Float32Array(new Uint8Array(bytes).buffer).reduce((sum, x) => sum + x * x, 0) / (bytes.length / 8);

test('a change of weather reaches the clients at the sample that the answer names, and can be undone', async () => {
  const server = await serving({ ...SCENARIO, weather: { state: 'clear' } }, paced);
  const client = await listening(server);
  await eventually(() => expect(client.ofType('block')).not.toEqual([]));
  const received = client.bytes().length / 8;
  const rain = await ask(server, '/api/weather', { body: { state: 'Rain', ramp: '300ms' } });
  expect(rain.sample).toBeGreaterThanOrEqual(received);
  expect(rain.timeS).toBe(rain.sample / 1e6);
  await eventually(() => expect(client.ofType('weather')).toHaveLength(2));
  expect(await ask(server, '/api/status')).toMatchObject({ state: 'rain', scripted: false });
  const back = await ask(server, '/api/weather', { body: { scripted: true } });
  await eventually(() => expect(client.ofType('weather')).toHaveLength(3));
  expect(client.ofType('weather').slice(1)).toEqual([
    { type: 'weather', sample: rain.sample, state: 'rain' },
    { type: 'weather', sample: back.sample, state: 'clear' },
  ]);
  expect(await ask(server, '/api/status')).toMatchObject({ state: 'clear', scripted: true });
});

test('the SNR and a state change at the time asked for, to the power asked for', async () => {
  const steady = { model: 'lognormal', meanDb: 0, stdDb: 0 };
  const server = await serving({ seed: 1, sampleRate: 1e6, duration: 0.3, states: { clear: steady } });
  const quieter = { state: 'clear', settings: { meanDb: -10 }, at: '100ms', ramp: 0 };
  expect(await ask(server, '/api/state', { body: quieter })).toMatchObject({ sample: 100_000 });
  expect(await ask(server, '/api/snr', { body: { snrDb: 3, at: 0.2, ramp: 0 } })).toMatchObject({
    sample: 200_000,
  });
  const client = await listening(server);
  await client.closed;
  const powers = [0, 1, 2].map((part) => powerOf(client.bytes().subarray(8e5 * part, 8e5 * (part + 1))));
  expect(powers).toEqual([expect.closeTo(1, 4), expect.closeTo(0.1, 4), expect.closeTo(0.1 + 10 ** -0.3, 2)]);
});

test('pause holds the stream, and resume goes on from the same sample', async () => {
  const server = await serving(SCENARIO, paced);
  const client = await listening(server);
  const { sample } = await ask(server, '/api/pause', { body: '' });
  await sleep(150);
  expect(await ask(server, '/api/status')).toMatchObject({ sample, paused: true });
  await eventually(() => expect(client.bytes().length).toBe(8 * sample));
  expect(await ask(server, '/api/resume', { body: '' })).toMatchObject({ sample });
  await eventually(() => expect(client.ofType('block').map((block) => block.sample)).toContain(sample));
});

test.each([
  ['/api/weather', '{"state":', 'BAD_JSON', /not JSON/],
  ['/api/weather', '["rain"]', 'BAD_REQUEST', /JSON object/],
  ['/api/weather', {}, 'BAD_REQUEST', /either a state/],
  ['/api/weather', { state: 'rain', scripted: true }, 'BAD_REQUEST', /either a state/],
  ['/api/weather', { state: 'rain', rmap: 1 }, 'BAD_REQUEST', /"rmap".*"ramp"/],
  ['/api/weather', { state: 'rian' }, 'UNKNOWN_STATE', /"rain"/],
  ['/api/weather', { state: 'constructor' }, 'UNKNOWN_STATE', /clear/],
  ['/api/weather', { state: 'rain', ramp: '5m' }, 'BAD_SCENARIO', /ambiguous/],
  ['/api/weather', { state: 'rain', ramp: -1 }, 'BAD_SCENARIO', /ramp/],
  ['/api/weather', { state: 'rain', at: '1s' }, 'TOO_LATE', /past 1s/],
  ['/api/snr', {}, 'BAD_REQUEST', /snrDb/],
  ['/api/snr', { snrDb: 1e9 }, 'BAD_SCENARIO', /range/],
  ['/api/state', { state: 'rain', settings: { powrDb: 1 } }, 'BAD_SCENARIO', /"powerDb"/],
  ['/api/state', { state: 'rain', settings: { dopplerHz: 2e5 } }, 'BAD_SCENARIO', /dopplerHz/],
  ['/api/pause', { now: true }, 'BAD_REQUEST', /takes none/],
])('POST %s %j is refused, and changes nothing', async (path, body, code, pattern) => {
  const server = await serving(SCENARIO, { run: { startSample: 2e6 } });
  const snapshot = () => [server.emulator.status(), server.emulator.saveScenario().changes];
  const before = structuredClone(snapshot());
  expect(await ask(server, path, { body })).toMatchObject({
    status: 400,
    code,
    message: expect.stringMatching(pattern),
  });
  expect(snapshot()).toEqual(before);
});

test('any body gets 200 or a coded 400', async () => {
  const server = await serving();
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('rain', '1s', true, 5, 1e300));
  const settings = fc.dictionary(
    fc.constantFrom('model', 'powerDb', 'dopplerHz', 'taps', '__proto__'),
    value,
  );
  const bodies = {
    weather: { state: value, scripted: value },
    snr: { snrDb: value },
    state: { state: fc.constant('rain'), settings },
  };
  for (const [name, keys] of Object.entries(bodies)) {
    const property = fc.asyncProperty(
      fc.record({ ...keys, at: value, ramp: value }, { requiredKeys: [] }),
      async (body) => {
        const { status, code } = await ask(server, `/api/${name}`, { body });
        expect(`${status} ${code}`).toMatch(/^200 undefined$|^400 [A-Z_]+$/);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 100 });
  }
});

test('a wrong path or method is named', async () => {
  const server = await serving();
  expect(await ask(server, '/api/stats')).toMatchObject({
    status: 404,
    message: expect.stringContaining('/api/status'),
  });
  expect(await ask(server, '/api/pause')).toMatchObject({
    status: 405,
    code: 'BAD_METHOD',
    headers: { allow: 'POST' },
  });
  expect(await ask(server, '/iq')).toMatchObject({ status: 426, code: 'WEBSOCKET_ONLY' });
  expect(server.status().paused).toBe(false);
});

test('while the last client finishes, changes and new clients are refused', async () => {
  const server = await serving(SCENARIO, { run: { samples: 1000 }, waitFor: 2 });
  (await listening(server)).socket.pause();
  await (
    await listening(server)
  ).closed;
  expect(await ask(server, '/api/snr', { body: { snrDb: 1 } })).toMatchObject({
    status: 409,
    code: 'STREAM_ENDED',
  });
  await expect(listening(server)).rejects.toMatchObject({ status: 410, code: 'STREAM_ENDED' });
});

test('status and metrics count what a client received, and a name stays text', async () => {
  const name = 'a"} 9 \\<b>';
  const scenario = {
    seed: 1,
    sampleRate: 1e6,
    states: { [name]: { model: 'none' } },
    weather: { state: name },
  };
  const server = await serving(scenario, paced);
  const client = await listening(server, '/iq?format=cs16');
  await eventually(() => expect(client.ofType('block')).not.toEqual([]));
  const { sample } = await ask(server, '/api/pause', { body: '' });
  await eventually(() => expect(client.bytes().length).toBe(4 * sample));
  expect(await ask(server, '/api/status')).toMatchObject({
    sample,
    timeS: sample / 1e6,
    state: name,
    snrDb: null,
    pace: 'realtime',
    lagS: expect.any(Number),
    clipping: { cs16: { samples: sample } },
    clients: [{ transport: 'websocket', format: 'cs16', sentSamples: sample, droppedSamples: 0 }],
  });
  expect(await metric(server, 'sent_samples_total')).toBe(sample);
  const { text, headers } = await ask(server, '/metrics');
  expect(headers['content-type']).toMatch(/^text\/plain; version=0.0.4/);
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'fadecast_weather{state="a\\"} 9 \\\\<b>"} 1',
      'fadecast_weather{state="rain"} 0',
      'fadecast_clients{transport="websocket"} 1',
      'fadecast_dropped_samples_total 0',
      'fadecast_paused 1',
      'fadecast_snr_db +Inf',
    ]),
  );
});
