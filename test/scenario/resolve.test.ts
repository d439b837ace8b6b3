import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { FadecastError } from '../../src/errors.js';
import { scenarioJsonSchema } from '../../src/scenario/json-schema.js';
import { LIMITS } from '../../src/scenario/limits.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { decodeText } from '../../src/scenario/text.js';
import { arbitraryScenario } from '../support/arbitrary-scenario.js';
import { ROOT } from '../support/cli.js';
import { emulate } from '../support/signals.js';

const TEXT = `seed: 42
sampleRate: 2.4M
source: { type: qpsk, symbolRate: 600k }
states:
  Überall: { model: rayleigh, powerDb: -6, dopplerHz: 20, spectrum: jakes }
weather:
  timeline:
    - { at: 0s, state: clear }
    - { at: 30s, state: Überall, ramp: 5s }
`;

test('the built-in states are the documented ones, and naming a model starts afresh', () => {
  const scatter = { dopplerHz: 2, spectrum: 'gaussian' };
  expect(resolveScenario().states).toEqual({
    clear: { model: 'gauss', kFactorDb: 25, powerDb: 0, ...scatter },
    'cloudy.partial': { model: 'rice', kFactorDb: 10, powerDb: -1, ...scatter },
    'cloudy.full': { model: 'lognormal', meanDb: -4, stdDb: 2, correlationTime: 2 },
    rain: { model: 'rayleigh', powerDb: -8, ...scatter },
  });
  expect(resolveScenario({ states: { rain: { dopplerHz: 5 } } }).states.rain.powerDb).toBe(-8);
  expect(resolveScenario({ states: { rain: { model: 'rayleigh' } } }).states.rain.powerDb).toBe(0);
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['decomposed letters', Buffer.from(TEXT.normalize('NFD'))],
  ['no-break spaces', Buffer.from(TEXT.replaceAll(' ', '\u00a0'))],
  ['capitals', Buffer.from(TEXT.toUpperCase().replace('ÜBERALL', 'Überall'))],
  ['spaces round values', Buffer.from(TEXT.replace(/(2\.4M|qpsk|clear|30s)/g, '" $1 "'))],
  ['JSON with tabs', Buffer.from(JSON.stringify(parse(TEXT), null, '\t'))],
])('%s changes nothing', (_, bytes) =>
  expect(resolveScenario(decodeText(bytes))).toEqual(resolveScenario(TEXT)),
);

test.each([
  ['sampleRate:', 'sampelRate:', /:2: sampelRate: .*Did you mean "sampleRate"/],
  ['qpsk', 'qspk', /:3: source\.type: .*Did you mean "qpsk"/],
  ['rayleigh', 'raleigh', /:5: states\.Überall\.model: .*"rayleigh"/],
  ['state: clear', 'state: claer', /:8: weather\.timeline\[0\]\.state: .*"clear"/],
  ['dopplerHz: 20', 'dopplerHz: 1M', /:5: .*dopplerHz: .*too high.*240000 Hz/],
  ['powerDb: -6', 'kFactorDb: 3', /:5: .*not a parameter of the rayleigh model/],
  ['powerDb: -6', 'powerDb: 1, sigma2: 1', /:5: .*cannot be mixed/],
  ['30s', '5m', /:9: weather\.timeline\[1\]\.at: .*ambiguous/],
  ['30s', '0s', /:9: .*in order/],
  ['600k', '2,400', /:3: .*ambiguous/],
  ['2.4M', '.nan', /:2: sampleRate/],
  ['seed: 42', 'version: 2', /:1: version: .*Upgrade/],
  ['seed: 42', 'sampleRate: 1', /:2: .*twice/],
  ['  timeline', '\ttimeline', /:7: .*spaces/],
  ['  timeline', '  loop: 0\n  timeline', /:7: weather\.loop: .*out of range/],
  ['  timeline', '  state: rain\n  timeline', /:8: .*Keep one/],
])('%j as %j is refused with its line and key', (right, wrong, message) => {
  expect(() => resolveScenario(TEXT.replace(right, wrong))).toThrow(message);
});

const many = (count, entry) => Array.from({ length: count }, (_, index) => entry(index));
const timelineOf = (count) => ({ weather: { timeline: many(count, (at) => ({ at, state: 'rain' })) } });
const statesOf = (count) => ({
  states: Object.fromEntries(many(count, (index) => [`s${index}`, { model: 'none' }])),
});
const laughs = many(9, (level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`).join(
  '\n',
);

test.each([
  ['size', `# ${'x'.repeat(LIMITS.yamlBytes)}`, /too large/],
  ['nesting', `a: ${'['.repeat(100_000)}`, /nesting/],
  ['aliases', `a0: &a0 x\n${laughs}`, /aliases/],
  ['states', statesOf(LIMITS.states - 3), /limit is 256/],
  ['timeline entries', JSON.stringify(timelineOf(LIMITS.timelineEntries + 1)), /limit is 100000/],
  ['taps', { states: { rain: { taps: many(49, () => ({})) } } }, /limit is 48/],
  [
    'events a second',
    { weather: { loop: '1ms', timeline: many(11, (at) => ({ at: at / 2e4, state: 'rain' })) } },
    /10000 changes/,
  ],
  [
    'a zero dwell',
    { weather: { markov: { states: { rain: { meanDwell: 0, next: { rain: 1 } } } } } },
    /out of range/,
  ],
])('past the limit on %s, a scenario is refused', (_, scenario, message) => {
  expect(() => resolveScenario(scenario)).toThrow(message);
});

test('at the limits, a scenario runs', async () => {
  const scenario = { ...timelineOf(LIMITS.timelineEntries), ...statesOf(LIMITS.states - 4), sampleRate: 100 };
  expect((await emulate(scenario, { startSample: 9e6, samples: 1 })).events[0].state).toBe('rain');
});

test('a resolved scenario resolves to itself, through JSON or YAML', () => {
  const property = fc.property(arbitraryScenario, (given) => {
    const scenario = resolveScenario(given);
    expect(resolveScenario(JSON.stringify(scenario))).toEqual(scenario);
    expect(resolveScenario(stringify(scenario))).toEqual(scenario);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

const READY = readdirSync(join(ROOT, 'config'))
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => readFileSync(join(ROOT, 'config', name), 'utf8'));

test('the JSON Schema takes the ready scenarios, and not a mistyped one', () => {
  const isValid = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(scenarioJsonSchema()));
  for (const text of [TEXT, ...READY])
    expect(isValid(parse(text)), JSON.stringify(isValid.errors)).toBe(true);
  expect(isValid(parse(TEXT.replace('spectrum', 'spectra')))).toBe(false);
  expect(isValid(parse(TEXT.replace('jakes', 'jake')))).toBe(false);
});

/** A damaged scenario either gives finite samples or a coded error. */
async function runsOrIsRefused(scenario) {
  let result;
  try {
    result = await emulate(resolveScenario(scenario), { samples: 50 });
  } catch (error) {
    if (!(error instanceof FadecastError)) throw error;
    expect(error.exitCode).toBe(2);
    return;
  }
  expect(result.iq.every(Number.isFinite)).toBe(true);
}

const RUNS = Number(process.env.RUNS ?? 400);

test('damaged text never gives a stack trace', async () => {
  const junk = fc.oneof(
    fc.string({ maxLength: 4 }),
    fc.constantFrom('\n', '&a ', '*a', '!!set ', '<<: ', '? ', '\n---\n', '\0'),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(TEXT, ...READY),
    fc.nat(),
    fc.nat(12),
    junk,
    (text, at, cut, added) => {
      const place = at % text.length;
      return runsOrIsRefused(text.slice(0, place) + added + text.slice(place + cut));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
});

test('a damaged value never gives a stack trace', async () => {
  const slots = (node) =>
    Object.entries(node).flatMap(([key, value]) => [
      [node, key],
      ...(value && typeof value === 'object' ? slots(value) : []),
    ]);
  const extremes = fc.constantFrom(
    0,
    -1,
    1,
    1e-300,
    1e9,
    1e300,
    NaN,
    '',
    '__proto__',
    'constructor',
    null,
    [],
    {},
  );
  const scenarios = fc.oneof(arbitraryScenario, fc.constantFrom(...READY.map((text) => parse(text))));
  const property = fc.asyncProperty(
    scenarios,
    fc.nat(),
    fc.oneof(extremes, fc.jsonValue({ maxDepth: 2 })),
    (given, at, value) => {
      const scenario = structuredClone(given);
      const [node, key] = slots(scenario)[at % slots(scenario).length];
      node[key] = value;
      return runsOrIsRefused(scenario);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: RUNS });
});
