// What is drawn of a preview, in whatever form.
import type { Scenario } from '../scenario/schema.js';
import { userChart } from '../weather/user-chart.js';
import { FADE_PROBABILITY } from './levels.js';
import type { Preview, Quantity, Trace } from './preview.js';

export interface Panel {
  title: string;
  unit: string;
  /** The first is the main one. */
  curves: (Trace & { label: string })[];
  min: number;
  max: number;
}

const PANELS: {
  title: string;
  unit: string;
  leastRange: number;
  labels: Partial<Record<Quantity, string>>;
}[] = [
  {
    title: 'Gain',
    unit: 'dB',
    leastRange: 2,
    labels: { gainDb: 'mean', fadeDb: `below this ${100 * FADE_PROBABILITY} % of the time` },
  },
  { title: 'SNR after fading', unit: 'dB', leastRange: 2, labels: { snrDb: 'mean' } },
  { title: 'Elevation', unit: 'degrees', leastRange: 2, labels: { elevationDeg: 'elevation' } },
  {
    title: 'Doppler',
    unit: 'Hz',
    leastRange: 2,
    labels: { dopplerHz: 'the pass', offsetHz: 'the receiver’s own offset' },
  },
];

/** A setting satellite's gain falls without end. The axis stops this far below the top. */
const MAX_RANGE_DB = 60;

export function panelsOf({ traces }: Preview): Panel[] {
  return PANELS.flatMap(({ title, unit, leastRange, labels }) => {
    const curves = Object.entries(labels).flatMap(([quantity, label]) => {
      const trace = traces[quantity as Quantity];
      return trace ? [{ ...trace, label }] : [];
    });
    if (curves.length === 0) return [];
    const values = curves.flatMap(({ low, high }) => [...low, ...high]).filter(Number.isFinite);
    const max = Math.max(...values);
    const min = Math.max(Math.min(...values), unit === 'dB' ? max - MAX_RANGE_DB : -Infinity);
    const room = Math.max(0, leastRange - (max - min)) / 2;
    return [{ title, unit, curves, min: min - room, max: max + room }];
  });
}

const SHORTEST_S = 60;

/** How much to draw of a run that has no end: enough to see what its weather does. */
export function tellingLengthS({ weather, changes, sampleRate }: Scenario): number {
  const { loop, timeline, markov, chart, measured, ramp } = weather;
  const sum = (timesS: number[]): number => timesS.reduce((total, timeS) => total + timeS, 0);
  const last = timeline?.at(-1);
  const lengthsS = [
    loop ? 2 * loop : last && 1.2 * (last.at + (last.ramp ?? ramp)),
    markov && 5 * sum(Object.values(markov.states).map(({ meanDwell }) => meanDwell)),
    chart &&
      2 * sum(userChart(weather).nodes.flatMap(({ timers }) => timers.map(({ delayS }) => delayS as number))),
    measured?.timesS.at(-1),
    (1.2 * (changes.at(-1)?.sample ?? 0)) / sampleRate,
  ];
  return Math.max(...lengthsS.map((lengthS) => lengthS ?? 0)) || SHORTEST_S;
}
