// npm run bench [-- PART...]. Each figure is a median, with the least and the most in brackets.
import { cpus } from 'node:os';
import features from './features.mjs';
import peers from './peers.mjs';
import refusals from './refusals.mjs';
import { growth, soak, threads } from './render.mjs';
import { dashboard, latency, realTime } from './serve.mjs';

const PARTS = { peers, threads, 'real-time': realTime, latency, dashboard, soak, growth, features, refusals };
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`error: "${unknown}" is no part of the benchmark. Use ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) await PARTS[name]();
