import type { Html } from '../markup.js';
import { element, page, table } from '../page.js';
import { plot, type Series } from '../plot.js';
import { CONFIDENCE } from './interval.js';
import type { BerPoint } from './measure.js';

export const METHOD =
  'Random bits pass through the emulator’s pulse shaping, fading and noise, to a matched filter that knows the timing and the channel. ' +
  'Eb/N0 is before fading, so a state’s loss counts against it. ' +
  'The fading is paced to pass many fades, which leaves its distribution as it is set.';

export const rateText = (rate?: number): string =>
  rate === undefined ? '–' : rate === 0 ? '0' : rate.toExponential(2);

const agrees = ({ theory, low, high }: BerPoint): boolean =>
  theory === undefined || (theory >= low && theory <= high);

export function berRows(points: readonly BerPoint[]): string[][] {
  return [
    [
      'state',
      'modulation',
      'Eb/N0, dB',
      'bits',
      'errors',
      'BER',
      `${100 * CONFIDENCE} % interval`,
      'theory',
      'agrees',
    ],
    ...points.map((point) => [
      point.state,
      point.modulation,
      String(point.ebN0Db),
      String(point.bits),
      String(point.errors),
      rateText(point.rate),
      `${rateText(point.low)} to ${rateText(point.high)}`,
      rateText(point.theory),
      point.theory === undefined ? '–' : agrees(point) ? 'yes' : 'NO',
    ]),
  ];
}

export function berSummary(points: readonly BerPoint[]): string {
  const judged = points.filter((point) => point.theory !== undefined);
  return [
    judged.length > 0 &&
      `Theory lies within the interval at ${judged.filter(agrees).length} of ${judged.length} points.`,
    judged.length < points.length &&
      'States with several taps have no theory here, and are received with no equaliser.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** A spreadsheet would run a name that starts like a formula, so that gets an apostrophe. */
function csvText(text: string): string {
  const inert = /^[\s]*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function berCsv(points: readonly BerPoint[]): string {
  const rows = points.map((point) => [
    csvText(point.state),
    point.modulation,
    point.ebN0Db,
    point.bits,
    point.errors,
    ...[point.rate, point.low, point.high, point.theory].map((rate) => rate?.toExponential(5) ?? ''),
  ]);
  return ['state,modulation,ebn0_db,bits,errors,ber,ber_low,ber_high,theory', ...rows].join('\n') + '\n';
}

/** Measured rates with their intervals over theory, a colour for each state. A point with no errors is left out. */
export function berPlot(points: readonly BerPoint[]): Html {
  const states = [...new Set(points.map((point) => point.state))];
  const modulations = [...new Set(points.map((point) => point.modulation))];
  const series = states.flatMap((state, color): Series[] => {
    const own = points.filter((point) => point.state === state);
    const measured = modulations.map((modulation, index): Series => ({
      kind: 'points',
      color,
      hollow: index > 0,
      label: `${state}, ${modulation.toUpperCase()}`,
      points: own
        .filter((point) => point.modulation === modulation && point.errors > 0)
        .map(({ ebN0Db, rate, low, high }) => ({ x: ebN0Db, y: rate, low, high })),
    }));
    const theory = own
      .filter((point) => point.modulation === modulations[0])
      .map(({ ebN0Db, theory = NaN }) => ({ x: ebN0Db, y: theory }));
    return [{ kind: 'line', color, points: theory }, ...measured];
  });
  const levelsDb = points.map((point) => point.ebN0Db);
  const lowest = Math.min(...points.map((point) => (point.errors || 1) / point.bits));
  return plot({
    title: 'Bit error rate: measured (points) and theory (lines)',
    x: { label: 'unfaded Eb/N0, dB', min: Math.min(...levelsDb) - 0.5, max: Math.max(...levelsDb) + 0.5 },
    y: { label: 'bit error rate', log: true, min: 10 ** Math.floor(Math.log10(lowest)), max: 1 },
    series,
    width: 760,
    height: 480,
  });
}

export function berPage(points: readonly BerPoint[], notes: readonly string[]): string {
  return page('fadecast ber', [
    ...[berSummary(points), ...notes].map((note) => element('p', note)),
    berPlot(points),
    table(berRows(points)),
  ]);
}
