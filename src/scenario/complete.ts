import type { Reporter } from '../errors.js';
import { drawSeed } from '../random/keys.js';
import { resolveChanges } from './changes.js';
import { resolveLink, withPreset } from './resolve-link.js';
import { checkReceiver } from './resolve-receiver.js';
import { checkNoise, resolveSource } from './resolve-signal.js';
import { resolveStates } from './resolve-states.js';
import { resolveWeather, statesInUse } from './resolve-weather.js';
import type { GivenScenario, Scenario } from './schema.js';
import { checkPace, hasWeatherTerms } from './states.js';

const DEFAULT_SAMPLE_RATE_HZ = 2.4e6;

/** Fills in the defaults, and checks the keys against one another. */
export function completeScenario(written: GivenScenario, reporter: Reporter): Scenario {
  const given = withPreset(written);
  const sampleRate = given.sampleRate ?? DEFAULT_SAMPLE_RATE_HZ;
  const source = resolveSource(given.source ?? {}, sampleRate, reporter);
  checkNoise(given.noise ?? {}, source);
  checkReceiver(given.receiver ?? {}, sampleRate);
  const states = resolveStates(given.states, reporter);
  const weather = resolveWeather(given.weather ?? {}, Object.keys(states), sampleRate);
  const needsStation =
    Object.values(states).some(hasWeatherTerms) || weather.measured?.quantity === 'rainRateMmH';
  const link = resolveLink(given, needsStation, reporter);
  const changes = resolveChanges(given.changes ?? [], { states, sampleRate, weather, link });
  const inUse = statesInUse({ weather, changes });
  for (const [name, state] of Object.entries(states)) {
    checkPace(state, sampleRate, ['states', name], inUse.includes(name));
  }
  const { seed = drawSeed(), delay = 0, phase = 0 } = given;
  const filled = { version: 1 as const, seed, sampleRate, delay, phase, source, states, weather, changes };
  // Starting from `filled` puts its keys first in a saved file.
  const scenario = Object.assign({ ...filled }, given, filled, link && { link });
  delete scenario.$schema;
  return scenario;
}
