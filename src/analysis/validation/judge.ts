import { FadecastError } from '../../errors.js';
import type { PathModel } from '../../fading/path-model.js';
import { directLaw } from '../../fading/theory/direct.js';
import { envelopeLaw, envelopeQuantile } from '../../fading/theory/envelope.js';
import { lawsOf } from '../../fading/theory/laws.js';
import type { StateSettings } from '../../scenario/schema.js';
import { toDb } from '../../scenario/units.js';
import {
  atMost,
  type Findings,
  type GainRecord,
  independentSamples,
  judgedIf,
  MIN_INDEPENDENT_SAMPLES,
  together,
  within,
} from './check.js';
import { correlationFindings, processOf } from './correlation-checks.js';
import { crossingFindings, isMappedNakagami } from './crossing-checks.js';
import { envelopeFindings, meanPower } from './envelope-checks.js';
import { measureLevels } from './levels.js';
import { phaseFindings } from './phase-checks.js';
import { shadowingFindings } from './shadowing-checks.js';

/** Variation under this share of the level is too near float32's rounding to have its shape measured. */
const RESOLUTION = 5e-5;
const STEADY = 10 * RESOLUTION;
const STEADY_DB = 0.005;

/** The path without the parts that are too weak to measure. */
function resolvable(path: PathModel): PathModel {
  const direct = directLaw(path.direct);
  const amplitude = direct.at(0);
  const sigma2 = Math.sqrt(path.sigma2) < RESOLUTION * amplitude ? 0 : path.sigma2;
  const steady = envelopeQuantile(direct, 0.84) - amplitude <= RESOLUTION * amplitude;
  return { ...path, sigma2, direct: steady ? { kind: 'fixed', amplitude } : path.direct };
}

/** The law of each of a state's paths, as far as it can be measured. */
export function judgedPaths(name: string, state: StateSettings): PathModel[] {
  const paths = lawsOf(state);
  if (paths) return paths.map(resolvable);
  throw new FadecastError(
    'BAD_USAGE',
    `${name} plays recorded gains, which have no theory to be judged by. Name another state.`,
  );
}

/** h must keep its first value. */
export function stillFindings({ iq }: GainRecord): Findings {
  let most = 0;
  for (let at = 0; at < iq.length; at++) most = Math.max(most, Math.abs(iq[at] - iq[at % 2]));
  return {
    checks: [atMost('largest change of h, over |h|', most && most / Math.hypot(iq[0], iq[1]), STEADY)],
    charts: [],
  };
}

/** For a path with no random part. */
export function constantFindings(record: GainRecord, path: PathModel): Findings {
  const power = within(
    'mean power, dB',
    toDb(meanPower(record.iq)),
    toDb(envelopeLaw(path).meanPower),
    STEADY_DB,
  );
  return together({ checks: [power], charts: [] }, stillFindings(record), phaseFindings(record, path));
}

/** Every statistic of a moving path. */
export function fadingFindings(record: GainRecord, path: PathModel): Findings {
  const levels = measureLevels(record.iq, envelopeLaw(path), path.sigma2 === 0);
  const enough = independentSamples(record, path) >= MIN_INDEPENDENT_SAMPLES;
  const ifEnough = ({ checks, charts }: Findings): Findings => ({
    checks: checks.map((check) => judgedIf(enough, check)),
    charts: enough ? charts : [],
  });
  return together(
    ifEnough(together(envelopeFindings(record, path, levels), phaseFindings(record, path))),
    ...(isMappedNakagami(path) ? [] : [correlationFindings(processOf(record, path), record.sampleRate)]),
    shadowingFindings(record, path),
    ifEnough(crossingFindings(record, path, levels)),
  );
}
