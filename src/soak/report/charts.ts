import type { Html } from '../../analysis/markup.js';
import { stateColour } from '../../analysis/palette.js';
import { plot, type Axis, type Band, type Series } from '../../analysis/plot.js';
import { parseNumber } from '../../scenario/units.js';
import type { RunDetail } from '../types.js';
import { brokeDown, judgedErrorRate } from '../words.js';
import { groupBy, type Report, type ReportedRun } from './report.js';

const WIDE = 1340;
const HALF = { width: 660, height: 280 };
/** Indices into the palette. */
const [BLUE, ORANGE, GREEN, RED] = [0, 1, 2, 3];
/** A ramp belongs to no state. */
const RAMP_COLOUR = '#858f9b';
/** Deeper readings are drawn at the edge, so that one null does not flatten the chart. */
const GAIN_RANGE_DB = 50;

/** The charts of one run against time. They share an axis and the bands of weather. `states` are the scenario's. */
export function timeCharts(
  run: ReportedRun,
  detail: RunDetail,
  states: readonly string[],
): Record<string, Html | undefined> {
  const fromS = run.window.startSample / run.sampleRate;
  const lengthS = run.window.samples / run.sampleRate;
  const [unitS, unit] = lengthS > 3 * 3600 ? [3600, 'h'] : lengthS > 600 ? [60, 'min'] : [1, 's'];
  const x: Axis = { label: `Signal time (${unit})`, min: fromS / unitS, max: (fromS + lengthS) / unitS };
  const bands: Band[] = detail.weather.map(({ fromS, toS, state, ramp }) => ({
    from: fromS / unitS,
    to: toS / unitS,
    label: ramp ? 'ramp' : state,
    color: ramp ? RAMP_COLOUR : stateColour(state, states),
  }));
  const chart = (title: string, y: Axis, height: number, series: Series[]): Html => {
    const values = series.flatMap(({ points }) => points.map((point) => point.y)).filter(Number.isFinite);
    const at = run.failure && brokeDown(run.verdict) ? [run.failure.sample / run.sampleRate / unitS] : [];
    const ends = [y.min ?? Math.min(...values), y.max ?? Math.max(...values)];
    const marks = at.map((when): Series => {
      const points = ends.map((end) => ({ x: when, y: end }));
      return { kind: 'line', label: 'failure', color: RED, dashed: true, points };
    });
    return plot({ title, x, y, series: [...series, ...marks], bands, width: WIDE, height });
  };

  const faultNames = [...new Set(detail.faults?.map(({ fault }) => fault))];
  const framed = detail.bins.some(({ sent }) => sent !== null);
  const steps = detail.bins.map(({ fromS, toS, sent, received }) => ({
    x: fromS / unitS,
    y: sent === null ? received / (toS - fromS) : run.bits ? 1 - received / sent : (100 * received) / sent,
  }));
  const last = detail.bins.at(-1);
  const frameAxis = run.bits
    ? { label: 'Error rate', min: 0 }
    : framed
      ? { label: 'Received (%)', min: -4, max: 104 }
      : { label: 'Frames a second', min: 0 };
  const floorDb = Math.max(...detail.gain.map(({ meanDb }) => meanDb)) - GAIN_RANGE_DB;
  const gain = (key: 'meanDb' | 'lowestDb'): Series['points'] =>
    detail.gain.map((point) => ({ x: point.timeS / unitS, y: Math.max(floorDb, point[key]) }));
  const memory = detail.memory.map(({ timeS, megabytes }) => ({ x: timeS / unitS, y: megabytes }));
  return {
    frames:
      last &&
      chart(
        run.bits
          ? 'Bits wrong or missed'
          : `Good frames (${run.frames?.exact ? 'exact' : 'approximate'} timing)`,
        frameAxis,
        230,
        [
          {
            kind: 'step',
            label: run.bits ? 'error rate' : 'good frames',
            color: run.bits ? RED : GREEN,
            points: [...steps, { ...steps.at(-1)!, x: last.toS / unitS }],
          },
        ],
      ),
    faults:
      detail.faults &&
      plot({
        title: 'Faults',
        x,
        y: { label: '', min: 0, max: 1, categories: [] },
        series: [],
        bands: detail.faults.map(({ fromS, toS, fault }) => ({
          from: fromS / unitS,
          to: toS / unitS,
          label: fault,
          color: RED + faultNames.indexOf(fault),
        })),
        width: WIDE,
        height: 120,
      }),
    gain:
      detail.gain.length > 0
        ? chart('Fade depth (sampled)', { label: 'Channel gain (dB)' }, 230, [
            { kind: 'line', label: 'lowest', color: ORANGE, points: gain('lowestDb') },
            { kind: 'line', label: 'mean', color: BLUE, points: gain('meanDb') },
          ])
        : undefined,
    memory:
      memory.length > 1
        ? chart('Decoder memory', { label: 'MB', min: 0 }, 180, [
            { kind: 'line', color: BLUE, points: memory },
          ])
        : undefined,
  };
}

export function stateChart({ byState: rows, totals }: Report): Html {
  const framed = rows.some(({ sent }) => sent !== null);
  const points = rows.map(({ sent, received, seconds }, x) => ({
    x,
    y: sent === null ? received / seconds : (100 * (sent - received)) / sent,
  }));
  return plot({
    title: totals.bits
      ? 'Bits wrong or missed in each state'
      : framed
        ? 'Frames lost in each state'
        : 'Good frames in each state',
    x: { label: 'Weather', categories: rows.map(({ state }) => state) },
    y: { label: framed ? 'Lost (%)' : 'Frames a second', min: 0 },
    series: [{ kind: 'bars', color: framed ? RED : GREEN, points }],
    ...HALF,
  });
}

function numberOrNaN(text: string): number {
  try {
    return parseNumber(text, 'dB');
  } catch {
    return NaN;
  }
}

/** The first swept key runs along the axis, and the others make a line each. */
export function sweepChart({ sweep, totals }: Report): Html {
  const names = [...new Set(sweep.points.map(({ values }) => values[0]))];
  const numeric = names.every((name) => Number.isFinite(numberOrNaN(name)));
  const [label, valueOf] = totals.bits
    ? ['Bits wrong or missed (%)', ({ bits }: Report['totals']) => (bits ? 100 * judgedErrorRate(bits) : NaN)]
    : totals.sent
      ? ['Frames lost (%)', ({ lost, sent }: Report['totals']) => (100 * lost!) / (sent ?? NaN)]
      : totals.received !== null
        ? ['Good frames a run', ({ received, runs }: Report['totals']) => received! / runs]
        : ['Runs failed (%)', ({ failed, runs }: Report['totals']) => (100 * failed) / runs];
  const lines = groupBy(sweep.points, ({ values }) =>
    values
      .slice(1)
      .map((value, index) => `${sweep.keys[index + 1]}=${value}`)
      .join(', '),
  );
  const series = [...lines].flatMap(([name, line], color): Series[] => {
    const points = line
      .map((point) => ({
        x: numeric ? numberOrNaN(point.values[0]) : names.indexOf(point.values[0]),
        y: valueOf(point),
      }))
      .sort((a, b) => a.x - b.x);
    return [
      { kind: 'line', label: name, color, points },
      { kind: 'points', color, points },
    ];
  });
  const x = { label: sweep.keys[0], categories: numeric ? undefined : names };
  return plot({ title: 'Sweep', x, y: { label, min: 0 }, series, ...HALF });
}
