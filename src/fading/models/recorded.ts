// Complex gains played back from a file: h(t) is the file at t·sampleRate, where t counts from the run's sample 0.
//   { model: recorded, path: sounder.cf32, sampleRate: 1k, loop: true }
import type { Reporter } from '../../errors.js';
import type { Curve } from '../../kernels/curve.js';
import type { FileSamples, ScenarioFiles } from '../../scenario/files.js';
import type { Scenario } from '../../scenario/schema.js';
import { quote } from '../../scenario/text.js';
import { formatSi, formatTime, fromDb } from '../../scenario/units.js';
import { defineModel, type FadingModel } from '../model.js';
import { inDecibels } from '../parameters.js';

/** A file is held whole in memory: 2²⁵ gains. */
const MAX_BYTES = 2 ** 28;

/** Lagrange's polynomial through this many gains errs by under −60 dB up to 0.15 of the file's rate. */
const POINTS = 8;
const FIRST_POINT = 1 - POINTS / 2;
/** (−1)ᵏ·C(7, k), the barycentric weights of evenly spaced points. */
const WEIGHTS = [1, -7, 21, -35, 35, -21, 7, -1];
const CELLS_PER_GAIN = 4;

/** One component of the file, at any position. Outside the file it repeats, or else holds the nearest gain. */
function interpolated(gains: Float32Array, component: number, loop: boolean): (position: number) => number {
  const length = gains.length / 2;
  const valueAt = (index: number): number => {
    if (index < 0 || index >= length)
      index = loop ? ((index % length) + length) % length : Math.max(0, Math.min(length - 1, index));
    return gains[2 * index + component];
  };
  return (position) => {
    const whole = Math.floor(position);
    if (whole === position) return valueAt(whole);
    let [sum, weights] = [0, 0];
    for (let point = 0; point < POINTS; point++) {
      const weight = WEIGHTS[point] / (position - whole - FIRST_POINT - point);
      sum += weight * valueAt(whole + FIRST_POINT + point);
      weights += weight;
    }
    return sum / weights;
  };
}

const measured = new WeakMap<Float32Array, { mean: number; peak: number }>();

/** The mean and the greatest |h|². Both are NaN or infinite if a gain is. */
function powersOf(gains: Float32Array): { mean: number; peak: number } {
  if (!measured.has(gains)) {
    let [sum, peak] = [0, 0];
    for (let at = 0; at < gains.length; at += 2) {
      const power = gains[at] * gains[at] + gains[at + 1] * gains[at + 1];
      sum += power;
      peak = Math.max(peak, power);
    }
    measured.set(gains, { mean: sum / (gains.length / 2), peak });
  }
  return measured.get(gains)!;
}

/** `problem` has made sure that it is there. */
const fileAt = (files: ScenarioFiles | undefined, path: string): FileSamples =>
  files!.get(path) as FileSamples;

function problemWith(path: string, files: ScenarioFiles): string | undefined {
  if (!files.has(path)) {
    return `${quote(path)} was not read when the run began. Name it in one of the scenario’s states. In the library, pass { iq } under that path in the option \`files\`, a Map.`;
  }
  const gains = fileAt(files, path).iq;
  if (!(gains instanceof Float32Array) || gains.length === 0 || gains.length % 2 !== 0)
    return `the gains of ${quote(path)} must be a Float32Array of I, Q pairs, with at least one.`;
  if (Number.isFinite(powersOf(gains).mean)) return undefined;
  const index = Math.floor(gains.findIndex((value) => !Number.isFinite(value)) / 2);
  return `gain ${index} of the file is NaN or infinite. Mend the file, or check its format.`;
}

const parameters = {
  path: {
    kind: 'recording',
    maxBytes: MAX_BYTES,
    description: 'A file of complex gains, relative to the scenario’s folder.',
  },
  sampleRate: {
    kind: 'rate',
    min: 1e-6,
    optional: true,
    description: 'Gains a second in the file. A file with metadata brings its own.',
    words: (value: number) => `at ${formatSi(value, 'S/s')}`,
  },
  format: {
    kind: 'text',
    optional: true,
    description: 'Such as cf32 or cs16, for a file whose name and header do not say.',
    words: (value: string) => `as ${value}`,
  },
  loop: {
    kind: 'flag',
    default: false,
    description: 'Start the file again at its end. Otherwise its last gain holds.',
    words: (value: boolean) => (value ? 'again and again' : 'once'),
  },
  gainDb: inDecibels('gain', 'gain # dB', 0, 'Added to the level of the file, in dB.'),
} as const;

/** The model that plays these files. Without any, it can check a scenario's keys but not run. */
export function recorded(
  files?: ScenarioFiles,
): FadingModel<'recorded', typeof parameters, Record<never, never>> {
  return defineModel({
    name: 'recorded',
    label: 'Recorded',
    words: 'recorded gains',
    parameters,
    problem({ path, sampleRate }) {
      if (!files) return undefined;
      const reason = problemWith(path, files);
      if (reason !== undefined) return { key: 'path', reason };
      if (sampleRate ?? fileAt(files, path).sampleRateHz) return undefined;
      return {
        key: 'path',
        reason: 'the file does not say its sample rate. Give it with the key sampleRate.',
      };
    },
    generate({ path, sampleRate: fileRate, loop, gainDb }, { sampleRate }) {
      const { iq, sampleRateHz } = fileAt(files, path);
      const [step, gain] = [(fileRate ?? sampleRateHz!) / sampleRate, fromDb(gainDb / 2)];
      const [i, q] = [0, 1].map((component): Curve => {
        const valueAt = interpolated(iq, component, loop);
        return { at: (sample) => gain * valueAt(sample * step), cellSamples: 1 / step / CELLS_PER_GAIN };
      });
      return { field: { i, q } };
    },
    meanPower: ({ path, gainDb }) => powersOf(fileAt(files, path).iq).mean * fromDb(gainDb),
    ownLevel: true,
    headroom: ({ path, gainDb }) => ({
      direct: Math.sqrt(powersOf(fileAt(files, path).iq).peak * fromDb(gainDb)),
    }),
  });
}

/** Warns of each file that ends before the run does, or that states another rate than the scenario gives it. */
export function warnOfRecordings(
  { states, sampleRate: runRate }: Scenario,
  files: ScenarioFiles | undefined,
  endSample: number,
  reporter: Reporter,
): void {
  const players = Object.values(states).flatMap(
    (state) => state.taps?.map((tap) => (tap.model ? tap : { ...state, ...tap })) ?? state,
  );
  const warnings = new Set<string>();
  for (const { path, loop, sampleRate } of players) {
    if (path === undefined || !files?.has(path)) continue;
    const { iq, sampleRateHz = sampleRate! } = fileAt(files, path);
    const fileRate = sampleRate ?? sampleRateHz;
    if (Math.abs(fileRate - sampleRateHz) >= Math.min(1, fileRate / 1000)) {
      const [used, stated] = [fileRate, sampleRateHz].map((rate) => formatSi(rate, 'S/s'));
      warnings.add(
        `${path} is played at ${used}, as the scenario says, though it was recorded at ${stated}.`,
      );
    }
    const lengthS = iq.length / 2 / fileRate;
    if (!loop && endSample > Math.round(lengthS * runRate))
      warnings.add(
        `${path} ends at ${formatTime(lengthS)}, and its last gain then holds. Add loop: true to repeat it.`,
      );
  }
  for (const warning of warnings) reporter.warn(warning);
}
