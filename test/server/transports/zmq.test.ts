import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Pull, Reply, Request, Subscriber } from 'zeromq';
import { u32 } from '../../recordings/files.js';
import { bytesOf, ROOT, run, scratch, start, startFadecast } from '../../support/cli.js';
import { bytesFrom, dial, expected, messagesFrom, serving, WAIT } from './serving.js';

function connected(Socket, url, key = '') {
  const socket = new Socket({ linger: 0, receiveHighWaterMark: 2 });
  onTestFinished(() => socket.close());
  socket.subscribe?.(key);
  socket.connect(url);
  return socket;
}

const joined = (messages) => Buffer.concat(messages.flat());
const SRSRAN_REQUEST = Buffer.of(0xff);

describe.each([
  ['zmq-pub', Subscriber, undefined],
  ['zmq-push', Pull, undefined],
  ['zmq-rep', Request, SRSRAN_REQUEST],
])('%s', (transport, Socket, request) => {
  test('at pace max, each of two clients gets every sample, though one is late to read', async () => {
    const bytes = await expected('cf32', 3e6);
    const { server, urls } = await serving([{ transport }], { samples: 3e6, waitFor: 2 });
    const receive = async (delayMs) => {
      const socket = connected(Socket, urls[0]);
      const first = await messagesFrom(socket, 1, request);
      await sleep(delayMs);
      return joined([
        ...first,
        ...(await messagesFrom(socket, bytes.length - joined(first).length, request)),
      ]);
    };
    for (const received of await Promise.all([0, 500].map(receive)))
      expect(received.equals(bytes)).toBe(true);
    await server.done;
  });

  test('when paced, a stalled client loses blocks, and the stream and the server go on to their end', async () => {
    const { server, urls } = await serving([{ transport }], { samples: 6e6, pace: 20, stallMs: 200 });
    await messagesFrom(connected(Socket, urls[0]), 1, request);
    await server.done;
    expect(server.status().droppedSamples).toBeGreaterThan(0);
  });

  test('a client that leaves is counted out', async () => {
    const { server, urls } = await serving([{ transport, format: 'cs16' }], { waitFor: 2 });
    const socket = connected(Socket, urls[0]);
    if (request) await socket.send(request);
    await expect.poll(() => server.status().clients, WAIT).toMatchObject([{ transport, format: 'cs16' }]);
    socket.close();
    await expect.poll(() => server.status().clients, WAIT).toEqual([]);
  });

  test('a socket of the wrong kind is no client, and gets a warning', async () => {
    const { server, urls, reporter } = await serving([{ transport }]);
    connected(Socket === Pull ? Subscriber : Pull, urls[0]);
    await expect
      .poll(() => reporter.warnings, WAIT)
      .toEqual([expect.stringMatching(/Is it a [A-Z]+ socket/)]);
    expect(server.status().waitingFor).toBe(1);
  });
});

test('serve exits at Ctrl-C, though its ZeroMQ clients have stalled', async () => {
  const flags = ['--port', '0', '--wait-for', '2', '--zmq-pub', '0', '--zmq-push', '0'];
  const { child, said, done } = startFadecast(['serve', ...flags]);
  connected(Subscriber, (await said(/zmq-pub +(tcp:\S+) /))[1]);
  connected(Pull, (await said(/zmq-push +(tcp:\S+) /))[1]);
  await said(/too slow[^]*too slow/);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/queued ZeroMQ/) });
});

test('holds no sample back between two radios that wait for each other, as srsRAN’s do', async () => {
  const transmitter = new Reply({ linger: 0 });
  onTestFinished(() => transmitter.close());
  await transmitter.bind('tcp://127.0.0.1:*');
  const input = ['--input', `${transmitter.lastEndpoint}?socket=req`, '--sample-rate', '1.92M'];
  const flags = ['--set', 'states.clear.model=none', '--pace', 'max', '--port', '0', '--zmq-rep', '0'];
  const { said } = startFadecast(['serve', ...input, ...flags]);
  const receiver = connected(Request, (await said(/zmq-rep +(tcp:\S+) /))[1]);
  for (let turn = 1; turn <= 50; turn++) {
    const subframe = bytesOf(new Float32Array(2 * (1920 - turn)).fill(turn / 64));
    const receiving = messagesFrom(receiver, subframe.length, SRSRAN_REQUEST);
    await transmitter.receive();
    await transmitter.send(subframe);
    expect(joined(await receiving).equals(subframe)).toBe(true);
  }
});

test('zmq-rep gives GNU Radio no more than it asks for', async () => {
  const bytes = await expected('cf32');
  const { urls } = await serving([{ transport: 'zmq-rep' }]);
  const messages = await messagesFrom(connected(Request, urls[0]), bytes.length, u32(1000));
  expect(Math.max(...messages.map(([{ length }]) => length))).toBe(8000);
  expect(joined(messages).equals(bytes)).toBe(true);
});

test('zmq-pub sends a subscriber’s key as a frame of its own', async () => {
  const { urls } = await serving([{ transport: 'zmq-pub' }], { samples: 100 });
  expect(await connected(Subscriber, urls[0], 'iq').receive()).toEqual([
    Buffer.from('iq'),
    await expected('cf32', 100),
  ]);
});

test('without the zeromq package, its flags say what to install and the other outputs work', async () => {
  const folder = scratch();
  for (const name of ['dist', 'config', 'package.json'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => name !== 'zeromq')) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  const serve = [
    join(folder, 'dist/cli/main.js'),
    'serve',
    '--port',
    '0',
    '--pace',
    'max',
    '--samples',
    '100',
  ];
  const { code, stderr } = await run(process.execPath, [...serve, '--zmq-pub', '0']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/--zmq-pub needs .*npm install zeromq/)]);
  const [url] = await start(process.execPath, [...serve, '--tcp', '0']).said(/tcp:\/\/[\d.:]+/);
  expect(await bytesFrom(dial(url))).toHaveLength(800);
});
