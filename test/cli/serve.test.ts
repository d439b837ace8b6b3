import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import WebSocket from 'ws';
import { control } from '../../src/client/index.js';
import { ask, eventually, listening, metric, SCENARIO, serving, servingCli } from '../server/harness.js';
import { fadecast, rendered, ROOT, run, scenarioFile, scratch } from '../support/cli.js';

test('serve says where to connect, then clients and weather, and sends what render writes', async () => {
  const args = [scenarioFile(SCENARIO), '--start', '50ms', '--duration', '100ms'];
  const serve = await servingCli([...args, '--wait-for', '1', '--pace', '2x']);
  const client = await listening(serve, '/iq?format=cs16');
  const { code, stderr, text } = await serve.done;
  expect([code, text]).toEqual([0, '']);
  expect(stderr).toMatch(/ws:\/\/127\.0\.0\.1:\d+\/iq.*waiting for 1 client.*client 1 joined/s);
  expect(stderr).toMatch(/weather rain at 100ms \(sample 100000\).*client 1 left: 100000 samples/s);
  expect(client.bytes().equals(await rendered([...args, '--format', 'cs16']))).toBe(true);
});

test('100 random live changes replay bit for bit, from /api/scenario and from --save after Ctrl-C', async () => {
  const saved = join(scratch(), 'run.json');
  const unseeded = scenarioFile({ ...SCENARIO, seed: undefined, sampleRate: 5e5 });
  const serve = await servingCli([unseeded, '--wait-for', '2', '--save', saved]);
  const [floats, integers] = [await listening(serve), await listening(serve, '/iq?format=cs16')];
  const server = control(serve.url);
  const random = seedrandom('changes');
  const pick = (items) => items[Math.floor(random() * items.length)];
  const states = ['clear', 'cloudy.partial', 'cloudy.full', 'rain'];
  const changes = [
    (timing) => server.setWeather(pick(states), timing),
    (timing) => server.followScript(timing),
    (timing) => server.setSnr(random() < 0.2 ? null : 30 * random(), timing),
    (timing) => server.setState('rain', { powerDb: -12 * random(), dopplerHz: 500 * random() }, timing),
    (timing) =>
      server.setState(pick(states.slice(0, 3)), { model: 'rice', kFactorDb: 20 * random() }, timing),
  ];
  let last = 0;
  for (let count = 0; count < 100; count++) {
    const at = random() < 0.25 ? (await server.pause()).timeS + 0.2 * random() : undefined;
    last = Math.max(last, (await pick(changes)({ at, ramp: pick([undefined, 0, '3ms', '300ms']) })).sample);
    if (at !== undefined) await server.resume();
    await sleep(20 * random());
  }
  await eventually(async () => expect((await server.status()).sample).toBeGreaterThan(last + 50_000));
  const { text, changes: listed } = await ask(serve, '/api/scenario');
  expect(listed).toHaveLength(100);
  serve.child.kill('SIGINT');

  expect((await serve.done).code).toBe(0);
  expect(await floats.closed).toBe(1000);
  const { sample, reason } = floats.messages.at(-1);
  expect(reason).toBe('stopped');
  expect(floats.bytes().equals(await rendered([scenarioFile(text), '--samples', `${sample}`]))).toBe(true);
  expect(integers.bytes().equals(await rendered([saved, '--format', 'cs16']))).toBe(true);
});

test('memory and handles are bounded with a stalled client and 1,000 reconnects, and SIGTERM still ends it', async () => {
  const serve = await servingCli(['--sample-rate', '10M']);
  (await listening(serve)).socket.pause();
  const handles = await metric(serve, 'open_handles');
  const visitor = async () => {
    for (let count = 0; count < 100; count++) {
      const socket = new WebSocket(`ws://127.0.0.1:${serve.port}/iq`);
      await once(socket, 'message');
      socket[count % 2 ? 'close' : 'terminate']();
    }
  };
  await Promise.all(Array.from({ length: 10 }, visitor));
  // More than the limit below, had it been kept.
  await eventually(async () =>
    expect(8 * (await metric(serve, 'dropped_samples_total'))).toBeGreaterThan(250e6),
  );
  await eventually(async () => expect((await ask(serve, '/api/status')).clients).toHaveLength(1));
  expect(await metric(serve, 'open_handles')).toBeLessThan(handles + 5);
  expect(await metric(serve, 'resident_memory_bytes')).toBeLessThan(250e6);
  serve.child.kill('SIGTERM');
  expect((await serve.done).code).toBe(0);
});

test('a pace that the machine cannot keep is reported, and control still answers', async () => {
  const serve = await servingCli(['demo', '--pace', '10000']);
  await serve.said(/warning: .*pace/);
  expect((await ask(serve, '/api/status')).status).toBe(200);
});

test('Ctrl-C ends a server that is waiting on stdin', async () => {
  const serve = await servingCli(['--input', '-', '--input-format', 'cu8', '--sample-rate', '1M']);
  serve.child.kill('SIGINT');
  expect(await serve.done).toMatchObject({ code: 0, stderr: expect.stringContaining('ended at sample 0') });
});

test('off loopback it draws a token, and names the outputs that check none', async () => {
  const serve = await servingCli(['--host', '0.0.0.0', '--tcp', '0', '--pace', 'max']);
  const [, token] = await serve.said(/token +(\w+).*warning: .*no token.*\/iq.*--tcp/s);
  expect((await ask(serve, '/api/pause', { body: {} })).status).toBe(401);
  expect((await ask(serve, `/api/pause?token=${token}`, { body: {} })).status).toBe(200);
});

test('the access flags reach the server, and a chosen token stays out of the log', async () => {
  const flags = [
    '--allow-origin',
    'http://a.example',
    '--allow-origin',
    'http://b.example',
    '--allow-host',
    'bench',
  ];
  const serve = await servingCli([...flags, '--pace', 'max'], {
    env: { ...process.env, FADECAST_TOKEN: 'sesame' },
  });
  const headers = { origin: 'http://a.example', host: 'bench' };
  expect((await ask(serve, '/api/status', { headers })).status).toBe(401);
  expect((await ask(serve, '/api/status?token=sesame', { headers })).status).toBe(200);
  serve.child.kill('SIGINT');
  expect((await serve.done).stderr).not.toContain('sesame');
});

test.each(['--port', '--tcp'])('a busy port names itself and %s', async (flag) => {
  const { port } = await serving();
  const saved = join(scratch(), 'run.json');
  const { code, stderr } = await fadecast(['serve', '--port', '0', flag, `${port}`, '--save', saved]);
  expect(stderr).toMatch(new RegExp(`error: Port ${port} .* in use.* ${flag}\\.\n$`));
  expect([code, existsSync(saved)]).toEqual([2, false]);
});

test.each([
  [['--pace', 'fast'], /--pace: .*realtime, max/],
  [['--port', '70000'], /--port takes a port/],
  [['--wait-for', 'two'], /--wait-for takes/],
  [['--tcp-format', 'cs16'], /Add --tcp PORT/],
  [['--allow-origin', '*'], /--allow-origin takes an origin/],
  [['--host', ''], /--host/],
])('serve %j is bad usage', async (args, pattern) => {
  expect(await fadecast(['serve', '--port', '0', ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(pattern),
  });
});

test('--save does not replace the scenario', async () => {
  const path = scenarioFile('seed: 1');
  expect((await fadecast(['serve', path, '--port', '0', '--samples', '1', '--save', path])).code).toBe(2);
  expect(readFileSync(path, 'utf8')).toBe('seed: 1');
});

test('examples/client.mjs hears the rain that it makes', async () => {
  const rain = ['--set', 'states.rain.dopplerHz=2000'];
  const serve = await servingCli(['--sample-rate', '100k', '--seed', '1', '--pace', '5', ...rain]);
  const { text } = await run(process.execPath, [join(ROOT, 'examples/client.mjs'), serve.url]);
  const [clearDb, rainDb] = [...text.matchAll(/(\S+) dB/g)].map((match) => Number(match[1]));
  expect(Math.abs(clearDb)).toBeLessThan(1);
  expect(Math.abs(rainDb + 8)).toBeLessThan(1);
});

test('after a freeze the stream goes on from where it was, with a bounded burst and no gap', async () => {
  const serve = await servingCli(['--sample-rate', '100k', '--seed', '1', '--wait-for', '1']);
  const startMs = performance.now();
  const client = await listening(serve);
  await eventually(() => expect(client.ofType('block')).not.toEqual([]));
  serve.child.kill('SIGSTOP');
  await sleep(2000);
  serve.child.kill('SIGCONT');
  await sleep(500);
  const { timeS, lagS } = await ask(serve, '/api/status');
  expect(timeS).toBeLessThan((performance.now() - startMs) / 1000 - 1.5);
  expect(lagS).toBeGreaterThan(1.5);
  await eventually(() => expect(client.bytes().length / 8e5).toBeGreaterThan(timeS + 0.1));
  expect(client.ofType('gap')).toEqual([]);
});
