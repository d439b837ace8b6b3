// Valid scenarios at 10 kS/s, with every feature of the channel.
import fc from 'fast-check';
import { PRESETS } from '../../src/scenario/presets.js';
import { stationFaultKeys } from '../link/arbitrary-station.js';

/** What the scenarios of `arbitraryScenarioWithFiles` name, for the option `files`. */
export const FILES = new Map([
  ['waves.cf32', { iq: Float32Array.from({ length: 602 }, (_, at) => Math.sin(0.001 * at * at)) }],
  ['bits.bin', Uint8Array.from({ length: 999 }, (_, at) => (at * at) % 251)],
]);

const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });
const model = (name, fields) => some({ model: fc.constant(name), ...fields }, ['model']);

const scatter = {
  dopplerHz: fc.oneof(fc.constantFrom(0, 1e-3, 1000), between(0, 1000)),
  spectrum: fc.constantFrom('gaussian', 'jakes', 'flat'),
};
const shadow = { stdDb: between(0, 30), correlationTime: between(3e-4, 1) };
/** An extreme drowns everything else, so it is rare. */
const powerDb = fc.oneof({ weight: 9, arbitrary: between(-30, 10) }, fc.constantFrom(-200, 200));
const path = fc.oneof(
  model('rice', { kFactorDb: between(-100, 100), powerDb, ...scatter }),
  model('gauss', { amplitude: between(0, 3), sigma2: between(0, 2) }),
  model('rayleigh', { powerDb, ...scatter }),
  model('lognormal', { meanDb: powerDb, ...shadow }),
  model('loo', { ...scatter, ...shadow }),
  model('suzuki', { powerDb, ...scatter, ...shadow }),
  model('nakagami', { m: fc.oneof(between(0.5, 8), fc.constantFrom(1, 2.5)), ...scatter }),
  model('scintillation', { s4: between(0, 1), decorrelationTime: between(3e-4, 1) }),
  model('none', {}),
);
const tap = some({
  delay: between(0, 0.01),
  powerDb: between(-30, 0),
  phase: between(-3, 3),
  model: fc.constantFrom('rayleigh', 'none'),
});
const state = fc
  .tuple(path, some({ taps: fc.array(tap, { minLength: 1, maxLength: 3 }), noiseRiseDb: between(0, 20) }))
  .map(([a, b]) => ({ ...a, ...b }));

const name = fc.constantFrom('clear', 'rain', 'own');
const ramp = fc.oneof(fc.constantFrom(0, 1e-4), between(0, 0.5));
const fill = fc.constantFrom('cut', 'zeros');
const samples = fc.integer({ min: 1, max: 60 });
const effects = {
  ramp,
  snrDb: between(-10, 40),
  interferers: fc.boolean().map((first) => ({ first })),
  drop: fc.oneof(samples, fc.record({ samples, fill })),
};
const entries = fc.array(some({ state: name, ...effects }, ['state']), { minLength: 1, maxLength: 4 });
const timeline = entries.map((list) => list.map((entry, index) => ({ at: 0.0123 * index, ...entry })));
const lengths = entries.map((list) => list.map((entry) => ({ for: 0.0321, ...entry })));
const node = some({ state: name, ...effects }, ['state']);
const chart = fc.tuple(node, node, node, between(0.02, 0.3)).map(([a, b, c, dwellS]) => ({
  initial: 'a',
  states: {
    a: { ...a, after: { [`${dwellS}s`]: { inner: 2, a: 1 } }, on: { poke: 'inner' } },
    inner: {
      on: { poke: 'a' },
      states: { b: { ...b, after: { '70ms': 'c' } }, c: { ...c, after: { '0.2s': 'a' } } },
    },
  },
}));
const spell = some({ meanDwell: between(0.005, 0.3), next: fc.constant({ own: 1, rain: 2 }) }, [
  'meanDwell',
  'next',
]);
const weather = fc.oneof(
  some({ state: name }),
  fc.record({ timeline: lengths, loop: fc.boolean() }),
  fc.record({ chart }),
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
  some(
    {
      type: fc.constantFrom('bpsk', 'qpsk', 'oqpsk', '8psk', '16apsk', 'split-phase'),
      symbolRate: between(10, 5000),
      bits: fc.constantFrom('prbs9', 'prbs15', 'prbs23', 'prbs31'),
    },
    ['type'],
  ),
);
const amplifier = fc.oneof(
  fc.record({ model: fc.constant('saleh'), backoffDb: between(-10, 20) }),
  some({ backoffDb: between(-10, 20), smoothness: between(0.5, 20) }, ['backoffDb']),
);
const mask = fc
  .tuple(fc.constantFrom(0.5, 30, 700), between(-90, -20), between(-45, 20))
  .map(([offsetHz, level, slope]) => ({ [offsetHz]: level, [10 * offsetHz]: level + slope }));
const drop = fc.oneof(
  some({ at: between(0, 1.2), samples: fc.integer({ min: 1, max: 5000 }), fill }, ['at', 'samples']),
  some({ at: between(0, 1), every: between(0.05, 0.5), samples, fill }, ['every', 'samples']),
  some({ meanInterval: between(0.05, 0.5), samples, fill }, ['meanInterval', 'samples']),
);
const bursts = fc.oneof(
  some({ length: between(1e-4, 0.01), every: between(0.011, 0.3), at: between(0, 1) }, ['length', 'every']),
  fc.record({ length: between(1e-4, 0.01), meanInterval: between(0.011, 0.3) }),
);
const sender = (fields) =>
  some({ ...fields, powerDb, frequencyHz: between(-2000, 2000), on: fc.boolean(), bursts }, [
    ...Object.keys(fields),
    'powerDb',
  ]);
const interferer = fc.oneof(
  sender({}),
  sender({ type: fc.constant('noise'), bandwidthHz: between(1, 6000) }),
  sender({ type: fc.constant('sweep'), bandwidthHz: between(1, 6000), period: between(2e-4, 1) }),
);
const link = fc
  .tuple(stationFaultKeys, between(10, 89), between(0, 360))
  .map(([faults, maxElevationDeg, azimuthDeg]) => ({
    station: { site: 'rome', ...faults },
    maxElevationDeg,
    azimuthDeg,
  }));
const change = fc.oneof(
  fc.record({ type: fc.constant('weather'), state: name, ramp }),
  fc.record({ type: fc.constant('script') }),
  fc.record({ type: fc.constant('snr'), snrDb: between(0, 30), ramp }),
  fc.record({ type: fc.constant('drop'), samples, fill }),
  fc.record({ type: fc.constant('interferer'), name: fc.constant('first'), on: fc.boolean() }),
  fc.record({ type: fc.constant('event'), event: fc.constant('poke') }),
);
const changes = fc
  .array(fc.tuple(fc.nat(12_000), change), { maxLength: 4 })
  .map((list) => list.map(([sample, keys]) => ({ sample, ...keys })).sort((a, b) => a.sample - b.sample));
const receiver = some({
  frequencyOffsetHz: between(-5000, 5000),
  frequencyDriftHzPerS: between(-100, 100),
  phaseNoise: fc.oneof(
    fc.record({ rmsDeg: between(0, 30), bandwidthHz: between(0, 1000) }),
    fc.record({ mask }),
  ),
  overload: amplifier,
  drops: fc.array(drop, { maxLength: 3 }),
  clockErrorPpm: between(-1e4, 1e4),
  iqGainDb: between(-3, 3),
  interferer: fc.record({ frequencyHz: between(-5000, 5000), powerDb }),
});

const unchecked = some(
  {
    seed: fc.oneof(fc.nat(), fc.string()),
    sampleRate: fc.constant(1e4),
    states: fc.record({ own: state, rain: state }),
    weather,
    source,
    receiver,
    link: fc.option(link, { nil: undefined, freq: 2 }),
    transmitter: some({ amplifier }),
    interferers: fc.array(interferer, { minLength: 1, maxLength: 3 }),
    changes,
    noise: some({ snrDb: between(-20, 60), signalFromSample: fc.nat(12_000) }),
    delay: between(0, 0.1),
    phase: between(-3, 3),
  },
  ['seed', 'sampleRate', 'states', 'weather'],
);

/** Takes out what refers to something that the scenario lacks. */
function consistent({ link: pass, ...given }) {
  const [first, ...others] = given.interferers ?? [];
  const fits = ({ type }) => (type === 'event' ? given.weather.chart : type !== 'interferer' || first);
  const scenario = {
    ...given,
    ...(pass && { link: pass, carrier: 1.5e8 }),
    changes: given.changes?.filter(fits),
  };
  if (first) scenario.interferers = [{ ...first, name: 'first' }, ...others];
  return JSON.parse(
    JSON.stringify(scenario, (key, value) => (key === 'interferers' && !first ? undefined : value)),
  );
}

/** A real downlink's coding, slowed to fit the sample rate. */
const downlink = fc.tuple(fc.constantFrom(...PRESETS), between(1000, 5000)).map(([preset, symbolRate]) => ({
  link: { preset: preset.name, framing: 'real' },
  source: { symbolRate },
}));

export const arbitraryScenario = fc
  .tuple(unchecked, fc.oneof({ weight: 4, arbitrary: fc.constant({}) }, downlink))
  .map(([given, real]) => consistent({ ...given, ...real }));

const recording = { path: fc.constant('waves.cf32'), sampleRate: between(10, 10_000) };
const fileKeys = some({
  own: some({ model: fc.constant('recorded'), ...recording, loop: fc.boolean(), gainDb: between(-9, 9) }, [
    'model',
    'path',
    'sampleRate',
  ]),
  interferer: sender({ type: fc.constant('file'), ...recording }),
  source: fc.constant({ type: 'qpsk', bits: 'bits.bin', bitsFormat: 'packed' }),
});

/** The same, and the keys that name a file. */
export const arbitraryScenarioWithFiles = fc.tuple(arbitraryScenario, fileKeys).map(([given, files]) => ({
  ...given,
  ...(files.own && { states: { ...given.states, own: files.own } }),
  ...(files.interferer && { interferers: [...(given.interferers ?? []), files.interferer] }),
  ...(files.source && !given.link?.preset && { source: files.source }),
}));
