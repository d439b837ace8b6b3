// The server, with its clients in this process, on the same machine.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { control } from '../../dist/client/index.js';
import { FEED_PATH } from '../../dist/dashboard/messages.js';
import {
  figure,
  here,
  inTurn,
  printTable,
  PYTHON,
  ranged,
  RICE,
  run,
  serve,
  SERVE_S,
  spread,
  succeeds,
  verdict,
} from './support.mjs';

const qpsk = (sampleRate, symbolRate) => ({ ...RICE, sampleRate, source: { type: 'qpsk', symbolRate } });

/** Counts what comes on /iq until it closes. */
async function receive(address, format) {
  const socket = new WebSocket(`ws://${address}/iq?format=${format}`);
  const seen = { samples: 0, gaps: 0 };
  socket.on('message', (data, isBinary) => {
    if (!isBinary) return;
    seen.lastMs = performance.now();
    seen.firstMs ??= seen.lastMs;
    seen.samples += data.readUInt32LE(8);
    seen.gaps += data.readUInt32LE(12) & 1;
  });
  await once(socket, 'close');
  return { ...seen, seconds: (seen.lastMs - seen.firstMs) / 1000 };
}

async function receiveInPython(address, format) {
  const { stdout } = await run([
    PYTHON,
    here('drivers/websocket_client.py'),
    `ws://${address}/iq?format=${format}`,
  ]);
  return JSON.parse(stdout);
}

export async function inRealTime(name, scenario, options) {
  const {
    seconds,
    clients,
    format,
    stalled = false,
    client = receive,
    sampleRate = scenario.sampleRate,
  } = options;
  const server = await serve(scenario, '--duration', seconds, '--wait-for', clients + Number(stalled));
  const idler = stalled && new WebSocket(`ws://${server.address}/iq`).on('open', () => idler.pause());
  const receiving = [];
  // Spaced out, to stay under the server's limit on requests.
  while (receiving.length < clients) await sleep(6, receiving.push(client(server.address, format)));
  const results = await Promise.all(receiving);
  if (idler) idler.terminate();
  const { peakMb, stderr } = await server.done;
  const gaps = results.reduce((sum, result) => sum + result.gaps, 0);
  const tookS = Math.max(...results.map((result) => result.seconds));
  const isWhole = results.every(({ samples }) => samples === Math.round(seconds * sampleRate));
  const isMet = isWhole && gaps === 0 && tookS < seconds + 0.25 && !stderr.includes('cannot keep');
  return [name, `${seconds} in ${tookS.toFixed(2)}`, gaps, figure(peakMb), verdict(isMet, 'no gap, on time')];
}

export async function realTime() {
  const hasPython = succeeds(PYTHON, '-c', 'import websockets');
  const seconds = Math.min(20, SERVE_S ?? 20);
  const cs16 = (clients) => ({ seconds, clients, format: 'cs16' });
  printTable(
    ['Real time, QPSK with fading and noise', 'Seconds', 'Gaps', 'Server’s peak MB', 'Target'],
    [
      await inRealTime(
        `6 MS/s, cf32, to ${hasPython ? 'Python' : 'Node'}, beside a client that never reads`,
        qpsk(6e6, 3e6),
        {
          seconds,
          clients: 1,
          format: 'cf32',
          stalled: true,
          client: hasPython ? receiveInPython : receive,
        },
      ),
      await inRealTime('6 clients at 2.4 MS/s, cs16', qpsk(2.4e6, 6e5), cs16(6)),
      await inRealTime('64 clients at 2.4 MS/s, cs16', qpsk(2.4e6, 6e5), cs16(64)),
      await inRealTime('640 clients at 240 kS/s, cs16', qpsk(2.4e5, 6e4), cs16(640)),
    ],
  );
}

/** From sending the request to having the first changed sample. */
async function changeDelays(scenario, threads) {
  const server = await serve(scenario, '--threads', threads);
  const socket = new WebSocket(`ws://${server.address}/iq?format=cs16`);
  const arrivals = [];
  socket.on('message', (data, isBinary) => {
    if (isBinary)
      arrivals.push({ end: Number(data.readBigUInt64LE(0)) + data.readUInt32LE(8), ms: performance.now() });
  });
  const steer = control(`http://${server.address}`);
  await Promise.all([steer.status(), sleep(500)]);
  const delaysMs = [];
  for (let change = 0; change < 50; change++) {
    const sentMs = performance.now();
    const { sample } = await steer.setWeather(change % 2 ? 'clear' : 'rain');
    while (!(arrivals.at(-1).end > sample)) await once(socket, 'message');
    delaysMs.push(arrivals.find(({ end }) => end > sample).ms - sentMs);
    await sleep(37);
  }
  await server.stop();
  return spread(delaysMs);
}

export async function latency() {
  const rows = [];
  for (const [name, scenario, threads] of [
    ['2.4 MS/s on one thread', qpsk(2.4e6, 6e5), 1],
    ['2.4 MS/s on two', qpsk(2.4e6, 6e5), 2],
    ['60 MS/s on two', qpsk(60e6, 30e6), 2],
  ]) {
    const delays = await changeDelays(scenario, threads);
    rows.push([name, ranged(delays), verdict(delays.max < 100, '100 ms')]);
  }
  printTable(['Live change, from request to client, 50 times', 'ms', 'Target'], rows);
}

export async function dashboard() {
  const feedRates = [];
  const trial = (isOpen) => async () => {
    const server = await serve(qpsk(2.4e6, 6e5), '--pace', 'max', '--samples', 4e8);
    let bytes = 0;
    if (isOpen)
      await once(
        new WebSocket(`ws://${server.address}${FEED_PATH}`).on('message', (data) => (bytes += data.length)),
        'open',
      );
    const { samples, seconds } = await receive(server.address, 'cs16');
    await server.done;
    if (isOpen) feedRates.push(bytes / seconds / 1000);
    return samples / seconds / 1e6;
  };
  const { closed, open } = await inTurn({ closed: trial(false), open: trial(true) }, 7);
  const cost = 1 - open.median / closed.median;
  printTable(
    ['`--pace max`, cs16', 'MS/s', 'Feed, kB/s', 'Cost', 'Target'],
    [
      ['No dashboard', ranged(closed)],
      [
        'With its feed open',
        ranged(open),
        ranged(spread(feedRates)),
        `${(100 * cost).toFixed(1)} %`,
        verdict(cost < 0.05, '5 %'),
      ],
    ],
  );
}
