import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Uplink } from '../../src/server/index.js';
import { bytesOf } from '../support/cli.js';
import { eventually, listening, serving } from './harness.js';

const TRANSPARENT = { sampleRate: 1e6, source: { type: 'uplink' }, states: { clear: { model: 'none' } } };

function counting(samples) {
  const iq = new Float32Array(2 * samples);
  for (let index = 0; index < iq.length; index++) iq[index] = index + 1;
  return bytesOf(iq);
}

function uplinked(options = {}) {
  const uplink = new Uplink();
  return serving(TRANSPARENT, { uplink, run: { input: uplink, ...options } });
}

test('samples split anywhere come out as they went in, and the close ends the stream', async () => {
  const server = await uplinked();
  const [receiver, sender] = [await listening(server), await listening(server, '/uplink')];
  const sent = counting(100_001);
  for (let at = 0, size = 0; at < sent.length; at += size, size = 3 * size + 1) {
    sender.socket.send(sent.subarray(at, at + size));
  }
  sender.socket.close();
  await server.done;
  expect(receiver.bytes().equals(sent)).toBe(true);
  expect(receiver.messages.at(-1)).toEqual({ type: 'end', sample: 100_001, reason: 'finished' });
});

test('a sender that waits for its own samples gets them, in the format that it named', async () => {
  const server = await uplinked({ pace: 'realtime' });
  const [receiver, sender] = [await listening(server), await listening(server, '/uplink?format=cs16')];
  sender.socket.send(Int16Array.of(16384, -8192));
  await eventually(() => expect(receiver.bytes()).toEqual(bytesOf(Float32Array.of(0.5, -0.25))));
});

test('the sender is held back while the stream waits, and loses nothing', async () => {
  const server = await uplinked();
  const sender = await listening(server, '/uplink');
  const sent = counting(6e6);
  for (let at = 0; at < sent.length; at += 2 ** 18) sender.socket.send(sent.subarray(at, at + 2 ** 18));
  sender.socket.close(1000);
  await sleep(1000);
  expect(sender.socket.bufferedAmount).toBeGreaterThan(sent.length / 2);
  const receiver = await listening(server);
  await server.done;
  expect(receiver.bytes().equals(sent)).toBe(true);
});

test('there is one sender, and one that sent nothing makes way', async () => {
  const server = await uplinked();
  const first = await listening(server, '/uplink');
  await expect(listening(server, '/uplink')).rejects.toMatchObject({ status: 409, code: 'UPLINK_BUSY' });
  first.socket.send('hello');
  expect(await first.closed).toBe(1003);
  const [receiver, second] = [await listening(server), await eventually(() => listening(server, '/uplink'))];
  second.socket.send(counting(3));
  second.socket.close();
  await server.done;
  expect(receiver.bytes()).toEqual(counting(3));
});

test.each([
  ['breaks off', (socket) => socket.terminate(), /sample 10: .*1006/],
  ['sends text', (socket) => socket.send('more'), /sample 10: .*binary/],
])('a sender that %s fails the run, after its samples', async (_, misbehave, pattern) => {
  const server = await uplinked();
  const [receiver, sender] = [await listening(server), await listening(server, '/uplink')];
  sender.socket.send(counting(10), () => misbehave(sender.socket));
  await expect(server.done).rejects.toThrow(pattern);
  expect(receiver.bytes()).toEqual(counting(10));
  expect(receiver.messages.at(-1)).toMatchObject({ type: 'error', code: 'UPLINK_LOST' });
});

test('the server closes while it waits for a sender, and while it holds one back', async () => {
  const waiting = await uplinked();
  const receiver = await listening(waiting);
  await eventually(() => expect(receiver.messages).not.toEqual([]));
  await waiting.close();
  expect(receiver.messages.at(-1)).toEqual({ type: 'end', sample: 0, reason: 'stopped' });

  const holding = await uplinked();
  const sender = await listening(holding, '/uplink');
  await new Promise((resolve) => sender.socket.send(counting(100_000), resolve));
  await holding.close();
  expect(await sender.closed).toBe(1000);
});

test('a server with another source says how to get an uplink', async () => {
  const refusal = { status: 409, code: 'NO_UPLINK', message: expect.stringContaining('source.type=uplink') };
  await expect(listening(await serving(), '/uplink')).rejects.toMatchObject(refusal);
});
