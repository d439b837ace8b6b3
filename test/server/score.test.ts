import { expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { ask, computed, eventually, listening, metric, REACTING, SCENARIO, serving } from './harness.js';

async function sentBits(scenario, samples, startSample = 0) {
  const pieces = [];
  for await (const { bits } of createEmulator(scenario, { samples, startSample }).steps({ bits: true }))
    pieces.push(bits.data);
  return Buffer.concat(pieces);
}
const unrelatedBits = (count) => sentBits({ ...SCENARIO, seed: 'another' }, 2 * count);

async function scoring(server, query = '') {
  const { socket, messages, closed } = await listening(server, `/score${query}`);
  async function scoreOf(bits) {
    messages.length = 0;
    socket.send(bits);
    socket.send('{"type":"score"}');
    await eventually(() => expect(messages).toHaveLength(1));
    return messages[0];
  }
  return { socket, closed, scoreOf };
}

test('planted errors are counted through a delay and an inversion, in the answer, the status and the metrics', async () => {
  const server = await serving();
  const bits = (await sentBits(SCENARIO, 200_000)).subarray(400).map((bit) => bit ^ 1);
  for (let at = 5000; at < 90_000; at += 1000) bits[at] ^= 1;
  expect(server.status().receiver).toBeUndefined();
  const { scoreOf, socket } = await scoring(server);
  const score = await scoreOf(bits);
  expect(score).toMatchObject({ type: 'score', connected: true, locked: true, errors: 85, slips: 0 });
  expect(score.bits).toBeGreaterThan(90_000);
  expect(Math.abs(score.sample - (2 * score.bits + 800))).toBeLessThan(10);
  expect(score).toMatchObject((await ask(server, '/api/status')).receiver);
  expect([await metric(server, 'receiver_errors_total'), await metric(server, 'receiver_locked')]).toEqual([
    85, 1,
  ]);
  socket.close();
  await eventually(() => expect(server.status().receiver).toMatchObject({ connected: false, locked: false }));
  expect(server.log.at(-1)).toMatch(/^receiver left: 85 errors in/);
});

test('unrelated bits get no lock and no rate', async () => {
  const { scoreOf } = await scoring(await serving());
  expect(await scoreOf(await unrelatedBits(50_000))).toMatchObject({ locked: false, bits: 0, ber: null });
});

test('a receiver that joins an hour in is found', async () => {
  const startSample = 3.6e9;
  const { scoreOf } = await scoring(await serving(SCENARIO, { run: { startSample } }));
  expect(await scoreOf(await sentBits(SCENARIO, 100_000, startSample + 5000))).toMatchObject({
    locked: true,
    errors: 0,
  });
});

test('lock and its loss move the chart, and the closed loop replays', async () => {
  const server = await serving(REACTING, { run: { pace: 0.2 }, waitFor: 1 });
  const { scoreOf } = await scoring(server);
  const client = await listening(server);
  const hears = (state) => eventually(() => expect(client.ofType('weather').at(-1)?.state).toBe(state));
  await hears('clear');
  await scoreOf(await sentBits(REACTING, 50_000));
  await hears('rain');
  await scoreOf(await unrelatedBits(50_000));
  await hears('cloudy.full');
  await server.close();
  const saved = server.emulator.saveScenario();
  expect(saved.changes.map(({ event }) => event)).toEqual(['locked', 'unlocked']);
  expect(client.bytes().equals(await computed(saved))).toBe(true);
});

test('a node that waits for lock hears of one that was gained before it', async () => {
  const states = { warm: { state: 'clear', on: { go: 'acquire' } }, ...REACTING.weather.chart.states };
  const server = await serving({ ...SCENARIO, weather: { chart: { initial: 'warm', states } } });
  await (await scoring(server)).scoreOf(await sentBits(SCENARIO, 50_000));
  expect(server.emulator.saveScenario().changes).toEqual([]);
  server.emulator.send('go');
  await eventually(() => expect(server.status().node).toBe('fade'));
});

test('a receiver that falls silent while the stream goes on has lost lock', async () => {
  const scenario = { ...REACTING, sampleRate: 1e5, source: { type: 'qpsk', symbolRate: 25e3 } };
  const server = await serving(scenario, { run: { pace: 2 } });
  expect(await (await scoring(server)).scoreOf(await sentBits(scenario, 50_000))).toMatchObject({
    locked: true,
  });
  await eventually(() =>
    expect(server.status()).toMatchObject({ node: 'recover', receiver: { locked: false } }),
  );
});

test('bits that come after the last sample are still scored', async () => {
  const server = await serving(SCENARIO, { run: { samples: 50_000 } });
  const bits = await sentBits(SCENARIO, 50_000);
  const { scoreOf, socket } = await scoring(server);
  await (
    await listening(server)
  ).closed;
  expect(await scoreOf(bits)).toMatchObject({ locked: true, errors: 0 });
  socket.close();
  await server.done;
});

test('a second receiver, a wrong query, a missing token and a source with no bits are refused', async () => {
  const server = await serving(SCENARIO, { token: 'sesame' });
  const refusal = (query, asked = server) => ask(asked, `/score?token=sesame${query}`);
  expect(await ask(server, '/score')).toMatchObject({ status: 401 });
  expect((await refusal('&format=pakced')).message).toMatch(/Did you mean "packed"/);
  expect((await refusal('&sample=-1')).message).toMatch(/index of a sample/);
  expect(await refusal('', await serving({}))).toMatchObject({
    status: 400,
    message: expect.stringMatching(/tone/),
  });
  await scoring(server, '?token=sesame');
  expect(await refusal('')).toMatchObject({ status: 409, code: 'SCORE_BUSY' });
});

test.each([
  ['text', '0101', /it sent text/],
  ['bytes that are no bits', Buffer.alloc(5000, 'xyz'), /^warning: the receiver: /],
])('%s closes the socket with a warning, and the server goes on', async (_, message, pattern) => {
  const server = await serving();
  const { socket, closed } = await scoring(server, '?format=unpacked');
  socket.send(message);
  expect(await closed).toBe(1003);
  expect(server.log.filter((line) => pattern.test(line))).toHaveLength(1);
  expect(server.status().ended).toBe(false);
});
