import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { MAX_IN_FLIGHT_BYTES, MIN_QUEUE_BYTES } from '../../src/server/limits.js';
import { ask, computed, eventually, listening, SCENARIO, serving } from './harness.js';

const run = { samples: 250_001 };

describe('the protocol', () => {
  test('hello, then weather before the block in which it happens, then end and code 1000', async () => {
    const server = await serving({ ...SCENARIO, outputScale: 0.25 }, { run });
    const client = await listening(server);
    expect(await client.closed).toBe(1000);
    const { messages } = client;
    expect(messages[0]).toEqual({
      type: 'hello',
      protocol: 1,
      engine: 2,
      sampleRate: 1e6,
      format: 'cf32',
      outputScale: 0.25,
      seed: 5,
      state: 'clear',
      source: {
        type: 'qpsk',
        modulation: 'qpsk',
        bitsPerSymbol: 2,
        symbolRate: 250e3,
        rolloff: 0.35,
        framing: null,
      },
    });
    expect(client.ofType('weather')).toEqual([
      { type: 'weather', sample: 0, state: 'clear' },
      { type: 'weather', sample: 100_000, state: 'rain' },
      { type: 'weather', sample: 200_000, state: 'clear' },
    ]);
    let next = 0;
    for (const [index, message] of messages.entries()) {
      if (message.type === 'weather') {
        expect(message.sample - next).toBeGreaterThanOrEqual(0);
        expect(message.sample - next).toBeLessThan(messages[index + 1].count);
      }
      if (message.type !== 'block') continue;
      expect(message).toMatchObject({ sample: next, count: message.bytes.length / 8, flags: 0 });
      next += message.count;
    }
    expect(messages.at(-1)).toEqual({ type: 'end', sample: 250_001, reason: 'finished' });
    await server.done;
  });

  test('every format, the gains, bare samples and the events come from one run', async () => {
    const server = await serving(SCENARIO, { run, waitFor: 7 });
    const formats = ['cf32', 'cs16', 'cs8', 'cu8'];
    const paths = [
      '/events',
      '/iq?raw=1&format=cs16',
      ...formats.map((name) => `/iq?format=${name}`),
      '/gains',
    ];
    const clients = [];
    for (const path of paths) clients.push(await listening(server, path));
    await server.done;
    const [events, raw, ...framed] = clients;
    for (const [index, format] of formats.entries()) {
      expect(framed[index].bytes().equals(await computed(SCENARIO, { ...run, format })), format).toBe(true);
    }
    expect(framed[4].bytes().equals(await computed(SCENARIO, { ...run, stream: 'gains' }))).toBe(true);
    expect(raw.bytes().equals(framed[1].bytes())).toBe(true);
    expect(raw.ofType('block')).toHaveLength(raw.messages.length);
    expect(events.messages).toEqual(framed[0].messages.filter(({ type }) => type !== 'block'));
  });

  test('a huge block past sample 2³² is cut into messages of at most 1 MiB', async () => {
    const far = { startSample: 2 ** 32 + 5, samples: 400_000, blockSize: 400_000 };
    const client = await listening(await serving(SCENARIO, { run: far }), '/iq', { maxPayload: 2 ** 20 });
    expect(await client.closed).toBe(1000);
    expect(client.ofType('block')[0].sample).toBe(2 ** 32 + 5);
    expect(client.bytes().equals(await computed(SCENARIO, far))).toBe(true);
  });

  test('a client that joins late is told the state, and starts at a block of the same run', async () => {
    const server = await serving(SCENARIO, { run: { pace: 'realtime' } });
    server.emulator.setWeather('cloudy.full');
    await eventually(() => expect(server.status().sample).toBeGreaterThan(0));
    const client = await listening(server, '/gains');
    await eventually(() => expect(client.ofType('block')).not.toEqual([]));
    const [{ sample, count, bytes }] = client.ofType('block');
    expect(client.messages[0].state).toBe('cloudy.full');
    const again = { startSample: sample, samples: count, stream: 'gains' };
    expect(bytes.equals(await computed(server.emulator.saveScenario(), again))).toBe(true);
  });

  test('a run that fails tells its clients why, and closes with 1011', async () => {
    const input = { kind: 'live', read: async () => Float32Array.of(0, 0, NaN, 0), close: async () => {} };
    const server = await serving({ sampleRate: 1e6, source: { type: 'uplink' } }, { run: { input } });
    const client = await listening(server);
    expect(await client.closed).toBe(1011);
    expect(client.messages.at(-1)).toMatchObject({
      type: 'error',
      message: expect.stringMatching(/sample 1\b/i),
    });
    await expect(server.done).rejects.toThrow(client.messages.at(-1).message);
  });

  test('pings are answered', async () => {
    const { socket } = await listening(await serving(SCENARIO, { waitFor: 2 }));
    socket.ping('there?');
    expect(String(await once(socket, 'pong'))).toBe('there?');
  });

  test.each([
    ['/iq?format=cs12', 400, 'UNKNOWN_FORMAT', /cf32, cs16/],
    ['/iq?fromat=cs16', 400, 'BAD_QUERY', /Did you mean "format"/],
    ['/iq?raw=2', 400, 'BAD_QUERY', /0 or 1/],
    ['/gains?format=cu8', 400, 'BAD_QUERY', /always cf32/],
    ['/events?raw=1', 400, 'BAD_QUERY', /all text/],
    ['/', 404, 'NOT_FOUND', /\/iq/],
    ['/api/status', 400, 'NOT_A_WEBSOCKET', /plain GET/],
  ])('a WebSocket to %s is refused', async (path, status, code, pattern) => {
    const refusal = { status, code, message: expect.stringMatching(pattern) };
    await expect(listening(await serving(), path)).rejects.toMatchObject(refusal);
  });
});

describe('slow clients', () => {
  test('when paced, one loses whole blocks and is told so, and no other notices', async () => {
    const server = await serving(SCENARIO, { run: { pace: 'realtime' }, waitFor: 2 });
    const slow = await listening(server);
    slow.socket.pause();
    const steady = await listening(server);
    await eventually(() => expect(server.status().clients[0].gaps).toBe(1));
    expect(server.status().clients[0].queuedBytes).toBeLessThanOrEqual(MIN_QUEUE_BYTES);
    slow.socket.resume();
    await eventually(() => expect(slow.ofType('block').some(({ flags }) => flags === 1)).toBe(true));
    await server.close();

    const whole = await computed(SCENARIO, { samples: steady.messages.at(-1).sample });
    expect(steady.bytes().equals(whole)).toBe(true);
    let [next, afterGap] = [0, false];
    for (const { type, sample, count, flags, bytes } of slow.messages) {
      if (type !== 'block' && type !== 'gap') continue;
      expect(sample).toBe(next);
      next += count;
      if (bytes)
        expect([flags, bytes.equals(whole.subarray(8 * sample, 8 * next))]).toEqual([+afterGap, true]);
      afterGap = type === 'gap';
    }
    expect(slow.messages.at(-1)).toEqual({ type: 'end', sample: next, reason: 'stopped' });
    expect(slow.ofType('weather')).toEqual(steady.ofType('weather'));
    expect(server.status().droppedSamples).toBe(slow.ofType('gap').reduce((sum, gap) => sum + gap.count, 0));
    expect(server.log.filter((line) => /warning: client 1 is too slow/.test(line))).toHaveLength(1);
  });

  test('at pace max the slowest sets the speed, and back-pressure corrupts nothing', async () => {
    const samples = 6e6;
    const server = await serving(SCENARIO, { run: { samples }, waitFor: 2 });
    const slow = await listening(server);
    slow.socket.pause();
    const fast = await listening(server, '/iq?format=cs16');
    await eventually(() =>
      expect(server.status().clients[0].queuedBytes).toBeGreaterThanOrEqual(MIN_QUEUE_BYTES),
    );
    await sleep(300);
    expect(server.status().sample).toBeLessThan(samples);
    expect(server.status().clients[0].queuedBytes).toBeLessThan(MIN_QUEUE_BYTES + 2 * MAX_IN_FLIGHT_BYTES);
    slow.socket.resume();
    await server.done;
    expect(slow.bytes().equals(await computed(SCENARIO, { samples }))).toBe(true);
    expect(fast.bytes().equals(await computed(SCENARIO, { samples, format: 'cs16' }))).toBe(true);
  });

  test('one that never reads the end is cut off, and the server still ends', async () => {
    const server = await serving(SCENARIO, { run: { samples: 4e6, pace: 6 }, waitFor: 1, stallMs: 100 });
    (await listening(server)).socket.pause();
    await server.done;
    expect(server.log.join('\n')).toMatch(/client 1 was cut off/);
  });
});

describe('waiting', () => {
  test('at pace max the stream waits for a client, and a watcher is none', async () => {
    const server = await serving(SCENARIO, { run });
    server.addWatcher('/feed', () => {});
    const watcher = await listening(server, '/feed');
    await sleep(100);
    expect(await ask(server, '/api/status')).toMatchObject({ sample: 0, waitingFor: 1, clients: [] });
    watcher.socket.pause();
    const client = await listening(server);
    await client.closed;
    watcher.socket.resume();
    expect(client.bytes()).toHaveLength(8 * run.samples);
    expect(await watcher.closed).toBe(1000);
  });

  test('waitFor holds a paced stream, and the wait is not made up in a burst', async () => {
    const server = await serving(SCENARIO, { run: { pace: 'realtime', samples: 400_000 }, waitFor: 2 });
    const first = await listening(server);
    await sleep(400);
    expect(server.status()).toMatchObject({ sample: 0, waitingFor: 1 });
    const startMs = performance.now();
    await listening(server);
    await first.closed;
    expect(performance.now() - startMs).toBeGreaterThan(350);
    expect(first.ofType('block')[0].sample).toBe(0);
  });
});

test('clipping is counted for each format, with one warning', async () => {
  const tone = { sampleRate: 1e6, outputScale: 2, states: { clear: { model: 'none' } } };
  const server = await serving(tone, { run });
  await listening(server, '/iq?format=cs8');
  await server.done;
  expect(server.status().clipping).toEqual({ cs8: { samples: 250_001, clipped: 250_001 } });
  expect(server.log.filter((line) => /clips.*outputScale/.test(line))).toHaveLength(1);
});
