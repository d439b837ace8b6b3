// The default factor for integer formats: 1, or as much less as the scenario needs.
import { pathsOf } from '../fading/state-model.js';
import { nakagamiMap } from '../fading/nakagami.js';
import type { Direct } from '../fading/path-model.js';
import { takesInput } from '../scenario/resolve-signal.js';
import { statesInUse } from '../scenario/resolve-weather.js';
import type { StateSettings } from '../scenario/schema.js';
import { fromDb } from '../scenario/units.js';
import type { SignalLevels } from '../sources/source.js';
import { givenSigma, sigmaForSnr } from './noise-level.js';
import type { Plan } from './plan.js';

/** A normal value is further than this from its mean once in 10,000. */
const DEVIATIONS = 3.9;
/** The top code of 8 bits is one short of full scale. */
const TOP_CODE = 127 / 128;

function directPeak(direct: Direct): number {
  if (direct.kind === 'fixed') return direct.amplitude;
  if (direct.kind === 'lognormal') return Math.exp(direct.mu + DEVIATIONS * direct.sigma);
  return Math.sqrt(direct.power) * nakagamiMap(direct.m)(DEVIATIONS);
}

/** Three digits, rounded down. */
function tidy(scale: number): number {
  const exponent = Math.floor(Math.log10(scale)) - 2;
  return Number(`${Math.floor(scale / Number(`1e${exponent}`))}e${exponent}`);
}

/** Live changes do not count, since the scale is fixed before them. */
export function defaultOutputScale({ original: scenario, link }: Plan, signal: SignalLevels): number {
  const { receiver = {}, changes } = scenario;
  const signalPower = (): number => signal.power;
  const noiseSigma = changes.reduce(
    (most, { snrDb }) => Math.max(most, sigmaForSnr(snrDb, signalPower)),
    givenSigma(scenario, signalPower),
  );
  // While nothing turns the direct path, I and Q keep their own peaks.
  const turns =
    scenario.phase ||
    link?.delayS ||
    receiver.frequencyOffsetHz ||
    receiver.frequencyDriftHzPerS ||
    receiver.phaseNoise;
  const bound = link?.amplitudeBound ?? 1;
  const peakIn = (state: StateSettings): number => {
    let direct = 0;
    let variance = 0;
    for (const path of pathsOf(state)) {
      direct += directPeak(path.direct);
      // Half way up the shadowing's range, the product of the two is about as rare as either's extreme.
      variance += path.sigma2 * Math.exp(DEVIATIONS * (path.shadow?.sigma ?? 0));
    }
    const spread = Math.hypot(Math.sqrt(variance) * bound * signal.magnitudePeak, noiseSigma);
    return direct * bound * (turns ? signal.magnitudePeak : signal.componentPeak) + DEVIATIONS * spread;
  };
  const states = [
    ...statesInUse(scenario).map((name) => scenario.states[name]),
    ...changes.flatMap(({ settings }) => settings ?? []),
  ];
  const { interferer, iqGainDb = 0, iqPhaseDeg = 0, dcOffset: { i, q } = { i: 0, q: 0 } } = receiver;
  const faded = states.reduce((most, state) => Math.max(most, peakIn(state)), 0);
  const mixerGain =
    Math.max(1, Math.sqrt(fromDb(iqGainDb))) * (1 + Math.abs(Math.sin((iqPhaseDeg * Math.PI) / 180)));
  const peak =
    (faded + (interferer ? Math.sqrt(fromDb(interferer.powerDb)) : 0)) * mixerGain +
    Math.max(Math.abs(i), Math.abs(q));
  const room = (takesInput(scenario.source) ? 1 : TOP_CODE) / peak;
  return room >= 1 ? 1 : Math.max(1e-30, tidy(room));
}
