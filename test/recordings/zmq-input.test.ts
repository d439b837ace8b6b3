import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Publisher, Push, Reply } from 'zeromq';
import { openZmqInput } from '../../src/recordings/zmq-input.js';
import { CS16, IQ, listener } from './files.js';

const WAIT = { timeout: 30_000 };

async function bound(Socket, endpoint = 'tcp://127.0.0.1:*') {
  const socket = new Socket({ linger: 0, sendHighWaterMark: 2 });
  onTestFinished(() => socket.close());
  await socket.bind(endpoint);
  return socket;
}

async function open(url) {
  const reporter = listener();
  const input = await openZmqInput(url, { format: 'cs16', reporter });
  onTestFinished(() => input.close());
  return { input, reporter };
}

test('holds a PUSH sender back, and then loses nothing', async () => {
  const sender = await bound(Push);
  const { input } = await open(sender.lastEndpoint);
  const [messages, samples] = [400, 65_536];
  let sent = 0;
  const sending = (async () => {
    for (; sent < messages; sent++) await sender.send(new Int16Array(2 * samples).fill(sent));
  })();
  await sleep(500);
  expect(sent).toBeLessThan(messages / 2);
  for (let index = 0; index < messages; index++) {
    const iq = await input.read(index * samples, 1e6);
    expect([iq.length, iq[0], iq.at(-1)]).toEqual([2 * samples, index / 32768, index / 32768]);
  }
  await sending;
});

test('asks a REP sender with one byte, and again when it comes back', async () => {
  const first = await bound(Reply);
  const endpoint = first.lastEndpoint;
  const { input, reporter } = await open(`${endpoint}?socket=req`);
  const reading = input.read(0, 100);
  expect(await first.receive()).toEqual([Buffer.of(0xff)]);
  first.close();
  await expect.poll(() => reporter.infos.join(), WAIT).toMatch(/has gone/);
  const second = await bound(Reply, endpoint);
  await second.receive();
  await second.send(CS16);
  expect([...(await reading)]).toEqual(IQ);
});

test('says so when the sender is of another kind', async () => {
  const { reporter } = await open((await bound(Publisher)).lastEndpoint);
  await expect
    .poll(() => reporter.warnings, WAIT)
    .toEqual([expect.stringMatching(/not a ZeroMQ PUSH.*socket=req/)]);
});

test('refuses a message that is not whole samples', async () => {
  const sender = await bound(Push);
  const { input } = await open(sender.lastEndpoint);
  await sender.send(Buffer.alloc(19 + 16));
  await expect(input.read(0, 100)).rejects.toThrow(/35 bytes.*Pass Tags/);
});

test('closing ends a read that is waiting', async () => {
  const { input } = await open((await bound(Push)).lastEndpoint);
  const waiting = input.read(0, 100);
  await input.close();
  expect(await waiting).toHaveLength(0);
});

test.each(['tcp://127.0.0.1', 'tcp://*:5555', 'tcp://127.0.0.1:99999', 'tcp://127.0.0.1:5555?socket=sub'])(
  'refuses %s',
  (url) => expect(open(url)).rejects.toThrow(/Use tcp:\/\/HOST:PORT/),
);
