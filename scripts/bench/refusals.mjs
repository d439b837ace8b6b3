// How long it takes to refuse a scenario that is past a limit, with a 512 MB heap.
import { LIMITS } from '../../dist/scenario/limits.js';
import { fadecast, figure, printTable, run, scenarioFile, verdict } from './support.mjs';

const many = (count, entry) => Array.from({ length: Math.floor(count) }, (_, index) => entry(index));
const NEARLY = 0.99;

const CASES = {
  'An endless file': () => '/dev/zero',
  'YAML too large': () => scenarioFile('- a\n'.repeat(LIMITS.yamlBytes)),
  'The most YAML, all of it list entries': () =>
    scenarioFile(`changes: [${'1,'.repeat((NEARLY * LIMITS.yamlBytes) / 2)}]`),
  'YAML nested too deeply': () => scenarioFile(`a: ${'['.repeat(NEARLY * LIMITS.yamlBytes)}`),
  'JSON nested too deeply': () => scenarioFile(`{"name":${'['.repeat(1e7)}${']'.repeat(1e7)}}`),
  'An alias bomb': () =>
    scenarioFile(
      `a0: &a0 x\n${many(30, (n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`).join('\n')}`,
    ),
  'A million states': () =>
    scenarioFile({ states: Object.fromEntries(many(1e6, (n) => [`s${n}`, { model: 'none' }])) }),
  'A million timeline entries': () =>
    scenarioFile({ weather: { timeline: many(1e6, (at) => ({ at, state: 'rain' })) } }),
  'The most JSON, all of it empty entries': () =>
    scenarioFile(`{"changes":[${'{},'.repeat((NEARLY * LIMITS.jsonBytes) / 3)}{}]}`),
  'The longest timeline, every entry wrong': () =>
    scenarioFile({ weather: { timeline: many(LIMITS.timelineEntries, () => ({ att: '5m' })) } }),
};

export default async function refusals() {
  const rows = [];
  for (const [name, write] of Object.entries(CASES)) {
    const [node, ...args] = fadecast('check', write());
    const { seconds, peakMb } = await run([node, '--max-old-space-size=512', ...args], 2);
    rows.push([name, figure(seconds), figure(peakMb), verdict(seconds < 2, '2 s')]);
  }
  printTable(['Refusal', 'Seconds', 'Peak MB', 'Target'], rows);
}
