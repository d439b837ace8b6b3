import { FadecastError, type Reporter } from '../../errors.js';
import type { PathModel } from '../../fading/path-model.js';
import { pathsOf } from '../../fading/state-model.js';
import { fastestHz, longestMemoryS, motionsOf } from '../../fading/theory/correlation.js';
import { directLaw } from '../../fading/theory/direct.js';
import type { StateSettings } from '../../scenario/schema.js';
import { formatNumber, formatSi, formatTime } from '../../scenario/units.js';
import type { SampleInput } from '../../sources/sample-input.js';
import {
  type GainRecord,
  independentSamples,
  MIN_INDEPENDENT_SAMPLES,
  recordInWords,
  SAMPLES_PER_CYCLE,
  type Section,
} from './check.js';
import { constantFindings, fadingFindings, resolvable } from './judge.js';

const READ_SAMPLES = 2 ** 18;

export interface GainsFile {
  name: string;
  input: SampleInput;
  sampleRate: number;
}

/** Every `stride`-th sample, up to `most` of them. `cut` says that there were more. */
async function readEvery(
  input: SampleInput,
  stride: number,
  most: number,
): Promise<{ iq: Float32Array; cut: boolean }> {
  const iq = new Float32Array(2 * Math.min(most, Math.ceil((input.lengthSamples ?? Infinity) / stride)));
  let kept = 0;
  for (;;) {
    const block = await input.read(kept * stride, stride > READ_SAMPLES / 64 ? 1 : READ_SAMPLES);
    if (block.length === 0) return { iq: iq.subarray(0, 2 * kept), cut: false };
    for (let at = 0; at < block.length; at += 2 * stride, kept++) {
      if (kept === most) return { iq, cut: true };
      iq[2 * kept] = block[at];
      iq[2 * kept + 1] = block[at + 1];
    }
  }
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

function refuseNonFinite(name: string, iq: Float32Array, stride: number): void {
  const at = iq.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return;
  throw new FadecastError(
    'BAD_GAINS',
    `${name} has a NaN or infinite value at sample ${Math.floor(at / 2) * stride}. Check its format, and name it with --input-format.`,
  );
}

function onlyPath(name: string, state: StateSettings): PathModel {
  const paths = pathsOf(state).map(resolvable);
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
  const { iq, cut } = await readEvery(file.input, stride, samples);
  refuseNonFinite(file.name, iq, stride);
  const record = { iq, sampleRate: file.sampleRate / stride, phaseRad: directPhase(iq, path) };
  refuseTooShort(file.name, record, path);
  if (cut)
    reporter.warn(
      `Only the first ${(samples * stride).toLocaleString('en')} samples of ${file.name} are judged. --samples raises that.`,
    );
  const method = [
    `${file.name}, ${recordInWords(record, path)}.`,
    stride > 1 && `One in ${stride} was taken from its ${formatSi(file.sampleRate, 'S/s')}.`,
    record.phaseRad !== 0 &&
      `Its mean gives the direct path’s phase, ${formatNumber((record.phaseRad * 180) / Math.PI, 3)}°.`,
  ];
  const findings = widthHz > 0 ? fadingFindings(record, path) : constantFindings(record, path);
  return {
    title: `gains as ${stateName} (${state.model})`,
    method: method.filter(Boolean).join(' '),
    ...findings,
  };
}
