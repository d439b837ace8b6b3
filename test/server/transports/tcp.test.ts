import { expect, test } from 'vitest';
import { bytesFrom, dial, expected, serving, WAIT } from './serving.js';

test.each(['cf32', 'cs16', 'cs8', 'cu8'])('sends bare %s, then closes', async (format) => {
  const { server, urls } = await serving([{ transport: 'tcp', format }]);
  expect((await bytesFrom(dial(urls[0]))).equals(await expected(format))).toBe(true);
  await server.done;
});

test('a client may talk, or close its own half, and still gets everything', async () => {
  const { urls } = await serving([{ transport: 'tcp' }]);
  expect((await bytesFrom(dial(urls[0]).end('hello\n'))).equals(await expected('cf32'))).toBe(true);
});

test('a client that resets its connection does not disturb another', async () => {
  const { urls } = await serving([{ transport: 'tcp' }], { waitFor: 2, samples: 2e6 });
  const rude = dial(urls[0]).once('data', () => rude.resetAndDestroy());
  expect((await bytesFrom(dial(urls[0]))).equals(await expected('cf32', 2e6))).toBe(true);
});

test.each(['tcp://127.0.0.1:0', 'localhost:0', ':0'])('takes its port as %s', async (address) => {
  expect((await serving([{ transport: 'tcp', address }])).urls[0]).toMatch(/^tcp:\/\/127\.0\.0\.1:[1-9]/);
});

test('only --host opens it to the network', async () => {
  await expect(serving([{ transport: 'tcp', address: 'tcp://*:5555' }])).rejects.toThrow(
    /Write --host 0\.0\.0\.0 --tcp 5555/,
  );
});

test('a busy or bad port names the port and the flag', async () => {
  const { port } = (await serving([{ transport: 'tcp' }])).server;
  await expect(serving([{ transport: 'tcp', address: port }])).rejects.toThrow(
    new RegExp(`${port}.*in use.*--tcp`),
  );
  await expect(serving([{ transport: 'tcp', address: 'abc' }])).rejects.toThrow(/--tcp takes a port.*"abc"/);
});

test('a lossless paced run waits for a client that does not read, and counts each connection', async () => {
  const samples = 3e6;
  const { server, urls } = await serving([{ transport: 'tcp' }], { samples, pace: 1000, lossless: true });
  const socket = dial(urls[0]);
  await expect.poll(() => server.status().clients[0]?.queuedBytes, WAIT).toBeGreaterThanOrEqual(4 * 2 ** 20);
  expect(server.status().sample).toBeLessThan(samples);
  const second = dial(urls[0]).resume();
  await expect.poll(() => server.status().connections, WAIT).toBe(2);
  second.destroy();
  expect((await bytesFrom(socket)).equals(await expected('cf32', samples))).toBe(true);
  expect(server.status()).toMatchObject({ droppedSamples: 0, connections: 2 });
});
