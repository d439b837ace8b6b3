// The default factor for integer formats: 1, or as much less as the scenario needs.
import { pathsOf } from '../fading/state-model.js';
import { nakagamiMap } from '../fading/nakagami.js';
import type { Direct } from '../fading/path-model.js';
import type { Place } from '../faults/stage.js';
import { takesInput } from '../scenario/resolve-signal.js';
import { statesInUse } from '../scenario/resolve-weather.js';
import type { StateSettings } from '../scenario/schema.js';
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
export function defaultOutputScale({ original: scenario, link, stages }: Plan, signal: SignalLevels): number {
  const { changes } = scenario;
  const signalPower = (): number => signal.power;
  const noiseSigma = changes.reduce(
    (most, { snrDb }) => Math.max(most, sigmaForSnr(snrDb, signalPower)),
    givenSigma(scenario, signalPower),
  );
  // While nothing turns the direct path, I and Q keep their own peaks.
  const turns =
    scenario.phase || link?.delayS || stages.some(({ place }) => /transmitter|oscillator/.test(place));
  const after = (places: Place[], peak: number): number =>
    places
      .flatMap((place) => stages.filter((stage) => stage.place === place))
      .reduce((entering, stage) => stage.headroom?.(entering, signal.power) ?? entering, peak);
  const magnitudePeak = after(['transmitter'], signal.magnitudePeak);
  const bound = link?.amplitudeBound ?? 1;
  const peakIn = (state: StateSettings): number => {
    let direct = 0;
    let variance = 0;
    for (const path of pathsOf(state)) {
      direct += directPeak(path.direct);
      // Half way up the shadowing's range, the product of the two is about as rare as either's extreme.
      variance += path.sigma2 * Math.exp(DEVIATIONS * (path.shadow?.sigma ?? 0));
    }
    const spread = Math.hypot(Math.sqrt(variance) * bound * magnitudePeak, noiseSigma);
    return direct * bound * (turns ? magnitudePeak : signal.componentPeak) + DEVIATIONS * spread;
  };
  const states = [
    ...statesInUse(scenario).map((name) => scenario.states[name]),
    ...changes.flatMap(({ settings }) => settings ?? []),
  ];
  const faded = states.reduce((most, state) => Math.max(most, peakIn(state)), 0);
  const peak = after(['antenna', 'oscillator', 'receiver'], faded);
  const room = (takesInput(scenario.source) ? 1 : TOP_CODE) / peak;
  return room >= 1 ? 1 : Math.max(1e-30, tidy(room));
}
