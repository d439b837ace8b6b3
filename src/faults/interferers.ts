// Other transmitters in the band: y′ = y + Σ √power·on(t)·v(t)·e^(j2π·f·t), where v has unit power. They do not fade.
// Example: { name: lte, type: noise, frequencyHz: 1.05M, bandwidthHz: 180k, powerDb: 6, bursts: { length: 1ms, meanInterval: 8ms } }.
import { drawOscillator } from '../kernels/oscillator.js';
import { decibels, frequency, list, section } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { checkInBand } from '../sources/in-band.js';
import { foldName } from '../scenario/text.js';
import { formatNumber, formatSi, formatTime, fromDb } from '../scenario/units.js';
import { defineFault, type FaultRun } from './fault.js';
import {
  checkInterferer,
  interfererNames,
  interfererSchema,
  type InterfererSettings,
} from './interferer-schema.js';
import { sending } from './interferer-times.js';
import type { Process, Stage, StageContext } from './stage.js';
import { emissionOf } from './waveforms.js';

const MAX_INTERFERERS = 16;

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
