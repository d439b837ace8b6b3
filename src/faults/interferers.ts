// Other transmitters in the band: y′ = y + Σ √power·on(t)·v(t)·e^(j2π·f·t), where v has unit power. They do not fade.
// Example: { name: lte, type: noise, frequencyHz: 1.05M, bandwidthHz: 180k, powerDb: 6, bursts: { length: 1ms, meanInterval: 8ms } }.
import { drawOscillator } from '../kernels/oscillator.js';
import { decibels, frequency, list, section } from '../scenario/fields.js';
import { samplesOf } from '../scenario/files.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { checkInBand } from '../sources/in-band.js';
import { foldName } from '../scenario/text.js';
import { formatNumber, formatSi, formatTime, fromDb } from '../scenario/units.js';
import type { Sequence } from '../sources/polyphase.js';
import type { FaultCue } from './cues.js';
import { defineFault, type FaultRun } from './fault.js';
import {
  checkInterferer,
  interfererNames,
  interfererSchema,
  type InterfererSettings,
} from './interferer-schema.js';
import { disjoint, periodicStarts, randomStarts, reaching, type Stretch } from './schedule.js';
import type { Process, Stage, StageContext } from './stage.js';
import { bandNoise, looped, sweep } from './waveforms.js';

const MAX_INTERFERERS = 16;
/** I or Q of complex noise of unit power passes this once in 10,000 samples. */
const NOISE_PEAK = 3.9 * Math.SQRT1_2;

/** v, with its own power and its peak at unit power. A tone has no `start`. */
interface Emission {
  power: number;
  peak: number;
  start?(context: StageContext): Sequence;
}

function recorded(
  { path, sampleRate: givenRate }: InterfererSettings,
  index: number,
  run: FaultRun,
): Emission {
  const refuse = (reason: string): never => {
    throw new ScenarioProblem(['interferers', index, 'path'], reason);
  };
  const file = samplesOf(run.files, path!);
  const data = file.iq.subarray(0, file.iq.length - (file.iq.length % 2));
  const rateHz =
    givenRate ?? file.sampleRateHz ?? refuse('does not say its sample rate. Add sampleRate beside it.');
  if (rateHz > run.sampleRate) {
    refuse(
      `is at ${formatSi(rateHz, 'S/s')}, above the scenario’s rate, and would alias. Resample it first.`,
    );
  }
  let [energy, powerPeak] = [0, 0];
  for (let at = 0; at < data.length; at += 2) {
    const power = data[at] * data[at] + data[at + 1] * data[at + 1];
    energy += power;
    powerPeak = Math.max(powerPeak, power);
  }
  if (!Number.isFinite(energy)) refuse('holds a sample that is not a finite number. Mend the file.');
  const power = energy / (data.length / 2);
  if (!(power > 1e-40)) refuse('is empty or silent, so it cannot be brought to powerDb. Name another file.');
  return { power, peak: Math.sqrt(powerPeak / power), start: (context) => looped(context, data, rateHz) };
}

function emissionOf(settings: InterfererSettings, name: string, index: number, run: FaultRun): Emission {
  const { type, bandwidthHz, period } = settings;
  if (type === 'file') return recorded(settings, index, run);
  if (type === 'noise')
    return { power: 2, peak: NOISE_PEAK, start: (context) => bandNoise(context, name, bandwidthHz!) };
  return {
    power: 1,
    peak: 1,
    ...(type === 'sweep' && { start: (context) => sweep(context, bandwidthHz!, period!) }),
  };
}

/** The parts of `range` in which the interferer `name` is switched on. */
function* switchedOn(
  name: string,
  atFirst: boolean,
  range: Stretch,
  cues: readonly FaultCue[],
): Generator<Stretch> {
  let [from, isOn] = [range.from, atFirst];
  for (const { sample, interferers: switches } of cues) {
    if (sample >= range.to) break;
    if (!switches || !Object.hasOwn(switches, name) || switches[name] === isOn) continue;
    if (isOn && sample > from) yield { from, to: sample };
    [from, isOn] = [Math.max(range.from, sample), switches[name]];
  }
  if (isOn) yield { from, to: range.to };
}

/** Whether each interferer is switched on at a sample. */
export function switchesAt(
  entries: readonly InterfererSettings[],
  sample: number,
  cues: readonly FaultCue[],
): Record<string, boolean> {
  const isOn = (name: string, index: number): boolean =>
    !switchedOn(name, entries[index].on ?? true, { from: sample, to: sample + 1 }, cues).next().done;
  return Object.fromEntries(interfererNames(entries).map((name, index) => [name, isOn(name, index)]));
}

/** When it sends: in its bursts, while it is switched on. Random bursts lie on a grid of their length, as LTE's do. */
function sending(
  { on = true, bursts }: InterfererSettings,
  name: string,
  { seed, sampleRate }: FaultRun,
): (range: Stretch, cues: readonly FaultCue[]) => Iterable<Stretch> {
  if (!bursts) return (range, cues) => switchedOn(name, on, range, cues);
  const [first, samples] = [bursts.at ?? 0, bursts.length].map((seconds) => Math.round(seconds * sampleRate));
  const starts = bursts.every
    ? periodicStarts(first, bursts.every * sampleRate)
    : randomStarts(seed, `bursts ${name}`, {
        first,
        slotSamples: samples,
        meanSamples: bursts.meanInterval! * sampleRate,
      });
  return function* (range, cues) {
    for (const part of switchedOn(name, on, range, cues))
      yield* disjoint(reaching(starts, samples, part), part);
  };
}

function stageFor(settings: InterfererSettings, name: string, index: number, run: FaultRun): Stage {
  const emission = emissionOf(settings, name, index, run);
  const amplitude = Math.sqrt(fromDb(settings.powerDb));
  const scale = amplitude / Math.sqrt(emission.power);
  const oscillator = { turnsPerSample: settings.frequencyHz / run.sampleRate };
  const timesOf = sending(settings, name, run);
  const start = (context: StageContext): Process => {
    const { space } = context;
    const values = emission.start?.(context);
    const wave = space.scratch('phasor');
    return ({ at, sample, count }) => {
      const times = [...timesOf({ from: sample, to: sample + count }, context.cues())];
      if (times.length === 0) return;
      const [first, length] = [times[0].from, times.at(-1)!.to - times[0].from];
      drawOscillator(space, wave, first, length, oscillator);
      if (values) space.kernels.multiply(wave, length, wave, values(first, length));
      for (const { from, to } of times) {
        space.kernels.addScaled(at + 4 * (from - sample), to - from, wave + 4 * (from - first), scale);
      }
    };
  };
  return { place: 'antenna', start, headroom: (peak) => peak + amplitude * emission.peak };
}

function describeOne({
  type,
  frequencyHz,
  powerDb,
  bandwidthHz,
  period,
  path,
  on,
  bursts,
}: InterfererSettings): string {
  const width = formatSi(bandwidthHz ?? 0, 'Hz');
  const what = {
    tone: 'a tone',
    noise: `noise ${width} wide`,
    sweep: `a sweep through ${width} every ${formatTime(period ?? 0)}`,
    file: `${path}, in a loop`,
  }[type];
  const parts = [`${what}, ${formatSi(frequencyHz, 'Hz')} from the carrier, at ${powerDb} dB`];
  if (bursts) {
    const { length, every, meanInterval, at } = bursts;
    const pace = every
      ? `every ${formatTime(every)}`
      : `at random, every ${formatTime(meanInterval!)} on average`;
    const duty = formatNumber((100 * length) / (every ?? meanInterval!), 3);
    parts.push(
      `for ${formatTime(length)} ${pace} (${duty} % of the time)${at ? `, from ${formatTime(at)}` : ''}`,
    );
  }
  return [...parts, ...(on === false ? ['off until it is switched on'] : [])].join('; ');
}

export const interferers = defineFault({
  label: 'interferers',
  section: 'top',
  fields: {
    interferers: list(interfererSchema, MAX_INTERFERERS)
      .optional()
      .describe('Other transmitters in the band.'),
  },
  check({ interferers: entries = [] }, sampleRateHz) {
    const names = interfererNames(entries).map(foldName);
    entries.forEach((entry, index) => {
      checkInterferer(entry, sampleRateHz, ['interferers', index]);
      if (names.indexOf(names[index]) === index) return;
      throw new ScenarioProblem(
        ['interferers', index, 'name'],
        'is the name of an earlier interferer. Rename one.',
      );
    });
  },
  describe: ({ interferers: entries = [] }) =>
    interfererNames(entries).map((name, index) => `${name}: ${describeOne(entries[index])}`),
  stage({ interferers: entries = [] }, run) {
    if (entries.length === 0) return undefined;
    const stages = interfererNames(entries).map((name, index) => stageFor(entries[index], name, index, run));
    return {
      place: 'antenna',
      start(context) {
        const processes = stages.map((stage) => stage.start(context));
        return (span) => processes.forEach((process) => process(span));
      },
      headroom: (peak, signalPower) => stages.reduce((sum, stage) => stage.headroom!(sum, signalPower), peak),
    };
  },
  *spans({ interferers: entries = [] }, run, range, cues) {
    for (const [index, name] of interfererNames(entries).entries()) {
      for (const stretch of sending(entries[index], name, run)(range, cues))
        yield { kind: 'interferer', name, ...stretch };
    }
  },
});

/** One steady tone, under `receiver`. It has no name, so nothing switches it. */
export const interferer = defineFault({
  label: 'interferer',
  section: 'receiver',
  fields: {
    interferer: section({
      frequencyHz: frequency().describe('Its offset from the carrier.'),
      powerDb: decibels().describe('0 dB is the power of a built-in source.'),
    })
      .optional()
      .describe('One steady tone. interferers has more kinds.'),
  },
  check: ({ interferer: tone }, sampleRateHz) =>
    checkInBand(tone?.frequencyHz, sampleRateHz, ['receiver', 'interferer', 'frequencyHz']),
  describe: ({ interferer: tone }) => (tone ? [describeOne({ type: 'tone', ...tone })] : []),
  stage: ({ interferer: tone }, run) => tone && stageFor({ type: 'tone', ...tone }, '', 0, run),
  spans: ({ interferer: tone }, _, range) =>
    tone ? [{ kind: 'interferer', name: 'receiver.interferer', ...range }] : [],
});
