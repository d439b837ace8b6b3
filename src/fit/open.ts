// Opens what `fit` is given: a recording of any kind, or a table of levels.
import { refuseNonFinite } from '../analysis/capture.js';
import { FadecastError, type Reporter } from '../errors.js';
import { readLevels } from '../logs/read.js';
import { pickCandidate } from '../recordings/candidates.js';
import { openRecording } from '../recordings/open-recording.js';
import { formatTime, fromDb } from '../scenario/units.js';
import type { SampleInput } from '../sources/sample-input.js';
import type { Measurement } from './fit.js';
import { coarseStepDb } from './rounding.js';
import { type Series, seriesOf } from './series.js';

const TABLE_NAME = /\.(csv|tsv|txt|log|jsonl?)$/i;
/** Rows further apart than this many usual steps have a gap between them. */
const GAP_STEPS = 3;

export interface MeasurementOptions {
  kind?: Measurement['kind'];
  format?: string;
  sampleRateHz?: number;
  column?: string | number;
  timeColumn?: string | number;
}

export interface OpenMeasurement extends Measurement {
  files: string[];
  close(): Promise<void>;
}

async function openLevels(
  path: string,
  options: MeasurementOptions,
  reporter: Reporter,
): Promise<OpenMeasurement> {
  const { column, timeColumn, sampleRateHz } = options;
  const { timesS, levelsDb, origin } = await readLevels(path, { column, timeColumn }, reporter);
  reporter.info(`levels: ${origin}`);
  if (sampleRateHz) reporter.warn(`--sample-rate is not used, since ${path} has its own times.`);
  const steps = timesS.slice(1).map((timeS, row) => timeS - timesS[row]);
  const usualS = Float64Array.from(steps).sort()[steps.length >> 1] ?? 1;
  const regular = steps.filter((stepS) => stepS <= GAP_STEPS * usualS);
  const stepS = regular.reduce((sum, value) => sum + value / regular.length, 0) || usualS;
  if (regular.length < steps.length) {
    const gaps = `${steps.length - regular.length} of over ${formatTime(GAP_STEPS * usualS)}`;
    reporter.warn(`${path} has gaps, ${gaps}. The weather before each is taken to last through it.`);
  }
  const iq = new Float32Array(2 * levelsDb.length);
  levelsDb.forEach((levelDb, row) => (iq[2 * row] = fromDb(levelDb / 2)));
  return {
    name: path,
    kind: 'levels',
    series: seriesOf(iq, Number((1 / stepS).toPrecision(6))),
    stepDb: coarseStepDb(levelsDb),
    timeAt: (row) => (timesS[row] ?? timesS.at(-1)! + stepS) - timesS[0],
    files: [path],
    async close() {},
  };
}

function seriesOfFile(name: string, input: SampleInput, rateHz: number): Series {
  async function piece(first: number, most: number): Promise<Float32Array> {
    const iq = await input.read(first, most);
    if (iq.length === 0)
      throw new FadecastError('INPUT_CHANGED', `${name} ended while it was being read.`, 1);
    refuseNonFinite(name, iq, first);
    return iq;
  }
  return {
    rateHz,
    length: input.lengthSamples!,
    async read(first, count) {
      const iq = new Float32Array(2 * count);
      for (let done = 0; done < count;) {
        const more = await piece(first + done, count - done);
        iq.set(more, 2 * done);
        done += more.length / 2;
      }
      return iq;
    },
  };
}

export async function openMeasurement(
  path: string,
  options: MeasurementOptions,
  reporter: Reporter,
): Promise<OpenMeasurement> {
  const { format, sampleRateHz, column, timeColumn } = options;
  const isTable = format === undefined && (TABLE_NAME.test(path) || (column ?? timeColumn) !== undefined);
  const { kind = isTable ? 'levels' : 'auto' } = options;
  if (kind === 'levels') return openLevels(path, options, reporter);
  const { input, files, sampleRates } = await openRecording(path, { format, reporter });
  try {
    if (input.kind !== 'file')
      throw new FadecastError(
        'BAD_USAGE',
        `fit reads its input several times, which a pipe or a stream does not allow. Save ${path} as a plain file first.`,
      );
    const given = sampleRateHz ? [{ valueHz: sampleRateHz, origin: '--sample-rate' }] : [];
    const rate = pickCandidate('sample rate', [...given, ...sampleRates], reporter);
    if (!rate)
      throw new FadecastError(
        'UNKNOWN_RATE',
        `The sample rate of ${path} is unknown. Give it with --sample-rate.`,
      );
    return {
      name: path,
      kind,
      series: seriesOfFile(path, input, rate.valueHz),
      files,
      close: () => input.close(),
    };
  } catch (error) {
    await input.close();
    throw error;
  }
}
