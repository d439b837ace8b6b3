import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { createEmulator } from '../../../src/emulator/emulator.js';
import { encodeSamples } from '../../../src/kernels/formats.js';
import { startServer } from '../../../src/server/server.js';
import { listener } from '../../recordings/files.js';

export const WAIT = { timeout: 30_000 };
const SCENARIO = { seed: 1, sampleRate: 250_000, noise: { snrDb: 10 }, outputScale: 0.25 };

/** Serves noisy samples on the given outputs, each on a free port unless it has an address. */
export async function serving(
  outputs,
  { samples = 100_003, pace = 'max', blockSize = 4099, ...options } = {},
) {
  const reporter = listener();
  const server = await startServer(createEmulator(SCENARIO, { samples, pace, blockSize }), {
    port: 0,
    waitFor: outputs.length,
    outputs: outputs.map((output) => ({ address: 0, ...output })),
    reporter,
    ...options,
  });
  onTestFinished(() => server.close());
  return { server, reporter, urls: server.status().outputs.map(({ url }) => url) };
}

/** The same run, with no server. */
export async function expected(format, samples = 100_003) {
  const pieces = [];
  for await (const { iq } of createEmulator(SCENARIO, { samples }).steps()) {
    pieces.push(encodeSamples(iq.data, format, SCENARIO.outputScale).bytes);
  }
  return Buffer.concat(pieces);
}

export function dial(url) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
  onTestFinished(() => void socket.destroy());
  return socket;
}

export const bytesFrom = async (socket) => Buffer.concat(await socket.toArray());

/** Receives from a ZeroMQ socket until `bytes` have come, and returns the messages. */
export async function messagesFrom(socket, bytes, request = undefined) {
  const messages = [];
  for (let got = 0; got < bytes; got += messages.at(-1).at(-1).length) {
    if (request) await socket.send(request);
    messages.push(await socket.receive());
  }
  return messages;
}
