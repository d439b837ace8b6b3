import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { Feed } from '../../src/dashboard/feed.js';
import { FRAMES_PER_S } from '../../src/dashboard/messages.js';
import { createEmulator } from '../../src/emulator/emulator.js';
import { firstBlock, openSocket, serve, until, watch } from './support.js';

const RATE = 48_000;
const TIMELINE = [
  { at: 0, state: 'clear' },
  { at: 0.2, state: 'rain', ramp: 0.1 },
];

test('readings are the h of the run, with its weather, and ramps stay out of the histogram', async () => {
  const server = await serve(
    { sampleRate: RATE, duration: 1.5, weather: { timeline: TIMELINE } },
    {},
    { waitFor: 1 },
  );
  const feed = await watch(server);
  server.emulator.setWeather('cloudy.full', { at: 0.6, ramp: 0.2 });
  server.emulator.setState('cloudy.full', { meanDb: -20 }, { at: 1, ramp: 0.05 });
  await openSocket(server, '/iq');
  await once(feed.socket, 'close');

  const { gains } = await firstBlock(JSON.parse(feed.end[0].scenario), 1.5 * RATE);
  expect(feed.readings.length).toBeGreaterThan(300);
  for (const { timeS, gain, state, envelope } of feed.readings) {
    const sample = Math.round(timeS * RATE);
    const within = ([fromS, toS]) => sample >= Math.round(fromS * RATE) && sample < Math.round(toS * RATE);
    expect(gain).toBeCloseTo(Math.hypot(gains[2 * sample], gains[2 * sample + 1]), 5);
    expect(feed.setup[0].states[state].name).toBe(
      timeS < 0.2 ? 'clear' : timeS < 0.6 ? 'rain' : 'cloudy.full',
    );
    expect(envelope).toBe(
      [
        [0.2, 0.3],
        [0.6, 0.8],
        [1, 1.05],
      ].some(within)
        ? NaN
        : gain,
    );
  }
});

test('new settings of a state reach the page', async () => {
  const server = await serve({ sampleRate: RATE });
  const feed = await watch(server);
  server.emulator.setState('rain', { powerDb: -20 });
  await until(() => feed.setup.length === 2);
  const rain = feed.setup[1].states.find(({ name }) => name === 'rain');
  expect(rain.path.sigma2).toBeCloseTo(0.005, 9);
  expect(rain.summary).toMatch(/−20\sdB/);
});

test('the outlook holds the weather ahead, and follows a live change', async () => {
  const timeline = [
    { at: 0, state: 'clear' },
    { at: 500, state: 'rain' },
  ];
  const server = await serve({ sampleRate: RATE, weather: { timeline, loop: 800 } });
  const feed = await watch(server);
  const ahead = () =>
    feed.outlook
      .at(-1)
      .spells.slice(1)
      .map(({ fromS, state }) => [fromS, feed.setup[0].states[state].name]);
  await until(() => feed.outlook.length > 0);
  expect(ahead()).toEqual([
    [500, 'rain'],
    [800, 'clear'],
  ]);
  server.emulator.setWeather('cloudy', { at: 300 });
  await until(() => ahead().length === 1);
  expect(ahead()).toEqual([[300, 'cloudy.partial']]);
});

test('on a pass, the gain has the link’s loss and the envelope has not', async () => {
  const link = { preset: 'fy3d', maxElevationDeg: 60, station: 'kuala-lumpur' };
  const scenario = { link, states: { rain: { rainRateMmH: 10 } }, weather: { state: 'rain' } };
  const feed = await watch(await serve(scenario, { pace: 0.01 }));
  await until(() => feed.readings.length > 20);
  for (const { gain, envelope } of feed.readings) {
    expect(gain).toBeLessThan(0.3);
    expect(envelope).toBeCloseTo(1, 4);
  }
  expect(feed.status.at(-1)).toMatchObject({ tracking: true, elevationDeg: expect.closeTo(5, 0) });
});

test('a page is no client: the stream still waits for one', async () => {
  const server = await serve({}, { pace: 'max' }, { waitFor: 1 });
  const feed = await watch(server);
  await until(() => feed.status.length > 3);
  expect(feed.status.at(-1)).toMatchObject({ sample: 0, waitingFor: 1, clientCount: 0 });
});

test.each([
  [100, 'realtime'],
  [2.4e6, 'max'],
  [1e10, 'max'],
])('at %d S/s and pace %s the feed is under 1 MB/s', async (sampleRate, pace) => {
  const server = await serve({ sampleRate, source: { type: 'qpsk' } }, { pace });
  const feed = await watch(server);
  await openSocket(server, '/events');
  await until(() => feed.frames.length >= 10);
  expect((feed.bytes / feed.status.length) * FRAMES_PER_S).toBeLessThan(1e6);
});

test('so it is with the most states and clients, and settings that never rest', async () => {
  const names = Array.from({ length: 252 }, (_, index) => `${index}`.padEnd(64, '雨'));
  const next = Object.fromEntries(names.slice(0, 12).map((name) => [name, 1]));
  const byName = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const scenario = {
    sampleRate: RATE,
    states: byName({ model: 'loo' }),
    weather: { markov: { states: byName({ meanDwell: 0.05, next }) } },
  };
  const server = await serve(scenario);
  await Promise.all(Array.from({ length: 120 }, () => openSocket(server, '/events')));
  const feed = await watch(server);
  [feed.bytes, feed.status] = [0, []];
  await until(() => {
    server.emulator.setState('rain', { powerDb: -feed.status.length });
    return feed.status.length >= 24;
  });
  expect(feed.status.at(-1).clientCount).toBe(120);
  expect(feed.status.at(-1).clients).toHaveLength(50);
  expect((feed.bytes / feed.status.length) * FRAMES_PER_S).toBeLessThan(1e6);
});

test('a page that does not read gets nothing more, and with no page nothing is measured', async () => {
  const emulator = createEmulator({ sampleRate: RATE }, { pace: 'realtime' });
  const sampleGains = vi.spyOn(emulator, 'sampleGains');
  const running = emulator.iq$.subscribe();
  const feed = new Feed({ emulator, status: () => ({ ...emulator.status(), clients: [] }) });
  const pages = [0, 2 ** 20].map((bufferedAmount) => ({ bufferedAmount, send: vi.fn(), on: vi.fn() }));
  pages.forEach((page) => feed.add(page));
  await until(() => pages[0].send.mock.calls.length > 5);
  expect(pages[1].send).not.toHaveBeenCalled();

  pages[1].bufferedAmount = 0;
  await until(() => pages[1].send.mock.calls.length > 0);
  expect(JSON.parse(pages[1].send.mock.calls[0][0]).type).toBe('setup');

  for (const page of pages) page.on.mock.calls.find(([event]) => event === 'close')[1]();
  sampleGains.mockClear();
  const { sample } = emulator.status();
  await until(() => emulator.status().sample > sample + RATE / 10);
  expect(sampleGains).not.toHaveBeenCalled();
  running.unsubscribe();
});

test('a server that is stopped leaves its scenario with the page', async () => {
  const server = await serve({ sampleRate: RATE });
  const feed = await watch(server);
  server.emulator.setWeather('rain');
  await Promise.all([server.close(), once(feed.socket, 'close')]);
  expect(JSON.parse(feed.end[0].scenario).changes).toMatchObject([{ type: 'weather', state: 'rain' }]);
});

test('with a long timeline, which is saved seldom, a live change still colours the readings at once', async () => {
  const timeline = Array.from({ length: 30_000 }, (_, index) => ({ at: 1000 * index, state: 'clear' }));
  const server = await serve({ sampleRate: RATE, weather: { timeline } });
  const feed = await watch(server);
  const fromS = server.emulator.setWeather('rain') / RATE;
  await until(() => feed.readings.at(-1)?.timeS > fromS + 0.2);
  const states = feed.readings.filter(({ timeS }) => timeS >= fromS).map(({ state }) => state);
  expect([...new Set(states)].map((state) => feed.setup[0].states[state].name)).toEqual(['rain']);
});

test('the gain and the faded SNR are of one reading', async () => {
  const feed = await watch(
    await serve({ sampleRate: RATE, noise: { snrDb: 20 }, weather: { state: 'rain' } }),
  );
  await until(() => feed.frames.length > 5 && feed.status.length > 5);
  const measured = feed.status.filter(({ gainDb }) => gainDb !== null);
  expect(measured[0].gainDb).toBeCloseTo(20 * Math.log10(feed.frames[0].readings.at(-1).gain), 9);
  for (const { gainDb, fadedSnrDb } of measured) expect(fadedSnrDb).toBeCloseTo(20 + gainDb, 9);
});
