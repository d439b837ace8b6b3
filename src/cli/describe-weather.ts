// A scenario's weather and its saved changes, in words.
import type { Effects } from '../scenario/effect-fields.js';
import type { Change, Scenario, WeatherSettings } from '../scenario/schema.js';
import { formatNumber, formatTime } from '../scenario/units.js';
import { chartView } from '../weather/chart-view.js';
import { orderOfChange } from '../weather/course.js';

const MAX_LINES = 12;

export function cutShort<Item>(
  items: readonly Item[],
  line: (item: Item, index: number) => string,
): string[] {
  const more = items.length > MAX_LINES ? [`and ${items.length - MAX_LINES} more`] : [];
  return [...items.slice(0, MAX_LINES).map(line), ...more];
}

function effectsInWords({ snrDb, interferers = {}, drop }: Effects): string[] {
  return [
    ...(snrDb === undefined ? [] : [`SNR ${formatNumber(snrDb)} dB`]),
    ...Object.entries(interferers).map(([name, on]) => `${name} ${on ? 'on' : 'off'}`),
    ...(drop ? [`${drop.samples} samples ${drop.fill === 'zeros' ? 'zeroed' : 'cut'}`] : []),
  ];
}

function describeMarkov({ markov, ramp }: WeatherSettings): string[] {
  const spells = cutShort(Object.entries(markov!.states), ([name, { meanDwell, dwell, next }]) => {
    const total = Object.values(next).reduce((sum, weight) => sum + weight);
    const odds = Object.entries(next).map(
      ([to, weight]) => `${to} (${formatNumber((100 * weight) / total, 3)} %)`,
    );
    return `${name} lasts ${formatTime(meanDwell)} (${dwell}), then ${odds.join(' or ')}`;
  });
  return [
    `at random, from ${markov!.start}; each change takes ${formatTime(markov!.ramp ?? ramp)}`,
    ...spells,
  ];
}

function describeTimeline({ timeline, loop, ramp }: WeatherSettings): string[] {
  const entries = cutShort(timeline!, (entry) => {
    const when =
      entry.at === 0 ? 'at first' : `at ${formatTime(entry.at)}, over ${formatTime(entry.ramp ?? ramp)}`;
    return [`${entry.state} ${when}`, ...effectsInWords(entry)].join('; ');
  });
  const implied = timeline![0].at > 0 ? ['clear at first'] : [];
  return [...implied, ...entries, ...(loop ? [`and again every ${formatTime(loop)}`] : [])];
}

function describeChart(scenario: Scenario): string[] {
  const { initial, events, nodes, edges } = chartView(scenario)!;
  const lines = cutShort(nodes, (node) => {
    const first = node.initial && `begins in ${node.initial}`;
    const what = node.final ? ['ends the run'] : [first ?? node.state, ...effectsInWords(node)];
    const ways = edges
      .filter(({ from }) => from === node.path)
      .map(({ label, to, event }) => `${event === undefined ? '' : 'on '}${label} → ${to}`);
    return `${node.path}: ${[what.join(', '), ...ways].join('; ')}`;
  });
  return [
    `a chart, from ${initial}${events.length > 0 ? `; its events are ${events.join(', ')}` : ''}`,
    ...lines,
  ];
}

export function describeWeather(scenario: Scenario): string[] {
  const { weather, changes } = scenario;
  const isSteered = changes.some(({ type }) => type === 'weather');
  if (weather.state)
    return [
      `${weather.state} ${isSteered ? 'except where a saved change holds other weather' : 'throughout'}`,
    ];
  const lines = weather.chart
    ? describeChart(scenario)
    : (weather.markov ? describeMarkov : describeTimeline)(weather);
  return isSteered ? [...lines, 'except where a saved change holds other weather'] : lines;
}

function changeInWords(change: Change, sampleRateHz: number): string {
  const { type, state, snrDb, event, patch, settings } = change;
  if (type === 'weather') return `hold ${state}`;
  if (type === 'script') return 'follow the script again';
  if (type === 'event') return `the event ${event}`;
  if (type === 'state') return `${state} gets ${JSON.stringify(patch ?? settings)}`;
  if (type === 'snr' && snrDb === undefined) return 'no noise';
  return effectsInWords({ ...orderOfChange(change, sampleRateHz), snrDb }).join();
}

export function describeChanges({ changes, sampleRate }: Scenario): string[] {
  if (changes.length === 0) return [];
  const lines = cutShort(
    changes,
    (change) => `at ${formatTime(change.sample / sampleRate)}, ${changeInWords(change, sampleRate)}`,
  );
  return [`${changes.length} saved from a live run`, ...lines];
}

/** What the scenario asks for at or after `endSample`, and so never does. */
export function pastTheEnd(
  { weather, changes, sampleRate, receiver }: Scenario,
  endSample: number,
): string[] {
  const sampleOf = (timeS: number): number => Math.round(timeS * sampleRate);
  const lists: [string, number[]][] = [
    ['weather.timeline', (weather.timeline ?? []).map(({ at }) => sampleOf(at))],
    // An event may be what ends the run.
    ['changes', changes.map(({ sample, type }) => (type === 'event' && sample === endSample ? 0 : sample))],
    ['receiver.drops', (receiver?.drops ?? []).map(({ at }) => sampleOf(at ?? 0))],
  ];
  return lists.flatMap(([key, samples]) => {
    const isLate = (sample: number): boolean => sample >= endSample && sample > 0;
    const [first, count] = [samples.findIndex(isLate), samples.filter(isLate).length];
    if (count === 0) return [];
    const others = count > 1 ? `, nor ${count === 2 ? 'is 1' : `are ${count - 1}`} more` : '';
    const [at, end] = [samples[first], endSample].map((sample) => formatTime(sample / sampleRate));
    return `${key}[${first}], at ${at}, is never reached${others}: the run ends at ${end}.`;
  });
}
