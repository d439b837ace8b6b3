// npm run bench [-- PART... --docs]. Each figure is a median, with the least and the most in brackets.
// --docs also writes the tables into docs/performance.md.
import { cpus } from 'node:os';
import { describeKernels } from '../../dist/kernels/accelerator.js';
import cliffs from './cliffs.mjs';
import features from './features.mjs';
import peers from './peers.mjs';
import { presetsRendered, presetsServed } from './presets.mjs';
import refusals from './refusals.mjs';
import { growth, memory, soak, startUp, threads } from './render.mjs';
import score from './score.mjs';
import { dashboard, latency, realTime } from './serve.mjs';

const PARTS = {
  peers,
  threads,
  'presets-rendered': presetsRendered,
  'presets-served': presetsServed,
  'real-time': realTime,
  latency,
  dashboard,
  soak,
  score,
  'start-up': startUp,
  memory,
  growth,
  cliffs,
  features,
  refusals,
};
const asked = process.argv.slice(2).filter((word) => word !== '--docs');
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`error: "${unknown}" is no part of the benchmark. Use ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}, kernels: ${describeKernels()}\n`,
);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) {
  await PARTS[name]().catch((error) => {
    console.error(`error: part ${name} failed: ${error.message}`);
    process.exitCode = 1;
  });
}
