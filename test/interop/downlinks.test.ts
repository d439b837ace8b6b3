import { expect } from 'vitest';
import { PRESETS } from '../../src/scenario/presets.js';
import { loadScenario } from '../../src/setup/open-run.js';
import { framingOf } from '../../src/sources/framings/index.js';
import { modulationOf } from '../../src/sources/source-kinds.js';
import { needing } from '../support/interop.js';
import { framesIn, throughSatdump } from '../support/satdump.js';

/** Frames to send, and the fewest to get: SatDump spends some on locking, and leaves some in its buffers. */
const LENGTHS = {
  'fy2-svissr': [8, 4],
  'noaa-hrpt': [14, 8],
  // Its DVB-S2 decoder takes 16 blocks at a time.
  'fy4b-lrit': [240, 80],
  'fy4a-hrit': [240, 80],
  'goes-grb': [600, 200],
};
const lengthOf = ({ name, symbolRate }) => LENGTHS[name] ?? (symbolRate < 2e6 ? [100, 60] : [500, 200]);

/** Sends so many frames from `startS` on, and gives the number of each that SatDump writes. */
async function decoded(name, frames, startS, set, options = {}) {
  const scenario = await loadScenario(name, { seed: '1', set });
  const { source, sampleRate } = scenario;
  const framing = framingOf({ scenario });
  const frameS = framing.bitsPerFrame / modulationOf(source).bitsPerSymbol / source.symbolRate;
  const window = ['--start', `${startS}s`, '--samples', String(Math.round(frames * frameS * sampleRate))];
  const flags = [...window, ...set.flatMap((each) => ['--set', each])];
  // Terra's pipeline would pass frames whose parity is wrong.
  const args = name === 'terra-db' ? ['--rs_usecheck', 'true'] : [];
  const { records } = await throughSatdump(name, flags, { args, framesOnly: true, ...options });
  return framesIn(records, framing, startS / frameS);
}

/**
 * Some pipelines write frames that fail their check while they lock. At the end of a file some write a frame that is
 * cut short, and their last buffer again.
 */
function expectUnbroken(numbers, fewest) {
  const last = Math.max(...numbers.filter((number) => number !== undefined));
  const run = numbers.slice(
    numbers.findIndex((number) => number !== undefined),
    numbers.indexOf(last) + 1,
  );
  expect(run).toEqual(run.map((_, place) => run[0] + place));
  expect(run.length).toBeGreaterThanOrEqual(fewest);
}

for (const preset of PRESETS) {
  needing('shared')(`SatDump returns an unbroken run of ${preset.name}'s frames, a day in`, async () => {
    const [frames, fewest] = lengthOf(preset);
    expectUnbroken(await decoded(preset.name, frames, 86_400, ['noise.esN0Db=16']), fewest);
  });
}

// At the horizon the carrier is 37 kHz off; overhead it sweeps fastest. The pass lasts about 13 minutes.
for (const [where, startS] of [
  ['as it rises', 5],
  ['overhead', 394],
]) {
  needing('shared')(`SatDump holds lock on a FengYun-3 pass with Doppler, ${where}`, async () => {
    const pass = ['link.maxElevationDeg=90', 'noise.esN0Db=25'];
    expectUnbroken(await decoded('fy3c-ahrpt', 1500, startS, pass), 1200);
  });
}

for (const name of ['fy3ab-ahrpt', 'fy3c-ahrpt', 'fy3d', 'fy3f']) {
  needing('shared')(`SatDump locks to ${name} from zero with its default settings`, async () => {
    expectUnbroken(await decoded(name, 400, 0, [], { quirks: [] }), 100);
  });
}
