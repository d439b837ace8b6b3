// From the command line to a plan: the scenario at each point of the sweep, and the seeds.
import { statSync } from 'node:fs';
import { FadecastError, SILENT, type Reporter } from '../../errors.js';
import type { Seed } from '../../random/keys.js';
import { isZmqUrl } from '../../recordings/zmq-input.js';
import { loadScenario, openRun, type RunFlags } from '../../setup/open-run.js';
import { adapterFor, recipeFor } from '../adapters/list.js';
import { frameGridOf } from '../frames/grid.js';
import { sendsPicture } from '../run/pictures.js';
import { badFlag } from '../settings.js';
import type { SoakSettings } from '../types.js';
import { checkPoint } from './check-point.js';
import { fingerprintOf } from './fingerprint.js';
import { combinations, parseSeeds, parseSweeps } from './lists.js';
import { MAX_RUNS, tooManyRuns, type Plan, type SweepPoint } from './plan.js';
import { MOST_TRIALS, parseSearch } from './search.js';

/** With --with, a scenario that has no end runs for this many frames, within these numbers of samples. */
const DEFAULT_LENGTH = { frames: 600, pictureFrames: 900, leastSamples: 20e6, mostSamples: 100e6 };
/** A search is after the steady loss, so by default it leaves this share of a run for locking, and adds as much at the end. */
const SEARCH_MARGIN = 0.1;
const MAX_POINTS = 1000;

export interface PlanFlags extends RunFlags {
  seeds?: string;
  sweep?: string[];
  shard?: string;
  find?: string;
}

const notRepeatable = (what: string): FadecastError =>
  badFlag(
    `A soak run must be repeatable, so ${what} cannot come from a pipe or a socket. Save it to a file.`,
  );

/** Every point of a sweep would repeat the same lines. */
function sayingOnce(reporter: Reporter): Reporter {
  const said = new Set<string>();
  const isNew = (message: string): boolean => said.size < said.add(message).size;
  return {
    info: (message) => void (isNew(message) && reporter.info(message)),
    warn: (message) => void (isNew(message) && reporter.warn(message)),
  };
}

async function seedsOf(name: string | undefined, flags: PlanFlags, earlier?: Seed[]): Promise<Seed[]> {
  if (flags.seeds !== undefined && flags.seed !== undefined)
    throw badFlag('Give --seed or --seeds, not both.');
  if (flags.seeds !== undefined) return parseSeeds(flags.seeds);
  // A scenario without a seed draws a new one each time it is loaded.
  const [{ seed }, again] = [
    await loadScenario(name, flags, SILENT),
    await loadScenario(name, flags, SILENT),
  ];
  if (seed === again.seed) return [seed];
  if (flags.shard !== undefined) throw badFlag('Shards must agree on their seeds. Add --seeds or --seed.');
  return [earlier?.[0] ?? seed];
}

/** The flags, with the sample rate and the length that an adapter needs where none was asked for. */
async function withAdapterDefaults(
  name: string | undefined,
  flags: PlanFlags,
  settings: SoakSettings,
  reporter: Reporter,
): Promise<RunFlags> {
  const { name: adapter, leastSamplesPerSymbol = 0 } = adapterFor(settings.decoder);
  let scenario = await loadScenario(name, flags, SILENT);
  recipeFor(settings, scenario);
  const chosen = { ...flags };
  const leastRate = leastSamplesPerSymbol * scenario.source.symbolRate!;
  // Positions in samples, and a saved run's too, would move with the rate.
  const isRateGiven =
    (flags.sampleRate ?? flags.samples ?? flags.startSample ?? scenario.outputScale) !== undefined ||
    scenario.changes.length > 0 ||
    flags.set?.some((text) => /^\s*sampleRate/i.test(text));
  if (scenario.sampleRate < leastRate) {
    const need = `${adapter} needs about ${leastSamplesPerSymbol} samples a symbol`;
    if (isRateGiven) reporter.warn(`${need}, which is --sample-rate ${leastRate}.`);
    else {
      reporter.info(`${need}, so the sample rate is raised to ${leastRate}.`);
      chosen.sampleRate = String(leastRate);
      scenario = await loadScenario(name, chosen, SILENT);
    }
  }
  const { emulator } = await openRun(name, chosen);
  await emulator.stop();
  if (Number.isFinite(emulator.endSample)) return chosen;
  const { leastSamples, mostSamples } = DEFAULT_LENGTH;
  const frames = sendsPicture(scenario) && !flags.find ? DEFAULT_LENGTH.pictureFrames : DEFAULT_LENGTH.frames;
  const wanted = frameGridOf(scenario, { startSample: 0, samples: 0 })!.startOf(frames);
  const durationS = Number(
    (Math.min(mostSamples, Math.max(leastSamples, wanted)) / scenario.sampleRate).toPrecision(2),
  );
  reporter.info(`The scenario has no end, so a run lasts ${durationS} s. --duration sets another length.`);
  return { ...chosen, duration: String(durationS) };
}

async function pointOf(
  name: string | undefined,
  flags: RunFlags,
  values: string[],
  reporter: Reporter,
): Promise<SweepPoint> {
  const { emulator } = await openRun(name, flags, { reporter });
  try {
    if (emulator.scenario.source.type === 'stdin') throw notRepeatable('the signal');
    // This measures a recording, once for all runs.
    await emulator.outputScale();
    const { startSample, endSample } = emulator;
    const scenario = emulator.saveScenario();
    const window = { startSample, samples: endSample - startSample };
    return { values, scenario, window, fingerprint: fingerprintOf(scenario) };
  } finally {
    await emulator.stop();
  }
}

export interface Prepared {
  plan: Plan;
  /** The scenario at these values of the plan's swept keys. */
  pointAt(values: string[]): Promise<SweepPoint>;
}

function checkSearchFlags({ sweep, shard }: PlanFlags, { maxLoss, maxBer }: SoakSettings): void {
  if (sweep || shard)
    throw badFlag(
      '--find chooses each value from the results so far, so it cannot go with --sweep or --shard.',
    );
  const limit = maxLoss ?? maxBer;
  if (!limit || limit === 1)
    throw badFlag('--find needs a limit to search for, such as --max-loss 1% or --max-ber 1e-3.');
}

/** `earlierSeeds` are those of a campaign being resumed or compared with. They stand in for a seed that would be drawn. */
export async function preparePlan(
  name: string | undefined,
  flags: PlanFlags,
  given: SoakSettings,
  reporter: Reporter,
  earlierSeeds?: Seed[],
): Promise<Prepared> {
  if (flags.input === '-' || isZmqUrl(flags.input ?? '')) throw notRepeatable('the signal');
  const stats = name === undefined ? undefined : statSync(name, { throwIfNoEntry: false });
  if (stats && !stats.isFile() && !stats.isDirectory()) throw notRepeatable('the scenario');
  const found = flags.find === undefined ? undefined : parseSearch(flags.find);
  if (found) checkSearchFlags(flags, given);
  const sweeps = found
    ? [{ key: found.key, values: [found.from, found.to].map((end) => `${end}${found.unit}`) }]
    : parseSweeps(flags.sweep ?? []);
  const seeds = await seedsOf(name, flags, earlierSeeds);
  const pointCount = found ? MOST_TRIALS : sweeps.reduce((count, { values }) => count * values.length, 1);
  if (pointCount > MAX_POINTS)
    throw badFlag(`--sweep makes ${pointCount} combinations, and the most is ${MAX_POINTS}.`);
  if (pointCount * seeds.length > MAX_RUNS) throw tooManyRuns();
  const sweepKeys = sweeps.map(({ key }) => key);
  const quiet = sayingOnce(reporter);

  const pointAt = async (values: string[]): Promise<SweepPoint> => {
    const set = [...(flags.set ?? []), ...values.map((value, index) => `${sweepKeys[index]}=${value}`)];
    const own = { ...flags, set, seed: String(seeds[0]) };
    try {
      const point = await pointOf(
        name,
        given.adapted ? await withAdapterDefaults(name, own, given, quiet) : own,
        values,
        quiet,
      );
      checkPoint(point, given);
      return point;
    } catch (error) {
      // The scenario's own messages know only of --set.
      if (error instanceof FadecastError && !flags.set?.length)
        error.message = error.message.replace(/^--set/, found ? '--find' : '--sweep');
      throw error;
    }
  };
  const points: SweepPoint[] = [];
  for (const values of combinations(sweeps)) points.push(await pointAt(values));

  if (found && given.expectFrames !== undefined)
    throw badFlag(
      '--find needs to know where frames are lost. Remove --expect-frames: the unfaded recording is then the reference.',
    );
  const settings = { ...given };
  const [{ scenario, window }] = points;
  if (found && scenario.source.type !== 'file') {
    const marginS = Number(((SEARCH_MARGIN * window.samples) / scenario.sampleRate).toPrecision(3));
    settings.leadInS ??= marginS;
    if (!settings.adapted) settings.tailS ??= marginS;
  }
  return {
    plan: {
      settings,
      seeds,
      sweepKeys,
      points,
      search: found && { from: found.from, to: found.to, unit: found.unit },
    },
    pointAt,
  };
}
