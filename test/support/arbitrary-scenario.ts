// Valid scenarios at 10 kS/s, with every feature of the channel.
import fc from 'fast-check';

const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const model = (name, fields) => some({ model: fc.constant(name), ...fields }, ['model']);

const scatter = {
  dopplerHz: fc.oneof(fc.constantFrom(0, 1e-3, 1000), between(0, 1000)),
  spectrum: fc.constantFrom('gaussian', 'jakes', 'flat'),
};
const shadow = { stdDb: between(0, 30), correlationTime: between(3e-4, 1) };
const powerDb = fc.oneof(between(-30, 10), fc.constantFrom(-200, 200));
const path = fc.oneof(
  model('rice', { kFactorDb: between(-100, 100), powerDb, ...scatter }),
  model('gauss', { amplitude: between(0, 3), sigma2: between(0, 2) }),
  model('rayleigh', { powerDb, ...scatter }),
  model('lognormal', { meanDb: powerDb, ...shadow }),
  model('loo', { ...scatter, ...shadow }),
  model('suzuki', { powerDb, ...scatter, ...shadow }),
  model('nakagami', { m: between(0.5, 20), ...scatter }),
  model('scintillation', { s4: between(0, 1), decorrelationTime: between(3e-4, 1) }),
  model('none', {}),
);
const tap = some({
  delay: between(0, 0.01),
  powerDb: between(-30, 0),
  model: fc.constantFrom('rayleigh', 'none'),
});
const state = fc
  .tuple(path, some({ taps: fc.array(tap, { minLength: 1, maxLength: 3 }) }))
  .map(([a, b]) => ({ ...a, ...b }));

const name = fc.constantFrom('clear', 'rain', 'own');
const ramp = fc.oneof(fc.constantFrom(0, 1e-4), between(0, 0.5));
const timeline = fc
  .array(fc.tuple(name, ramp), { minLength: 1, maxLength: 4 })
  .map((entries) =>
    entries.map(([named, length], index) => ({ at: 0.0123 * index, state: named, ramp: length })),
  );
const spell = some({ meanDwell: between(0.005, 0.3), next: fc.constant({ own: 1, rain: 2 }) }, [
  'meanDwell',
  'next',
]);
const weather = fc.oneof(
  some({ state: name }),
  some({ timeline, loop: between(0.04, 0.3) }, ['timeline']),
  fc.record({ markov: fc.record({ ramp, states: fc.record({ own: spell, rain: spell }) }) }),
);

const source = fc.oneof(
  some({ frequencyHz: between(-5000, 5000) }),
  some(
    {
      type: fc.constantFrom('bpsk', 'qpsk', 'oqpsk'),
      symbolRate: between(10, 10_000),
      framing: some({ nrzm: fc.boolean() }),
    },
    ['type'],
  ),
);
const receiver = some({
  frequencyOffsetHz: between(-5000, 5000),
  frequencyDriftHzPerS: between(-100, 100),
  phaseNoise: fc.record({ rmsDeg: between(0, 30), bandwidthHz: between(0, 1000) }),
  clockErrorPpm: between(-1e4, 1e4),
  iqGainDb: between(-3, 3),
  interferer: fc.record({ frequencyHz: between(-5000, 5000), powerDb }),
});

export const arbitraryScenario = some(
  {
    seed: fc.oneof(fc.nat(), fc.string()),
    sampleRate: fc.constant(1e4),
    states: fc.record({ own: state, rain: state }),
    weather,
    source,
    receiver,
    noise: some({ snrDb: between(-20, 60) }),
    delay: between(0, 0.1),
    phase: between(-3, 3),
  },
  ['seed', 'sampleRate', 'states', 'weather'],
);
