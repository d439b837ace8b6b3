import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellQuote } from '../../src/soak/shell.js';
import { fadecast, ROOT, scenarioFile, scratch } from '../support/cli.js';

export const RATE = 165_760;

/**
 * Ten frames a second for ten seconds. The signal is gone from 4.05 s to 6.05 s, which spoils frames 40 to 60.
 * Of those, the 20 that end in the blockage are laid at its door.
 */
export const BLOCKED = {
  seed: 7,
  sampleRate: RATE,
  duration: 10,
  source: { type: 'bpsk', symbolRate: RATE / 4, framing: { interleave: 1 } },
  noise: { snrDb: 30 },
  states: { open: { model: 'none' }, blocked: { model: 'rayleigh', powerDb: -70 } },
  weather: {
    ramp: 0.001,
    timeline: [
      { at: 0, state: 'open' },
      { at: 4.05, state: 'blocked' },
      { at: 6.05, state: 'open' },
    ],
  },
};

export const NUMBERED = ['--match', 'good frame (?<frame>\\d+)'];

export const decoder = (name, ...args) =>
  [...[process.execPath, join(ROOT, `test/soak/decoders/${name}.mjs`)].map(shellQuote), ...args].join(' ');

export const reportIn = (folder) => JSON.parse(readFileSync(join(folder, 'report.json'), 'utf8'));

/** Soaks `command`, with no search for a replay unless `args` asks for one. */
export async function soak(command, args = [], scenario = BLOCKED) {
  const out = join(scratch(), 'out');
  const common = ['soak', scenarioFile(scenario), '--decoder', command, '--out', out, '--replay-time', '0'];
  const result = await fadecast([...common, ...args]);
  if (result.code === 2) throw new Error(result.stderr);
  const report = reportIn(out);
  return { ...result, out, report, run: report.runs[0] };
}

/** What must not depend on how a campaign was run. */
export const countsOf = ({ runs, totals, byState, sweep }) => ({
  totals,
  byState,
  sweep,
  runs: runs.map(({ run, label, verdict, frames, outages }) => ({ run, label, verdict, frames, outages })),
});

/** A zombie has ended too; only its parent has yet to notice. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
