// The local oscillator is off: y′ = y·e^(j2π·(offset·t + drift·t²/2)). The noise is circular, so it need not be turned.
import { drawOscillator, type Oscillator } from '../kernels/oscillator.js';
import { CHUNK_SAMPLES, type Workspace } from '../kernels/workspace.js';
import { frequency, number } from '../scenario/fields.js';
import { checkInBand } from '../sources/in-band.js';
import { formatSi } from '../scenario/units.js';
import { defineFault } from './fault.js';
import type { Process } from './stage.js';

export function rotation(space: Workspace, oscillator: Oscillator): Process {
  const phasor = space.scratch('phasor');
  return ({ at, sample, count }) => {
    drawOscillator(space, phasor, sample, count, oscillator);
    space.kernels.multiply(at, count, at, phasor);
  };
}

export const frequencyOffset = defineFault({
  label: 'tuning',
  section: 'receiver',
  fields: {
    frequencyOffsetHz: frequency().optional().describe('Shifts the signal by this frequency.'),
    frequencyDriftHzPerS: number(-1e6, 1e6, 'Hz/s').optional().describe('How fast that shift grows.'),
  },
  check: ({ frequencyOffsetHz }, sampleRateHz) =>
    checkInBand(frequencyOffsetHz, sampleRateHz, ['receiver', 'frequencyOffsetHz']),
  describe({ frequencyOffsetHz: offset = 0, frequencyDriftHzPerS: drift = 0 }) {
    if (!offset && !drift) return [];
    return [`shifted by ${formatSi(offset, 'Hz')}${drift ? `, drifting ${formatSi(drift, 'Hz/s')}` : ''}`];
  },
  stage({ frequencyOffsetHz: offset = 0, frequencyDriftHzPerS: drift = 0 }, { sampleRate }) {
    if (!offset && !drift) return undefined;
    const at = (sample: number): number => (drift / 2) * (sample / sampleRate) ** 2;
    const wander = drift === 0 ? undefined : { at, cellSamples: CHUNK_SAMPLES };
    return {
      place: 'oscillator',
      start: ({ space }) => rotation(space, { turnsPerSample: offset / sampleRate, wander }),
    };
  },
});
