// From the command line to a plan: the scenario at each point of the sweep, and the seeds.
import { statSync } from 'node:fs';
import { FadecastError, SILENT, type Reporter } from '../../errors.js';
import type { Seed } from '../../random/keys.js';
import { isZmqUrl } from '../../recordings/zmq-input.js';
import { loadScenario, openRun, type RunFlags } from '../../setup/open-run.js';
import { frameGridOf } from '../frames/grid.js';
import { badFlag } from '../settings.js';
import type { SoakSettings } from '../types.js';
import { fingerprintOf } from './fingerprint.js';
import { combinations, parseSeeds, parseSweeps } from './lists.js';
import { MAX_RUNS, tooManyRuns, type Plan, type SweepPoint } from './plan.js';

/** A run keeps one bit for each of its frames. */
const MAX_FRAMES = 2 ** 31;
const MAX_POINTS = 1000;

export interface PlanFlags extends RunFlags {
  seeds?: string;
  sweep?: string[];
  shard?: string;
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

async function seedsOf(name: string | undefined, flags: PlanFlags, earlierSeed?: Seed): Promise<Seed[]> {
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
  return [earlierSeed ?? seed];
}

function checkPoint({ scenario, window }: SweepPoint, { maxLoss, expectFrames, match }: SoakSettings): void {
  if (!Number.isFinite(window.samples) || window.samples <= 0) {
    throw new FadecastError('NO_END', 'A soak run needs a length. Add --duration, such as --duration 10min.');
  }
  const grid = frameGridOf(scenario, window);
  if (!grid) {
    if (expectFrames !== undefined && match === undefined)
      throw badFlag('--expect-frames needs --match to count frames.');
    if (maxLoss === undefined || expectFrames !== undefined) return;
    throw badFlag(
      '--max-loss needs the number of frames sent. Give the source a framing, or add --expect-frames.',
    );
  }
  if (expectFrames !== undefined)
    throw badFlag('A framed source counts its own frames. Remove --expect-frames.');
  if (grid.end - grid.first > MAX_FRAMES) {
    throw badFlag(`A run has at most ${MAX_FRAMES} frames. Shorten it, and use --seeds for more.`);
  }
  if (maxLoss !== undefined && grid.end === grid.first) {
    throw badFlag('The run is shorter than one frame, so --max-loss has nothing to judge. Lengthen it.');
  }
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

/** `earlierSeed` is that of a campaign being resumed. It stands in for a seed that would be drawn. */
export async function preparePlan(
  name: string | undefined,
  flags: PlanFlags,
  settings: SoakSettings,
  reporter: Reporter,
  earlierSeed?: Seed,
): Promise<Plan> {
  if (flags.input === '-' || isZmqUrl(flags.input ?? '')) throw notRepeatable('the signal');
  const stats = name === undefined ? undefined : statSync(name, { throwIfNoEntry: false });
  if (stats && !stats.isFile() && !stats.isDirectory()) throw notRepeatable('the scenario');
  const sweeps = parseSweeps(flags.sweep ?? []);
  const seeds = await seedsOf(name, flags, earlierSeed);
  const pointCount = sweeps.reduce((count, { values }) => count * values.length, 1);
  if (pointCount > MAX_POINTS)
    throw badFlag(`--sweep makes ${pointCount} combinations, and the most is ${MAX_POINTS}.`);
  if (pointCount * seeds.length > MAX_RUNS) throw tooManyRuns();
  const sweepKeys = sweeps.map(({ key }) => key);
  const quiet = sayingOnce(reporter);
  const points: SweepPoint[] = [];
  for (const values of combinations(sweeps)) {
    const set = [...(flags.set ?? []), ...values.map((value, index) => `${sweepKeys[index]}=${value}`)];
    const point = await pointOf(name, { ...flags, set, seed: String(seeds[0]) }, values, quiet).catch(
      (error: unknown) => {
        // The scenario's own messages know only of --set.
        if (error instanceof FadecastError && !flags.set?.length)
          error.message = error.message.replace(/^--set/, '--sweep');
        throw error;
      },
    );
    checkPoint(point, settings);
    points.push(point);
  }
  return { settings, seeds, sweepKeys, points };
}
