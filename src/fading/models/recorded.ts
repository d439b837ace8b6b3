// Complex gains played back from a file: h(t) is the file at t·sampleRate, where t counts from the run's sample 0.
//   { model: recorded, path: sounder.cf32, sampleRate: 1k, loop: true }
import type { Curve } from '../../kernels/curve.js';
import { quote } from '../../scenario/text.js';
import { formatSi, fromDb } from '../../scenario/units.js';
import { defineModel, type FadingModel } from '../model.js';
import { inDecibels } from '../parameters.js';

/** Interleaved I, Q, by the `path` that states give. */
export type RecordedGains = Readonly<Record<string, Float32Array>>;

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

function problemWith(path: string, files: RecordedGains): string | undefined {
  if (!Object.hasOwn(files, path)) {
    return `${quote(path)} was not read when the run began. Name it in one of the scenario’s states; in the library, pass its gains in the option recordedGains.`;
  }
  const gains = files[path];
  if (!(gains instanceof Float32Array) || gains.length === 0 || gains.length % 2 !== 0)
    return `the gains of ${quote(path)} must be a Float32Array of I, Q pairs, with at least one.`;
  if (Number.isFinite(powersOf(gains).mean)) return undefined;
  const index = Math.floor(gains.findIndex((value) => !Number.isFinite(value)) / 2);
  return `gain ${index} of the file is NaN or infinite. Mend the file, or check its format.`;
}

const parameters = {
  path: { kind: 'text', description: 'A file of complex gains, relative to the scenario’s folder.' },
  sampleRate: {
    kind: 'rate',
    min: 1e-6,
    description: 'Gains a second in the file. A file with metadata brings its own.',
    words: (value: number) => `at ${formatSi(value, 'S/s')}`,
  },
  format: {
    kind: 'text',
    default: 'auto',
    description: 'Such as cf32 or cs16, for a file whose name and header do not say.',
    words: (value: string) => (value === 'auto' ? '' : `as ${value}`),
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
  files?: RecordedGains,
): FadingModel<'recorded', typeof parameters, Record<never, never>> {
  return defineModel({
    name: 'recorded',
    label: 'Recorded',
    words: 'recorded gains',
    parameters,
    problem({ path }) {
      const reason = files && problemWith(path, files);
      return reason === undefined ? undefined : { key: 'path', reason };
    },
    generate({ path, sampleRate: fileRate, loop, gainDb }, { sampleRate }) {
      const [step, gain] = [fileRate / sampleRate, fromDb(gainDb / 2)];
      const [i, q] = [0, 1].map((component): Curve => {
        const valueAt = interpolated(files![path], component, loop);
        return { at: (sample) => gain * valueAt(sample * step), cellSamples: 1 / step / CELLS_PER_GAIN };
      });
      return { field: { i, q } };
    },
    meanPower: ({ path, gainDb }) => powersOf(files![path]).mean * fromDb(gainDb),
    ownLevel: true,
    headroom: ({ path, gainDb }) => ({ direct: Math.sqrt(powersOf(files![path]).peak * fromDb(gainDb)) }),
  });
}
