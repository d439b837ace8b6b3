import { once } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { decodeFrame, FEED_PATH } from '../../src/dashboard/messages.js';
import { mountDashboard } from '../../src/dashboard/mount.js';
import { createEmulator } from '../../src/emulator/emulator.js';
import { startServer } from '../../src/server/server.js';

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

/** One block and its h, with no fading unless the scenario has some. */
export async function firstBlock(scenario, count, startSample = 0) {
  const emulator = createEmulator(
    { seed: 1, states: { clear: { model: 'none' } }, ...scenario },
    { blockSize: count, samples: count, startSample },
  );
  const { value: step } = await emulator.steps({ gains: true }).next();
  return { emulator, block: step.iq, gains: step.gains.data };
}

export async function serve(scenario, options = {}, serverOptions = {}) {
  const emulator = createEmulator({ seed: 1, ...scenario }, { pace: 'realtime', ...options });
  const server = await startServer(emulator, { port: 0, ...serverOptions });
  mountDashboard(server);
  onTestFinished(() => server.close().catch(() => {}));
  return server;
}

export async function openSocket(server, path, onMessage = (...parts) => void parts) {
  const socket = new WebSocket(server.url.replace('http', 'ws') + path);
  onTestFinished(() => socket.terminate());
  socket.on('message', onMessage);
  await once(socket, 'open');
  return socket;
}

/** Collects the feed, as a page would get it. */
export async function watch(server) {
  const seen = { setup: [], status: [], outlook: [], end: [], frames: [], readings: [], bytes: 0 };
  const socket = await openSocket(server, FEED_PATH, (data, isBinary) => {
    seen.bytes += data.length;
    if (!isBinary) {
      const message = JSON.parse(data);
      return seen[message.type].push(message);
    }
    seen.frames.push(decodeFrame(new Uint8Array(data).buffer));
    seen.readings.push(...seen.frames.at(-1).readings);
  });
  await until(() => seen.status.length > 0);
  return Object.assign(seen, { socket });
}
