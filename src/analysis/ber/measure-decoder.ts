// One point of a user's own receiver's curve.
import { createEmulator } from '../../emulator/emulator.js';
import type { Emulator } from '../../emulator/types.js';
import type { Scenario } from '../../scenario/schema.js';
import { heldIn } from '../capture.js';
import type { Stretch } from '../score/score.js';
import { Scorer } from '../score/scorer.js';
import { errorRateOf } from './interval.js';
import { type BerPoint, defaultBits, longMemoryOf, type PointSettings, theoryOf } from './measure.js';

/** Few, so that each is longer than the stretches in which the scorer reports. */
const BATCHES = 12;

/** Takes a run's samples, and gives the bytes that it makes of them. */
export type Receiver = (emulator: Emulator) => AsyncIterable<Uint8Array>;

export async function measureDecoder(
  scenario: Scenario,
  settings: PointSettings,
  receiver: Receiver,
): Promise<BerPoint> {
  const { modulation, ebN0Db } = settings;
  const { seed, sampleRate } = scenario;
  const { symbolRate = sampleRate / 4, rolloff } = scenario.source;
  const state = scenario.states[settings.state];
  const theory = theoryOf(state, ebN0Db);
  const seconds = (settings.bits ?? defaultBits(theory)) / (modulation === 'bpsk' ? 1 : 2) / symbolRate;
  const samples = Math.ceil(seconds * sampleRate);
  const source = { type: modulation, symbolRate, rolloff };
  const run = { seed, sampleRate, samples, source, noise: { ebN0Db }, ...heldIn(state) };

  const batchErrors = new Array<number>(BATCHES).fill(0);
  const onStretch = ({ fromSample, toSample, errors }: Stretch): void => {
    const [from, to] = [fromSample, toSample].map((sample) => (BATCHES * sample) / samples);
    for (let batch = Math.floor(from); batch < to; batch++) {
      const share = (Math.min(to, batch + 1) - Math.max(from, batch)) / (to - from);
      batchErrors[Math.min(BATCHES - 1, batch)] += errors * share;
    }
  };
  const scorer = new Scorer(createEmulator(run), { onStretch });
  for await (const bytes of receiver(createEmulator(run))) await scorer.push(bytes);
  const { bits, errors, sentBits, idealBer, lossDb, slips } = await scorer.finish();
  const rate = errorRateOf(batchErrors, bits, longMemoryOf(state, BATCHES, seconds / BATCHES));
  const decoder = { idealBer, lossDb, slips, lockedShare: bits / sentBits! };
  return { ...settings, theory, ...rate, errors, decoder };
}
