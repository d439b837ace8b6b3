import type { Reporter } from '../errors.js';
import type { ModelSet } from '../fading/model.js';
import { checkFaults } from '../faults/list.js';
import { drawSeed } from '../random/keys.js';
import { withPreset } from '../sources/links/with-preset.js';
import { resolveChanges } from './changes.js';
import { checkChart } from './resolve-chart.js';
import { resolveLink } from './resolve-link.js';
import { checkNoise, NOISE_LEVELS, resolveSource, takesInput } from './resolve-signal.js';
import { resolveStates } from './resolve-states.js';
import { resolveWeather, snrsInUse, statesInUse } from './resolve-weather.js';
import type { GivenScenario, Scenario } from './schema.js';
import { checkPace, hasWeatherTerms } from './states.js';
import { formatTime } from './units.js';

const DEFAULT_SAMPLE_RATE_HZ = 2.4e6;

/** The last entry's `for` ends a run that has no other end. */
function endWithTimeline(scenario: Scenario, endS: number, reporter: Reporter): void {
  const hasInput = takesInput(scenario.source) && !scenario.source.loop;
  if (scenario.duration === undefined && !hasInput) scenario.duration = endS;
  else if ((scenario.duration ?? Infinity) > endS) {
    const end = scenario.duration === undefined ? 'the input ends' : formatTime(scenario.duration);
    reporter.warn(
      `The timeline's last \`for\` runs out at ${formatTime(endS)}, and its weather then stays until ${end}.`,
    );
  }
}

function warnOfIdleNoiseRise(scenario: Scenario, inUse: string[], reporter: Reporter): void {
  const raised = inUse.find((name) => scenario.states[name].noiseRiseDb);
  if (!raised || NOISE_LEVELS.some((key) => scenario.noise?.[key] !== undefined)) return;
  if (snrsInUse(scenario).length > 0) return;
  reporter.warn(`states.${raised}.noiseRiseDb has no noise to raise. Add noise.snrDb.`);
}

/** Fills in the defaults, and checks the keys against one another. */
export function completeScenario(written: GivenScenario, reporter: Reporter, models?: ModelSet): Scenario {
  const given = withPreset(written, reporter);
  const sampleRate = given.sampleRate ?? DEFAULT_SAMPLE_RATE_HZ;
  const source = resolveSource(given.source ?? {}, sampleRate, reporter);
  checkNoise(given.noise ?? {}, source);
  checkFaults(given, sampleRate);
  const states = resolveStates(given.states, reporter, models);
  const { weather, endS } = resolveWeather(given, Object.keys(states), sampleRate);
  const needsStation =
    Object.values(states).some(hasWeatherTerms) || weather.measured?.quantity === 'rainRateMmH';
  const link = resolveLink(given, needsStation, reporter);
  checkChart({ weather, sampleRate, link }, reporter);
  const changes = resolveChanges(
    given.changes ?? [],
    { ...given, states, sampleRate, weather, link },
    reporter,
    models,
  );
  const inUse = statesInUse({ weather, changes });
  for (const [name, state] of Object.entries(states)) {
    checkPace(state, sampleRate, ['states', name], inUse.includes(name), models);
  }
  const { seed = drawSeed(), delay = 0, phase = 0 } = given;
  const filled = { version: 1 as const, seed, sampleRate, delay, phase, source, states, weather, changes };
  // Starting from `filled` puts its keys first in a saved file.
  const scenario = Object.assign({ ...filled }, given, filled, link && { link });
  delete scenario.$schema;
  if (endS !== undefined) endWithTimeline(scenario, endS, reporter);
  warnOfIdleNoiseRise(scenario, inUse, reporter);
  return scenario;
}
