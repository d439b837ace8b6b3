// npm run soak [-- --duration 30min --seed 1]
// Serves every transport on loopback to steady and unruly clients, under a chart, live changes and a freeze, and then
// compares what the steady ones received with `render`. Exits 1 on a miss.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import seedrandom from 'seedrandom';
import { formatTable } from '../../dist/cli/table.js';
import { control } from '../../dist/client/index.js';
import { formatTime, parseTime } from '../../dist/scenario/units.js';
import { ERROR_SPACING, startReceiver } from './receiver.mjs';
import { DatagramRecord, StreamRecord } from './records.mjs';
import { fadecast, startServe } from './server.mjs';
import { listenUdp, READERS, readWebSocket } from './steady.mjs';
import { misbehave, steer } from './unruly.mjs';

const SCENARIO = fileURLToPath(new URL('scenario.yaml', import.meta.url));
const BITS_PER_S = 512_000;
const MIN_DURATION_S = 20;
const FREEZE_S = 2;
const CROWD = 8;
/** Long enough to fill the server's queue and both sockets' buffers. */
const NAP_S = 6;
const MAX_MEMORY_MB = 250;
/** From the second quarter of the run to the last. */
const MAX_GROWTH_MB = 25;
const MAX_EXIT_S = 10;
/** This script's own HTTP connections come and go. */
const SPARE_HANDLES = 4;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function waitUntil(condition, limitS) {
  const endMs = performance.now() + 1000 * limitS;
  while (!(await condition()) && performance.now() < endMs) await sleep(100);
}

/** Reads the server's memory every half second for `durationS`, and freezes the server once on the way. */
async function watch(serve, durationS) {
  const startMs = performance.now();
  const memoryMb = [];
  let [frozen, reportS] = [false, 60];
  for (let nowS = 0; nowS < durationS; nowS = (performance.now() - startMs) / 1000) {
    const usage = await serve.usage();
    memoryMb.push(usage.memoryMb);
    if (nowS >= reportS) {
      console.error(`${formatTime(reportS)}: ${usage.memoryMb.toFixed(0)} MB, ${usage.handles} handles`);
      reportS += 60;
    }
    if (!frozen && nowS > durationS / 2) {
      frozen = serve.child.kill('SIGSTOP');
      await sleep(1000 * FREEZE_S);
      serve.child.kill('SIGCONT');
    }
    await sleep(500);
  }
  return memoryMb;
}

function judgeMemory(memoryMb) {
  const quarter = (index) =>
    median(memoryMb.slice((index * memoryMb.length) / 4, ((index + 1) * memoryMb.length) / 4));
  const [early, late, peak] = [quarter(1), quarter(3), memoryMb.reduce((a, b) => Math.max(a, b))];
  const measured = `${early.toFixed(0)} MB early, ${late.toFixed(0)} MB late, ${peak.toFixed(0)} MB at most`;
  return { name: 'memory', passed: late - early <= MAX_GROWTH_MB && peak <= MAX_MEMORY_MB, measured };
}

async function judgeHandles(serve, before) {
  let after;
  const flat = () => ['handles', 'descriptors'].every((key) => after[key] <= before[key] + SPARE_HANDLES);
  await waitUntil(async () => (after = await serve.usage()) && flat(), 15);
  const measured = `${before.handles} before, ${after.handles} after; descriptors ${before.descriptors}, ${after.descriptors}`;
  return { name: 'handles', passed: flat(), measured };
}

async function judgeRecords(scenarioPath, records) {
  const checks = [];
  for (const format of new Set(records.map((record) => record.format))) {
    const ofFormat = records.filter((record) => record.format === format);
    const args = ['render', scenarioPath, '--format', format, '-o', '-'];
    const { child, exit } = fadecast(args, ['ignore', 'pipe', 'pipe']);
    const log = child.stderr.toArray();
    let offset = 0;
    for await (const bytes of child.stdout) {
      for (const record of ofFormat) record.compare(bytes, offset);
      offset += bytes.length;
    }
    if ((await exit) !== 0) throw new Error(`render failed: ${Buffer.concat(await log)}`);
    checks.push(
      ...ofFormat.map((record) => ({ name: `${record.name}, ${format}`, ...record.verdict(offset) })),
    );
  }
  return checks;
}

async function soak(durationS, seed, scenarioPath) {
  const udp = new DatagramRecord('cs8');
  const transports = Object.keys(READERS);
  const steadyCount = transports.length + 4;
  const serve = await startServe([
    ...[SCENARIO, '--seed', seed, '--threads', '2'],
    ...['--port', '0', '--wait-for', `${steadyCount}`, '--save', scenarioPath],
    ...['--udp', `127.0.0.1:${await listenUdp(udp)}`, '--udp-format', udp.format],
    ...transports.flatMap((name) => [`--${name}`, '0']),
    ...['tcp', 'zmq-pub', 'zmq-push', 'zmq-rep'].flatMap((name) => [`--${name}-format`, 'cs16']),
  ]);
  process.on(
    'exit',
    (code) => code && console.error(`The server's last lines:\n${serve.lastLines.join('\n')}`),
  );
  const server = control(serve.url);
  const first = await server.status();
  await startReceiver(serve.url, first.sampleRate);
  const outputs = first.outputs.filter(({ transport }) => transport in READERS);
  const ports = Object.fromEntries(
    outputs.map(({ transport, url }) => [transport, Number(new URL(url).port)]),
  );
  const stop = new AbortController();
  const { signal } = stop;

  const [steady, napping] = [
    new StreamRecord('websocket', 'cs16'),
    new StreamRecord('napping websocket', 'cf32'),
  ];
  const streams = outputs.map(({ transport, format }) => new StreamRecord(transport, format));
  const readers = Promise.all([
    readWebSocket(serve.url, steady),
    readWebSocket(serve.url, napping, { napS: NAP_S, signal }),
    ...streams.map((record) => READERS[record.name](ports[record.name], record)),
  ]);
  streams.push(steady, napping);
  await waitUntil(() => streams.every((record) => record.position > 0), 30);
  const usageBefore = await serve.usage();

  ports.websocket = Number(new URL(serve.url).port);
  const [memoryMb, visits, changes] = await Promise.all([
    watch(serve, durationS).finally(() => stop.abort()),
    misbehave(ports, { random: seedrandom(`${seed} clients`), signal, crowd: CROWD }),
    steer(server, serve.url, { random: seedrandom(`${seed} changes`), signal }),
  ]);
  const checks = [judgeMemory(memoryMb), await judgeHandles(serve, usageBefore)];

  await server.pause();
  await waitUntil(async () => {
    const { sample } = await server.status();
    // nanomsg holds back what does not fill a message.
    const lagOf = ({ name }) => (name === 'nanomsg' ? 0.04 * first.sampleRate : 0);
    return streams.every((record) => record.position >= (sample - lagOf(record)) * record.bytesPerSample);
  }, 15);
  const { clients, timeS, receiver } = await server.status();
  const events = (await server.saveScenario()).changes.map(({ event }) => event);
  serve.child.kill('SIGINT');
  const watchdog = setTimeout(() => serve.child.kill('SIGKILL'), 1000 * MAX_EXIT_S);
  const [exit] = await Promise.all([serve.exit, readers]);
  clearTimeout(watchdog);

  const joins = Object.keys(ports).map((name) => [name, serve.joins.get(name) ?? 0]);
  const check = (name, passed, measured) => checks.push({ name, passed, measured });
  check(
    'unruly clients',
    joins.every(([, count]) => count > 2),
    `${visits} visits; joins: ${joins.map((entry) => entry.join(' ')).join(', ')}`,
  );
  check('clients left', clients.length === steadyCount, `${clients.length}, of ${steadyCount} steady ones`);
  // Only the freeze and the pauses may cost time.
  check('stream', timeS > 0.9 * (durationS - FREEZE_S), `${formatTime(timeS)}, with ${changes} live changes`);
  check(
    'gaps',
    steady.gaps === 0 && napping.gaps > 0,
    `${steady.gaps} when steady, ${napping.gaps} when napping`,
  );
  const [locks, losses] = ['locked', 'unlocked'].map(
    (name) => events.filter((event) => event === name).length,
  );
  check('chart', locks > 1 && losses > 0, `lock moved it ${locks} times, and its loss ${losses} times`);
  // Half a second in four is noise, whose edges add a few errors.
  check(
    'scoring',
    Math.abs(receiver.ber * ERROR_SPACING - 1) < 0.1 && receiver.bits > 0.8 * BITS_PER_S * timeS,
    `${receiver.errors} errors in ${receiver.bits} bits, where 1 in ${ERROR_SPACING} was planted`,
  );
  check('Ctrl-C', exit === 0, `exit ${exit}`);
  return [...checks, ...(await judgeRecords(scenarioPath, [...streams, udp]))];
}

const program = new Command('npm run soak --')
  .option('--duration <TIME>', `at least ${MIN_DURATION_S}s`, '30min')
  .option('--seed <SEED>', 'for the channel, the clients and the changes', '1');
const { duration, seed } = program.parse().opts();
let durationS;
try {
  durationS = parseTime(duration);
  if (durationS < MIN_DURATION_S) throw new Error(`must be at least ${MIN_DURATION_S}s.`);
} catch (error) {
  program.error(`error: --duration ${error.message}`, { exitCode: 2 });
}

const folder = mkdtempSync(join(tmpdir(), 'fadecast-soak-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
console.error(`soaking the server for ${formatTime(durationS)}`);
const checks = await soak(durationS, seed, join(folder, 'run.json'));
const rows = checks.map(({ name, passed, measured }) => [passed ? 'pass' : 'FAIL', name, measured]);
process.stdout.write(formatTable([['result', 'check', 'measured'], ...rows]));
process.exitCode = checks.every(({ passed }) => passed) ? 0 : 1;
