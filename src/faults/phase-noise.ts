// The local oscillator's phase wanders: y′ = y·e^(jφ(t)), where φ is Gaussian. Its spectrum is a bell of a given
// width, as in { rmsDeg: 5, bandwidthHz: 1k }, or a datasheet's, as in { mask: { 100: -55, 1k: -70 } }.
import { GaussianProcess } from '../fading/gaussian-process.js';
import type { Pointer } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import { frequency, number, section } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { formatNumber, formatSi } from '../scenario/units.js';
import { defineFault } from './fault.js';
import { maskedPhase } from './masked-phase.js';
import { maskField, maskPoints, rmsRadians } from './phase-mask.js';
import type { StageContext } from './stage.js';

/** Writes φ, in turns, to one plane. */
type Phase = (turns: Pointer, firstSample: number, count: number) => void;

function bellPhase({ space, seed, sampleRate }: StageContext, rmsDeg: number, bandwidthHz: number): Phase {
  const process = new GaussianProcess(
    space,
    streamKey(seed, 'phase noise'),
    'gaussian',
    bandwidthHz / sampleRate,
  );
  return (turns, firstSample, count) => process.draw(turns, firstSample, count, rmsDeg / 360);
}

export const phaseNoise = defineFault({
  label: 'phase noise',
  section: 'receiver',
  fields: {
    phaseNoise: section({
      rmsDeg: number(0, 360, 'deg')
        .optional()
        .describe('The deviation of the phase. It goes with bandwidthHz.'),
      bandwidthHz: frequency(0).optional().describe('The deviation of its bell-shaped spectrum.'),
      mask: maskField
        .optional()
        .describe('In place of those two: dBc/Hz by offset, such as { 100: -55, 1k: -70 }.'),
    })
      .optional()
      .describe('The local oscillator’s phase noise.'),
  },
  check({ phaseNoise: given }, sampleRateHz) {
    if (!given) return;
    const refuse = (key: string, reason: string): never => {
      throw new ScenarioProblem(['receiver', 'phaseNoise', key], reason);
    };
    for (const key of ['rmsDeg', 'bandwidthHz'] as const) {
      if (given.mask && given[key] !== undefined) refuse(key, 'cannot be given with mask. Keep one of them.');
      if (!given.mask && given[key] === undefined)
        refuse(key, 'needs a number. Give rmsDeg and bandwidthHz, or a mask.');
    }
    if ((given.bandwidthHz ?? 0) > sampleRateHz / 10) {
      refuse('bandwidthHz', `is too high. The most is a tenth of the sample rate, ${sampleRateHz / 10} Hz.`);
    }
  },
  describe({ phaseNoise: given }, sampleRateHz) {
    if (!given) return [];
    if (!given.mask) return [`${given.rmsDeg}° rms, ${formatSi(given.bandwidthHz!, 'Hz')} wide`];
    const points = maskPoints(given.mask);
    const levels = points.map(({ offsetHz, dbcPerHz }) => `${dbcPerHz} at ${formatSi(offsetHz, 'Hz')}`);
    const rms = (fromHz: number): string =>
      `${formatNumber((rmsRadians(points, fromHz, sampleRateHz / 2) * 180) / Math.PI, 3)}° rms`;
    const firstHz = points[0].offsetHz;
    return [
      `dBc/Hz: ${levels.join(', ')}, and level beyond both ends`,
      `${rms(0)} in all; ${rms(firstHz)} from ${formatSi(firstHz, 'Hz')} to half the sample rate`,
    ];
  },
  stage: ({ phaseNoise: given }) =>
    given && {
      place: 'oscillator',
      start(context) {
        const { space } = context;
        const [phasor, turns] = [space.scratch('phasor'), space.scratch('turns')];
        const draw = given.mask
          ? maskedPhase(context, maskPoints(given.mask))
          : bellPhase(context, given.rmsDeg!, given.bandwidthHz!);
        return ({ at, sample, count }) => {
          draw(turns, sample, count);
          space.kernels.rotate(phasor, count, 0, 0, turns);
          space.kernels.multiply(at, count, at, phasor);
        };
      },
    },
});
