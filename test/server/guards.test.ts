import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { Access } from '../../src/server/access.js';
import { FanOut } from '../../src/server/fan-out.js';
import { Uplink } from '../../src/server/index.js';
import * as limits from '../../src/server/limits.js';
import { RateLimit } from '../../src/server/rate-limit.js';
import { Router } from '../../src/server/router.js';
import { streamRoute } from '../../src/server/stream-routes.js';
import { ask, eventually, listening, SCENARIO, serving } from './harness.js';

const CHANGES = {
  '/api/weather': { state: 'rain' },
  '/api/snr': { snrDb: 3 },
  '/api/state': { state: 'rain', settings: { powerDb: -3 } },
  '/api/pause': {},
  '/api/resume': {},
};
const READS = ['/api/status', '/api/scenario', '/metrics'];
const SOCKETS = ['/iq', '/gains', '/events', '/uplink', '/feed'];

/** A server with every kind of route, whose stream never starts. */
async function idle(options = {}) {
  const server = await serving(SCENARIO, { waitFor: 100, uplink: new Uplink(), ...options });
  server.addPage('/', () => ({ type: 'text/html', body: 'page' }));
  server.addWatcher('/feed', () => {});
  return server;
}

async function expectRefused(server, paths, options, refusal) {
  for (const path of paths) {
    const answer = SOCKETS.includes(path)
      ? listening(server, path, options).catch((refused) => refused)
      : ask(server, path, { ...options, body: CHANGES[path] });
    expect(await answer, path).toMatchObject(refusal);
  }
  expect(server.emulator.saveScenario().changes).toEqual([]);
  expect(server.status()).toMatchObject({ paused: false, clients: [] });
}

const EVERYWHERE = ['/', ...READS, ...Object.keys(CHANGES), ...SOCKETS];

describe('Origin', () => {
  test.each(['https://other.example', 'http://127.0.0.1:1', 'null'])(
    '%s is refused everywhere',
    async (origin) => {
      const server = await idle({ allowOrigins: ['http://localhost:5173'] });
      const message = expect.stringContaining(`--allow-origin ${origin}`);
      await expectRefused(
        server,
        EVERYWHERE,
        { headers: { origin } },
        { status: 403, code: 'ORIGIN_REFUSED', message },
      );
      expect((await ask(server, '/', { headers: { origin } })).headers).not.toHaveProperty(
        'access-control-allow-origin',
      );
      expect(server.log).toEqual([message]);
    },
  );

  test("the server's own page and an allowed one get in", async () => {
    const server = await idle({ allowOrigins: ['http://LOCALHOST:5173/app/'] });
    for (const origin of [server.url, 'http://localhost:5173']) {
      const headers = { origin };
      const allowed = { 'access-control-allow-origin': origin };
      expect(await ask(server, '/api/snr', { headers, method: 'OPTIONS' })).toMatchObject({
        status: 204,
        headers: allowed,
      });
      expect(await ask(server, '/api/snr', { headers, body: { snrDb: 1 } })).toMatchObject({
        status: 200,
        headers: allowed,
      });
      await listening(server, '/iq', { headers });
    }
    expect(server.status().clients).toHaveLength(2);
  });

  test('no page can frame the dashboard', async () => {
    expect((await ask(await idle(), '/')).headers['x-frame-options']).toBe('DENY');
  });
});

describe('Host', () => {
  test.each([
    'other.example',
    'localhost.other.example:8765',
    '127.0.0.1.other.example',
    'other.example@localhost',
  ])('%s is refused everywhere, even from its own Origin', async (host) => {
    const headers = { host, origin: `http://${host}` };
    await expectRefused(await idle(), EVERYWHERE, { headers }, { status: 403, code: 'HOST_REFUSED' });
  });

  test('loopback names, on any port, and allowed names are answered', async () => {
    const server = await idle({ allowHosts: ['Bench.example'] });
    for (const host of ['localhost', 'LOCALHOST:9000', '[::1]:8765', 'bench.example:80']) {
      expect((await ask(server, '/api/status', { headers: { host } })).status, host).toBe(200);
    }
  });

  test('another IP address is expected only off loopback', () => {
    const headers = { host: '192.0.2.7:8765' };
    expect(() => new Access('127.0.0.1', {}).checkHost(headers)).toThrow(/--allow-host 192.0.2.7/);
    expect(() => new Access('0.0.0.0', {}).checkHost(headers)).not.toThrow();
    expect(() => new Access('0.0.0.0', {}).checkHost({ host: 'other.example' })).toThrow(/Host/);
  });
});

describe('the token', () => {
  const guarded = [...READS, ...Object.keys(CHANGES), '/uplink', '/feed'];

  test('is drawn afresh on every address but loopback', () => {
    const tokenOn = (address) => new Access(address, {}).token;
    expect(['127.0.0.1', '127.0.0.2', '::1'].map(tokenOn)).toEqual([undefined, undefined, undefined]);
    const drawn = ['0.0.0.0', '::', '192.0.2.7'].map(tokenOn);
    for (const token of drawn) expect(token).toMatch(/^[\da-f]{32}$/);
    expect(new Set(drawn).size).toBe(3);
  });

  test('is needed for control and the uplink', async () => {
    const server = await idle({ token: 'sesame' });
    await expectRefused(server, guarded, {}, { status: 401, code: 'TOKEN_NEEDED' });
    const headers = { authorization: 'Bearer sesam' };
    await expectRefused(server, guarded, { headers }, { status: 401, code: 'TOKEN_WRONG' });
  });

  test('works in a header or the query, and streams and pages need none', async () => {
    const server = await idle({ token: 'sesame' });
    const headers = { authorization: 'bearer sesame' };
    expect((await ask(server, '/api/snr', { headers, body: { snrDb: 1 } })).status).toBe(200);
    expect((await ask(server, '/')).text).toBe('page');
    for (const path of ['/uplink?token=sesame', '/iq', '/gains', '/events']) await listening(server, path);
    expect((await ask(server, '/api/status?token=sesame')).clients).toHaveLength(3);
  });
});

describe('limits', () => {
  const padded = (bytes) => '{"state":"rain"}'.padEnd(bytes);

  test('a body is refused past its limit, declared or not', async () => {
    const server = await idle();
    const [body, refusal] = [padded(limits.MAX_BODY_BYTES + 1), { status: 413, code: 'BODY_TOO_LARGE' }];
    const chunked = { 'transfer-encoding': 'chunked' };
    expect(await ask(server, '/api/weather', { body, headers: chunked })).toMatchObject(refusal);
    const promised = { body: '', headers: { 'content-length': 1e9 }, agent: false };
    expect(await ask(server, '/api/weather', promised)).toMatchObject(refusal);
    expect(server.emulator.saveScenario().changes).toEqual([]);
    expect((await ask(server, '/api/weather', { body: padded(limits.MAX_BODY_BYTES) })).status).toBe(200);
  });

  test.each([
    ['/iq', limits.MAX_INCOMING_BYTES],
    ['/feed', limits.MAX_INCOMING_BYTES],
    ['/uplink', limits.MAX_UPLINK_MESSAGE_BYTES],
  ])('a message to %s of over %i bytes closes it with 1009', async (path, maxBytes) => {
    const { socket, closed } = await listening(await idle(), path);
    socket.send(Buffer.alloc(maxBytes + 1));
    socket.close(1000);
    expect(await closed).toBe(1009);
  });

  test('a caller gets its burst, then its rate, and other callers get theirs', () => {
    const rate = new RateLimit();
    const granted = (caller, nowMs) => {
      for (let count = 0; count < 1e4; count++) {
        try {
          rate.take(caller, nowMs);
        } catch {
          return count;
        }
      }
    };
    expect([granted('a', 0), granted('a', 1000), granted('b', 1000), granted('a', 1e6)]).toEqual([
      500, 200, 500, 500,
    ]);
  });

  test('too many requests get 429, and reads do not lock control out', async () => {
    const server = await idle();
    const socket = connect(server.port, '127.0.0.1');
    const one = 'GET / HTTP/1.1\r\nHost: localhost\r\n';
    socket.write(`${`${one}\r\n`.repeat(4 * limits.REQUEST_BURST)}${one}Connection: close\r\n\r\n`);
    expect(Buffer.concat(await socket.toArray()).toString()).toMatch(
      /429 Too Many[^{]*Retry-After[^}]*TOO_MANY_REQUESTS/,
    );
    expect((await ask(server, '/api/pause', { body: {} })).status).toBe(200);
  });

  test('a client past the limit is refused, on any transport, until one leaves', () => {
    const fanOut = new FanOut(createEmulator(SCENARIO));
    let destroyed = 0;
    const sink = () => ({ transport: 'tcp', address: '', format: 'cf32', destroy: () => destroyed++ });
    const leaves = Array.from({ length: limits.MAX_CLIENTS + 1 }, () => fanOut.join(sink()));
    expect([fanOut.status().clients.length, destroyed]).toEqual([limits.MAX_CLIENTS, 1]);
    const admit = () => streamRoute('iq', fanOut).admit(new URLSearchParams());
    expect(admit).toThrow(expect.objectContaining({ status: 503, code: 'TOO_MANY_CLIENTS' }));
    leaves[0]();
    expect(admit).not.toThrow();
  });

  test('a watcher past the limit is refused, until one leaves', async () => {
    const server = await idle();
    const watchers = await Promise.all(
      Array.from({ length: limits.MAX_WATCHERS }, () => listening(server, '/feed')),
    );
    await expect(listening(server, '/feed')).rejects.toMatchObject({ status: 503, code: 'TOO_MANY_CLIENTS' });
    watchers[0].socket.close();
    await eventually(() => listening(server, '/feed'));
  });

  test('idle connections are limited in number and time', () => {
    expect(new Router(new Access('127.0.0.1', {}), {}).server).toMatchObject({
      maxConnections: limits.MAX_CONNECTIONS,
      headersTimeout: limits.REQUEST_TIMEOUT_MS,
      requestTimeout: limits.REQUEST_TIMEOUT_MS,
    });
  });

  test('what is not HTTP is turned away, and the server goes on', async () => {
    const server = await idle();
    const socket = connect(server.port, '127.0.0.1').end(Buffer.from('\x16\x03\x01 not HTTP\r\n\r\n'));
    onTestFinished(() => void socket.destroy());
    expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 400/);
    expect((await ask(server, '/api/status')).status).toBe(200);
  });
});
