// Scenarios at 100 samples a second, so that timers, entries and live changes often fall on one sample.
import fc from 'fast-check';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { chartEvents } from '../../src/weather/chart-view.js';

export const END_SAMPLE = 1200;

const STATES = ['clear', 'rain', 'cloudy.full'];
const state = fc.constantFrom(...STATES);
const ramp = fc.constantFrom(0, 0.01, 0.1, 0.333, 2);
const some = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
const effects = {
  ramp,
  snrDb: fc.nat(20),
  interferers: fc.boolean().map((radar) => ({ radar })),
  drop: fc.integer({ min: 1, max: 50 }),
};

const timeline = fc
  .tuple(
    fc.array(fc.tuple(state, fc.constantFrom(0.004, 0.1, 0.255, 0.5), some(effects)), {
      minLength: 1,
      maxLength: 4,
    }),
    fc.boolean(),
  )
  .map(([entries, loop]) => ({
    timeline: entries.map(([state, length, more]) => ({ state, for: length, ...more })),
    loop,
  }));

const spell = fc.record({
  meanDwell: fc.constantFrom(0.01, 0.3),
  dwell: fc.constantFrom('exponential', 'lognormal', 'fixed'),
  next: fc.dictionary(state, fc.integer({ min: 1, max: 3 }), { minKeys: 1 }),
});
const markov = fc.tuple(ramp, spell, spell, spell).map(([ramp, ...spells]) => ({
  markov: { ramp, states: Object.fromEntries(STATES.map((name, index) => [name, spells[index]])) },
}));

const PATHS = ['a', 'b', 'b.c', 'b.d', 'b.d.e', 'b.d.f', 'g'];
const target = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom(...PATHS) },
  { weight: 1, arbitrary: fc.constant('end') },
);
const guard = fc.constantFrom(
  { elevationAboveDeg: 5.2 },
  { elevationBelowDeg: 5.5 },
  { elevationAboveDeg: 5.4, elevationBelowDeg: 5.6 },
);
const guarded = fc.record({ target, guard });
const targets = fc.oneof(target, guarded, fc.tuple(guarded, target));
const weighted = fc.dictionary(target, fc.integer({ min: 1, max: 3 }), { minKeys: 1, maxKeys: 3 });
const node = fc
  .tuple(
    some({ ...effects, on: fc.dictionary(fc.constantFrom('x', 'y.*'), targets, { maxKeys: 2 }) }),
    fc.dictionary(fc.constantFrom('100ms', '200ms', '0.3', '0.333', '1s', '0'), fc.oneof(targets, weighted), {
      maxKeys: 2,
    }),
    fc.oneof(
      { weight: 5, arbitrary: fc.constant({}) },
      { weight: 1, arbitrary: fc.record({ always: guarded }) },
    ),
    state,
  )
  .map(([keys, after, always, state]) => ({ ...keys, after, ...always, state }));
const chart = fc
  .tuple(fc.constantFrom('a', 'b'), ...PATHS.map(() => node))
  .map(([initial, a, b, c, d, e, f, g]) => ({
    chart: {
      initial,
      states: { a, b: { ...b, states: { c, d: { ...d, states: { e, f, end: { final: true } } } } }, g },
    },
  }));

const change = fc.tuple(
  fc.nat(END_SAMPLE / 10).map((tens) => 10 * tens),
  fc.oneof(
    fc.record({ type: fc.constant('weather'), state, ramp }),
    fc.record({ type: fc.constant('script'), ramp }),
    fc.record({ type: fc.constant('snr'), snrDb: fc.option(fc.nat(9), { nil: undefined }), ramp }),
    fc.record({ type: fc.constant('state'), state, settings: fc.constant({ model: 'rice' }), ramp }),
    fc.record({ type: fc.constant('drop'), samples: fc.integer({ min: 1, max: 300 }) }),
    fc.record({ type: fc.constant('interferer'), name: fc.constant('radar'), on: fc.boolean() }),
    { weight: 6, arbitrary: fc.record({ type: fc.constant('event'), event: fc.constantFrom('x', 'y.*') }) },
  ),
);

function resolved([weather, changes, seed]) {
  const base = {
    seed,
    sampleRate: 100,
    samples: END_SAMPLE,
    link: { maxElevationDeg: 80, doppler: false },
    interferers: [{ name: 'radar', type: 'tone', frequencyHz: 10, powerDb: 0 }],
    weather,
  };
  try {
    const events = chartEvents(resolveScenario(base));
    const taken = changes
      .map(([sample, keys]) => ({ sample, ...keys }))
      .filter(({ event }) => event === undefined || events.includes(event));
    return resolveScenario({ ...base, changes: taken.sort((a, b) => a.sample - b.sample) });
  } catch (error) {
    if (/takes no time|is too short/.test(error.message)) return undefined;
    throw error;
  }
}

/** Resolved scenarios with any kind of weather, and live changes. */
export const arbitraryWeather = fc
  .tuple(
    fc.oneof(timeline, markov, { weight: 5, arbitrary: chart }),
    fc.array(change, { maxLength: 30, size: 'max' }),
    fc.nat(),
  )
  .map(resolved)
  .filter((scenario) => scenario !== undefined);
