// A scenario in words. Each part's own descriptor supplies them.
import { givenSnrDb } from '../emulator/noise-level.js';
import type { Emulator } from '../emulator/types.js';
import { describeState } from '../fading/words.js';
import { describeFaults } from '../faults/report.js';
import { snrsInUse, statesInUse } from '../scenario/resolve-weather.js';
import type { Scenario } from '../scenario/schema.js';
import { formatNumber, formatSi, formatTime } from '../scenario/units.js';
import { describeSource } from '../sources/source-kinds.js';
import { chartView } from '../weather/chart-view.js';
import { describeLink, describeMeasured } from './describe-link.js';
import { cutShort, describeChanges, describeWeather } from './describe-weather.js';

/** A heading and its lines. */
export type Paragraph = [string, ...string[]];

function describeNoise(scenario: Scenario): string {
  const { powerDb, esN0Db, ebN0Db, signalPowerDb } = scenario.noise ?? {};
  const snrDb = givenSnrDb(scenario);
  if (snrDb === undefined) return powerDb === undefined ? 'none' : `at a power of ${powerDb} dB`;
  const asked =
    esN0Db !== undefined ? `Es/N0 ${esN0Db} dB: ` : ebN0Db !== undefined ? `Eb/N0 ${ebN0Db} dB: ` : '';
  const reference = signalPowerDb === undefined ? '' : `, for a signal of ${signalPowerDb} dB`;
  return `${asked}SNR ${formatNumber(snrDb)} dB before fading, in the whole sample rate${reference}`;
}

function describeLength({ scenario, startSample, endSample }: Emulator): string {
  const { sampleRate, source } = scenario;
  const from = startSample > 0 ? `, from ${formatTime(startSample / sampleRate)}` : '';
  const samples = endSample - startSample;
  const canEnd = chartView(scenario)?.nodes.some(({ final }) => final);
  if (Number.isFinite(samples)) {
    const unless =
      canEnd && chartView(scenario)!.events.length > 0 ? ', unless events move the chart’s end' : '';
    return `${formatTime(samples / sampleRate)} (${samples} samples)${from}${unless}`;
  }
  const ends = [
    /^(stdin|uplink)$/.test(source.type) && 'the input ends',
    canEnd && 'the chart reaches a final node',
  ];
  return `${ends.some(Boolean) ? `until ${ends.filter(Boolean).join(' or ')}` : 'for ever'}${from}`;
}

export function describeRun(emulator: Emulator): Paragraph[] {
  const { scenario } = emulator;
  const { sampleRate, carrier, delay, phase, states } = scenario;
  const path = [
    delay && `delay ${formatTime(delay)}`,
    phase && `phase ${formatNumber((phase * 180) / Math.PI)}°`,
  ];
  const later =
    snrsInUse(scenario).length > 0 ? ['until the weather or a saved change sets another SNR'] : [];
  const faults = describeFaults(scenario).flatMap(({ label, lines }) =>
    cutShort(lines, (line) => `${label}: ${line}`),
  );
  const paragraphs: Paragraph[] = [
    ['samples', `${formatSi(sampleRate, 'S/s')}${carrier ? ` around ${formatSi(carrier, 'Hz')}` : ''}`],
    ['length', describeLength(emulator)],
    ['source', describeSource(scenario)],
    ['link', ...describeLink(scenario)],
    ['weather', ...describeWeather(scenario), ...describeMeasured(scenario)],
    ['states', ...cutShort(statesInUse(scenario), (name) => `${name}: ${describeState(states[name])}`)],
    ['path', ...path.filter((text) => typeof text === 'string')],
    ['noise', describeNoise(scenario), ...later],
    ['faults', ...faults],
    ['changes', ...describeChanges(scenario)],
  ];
  return paragraphs.filter((paragraph) => paragraph.length > 1);
}
