// A constellation's points through a root-raised-cosine pulse p: x(t) = Σ point[k]·p(t·symbolRate − k).
// There is silence before symbol 0. For example, source: { type: qpsk, symbolRate: 600k, rolloff: 0.35 }.
import type { z } from 'zod';
import type { Reporter } from '../errors.js';
import type { Pointer, Workspace } from '../kernels/workspace.js';
import { number } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import type { SourceSettings } from '../scenario/schema.js';
import { formatSi } from '../scenario/units.js';
import { carriedBits, describeCarried, describePace, keyedFields, resolveCarried } from './keyed.js';
import { Polyphase, pulseTable } from './polyphase.js';
import { type Pulse, unitPulse } from './pulse.js';
import { pulseSpanSymbols, rootRaisedCosine } from './rrc.js';
import type { SignalClock } from './signal-clock.js';
import type { Modulation, SignalLevels, Source, SourceKind, SourceRun } from './source.js';
import { symbolSequence } from './symbols.js';

let last: { rolloff: number; pulse: Pulse } | undefined;

function shapingFor(rolloff: number): Pulse {
  if (last?.rolloff === rolloff) return last.pulse;
  const table = pulseTable(pulseSpanSymbols(rolloff), (tSymbols) => rootRaisedCosine(tSymbols, rolloff));
  last = { rolloff, pulse: unitPulse(table) };
  return last.pulse;
}

function levelsOf({ points }: Modulation, rolloff: number): SignalLevels {
  const { peak } = shapingFor(rolloff);
  // Rounded, so that the points of a ring give its radius exactly.
  const radius = Math.max(...points.map(([i, q]) => Number(Math.hypot(i, q).toPrecision(14))));
  const component = Math.max(...points.flat().map(Math.abs));
  return { power: 1, componentPeak: peak * component, magnitudePeak: peak * radius };
}

function create(space: Workspace, clock: SignalClock, run: SourceRun, modulation: Modulation): Source {
  const { source, sampleRate } = run.scenario;
  const rate = source.symbolRate! / sampleRate;
  const symbols = symbolSequence(space, carriedBits(run, modulation), modulation.points);
  const shaper = new Polyphase(space, clock, shapingFor(source.rolloff!).table, rate, symbols);
  const staggerSamples = modulation.staggerSymbols / rate;
  const isReal = modulation.points.every(([, q]) => q === 0);
  return {
    draw(firstSample, count, delayS): Pointer {
      const out = space.scratch('signal');
      const delaySamples = clock.delaySamples(delayS);
      if (isReal || staggerSamples > 0) shaper.drawPlane(out, firstSample, count, delaySamples, 0);
      else shaper.draw(out, firstSample, count, delaySamples);
      if (isReal) space.kernels.fill(out + space.planeBytes, count, 0);
      if (staggerSamples > 0) shaper.drawPlane(out, firstSample, count, delaySamples + staggerSamples, 1);
      return out;
    },
  };
}

function resolve(source: SourceSettings, sampleRateHz: number, reporter: Reporter): SourceSettings {
  const { symbolRate = sampleRateHz / 4, rolloff = 0.35 } = source;
  const widthHz = symbolRate * (1 + rolloff);
  const mend = `Lower it, or raise sampleRate from ${formatSi(sampleRateHz, 'S/s')} to ${formatSi(widthHz, 'S/s')}.`;
  if (symbolRate > sampleRateHz) {
    throw new ScenarioProblem(['source', 'symbolRate'], `is above the sample rate. ${mend}`);
  }
  if (widthHz > sampleRateHz) {
    reporter.warn(`source.symbolRate makes a signal wider than the sample rate, so its edges alias. ${mend}`);
  }
  return resolveCarried({ ...source, symbolRate, rolloff }, reporter);
}

const shapedFields = {
  ...keyedFields,
  rolloff: number(0.01, 1).optional().describe('Of the root-raised-cosine pulse; 0.35 if absent.'),
};

export type Points = Modulation['points'];
export type ShapedKind<Type extends string, Fields = unknown> = SourceKind<
  Type,
  typeof shapedFields & Fields
>;

interface Constellation<Fields> {
  points(source: SourceSettings): Points;
  staggerSymbols?: number;
  /** Keys of its own, and their defaults. */
  fields?: Fields;
  defaults?: Partial<SourceSettings>;
}

export function shapedSource<Type extends string, Fields extends z.ZodRawShape>(
  type: Type,
  { points, staggerSymbols = 0, fields, defaults }: Constellation<Fields>,
): ShapedKind<Type, Fields> {
  const label = type.toUpperCase();
  const modulation = (source: SourceSettings): Modulation => {
    const all = points(source);
    return { bitsPerSymbol: Math.log2(all.length), points: all, staggerSymbols, pulse: 'rrc' };
  };
  return {
    type,
    label,
    fields: { ...shapedFields, ...(fields as Fields) },
    resolve: (source, sampleRateHz, reporter) => resolve({ ...defaults, ...source }, sampleRateHz, reporter),
    describe: (source, sampleRateHz) =>
      `${label} at ${describePace(source, sampleRateHz)}, roll-off ${source.rolloff}, carrying ${describeCarried(source)}`,
    modulation,
    generator: {
      levels: (source) => levelsOf(modulation(source), source.rolloff!),
      create: (space, clock, run) => create(space, clock, run, modulation(run.scenario.source)),
    },
  };
}
