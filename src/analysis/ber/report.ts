import type { Html } from '../markup.js';
import { element, page, table } from '../page.js';
import { stateColour } from '../palette.js';
import { plot, type Series } from '../plot.js';
import { CONFIDENCE } from './interval.js';
import type { BerPoint } from './measure.js';

export const METHOD =
  'Random bits pass through the emulator’s pulse shaping, fading and noise, to a matched filter that knows the timing and the channel. ' +
  'Eb/N0 is before fading, so a state’s loss counts against it. ' +
  'The fading is paced to pass many fades, which leaves its distribution as it is set.';

export const rateText = (rate?: number): string =>
  rate === undefined ? '–' : rate === 0 ? '0' : rate.toExponential(2);

export const DECODER_METHOD =
  'Random bits pass through the emulator’s pulse shaping, fading and noise to the decoder, at the scenario’s own rates and Doppler. ' +
  'Its bits are scored while it has lock, beside an ideal receiver’s on the same bits. ' +
  'A short run sees few fades, so judge it by that receiver rather than by theory.';

/** Theory at a level in dB, for drawing between the points. */
export type Theory = (state: string, ebN0Db: number) => number | undefined;
const CURVE_STEPS = 60;

const agrees = ({ theory, low, high }: BerPoint): boolean =>
  theory === undefined || (theory >= low && theory <= high);

function verdictCells(point: BerPoint): string[] {
  if (!point.decoder) return [point.theory === undefined ? '–' : agrees(point) ? 'yes' : 'NO'];
  const { idealBer, lossDb, slips, lockedShare } = point.decoder;
  return [
    rateText(idealBer ?? undefined),
    lossDb?.toFixed(2) ?? '–',
    String(slips),
    `${(100 * lockedShare).toFixed(1)} %`,
  ];
}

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
      ...(points[0]?.decoder ? ['ideal', 'loss, dB', 'slips', 'in lock'] : ['agrees']),
    ],
    ...points.map((point) => [
      point.state,
      point.modulation,
      String(point.ebN0Db),
      String(point.bits),
      String(point.errors),
      ...(point.bits > 0
        ? [rateText(point.rate), `${rateText(point.low)} to ${rateText(point.high)}`]
        : ['no lock', '–']),
      rateText(point.theory),
      ...verdictCells(point),
    ]),
  ];
}

export function berSummary(points: readonly BerPoint[]): string {
  if (points[0]?.decoder) {
    return `The decoder found lock at ${points.filter(({ bits }) => bits > 0).length} of ${points.length} points.`;
  }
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
    ...[point.rate, point.low, point.high].map((rate) => (point.bits > 0 ? rate.toExponential(5) : '')),
    point.theory?.toExponential(5) ?? '',
    ...(point.decoder
      ? [point.decoder.idealBer, point.decoder.lossDb, point.decoder.slips, point.decoder.lockedShare]
      : []),
  ]);
  const more = points[0]?.decoder ? ',ideal_ber,loss_db,slips,locked_share' : '';
  return (
    [`state,modulation,ebn0_db,bits,errors,ber,ber_low,ber_high,theory${more}`, ...rows].join('\n') + '\n'
  );
}

/** Measured rates with their intervals over theory, a colour for each state. A point with no errors is left out. */
export function berPlot(points: readonly BerPoint[], theory: Theory, allStates: readonly string[]): Html {
  const levelsDb = points.map((point) => point.ebN0Db);
  const [min, max] = [Math.min(...levelsDb) - 0.5, Math.max(...levelsDb) + 0.5];
  const states = [...new Set(points.map((point) => point.state))];
  const modulations = [...new Set(points.map((point) => point.modulation))];
  const series = states.flatMap((state): Series[] => {
    const color = stateColour(state, allStates);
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
    const levels = Array.from(
      { length: CURVE_STEPS + 1 },
      (_, step) => min + ((max - min) * step) / CURVE_STEPS,
    );
    return [
      { kind: 'line', color, points: levels.map((x) => ({ x, y: theory(state, x) ?? NaN })) },
      ...measured,
    ];
  });
  const lowest = Math.min(0.1, ...points.map((point) => (point.errors || 1) / point.bits));
  return plot({
    title: 'Bit error rate: measured (points) and theory (lines)',
    x: { label: 'unfaded Eb/N0, dB', min, max },
    y: { label: 'bit error rate', log: true, min: 10 ** Math.floor(Math.log10(lowest)), max: 1 },
    series,
    width: 760,
    height: 480,
  });
}

export function berPage(points: readonly BerPoint[], chart: Html, notes: readonly string[]): string {
  return page('fadecast ber', [
    ...[berSummary(points), ...notes].map((note) => element('p', note)),
    chart,
    table(berRows(points)),
  ]);
}
