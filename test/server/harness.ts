import { once } from 'node:events';
import { request } from 'node:http';
import { onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import { createEmulator } from '../../src/emulator/emulator.js';
import { encodeSamples } from '../../src/kernels/formats.js';
import { startServer } from '../../src/server/index.js';
import { startFadecast } from '../support/cli.js';

export const SCENARIO = {
  seed: 5,
  sampleRate: 1e6,
  source: { type: 'qpsk', symbolRate: 250e3 },
  noise: { snrDb: 15 },
  weather: {
    loop: 0.2,
    timeline: [
      { at: 0, state: 'clear' },
      { at: 0.1, state: 'rain' },
    ],
  },
};

/** The same signal, under weather that waits for a receiver's lock. */
export const REACTING = {
  ...SCENARIO,
  weather: {
    chart: {
      initial: 'acquire',
      states: {
        acquire: { state: 'clear', on: { locked: 'fade' } },
        fade: { state: 'rain', on: { unlocked: 'recover' } },
        recover: { state: 'cloudy.full', after: { '10s': 'acquire' } },
      },
    },
  },
};

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** A server in this process, closed after the test. `run` holds the emulator's options. */
export async function serving(scenario = SCENARIO, { run = {}, ...options } = {}) {
  const log = [];
  const reporter = { info: (line) => log.push(line), warn: (line) => log.push(`warning: ${line}`) };
  const server = await startServer(createEmulator(scenario, run), { port: 0, reporter, ...options });
  onTestFinished(() => server.close().catch(() => {}));
  return { ...server, log };
}

/** `fadecast serve ARGS` on a free port. */
export async function servingCli(args, options = {}) {
  const serve = startFadecast(['serve', ...args, '--port', '0'], options);
  const port = Number((await serve.said(/ws:\/\/\S+:(\d+)\/iq/))[1]);
  return { ...serve, port, url: `http://127.0.0.1:${port}` };
}

/** The bytes of a run that no server has touched. */
export async function computed(scenario, { format = 'cf32', stream = 'iq', ...run } = {}) {
  const emulator = createEmulator(scenario, run);
  const pieces = [];
  for await (const step of emulator.steps({ gains: stream === 'gains' })) {
    pieces.push(encodeSamples(step[stream].data, format, await emulator.outputScale()).bytes);
  }
  return Buffer.concat(pieces);
}

/** An open WebSocket that keeps its messages, read as docs/protocol.md says. A refusal rejects with its answer. */
export async function listening({ port }, path = '/iq', options = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}${path}`, options);
  onTestFinished(() => socket.terminate());
  const messages = [];
  const blockOf = (data) => ({
    sample: Number(data.readBigUInt64LE(0)),
    count: data.readUInt32LE(8),
    flags: data.readUInt32LE(12),
    bytes: data.subarray(16),
  });
  socket.on('message', (data, isBinary) => {
    if (!isBinary) messages.push(JSON.parse(data));
    else messages.push({ type: 'block', ...(path.includes('raw=1') ? { bytes: data } : blockOf(data)) });
  });
  const closed = new Promise((resolve) => socket.on('close', resolve));
  await new Promise((resolve, reject) => {
    socket.on('open', resolve).on('error', reject);
    socket.on('unexpected-response', (_, response) => answerOf(response).then(reject));
  });
  const ofType = (type) => messages.filter((message) => message.type === type);
  return {
    socket,
    messages,
    closed,
    ofType,
    bytes: () => Buffer.concat(ofType('block').map((block) => block.bytes)),
  };
}

async function answerOf(response) {
  const text = Buffer.concat(await response.toArray()).toString();
  const json = text && response.headers['content-type'].includes('json') ? JSON.parse(text) : {};
  return { status: response.statusCode, headers: response.headers, text, ...json };
}

/** One request, as `{ status, headers, text }` with the keys of a JSON answer. A body makes it a POST. */
export async function ask({ port }, path, { body = undefined, ...options } = {}) {
  const method = body === undefined ? 'GET' : 'POST';
  const sent = request({ host: '127.0.0.1', port, path, method, ...options });
  const [response] = await once(sent.end(typeof body === 'object' ? JSON.stringify(body) : body), 'response');
  return answerOf(response);
}

export async function metric(server, name) {
  const { text } = await ask(server, '/metrics');
  return Number(new RegExp(`^fadecast_${name} (.*)$`, 'm').exec(text)[1]);
}
