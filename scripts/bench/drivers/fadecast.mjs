// Prints fadecast's rate in MS/s. Usage: CHECKOUT SCENARIO_JSON SECONDS [iq$]
// A `file` source is the peers' signal: 65,536 samples in memory, again and again.
import { pathToFileURL } from 'node:url';

const WARM_UP_MS = 400;
const [root, text, seconds, mode] = process.argv.slice(2);
const { createEmulator } = await import(pathToFileURL(`${root}/dist/index.js`));
const scenario = JSON.parse(text);
const signal = Float32Array.from({ length: 2 * 65_536 }, (_, n) =>
  Math.cos((n >> 1) ** 2 - (n & 1) * (Math.PI / 2)),
);
const input = {
  kind: 'file',
  lengthSamples: 65_536,
  read: async (first, most) => signal.subarray(2 * first, 2 * (first + most)),
  close: async () => {},
};
const emulator = createEmulator(scenario, { input: scenario.source?.type === 'file' ? input : undefined });

let [firstMs, start] = [];
function count({ sample }) {
  const nowMs = performance.now();
  firstMs ??= nowMs;
  if (nowMs - firstMs > WARM_UP_MS) start ??= { sample, nowMs, usage: process.cpuUsage() };
  if (!start || nowMs - start.nowMs < 1000 * seconds) return;
  // Work that Node does on other threads counts too.
  const { user, system } = process.cpuUsage(start.usage);
  console.log((sample - start.sample) / Math.max(1000 * (nowMs - start.nowMs), user + system));
  process.exit();
}

if (mode === 'iq$') emulator.iq$.subscribe(count);
else for await (const { iq } of emulator.steps({ reuse: true })) count(iq);
