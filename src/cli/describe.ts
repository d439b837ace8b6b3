// A scenario in words.
import type { Emulator } from '../emulator/types.js';
import { givenSnrDb } from '../emulator/noise-level.js';
import { isPsk } from '../scenario/resolve-signal.js';
import { statesInUse } from '../scenario/resolve-weather.js';
import type { Scenario, StateSettings } from '../scenario/schema.js';
import { formatNumber, formatSi, formatTime } from '../scenario/units.js';
import { describeLink, describeMeasured } from './describe-link.js';

/** A heading and its lines. */
export type Paragraph = [string, ...string[]];

const MAX_LINES = 12;

const MODEL_NAMES: Record<StateSettings['model'], string> = {
  gauss: 'Gauss (Rice with weak scatter)',
  rice: 'Rice',
  lognormal: 'lognormal',
  rayleigh: 'Rayleigh',
  loo: 'Loo',
  nakagami: 'Nakagami',
  suzuki: 'Suzuki',
  scintillation: 'ionospheric scintillation',
  none: 'no fading model',
};

const UNITS: Record<string, (value: number) => string> = {
  kFactorDb: (value) => `K ${formatNumber(value)} dB`,
  powerDb: (value) => `power ${formatNumber(value)} dB`,
  meanDb: (value) => `mean ${formatNumber(value)} dB`,
  stdDb: (value) => `deviation ${formatNumber(value)} dB`,
  scatterDb: (value) => `scatter ${formatNumber(value)} dB`,
  rainRateMmH: (value) => `rain of ${value} mm/h`,
  cloudWaterKgM2: (value) => `cloud of ${value} kg/m²`,
  exceededPercent: (value) => `the loss exceeded ${value} % of the year`,
  startPercent: (value) => `starting in the fade of ${value} % of the year`,
  dopplerHz: (value) => (value === 0 ? 'frozen' : `Doppler ${formatSi(value, 'Hz')}`),
  correlationTime: (value) => `correlation time ${formatTime(value)}`,
  decorrelationTime: (value) => `decorrelation time ${formatTime(value)}`,
};

function inWords(settings: object): string[] {
  return Object.entries(settings).map(([key, value]) => {
    if (key === 'spectrum') return `${value} spectrum`;
    if (typeof value === 'object') return `${key} (${inWords(value).join(', ')})`;
    return UNITS[key]?.(value) ?? `${key} ${value}`;
  });
}

function cutShort(lines: string[]): string[] {
  return lines.length > MAX_LINES
    ? [...lines.slice(0, MAX_LINES), `and ${lines.length - MAX_LINES} more`]
    : lines;
}

function describeState({ model, taps, ...settings }: StateSettings): string {
  return [MODEL_NAMES[model], ...inWords(settings), ...(taps ? [`${taps.length} taps`] : [])].join(', ');
}

function describeSource({ source, sampleRate }: Scenario): string {
  const { type, frequencyHz, framing } = source;
  if (type === 'tone')
    return frequencyHz ? `a tone ${formatNumber(frequencyHz, 9)} Hz from the carrier` : 'a tone, 1 + 0j';
  if (type === 'file') return `${source.path}${source.loop ? ', again and again' : ''}`;
  if (!isPsk(source))
    return `${source.format ?? 'cf32'} samples from ${type === 'uplink' ? '/uplink' : 'a pipe'}`;
  const pace = `${formatSi(source.symbolRate!, 'sym/s')} (${formatNumber(sampleRate / source.symbolRate!)} samples each)`;
  const frames =
    framing && `CCSDS frames, interleave ${framing.interleave}, ${framing.nrzm ? 'NRZ-M' : 'NRZ-L'}`;
  return `${type.toUpperCase()} at ${pace}, roll-off ${source.rolloff}, carrying ${frames ?? 'random bits'}`;
}

function describeNoise(scenario: Scenario): string {
  const { powerDb, esN0Db, ebN0Db, signalPowerDb } = scenario.noise ?? {};
  const snrDb = givenSnrDb(scenario);
  if (snrDb === undefined) return powerDb === undefined ? 'none' : `at a power of ${powerDb} dB`;
  const asked =
    esN0Db !== undefined ? `Es/N0 ${esN0Db} dB: ` : ebN0Db !== undefined ? `Eb/N0 ${ebN0Db} dB: ` : '';
  const reference = signalPowerDb === undefined ? '' : `, for a signal of ${signalPowerDb} dB`;
  return `${asked}SNR ${formatNumber(snrDb)} dB before fading, in the whole sample rate${reference}`;
}

function describeWeather({ weather: { state, timeline, markov, loop, ramp } }: Scenario): string[] {
  if (markov) {
    const spells = Object.entries(markov.states).map(([name, { meanDwell, dwell, next }]) => {
      const total = Object.values(next).reduce((sum, weight) => sum + weight);
      const odds = Object.entries(next).map(
        ([to, weight]) => `${to} (${formatNumber((100 * weight) / total, 3)} %)`,
      );
      return `${name} lasts ${formatTime(meanDwell)} (${dwell}), then ${odds.join(' or ')}`;
    });
    return [
      `at random, from ${markov.start}; each change takes ${formatTime(markov.ramp ?? ramp)}`,
      ...cutShort(spells),
    ];
  }
  if (!timeline) return [`${state} throughout`];
  const entries = timeline.map(({ at, state: name, ramp: own }) =>
    at === 0 ? `${name} at first` : `${name} at ${formatTime(at)}, over ${formatTime(own ?? ramp)}`,
  );
  const implied = timeline[0].at > 0 ? ['clear at first'] : [];
  return [...implied, ...cutShort(entries), ...(loop ? [`and again every ${formatTime(loop)}`] : [])];
}

function describeLength({ scenario: { sampleRate, source }, startSample, endSample }: Emulator): string {
  const from = startSample > 0 ? `, from ${formatTime(startSample / sampleRate)}` : '';
  const samples = endSample - startSample;
  if (Number.isFinite(samples)) return `${formatTime(samples / sampleRate)} (${samples} samples)${from}`;
  return `${source.type === 'stdin' || source.type === 'uplink' ? 'until the input ends' : 'for ever'}${from}`;
}

export function describeRun(emulator: Emulator): Paragraph[] {
  const { scenario } = emulator;
  const { sampleRate, carrier, delay, phase, receiver = {}, changes } = scenario;
  const states = statesInUse(scenario).map((name) => `${name}: ${describeState(scenario.states[name])}`);
  const path = [
    delay && `delay ${formatTime(delay)}`,
    phase && `phase ${formatNumber((phase * 180) / Math.PI)}°`,
  ];
  const paragraphs: Paragraph[] = [
    ['samples', `${formatSi(sampleRate, 'S/s')}${carrier ? ` around ${formatSi(carrier, 'Hz')}` : ''}`],
    ['length', describeLength(emulator)],
    ['source', describeSource(scenario)],
    ['link', ...describeLink(scenario)],
    ['weather', ...describeWeather(scenario), ...describeMeasured(scenario)],
    ['states', ...cutShort(states)],
    ['path', ...path.filter((text) => typeof text === 'string')],
    ['noise', describeNoise(scenario)],
    ['receiver', ...inWords(receiver)],
    ['changes', ...(changes.length > 0 ? [`${changes.length} saved from a live run`] : [])],
  ];
  return paragraphs.filter((paragraph) => paragraph.length > 1);
}
