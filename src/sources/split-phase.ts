// Split-phase (Manchester) phase modulation, as on HRPT: x = exp(j·m·d(t)) = cos m + j·sin m·d(t). For a 1, d is +1
// for half a bit and then −1; for a 0 the reverse. cos² m of the power stays in the carrier. d has sharp edges, so it is
// limited to the sampled band, as a receiver's filter would limit it, and scaled back to unit power.
// For example, source: { type: split-phase, symbolRate: 665.4k, deviationDeg: 67 }.
import type { Workspace } from '../kernels/workspace.js';
import { number } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import type { SourceSettings } from '../scenario/schema.js';
import { formatSi } from '../scenario/units.js';
import { carriedBits, describeCarried, describePace, keyedFields, resolveCarried } from './keyed.js';
import { PHASES, Polyphase } from './polyphase.js';
import { type Pulse, unitPulse } from './pulse.js';
import type { SignalClock } from './signal-clock.js';
import type { Modulation, Source, SourceKind, SourceRun } from './source.js';
import { symbolSequence } from './symbols.js';

const DEFAULT_DEVIATION_DEG = 67;
const MIN_SAMPLES_PER_BIT = 3;
const SPAN_BITS = 8;
/** The filter's cut-off as a share of the sample rate, and its longest reach. */
const CUT_OFF = 0.42;
const REACH_SAMPLES = 16;
/** No sampling rate gives the filtered d a higher peak. */
const MAX_PEAK = 1.8;
/** However fast the sampling, an edge takes a hundredth of a bit or so, which the table's phases resolve. */
const MAX_SAMPLES_PER_BIT = 128;

/** The step response of a Hann-windowed sinc, `tBits` after the step, for a whole number of phases. */
function stepResponse(samplesPerBit: number): (tBits: number) => number {
  const reach = Math.round(PHASES * Math.min(REACH_SAMPLES / samplesPerBit, (SPAN_BITS - 1) / 2));
  const sums = new Float64Array(2 * reach + 1);
  for (let at = 1; at < sums.length; at++) {
    const phases = at - 0.5 - reach;
    const angle = (2 * Math.PI * CUT_OFF * samplesPerBit * phases) / PHASES;
    sums[at] = sums[at - 1] + (Math.sin(angle) / angle) * (1 + Math.cos((Math.PI * phases) / reach));
  }
  return (tBits) =>
    sums[Math.max(0, Math.min(2 * reach, Math.round(tBits * PHASES) + reach))] / sums[2 * reach];
}

let last: { samplesPerBit: number; pulse: Pulse } | undefined;

function pulseFor({ symbolRate }: SourceSettings, sampleRateHz: number): Pulse {
  const samplesPerBit = Math.min(MAX_SAMPLES_PER_BIT, sampleRateHz / symbolRate!);
  if (last?.samplesPerBit === samplesPerBit) return last.pulse;
  const step = stepResponse(samplesPerBit);
  const table = Float32Array.from({ length: PHASES * SPAN_BITS }, (_, at) => {
    const tBits = Math.floor(at / SPAN_BITS) / PHASES + SPAN_BITS / 2 - 1 - (at % SPAN_BITS);
    return step(tBits + 0.5) - 2 * step(tBits) + step(tBits - 0.5);
  });
  last = { samplesPerBit, pulse: unitPulse(table) };
  return last.pulse;
}

function modulation({ deviationDeg = DEFAULT_DEVIATION_DEG }: SourceSettings): Modulation {
  const [i, q] = [Math.cos((deviationDeg * Math.PI) / 180), Math.sin((deviationDeg * Math.PI) / 180)];
  // prettier-ignore
  return { bitsPerSymbol: 1, points: [[i, -q], [i, q]], staggerSymbols: 0, pulse: 'split-phase' };
}

function create(space: Workspace, clock: SignalClock, run: SourceRun): Source {
  const { source, sampleRate } = run.scenario;
  const keying = modulation(source);
  const rate = source.symbolRate! / sampleRate;
  const symbols = symbolSequence(space, carriedBits(run, keying), keying.points);
  const shaper = new Polyphase(space, clock, pulseFor(source, sampleRate).table, rate, symbols);
  return {
    draw(firstSample, count, delayS) {
      const out = space.scratch('signal');
      const delaySamples = clock.delaySamples(delayS);
      shaper.drawPlane(out, firstSample, count, delaySamples, 1);
      space.kernels.fill(out, count, keying.points[0][0]);
      // The carrier comes on with bit 0.
      const silent = clock.sampleReaching(delaySamples - 0.5 / rate) - firstSample;
      if (silent > 0) space.view(out, Math.min(count, silent)).fill(0);
      return out;
    },
  };
}

const fields = {
  ...keyedFields,
  deviationDeg: number(1, 90, 'deg')
    .optional()
    .describe('split-phase: how far the phase turns each way; 67 if absent.'),
};

export const splitPhase: SourceKind<'split-phase', typeof fields> = {
  type: 'split-phase',
  label: 'split phase',
  fields,
  resolve(source, sampleRateHz, reporter) {
    const { symbolRate = sampleRateHz / 4, deviationDeg = DEFAULT_DEVIATION_DEG } = source;
    if (MIN_SAMPLES_PER_BIT * symbolRate > sampleRateHz) {
      const mend = `Lower it, or raise sampleRate to ${formatSi(MIN_SAMPLES_PER_BIT * symbolRate, 'S/s')}.`;
      const reason = `split phase needs ${MIN_SAMPLES_PER_BIT} samples for each bit. ${mend}`;
      throw new ScenarioProblem(['source', 'symbolRate'], reason);
    }
    return resolveCarried({ ...source, symbolRate, deviationDeg }, reporter);
  },
  describe: (source, sampleRateHz) =>
    `split phase of ±${source.deviationDeg}° at ${describePace(source, sampleRateHz)}, carrying ${describeCarried(source)}`,
  modulation,
  generator: {
    levels(source) {
      const [, [carrier, data]] = modulation(source).points;
      return {
        power: 1,
        componentPeak: Math.max(carrier, MAX_PEAK * data),
        magnitudePeak: Math.hypot(carrier, MAX_PEAK * data),
      };
    },
    create,
  },
};
