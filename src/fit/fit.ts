// From a measurement to its spells and their laws. Each step is a pass over the samples, in memory of a fixed size.
import { FadecastError } from '../errors.js';
import { type Blocks, blocksOf } from './features.js';
import { fitLaws, type LawFit } from './laws.js';
import { Meter } from './meter.js';
import { piecesOf, type Series } from './series.js';
import { dithered } from './rounding.js';
import { findSpells, SHORTEST_SPELL } from './spells.js';
import type { Span } from './stretches.js';
import { tune, type Tuned } from './tune.js';

const MIN_SAMPLES = 128;
/** Noise this far under the signal is rounding, and is not worth a line in a scenario. */
const NEGLIGIBLE_NOISE = 1e-6;

export interface Measurement {
  name: string;
  /** `gains` are h itself, and `levels` are |h|. `auto` is a beacon or gains, as its spectrum shows. */
  kind: 'auto' | 'gains' | 'beacon' | 'levels';
  series: Series;
  /** The time of a sample, if they are not evenly spaced. */
  timeAt?(sample: number): number;
  /** The step in which levels were logged, if it is coarse. */
  stepDb?: number;
}

export interface Kind extends LawFit {
  histogram: Meter['histogram'];
}

export interface Fit {
  measurement: Measurement;
  durationS: number;
  offsetHz: number;
  /** In the whole of the recording's band; 0 if none was found. */
  noisePower: number;
  /** What is left of that in the band that was analysed. */
  residualNoisePower: number;
  kinds: Kind[];
  spells: { kind: number; fromS: number; toS: number }[];
  /** A shorter spell would not have been found. */
  shortestSpellS: number;
  /** The mean power in each block. */
  levels: { timeS: number; power: number }[];
}

async function measureKind(
  series: Series,
  { blockSamples, least, most }: Blocks,
  spans: Span[],
): Promise<Meter> {
  const extreme = (values: Float64Array, pick: (a: number, b: number) => number): number =>
    spans
      .map(({ from, to }) => values.subarray(from, to).reduce((a, b) => pick(a, b)))
      .reduce((a, b) => pick(a, b));
  const meter = new Meter(extreme(least, Math.min), extreme(most, Math.max));
  for (const { from, to } of spans) {
    meter.restart();
    for await (const piece of piecesOf(series, from * blockSamples, to * blockSamples)) meter.add(piece);
  }
  return meter;
}

async function fitTuned(measurement: Measurement, { series, offsetHz, noisePower }: Tuned): Promise<Fit> {
  const { name, series: source, timeAt = (sample) => sample / source.rateHz } = measurement;
  const blocks = await blocksOf(series);
  const peak = blocks.most.reduce((a, b) => Math.max(a, b));
  if (peak === 0)
    throw new FadecastError('BAD_MEASUREMENT', `${name} holds only zeros, so there is nothing to fit.`);
  const { stepDb } = measurement;
  const spells = findSpells((stepDb ? await blocksOf(await dithered(series, stepDb)) : blocks).features);
  const conditions = { rateHz: series.rateHz, noisePower, hasPhase: measurement.kind !== 'levels' };
  const kinds: Kind[] = [];
  while (spells.some(({ kind }) => kind === kinds.length)) {
    const spans = spells.flatMap(({ kind, sure }) => (kind === kinds.length ? sure : []));
    const meter = await measureKind(series, blocks, spans);
    kinds.push({ ...fitLaws(meter, conditions), histogram: meter.histogram });
  }
  const factor = source.rateHz / series.rateHz;
  const timeOf = (block: number): number => timeAt(block * blocks.blockSamples * factor);
  const durationS = timeAt(source.length);
  return {
    measurement,
    durationS,
    offsetHz,
    noisePower: noisePower * factor > NEGLIGIBLE_NOISE * peak ? noisePower * factor : 0,
    residualNoisePower: noisePower,
    kinds,
    spells: spells.map(({ kind, from, to }, index) => ({
      kind,
      fromS: timeOf(from),
      toS: index + 1 < spells.length ? timeOf(to) : durationS,
    })),
    shortestSpellS: (SHORTEST_SPELL.blocks * blocks.blockSamples) / series.rateHz,
    levels: Array.from(blocks.features[0].values, (level, block) => ({
      timeS: timeOf(block),
      power: Math.exp(level),
    })),
  };
}

export async function fitMeasurement(measurement: Measurement): Promise<Fit> {
  const { name, kind, series } = measurement;
  if (series.length < MIN_SAMPLES) {
    const reason = `${name} is too short to fit: it has ${series.length} samples. Give at least ${MIN_SAMPLES}, and some hundreds of fades.`;
    throw new FadecastError('MEASUREMENT_TOO_SHORT', reason);
  }
  const asItIs = { series, offsetHz: 0, noisePower: 0 };
  if (kind === 'gains' || kind === 'levels') return fitTuned(measurement, asItIs);
  const fit = await fitTuned(measurement, await tune(series));
  // A steady line at 0 Hz over a white floor is more often gains with independent samples than a beacon tuned so well.
  const isWhite =
    fit.offsetHz === 0 && fit.noisePower > 0 && fit.kinds.every(({ pace }) => pace === 'steady');
  return kind === 'auto' && isWhite ? fitTuned(measurement, asItIs) : fit;
}
