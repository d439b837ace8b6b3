// A campaign is one run for each seed at each point of the sweep, numbered from 1.
import { createHash } from 'node:crypto';
import { ENGINE_VERSION } from '../../client/protocol.js';
import { FadecastError } from '../../errors.js';
import type { Seed } from '../../random/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import {
  FORMAT_VERSION,
  type RunSpec,
  type RunSummary,
  type SampleWindow,
  type SoakSettings,
} from '../types.js';
import type { Search } from './search.js';

export const MAX_RUNS = 10_000;

export interface Sweep {
  key: string;
  values: string[];
}

export interface SweepPoint {
  /** One for each swept key. */
  values: string[];
  scenario: Scenario;
  window: SampleWindow;
  /** Of the recording or payload file, if any. */
  fingerprint: string;
}

/** All that decides the results. */
export interface Plan {
  settings: SoakSettings;
  seeds: Seed[];
  sweepKeys: string[];
  points: SweepPoint[];
  /** With --find, the first two points are the ends of its range, and it adds the others. */
  search?: Search;
}

export interface Campaign extends Plan {
  formatVersion: number;
  engine: number;
  id: string;
  /** SCENARIO as it was typed. */
  name: string;
}

export interface Shard {
  index: number;
  count: number;
}

export interface PlannedRun {
  seed: Seed;
  point: number;
  /** Such as "seed 3, noise.snrDb=6". */
  label: string;
  spec: RunSpec;
}

export function tooManyRuns(): FadecastError {
  return new FadecastError(
    'TOO_MANY_RUNS',
    `A campaign has at most ${MAX_RUNS} runs. Split it into several.`,
  );
}

export function campaignOf(plan: Plan, name: string): Campaign {
  const id = createHash('sha256')
    .update(JSON.stringify([ENGINE_VERSION, plan]))
    .digest('hex')
    .slice(0, 12);
  return { formatVersion: FORMAT_VERSION, engine: ENGINE_VERSION, id, name, ...plan };
}

/** The numbers of all runs, or of one shard's. */
export function runNumbers({ seeds, points }: Plan, shard: Shard = { index: 1, count: 1 }): number[] {
  const all = Array.from({ length: seeds.length * points.length }, (_, index) => index + 1);
  return all.filter((run) => shardOf(run, shard.count) === shard.index);
}

export function shardOf(run: number, count: number): number {
  return ((run - 1) % count) + 1;
}

/** The numbers of the runs at one point. */
export function runsAt({ seeds, points, search }: Plan, point: number): number[] {
  return seeds.map((_, at) => 1 + (search ? point * seeds.length + at : at * points.length + point));
}

/** A sweep turns faster than the seeds, so that its curve takes shape early. A search needs every seed of a point first. */
export function plannedRun({ settings, seeds, sweepKeys, points, search }: Plan, run: number): PlannedRun {
  const split = (count: number): number[] => [(run - 1) % count, Math.floor((run - 1) / count)];
  const [point, seedAt] = search ? split(seeds.length).reverse() : split(points.length);
  const seed = seeds[seedAt];
  const { values, scenario, window } = points[point];
  const label = [`seed ${seed}`, ...values.map((value, index) => `${sweepKeys[index]}=${value}`)].join(', ');
  return { seed, point, label, spec: { scenario: { ...scenario, seed }, window, settings } };
}

/** The run that repeats `summary`'s samples: events that the decoder raised are now part of the scenario. */
export function replaySpec(spec: RunSpec, { changes, verdict }: RunSummary): RunSpec {
  const { scenario, settings } = spec;
  // Alone, a decoder that shows no frame fails only if it is told to show them.
  const isUntold =
    verdict === 'no-frames' && (settings.match ?? settings.framesFile ?? settings.adapted) === undefined;
  return {
    ...spec,
    scenario: changes ? { ...scenario, changes } : scenario,
    settings: { ...settings, events: undefined, maxLoss: settings.maxLoss ?? (isUntold ? 1 : undefined) },
  };
}
