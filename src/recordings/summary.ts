import { type Reporter, SILENT } from '../errors.js';
import { toDb } from '../scenario/units.js';
import { type Candidate, carriersBeside, pickCandidate } from './candidates.js';
import type { Container } from './containers.js';
import { parseEncoding } from './encodings.js';
import { measureLevels } from './levels.js';
import { openRecording, type RecordingOptions } from './open-recording.js';

/** What `info --json` prints. Null means unknown, or in dB, silence. */
export interface Summary {
  file: string;
  container: Container;
  format: string;
  sampleRate: number | null;
  sampleRateOrigin: string | null;
  carrier: number | null;
  carrierOrigin: string | null;
  samples: number;
  /** Seconds. */
  duration: number | null;
  measuredSamples: number;
  power: number;
  powerDb: number | null;
  peak: number;
  peakDb: number | null;
  clippedSamples: number;
  /** The share of the measured samples that are clipped. */
  clipping: number;
  /** Floats do not clip. These have I or Q beyond ±1, and would clip if converted without scaling. */
  overRangeSamples: number;
  nonFiniteSamples: number;
}

export interface SummaryOptions extends RecordingOptions {
  /** From flags: they outrank the recording's own. */
  sampleRates: Candidate[];
  carriers: Candidate[];
  /** Measure every sample of a long file. */
  all?: boolean;
}

const decibels = (power: number): number | null => (power > 0 ? toDb(power) : null);

export async function summarize(path: string, options: SummaryOptions): Promise<Summary> {
  const { reporter } = options;
  const { input, container, format, sampleRates, carriers } = await openRecording(path, options);
  // The origins are in the summary itself.
  const warnings: Reporter = { info() {}, warn: (message) => reporter.warn(message) };
  const rate = pickCandidate('sample rate', [...options.sampleRates, ...sampleRates], warnings);
  const carrier = pickCandidate(
    'carrier',
    [...options.carriers, ...carriersBeside(rate, carriers, options.carriers.length ? SILENT : reporter)],
    warnings,
  );
  const encoding = parseEncoding(format);
  const levels = await measureLevels(input, encoding, options.all ? Infinity : undefined).finally(() =>
    input.close(),
  );
  if (levels.nonFinite > 0) {
    reporter.warn(
      `${path} has NaN or infinite values, the first at sample ${levels.firstNonFinite}. Is it really ${format}?`,
    );
  }
  const clippedSamples = encoding.clipLevels ? levels.extreme : 0;
  return {
    file: path,
    container,
    format,
    sampleRate: rate?.valueHz ?? null,
    sampleRateOrigin: rate?.origin ?? null,
    carrier: carrier?.valueHz ?? null,
    carrierOrigin: carrier?.origin ?? null,
    samples: levels.samples,
    duration: rate ? levels.samples / rate.valueHz : null,
    measuredSamples: levels.measuredSamples,
    power: levels.power,
    powerDb: decibels(levels.power),
    peak: levels.peak,
    peakDb: decibels(levels.peak ** 2),
    clippedSamples,
    clipping: clippedSamples / Math.max(1, levels.measuredSamples),
    overRangeSamples: levels.extreme - clippedSamples,
    nonFiniteSamples: levels.nonFinite,
  };
}
