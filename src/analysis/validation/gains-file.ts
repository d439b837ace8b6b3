import { FadecastError, type Reporter } from '../../errors.js';
import type { PathModel } from '../../fading/path-model.js';
import { fastestHz, longestMemoryS, motionsOf } from '../../fading/theory/correlation.js';
import { directLaw } from '../../fading/theory/direct.js';
import type { StateSettings } from '../../scenario/schema.js';
import { formatNumber, formatSi, formatTime } from '../../scenario/units.js';
import type { SampleInput } from '../../sources/sample-input.js';
import { refuseNonFinite } from '../capture.js';
import {
  type GainRecord,
  independentSamples,
  MIN_INDEPENDENT_SAMPLES,
  recordInWords,
  SAMPLES_PER_CYCLE,
  type Section,
  together,
} from './check.js';
import { EverySample } from './every-sample.js';
import { constantFindings, fadingFindings, judgedPaths } from './judge.js';

const READ_SAMPLES = 2 ** 18;

export interface GainsFile {
  name: string;
  input: SampleInput;
  sampleRate: number;
  /** Such as cf32 or cs16. */
  format: string;
}

/**
 * Shows every sample to `seen`, and keeps every `stride`-th, up to `most`. `cut` says that there were more. A pipe may
 * never end, so it is left there.
 */
async function readEvery(
  { name, input }: GainsFile,
  stride: number,
  most: number,
  seen: EverySample,
): Promise<{ iq: Float32Array; cut: boolean }> {
  const iq = new Float32Array(2 * Math.min(most, Math.ceil((input.lengthSamples ?? Infinity) / stride)));
  let kept = 0;
  while (input.kind === 'file' || seen.count <= most * stride) {
    const first = seen.count;
    const block = await input.read(first, READ_SAMPLES);
    if (block.length === 0) break;
    refuseNonFinite(name, block, first);
    seen.add(block);
    for (let at = 2 * (kept * stride - first); kept < most && at < block.length; at += 2 * stride, kept++) {
      iq[2 * kept] = block[at];
      iq[2 * kept + 1] = block[at + 1];
    }
  }
  return { iq: iq.subarray(0, 2 * kept), cut: seen.count > most * stride };
}

/** Another tool may give its direct path any constant phase, so θ is taken from the mean. */
function directPhase(iq: Float32Array, path: PathModel): number {
  if (directLaw(path.direct).meanPower === 0) return 0;
  let [i, q] = [0, 0];
  for (let at = 0; at < iq.length; at += 2) {
    i += iq[at];
    q += iq[at + 1];
  }
  return Math.atan2(q, i);
}

function onlyPath(name: string, state: StateSettings): PathModel {
  const paths = judgedPaths(name, state);
  if (paths.length > 1) {
    throw new FadecastError(
      'BAD_GAINS',
      `${name} has ${paths.length} taps, and a gains file holds one path. Judge each tap’s gains against a state of its own.`,
    );
  }
  if (Object.values(motionsOf(paths[0])).some((motion) => motion.dopplerHz === 0)) {
    throw new FadecastError(
      'BAD_GAINS',
      `${name} is frozen, and one draw has no statistics. Set its dopplerHz to that of the gains.`,
    );
  }
  return paths[0];
}

function refuseTooShort(name: string, record: GainRecord, path: PathModel): void {
  const durationS = record.iq.length / 2 / record.sampleRate;
  if (durationS === 0) throw new FadecastError('BAD_GAINS', `${name} holds no samples.`);
  if (fastestHz(path) === 0 || independentSamples(record, path) >= MIN_INDEPENDENT_SAMPLES) return;
  const neededS =
    1.5 * MIN_INDEPENDENT_SAMPLES * Math.max(longestMemoryS(path, durationS), 1 / record.sampleRate);
  const [has, needs] = [durationS, neededS].map((timeS) => formatTime(Number(timeS.toPrecision(2))));
  throw new FadecastError(
    'GAINS_TOO_SHORT',
    `${name} lasts ${has}, too little of this fading to judge. Give at least ${needs}, at a low sample rate if need be, and check --sample-rate.`,
  );
}

/** Judges gains that any tool made against a state. At most `samples` of them are kept. */
export async function gainsSection(
  file: GainsFile,
  stateName: string,
  state: StateSettings,
  samples: number,
  reporter: Reporter,
): Promise<Section> {
  const path = onlyPath(stateName, state);
  const widthHz = fastestHz(path);
  const stride = widthHz > 0 ? Math.max(1, Math.floor(file.sampleRate / (SAMPLES_PER_CYCLE * widthHz))) : 1;
  const bits = /^c?[isu](\d+)/.exec(file.format)?.[1];
  const seen = new EverySample(path, file.sampleRate, stride, bits ? 2 ** (1 - Number(bits)) : 0);
  const { iq, cut } = await readEvery(file, stride, samples, seen);
  const record = { iq, sampleRate: file.sampleRate / stride, phaseRad: directPhase(iq, path) };
  refuseTooShort(file.name, record, path);
  if (cut)
    reporter.warn(
      `Only the first ${(samples * stride).toLocaleString('en')} samples of ${file.name} are judged${file.input.kind === 'file' ? ' in full, and the rest only for power and smoothness' : ''}. --samples raises that.`,
    );
  const method = [
    `${file.name}, ${recordInWords(record, path)}.`,
    stride > 1 &&
      `One in ${stride} was taken from its ${formatSi(file.sampleRate, 'S/s')} for the statistics, and all were checked for power and smoothness.`,
    record.phaseRad !== 0 &&
      `Its mean gives the direct path’s phase, ${formatNumber((record.phaseRad * 180) / Math.PI, 3)}°.`,
  ];
  const findings = widthHz > 0 ? fadingFindings(record, path) : constantFindings(record, path);
  return {
    subject: stateName,
    title: `gains as ${stateName} (${state.model})`,
    method: method.filter(Boolean).join(' '),
    ...together(findings, { checks: seen.checks(record), charts: [] }),
  };
}
