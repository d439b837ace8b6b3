// A campaign is one run for each seed at each point of the sweep, numbered from 1.
import { createHash } from 'node:crypto';
import { ENGINE_VERSION } from '../../client/protocol.js';
import { FadecastError } from '../../errors.js';
import type { Seed } from '../../random/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import { FORMAT_VERSION, type RunSpec, type SampleWindow, type SoakSettings } from '../types.js';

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

/** What sets two campaigns apart, in words. */
export function differences(a: Campaign, b: Campaign): string {
  const parts: Record<string, (campaign: Campaign) => unknown> = {
    'decoder command': ({ settings }) => settings.decoder,
    options: ({ settings }) => ({ ...settings, decoder: '' }),
    seeds: ({ seeds }) => seeds,
    sweep: ({ sweepKeys, points }) => [sweepKeys, points.map(({ values }) => values)],
    scenario: ({ points }) => [points[0].scenario, points[0].window],
    'input file': ({ points }) => points[0].fingerprint,
    'version of fadecast': ({ engine }) => engine,
  };
  const differs = (name: string): boolean =>
    JSON.stringify(parts[name](a)) !== JSON.stringify(parts[name](b));
  return Object.keys(parts).filter(differs).join(', ') || 'scenario';
}

/** The numbers of all runs, or of one shard's. */
export function runNumbers({ seeds, points }: Plan, shard: Shard = { index: 1, count: 1 }): number[] {
  const all = Array.from({ length: seeds.length * points.length }, (_, index) => index + 1);
  return all.filter((run) => shardOf(run, shard.count) === shard.index);
}

export function shardOf(run: number, count: number): number {
  return ((run - 1) % count) + 1;
}

/** The sweep turns fastest, so that its curve takes shape early. */
export function plannedRun({ settings, seeds, sweepKeys, points }: Plan, run: number): PlannedRun {
  const point = (run - 1) % points.length;
  const seed = seeds[Math.floor((run - 1) / points.length)];
  const { values, scenario, window } = points[point];
  const label = [`seed ${seed}`, ...values.map((value, index) => `${sweepKeys[index]}=${value}`)].join(', ');
  return { seed, point, label, spec: { scenario: { ...scenario, seed }, window, settings } };
}
