// x = exp(j·2π·frequencyHz·t). For example, source: { type: tone, frequencyHz: 10k }.
import { drawOscillator } from '../kernels/oscillator.js';
import { CHUNK_SAMPLES, type Workspace } from '../kernels/workspace.js';
import { frequency } from '../scenario/fields.js';
import { formatNumber } from '../scenario/units.js';
import { checkInBand } from './in-band.js';
import type { SignalClock } from './signal-clock.js';
import type { Source, SourceKind, SourceRun } from './source.js';

/** A tone has no beginning, so a delay only turns its phase. */
function create(space: Workspace, clock: SignalClock, { scenario }: SourceRun): Source {
  const out = space.buffer();
  const turnsPerSample = (scenario.source.frequencyHz ?? 0) / scenario.sampleRate;
  if (turnsPerSample === 0) {
    space.kernels.fill(out, CHUNK_SAMPLES, 1);
    return { draw: () => out };
  }
  return {
    draw(firstSample, count, delayS) {
      const delaySamples = clock.delaySamples(delayS);
      const at = (sample: number): number => -turnsPerSample * (delaySamples + clock.slipAt(sample));
      const wander = delaySamples !== 0 || clock.slips ? { at, cellSamples: CHUNK_SAMPLES } : undefined;
      drawOscillator(space, out, firstSample, count, { turnsPerSample, wander });
      return out;
    },
  };
}

const fields = { frequencyHz: frequency().optional().describe('tone: its offset from the carrier.') };

export const tone: SourceKind<'tone', typeof fields> = {
  type: 'tone',
  label: 'tone',
  fields,
  resolve(source, sampleRateHz) {
    checkInBand(source.frequencyHz, sampleRateHz, ['source', 'frequencyHz']);
    return source;
  },
  describe: ({ frequencyHz }) =>
    frequencyHz ? `a tone ${formatNumber(frequencyHz, 9)} Hz from the carrier` : 'a tone, 1 + 0j',
  generator: { levels: () => ({ power: 1, componentPeak: 1, magnitudePeak: 1 }), create },
};
