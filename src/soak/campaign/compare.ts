// Whether two campaigns are the same, though different releases may have written them.
import { isDeepStrictEqual } from 'node:util';
import { ENGINE_VERSION } from '../../client/protocol.js';
import { resolveScenario } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Campaign } from './plan.js';

/** The scenarios whose samples each engine changed. */
const CHANGED_BY_ENGINE: Record<number, RegExp> = { 2: /"model":"nakagami"/ };

/** The latest engine that changed the campaign's samples. One that we do not know may have changed any. */
function engineOf({ engine, points }: Campaign): number {
  if (engine > ENGINE_VERSION) return engine;
  const text = JSON.stringify(points);
  while (engine > 1 && CHANGED_BY_ENGINE[engine]?.test(text) === false) engine--;
  return engine;
}

/** With the defaults of keys that came after it was stored. */
function upToDate(scenario: Scenario): Scenario {
  try {
    return resolveScenario(scenario);
  } catch {
    return scenario;
  }
}

/** A search adds points as it goes, so only its two ends define it. */
const definingPoints = ({ points, search }: Campaign): Campaign['points'] =>
  search ? points.slice(0, 2) : points;

type Parts = Record<string, (campaign: Campaign) => unknown>;

const SIGNAL: Parts = {
  seeds: ({ seeds }) => seeds,
  sweep: (campaign) => [
    campaign.sweepKeys,
    definingPoints(campaign).map(({ values }) => values),
    campaign.search,
  ],
  scenario: (campaign) =>
    definingPoints(campaign).map(({ scenario, window }) => [upToDate(scenario), window]),
  'input file': (campaign) => definingPoints(campaign).map(({ fingerprint }) => fingerprint),
  'version of fadecast': engineOf,
};

function differing(parts: Parts, a: Campaign, b: Campaign): string {
  const stored = (value: unknown): unknown => JSON.parse(JSON.stringify([value]));
  return Object.keys(parts)
    .filter((name) => !isDeepStrictEqual(stored(parts[name](a)), stored(parts[name](b))))
    .join(', ');
}

/** What sets two campaigns apart, in words; empty when nothing does. */
export function differences(a: Campaign, b: Campaign): string {
  if (a.id === b.id) return '';
  const decoder: Parts = {
    'decoder command': ({ settings }) => settings.decoder,
    options: ({ settings }) => ({ ...settings, decoder: '' }),
  };
  return differing({ ...decoder, ...SIGNAL }, a, b);
}

/** The same, but only of what the decoders were given and how it was counted. */
export function signalDifferences(a: Campaign, b: Campaign): string {
  const counting: Parts = {
    'what is counted': ({ settings }) => [settings.leadInS, settings.bits !== undefined],
    limit: ({ search, settings }) => search && [settings.maxLoss, settings.maxBer],
  };
  return differing({ ...SIGNAL, ...counting }, a, b);
}
