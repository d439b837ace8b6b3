// The default factor for integer formats: 1, or as much less as the scenario needs.
import { BUILT_IN_MODELS } from '../fading/models/index.js';
import { headroomOf } from '../fading/paths.js';
import type { Place } from '../faults/stage.js';
import { takesInput } from '../scenario/resolve-signal.js';
import { snrsInUse, statesInUse } from '../scenario/resolve-weather.js';
import type { StateSettings } from '../scenario/schema.js';
import type { TapSettings } from '../scenario/state-schema.js';
import type { SignalLevels } from '../sources/source.js';
import { givenSigma, sigmaForSnr } from './noise-level.js';
import type { Plan } from './plan.js';

/** A normal value is further than this from its mean once in 10,000. */
const DEVIATIONS = 3.9;
/** The top code of 8 bits is one short of full scale. */
const TOP_CODE = 127 / 128;

/** Whether a state may turn its direct path: by a tap's phase, or by gains that it plays or a plug-in makes. */
const isTurned = ({ model, taps = [] }: StateSettings): boolean =>
  [{ model }, ...taps].some(
    (path: TapSettings) => path.phase || (path.model && !BUILT_IN_MODELS.get(path.model)?.law),
  );

/** Three digits, rounded down. */
function tidy(scale: number): number {
  const exponent = Math.floor(Math.log10(scale)) - 2;
  return Number(`${Math.floor(scale / Number(`1e${exponent}`))}e${exponent}`);
}

/** Live changes do not count, since the scale is fixed before them. */
export function defaultOutputScale(
  { original: scenario, link, stages, models }: Plan,
  signal: SignalLevels,
): number {
  const { changes } = scenario;
  const signalPower = (): number => signal.power;
  const noiseSigma = snrsInUse(scenario).reduce(
    (most, snrDb) => Math.max(most, sigmaForSnr(snrDb, signalPower)),
    givenSigma(scenario, signalPower),
  );
  const states = [
    ...statesInUse(scenario).map((name) => scenario.states[name]),
    ...changes.flatMap(({ settings }) => settings ?? []),
  ];
  // While nothing turns the direct path, I and Q keep their own peaks.
  const turns =
    scenario.phase ||
    states.some(isTurned) ||
    link?.delayS ||
    stages.some(({ place }) => /transmitter|oscillator/.test(place));
  const after = (places: Place[], peak: number): number =>
    places
      .flatMap((place) => stages.filter((stage) => stage.place === place))
      .reduce((entering, stage) => stage.headroom?.(entering, signal.power) ?? entering, peak);
  const magnitudePeak = after(['transmitter'], signal.magnitudePeak);
  const bound = link?.amplitudeBound ?? 1;
  const peakIn = (state: StateSettings): number => {
    const { direct, scatterVariance, noiseRise } = headroomOf(state, models);
    const spread = Math.hypot(Math.sqrt(scatterVariance) * bound * magnitudePeak, noiseSigma * noiseRise);
    return direct * bound * (turns ? magnitudePeak : signal.componentPeak) + DEVIATIONS * spread;
  };
  const faded = states.reduce((most, state) => Math.max(most, peakIn(state)), 0);
  const peak = after(['antenna', 'oscillator', 'receiver'], faded);
  const room = (takesInput(scenario.source) ? 1 : TOP_CODE) / peak;
  return room >= 1 ? 1 : Math.max(1e-30, tidy(room));
}
