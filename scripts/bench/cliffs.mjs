// The two dearest features, beside an earlier release that is built from the history and run on this machine.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { FEATURES } from './features.mjs';
import {
  figure,
  here,
  inTurn,
  libraryRate,
  printTable,
  ranged,
  RICE,
  SCRATCH,
  succeeds,
  verdict,
} from './support.mjs';

/** The last release with no accelerator. */
const BASELINE = process.env.BENCH_BASELINE ?? '9649c66';

/** Returns its folder, or nothing if this checkout lacks that commit. It borrows our packages. */
function buildBaseline() {
  const folder = join(SCRATCH, 'baseline');
  mkdirSync(folder);
  const script = `git -C "$1" archive "$2" | tar -x -C "$3" && cd "$3" &&
    ln -s "$1/node_modules" . && node scripts/build.mjs --no-types`;
  return succeeds('bash', '-o', 'pipefail', '-c', script, 'bash', here('../..'), BASELINE, folder) && folder;
}

export default async function cliffs() {
  const root = buildBaseline();
  if (!root)
    return console.log(`cliffs: not run, since commit ${BASELINE} could not be built from this checkout.\n`);
  const rows = [];
  for (const name of ['Doppler at a tenth of the rate', 'A recording, 48 taps']) {
    const scenario = { ...RICE, ...FEATURES[name] };
    const { now, before } = await inTurn({
      now: libraryRate(scenario, 0.7),
      before: libraryRate(scenario, 0.7, { root }),
    });
    const ratio = now.median / before.median;
    rows.push([name, ranged(now), ranged(before), `${figure(ratio)}×`, verdict(ratio >= 3, '3×')]);
  }
  printTable(
    ['Feature, beside the earlier release', 'MS/s', `At ${BASELINE}, MS/s`, 'Ratio', 'Target'],
    rows,
  );
}
