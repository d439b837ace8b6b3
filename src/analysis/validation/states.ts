import type { PathModel } from '../../fading/path-model.js';
import { fastestHz, longestMemoryS, motionsOf } from '../../fading/theory/correlation.js';
import { floorPowerOfTwo } from '../../kernels/curve.js';
import { LIMITS } from '../../scenario/limits.js';
import type { Scenario, StateSettings } from '../../scenario/schema.js';
import { formatSi } from '../../scenario/units.js';
import { capture, capturePaths, heldIn } from '../capture.js';
import { evenlyPaced, spedUp } from '../pace.js';
import {
  atMost,
  type Check,
  type Findings,
  type GainRecord,
  recordInWords,
  SAMPLES_PER_CYCLE,
  type Section,
} from './check.js';
import { meanPower } from './envelope-checks.js';
import { constantFindings, fadingFindings, judgedPaths, stillFindings } from './judge.js';

/** A state's taps share this many times one path's samples. */
const TAP_BUDGET = 4;
/** A part whose memory is longer than this many cycles of the fastest part gets too few independent samples. */
const MAX_MEMORY_CYCLES = 2;
const STILL_SAMPLES = 2 ** 16;
const RUN_RATE = 1e6;
const SPOT_CHECKS = 32;
const SPOT_TOLERANCE = 1e-3;

/** One state of a scenario, perhaps at another pace. */
interface Subject {
  name: string;
  state: StateSettings;
  scenario: Scenario;
}

function findingsOf(record: GainRecord, path: PathModel): Findings | undefined {
  const motions = Object.values(motionsOf(path));
  if (motions.length === 0) return constantFindings(record, path);
  if (fastestHz(path) === 0) return stillFindings(record);
  // One frozen draw among moving parts has no law to be judged by.
  return motions.some((motion) => motion.dopplerHz === 0) ? undefined : fadingFindings(record, path);
}

/**
 * The generator's grids are powers of two, so at 1/2ᵏ of the rate it makes every 2ᵏ-th sample of the same h. That is
 * how days of fading are measured in seconds. A rate that is too low to show crossings is raised in the same way.
 */
function recordRate(sampleRate: number, widthHz: number): number {
  const thinning = sampleRate / (SAMPLES_PER_CYCLE * widthHz);
  return thinning >= 1 ? sampleRate / floorPowerOfTwo(thinning) : sampleRate * floorPowerOfTwo(2 / thinning);
}

/** Shows that the record is the scenario's own h, by seeking to places along it at the scenario's own rate. */
async function spotCheck(
  { name, state, scenario }: Subject,
  { iq, sampleRate: rate }: GainRecord,
): Promise<Check> {
  const { seed, phase, sampleRate } = scenario;
  const step = sampleRate / rate;
  const reach = Math.min((iq.length / 2 - 1) * step, LIMITS.sampleIndex - 1);
  const grid = Math.max(1, step);
  const rms = Math.sqrt(meanPower(iq));
  let most = 0;
  for (let spot = 1; spot <= SPOT_CHECKS; spot++) {
    const startSample = grid * Math.floor((reach * spot) / SPOT_CHECKS / grid);
    const [i, q] = await capture(
      { seed, phase, sampleRate, ...heldIn(state, name) },
      { startSample, samples: 1 },
    );
    const at = (2 * startSample) / step;
    most = Math.max(most, Math.hypot(i - iq[at], q - iq[at + 1]) / Math.max(rms, Math.hypot(i, q)));
  }
  return atMost(`difference from h at ${formatSi(sampleRate, 'S/s')}, largest`, most, SPOT_TOLERANCE);
}

async function* measure(
  subject: Subject,
  samples: number,
  title: string,
  note?: string,
): AsyncGenerator<Section> {
  const { name, state, scenario } = subject;
  const { seed, phase } = scenario;
  const paths = judgedPaths(name, state);
  const widthHz = Math.max(...paths.map(fastestHz));
  const sampleRate =
    widthHz > 0 ? recordRate(scenario.sampleRate, widthHz) : scenario.sampleRate / paths.length;
  const count = widthHz > 0 ? Math.round(samples * Math.min(1, TAP_BUDGET / paths.length)) : STILL_SAMPLES;
  // Only the ratio of pace to rate counts, so both are scaled to a rate that any scenario may have.
  const speed = 2 ** Math.round(Math.log2(RUN_RATE / sampleRate));
  const gains = await capturePaths(
    name,
    spedUp(state, speed, sampleRate * speed),
    { seed, phase, sampleRate: sampleRate * speed },
    count,
  );
  for (const [index, path] of paths.entries()) {
    const record = { iq: gains[index], sampleRate, phaseRad: phase + (path.phaseRad ?? 0) };
    const findings = findingsOf(record, path);
    if (!findings) continue;
    if (widthHz > 0 && !state.taps && !note) findings.checks.push(await spotCheck(subject, record));
    const method = [
      `The emulator’s output, ${recordInWords(record, path)}.`,
      state.taps && 'All taps ran together, set one sample apart and read with impulses.',
      note,
    ];
    yield {
      subject: name,
      title: state.taps ? `${title}, tap ${index + 1}` : title,
      method: method.filter(Boolean).join(' '),
      ...findings,
    };
  }
}

/** Measures each path of a state as it is set, and again at an even pace where that leaves a part barely seen. */
export async function* stateSections(
  name: string,
  scenario: Scenario,
  samples: number,
): AsyncGenerator<Section> {
  const state = scenario.states[name];
  const title = `${name} (${state.model})`;
  yield* measure({ name, state, scenario }, samples, title);
  const paths = judgedPaths(name, state);
  const widthHz = Math.max(...paths.map(fastestHz)) || 1;
  const durationS = samples / (SAMPLES_PER_CYCLE * widthHz);
  if (paths.some((path) => longestMemoryS(path, durationS) * widthHz > MAX_MEMORY_CYCLES)) {
    const note = `Its slow or frozen parts were sped up to an RMS Doppler width of ${formatSi(widthHz, 'Hz', 4)}, which changes no distribution.`;
    yield* measure(
      { name, state: evenlyPaced(state, widthHz), scenario },
      samples,
      `${title}, evenly paced`,
      note,
    );
  }
}
