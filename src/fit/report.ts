// A fit in words and pictures.
import { element, page, table } from '../analysis/page.js';
import { stateColour } from '../analysis/palette.js';
import { type Chart, plot, type Point } from '../analysis/plot.js';
import { BUILT_IN_MODELS } from '../fading/models/index.js';
import { describeState } from '../fading/words.js';
import { evenlySpaced } from '../math/quadrature.js';
import { formatNumber, formatSi, formatTime, toDb } from '../scenario/units.js';
import type { Fit } from './fit.js';
import type { LawName } from './laws.js';
import { type FittedState, isSilent } from './scenario.js';

/** With fewer independent samples, a mean power is uncertain by up to 0.3 dB. */
const ENOUGH_SAMPLES = 200;
/** A law misfits if its KS distance or its error in correlation is over this, and over what chance gives once in a thousand records. */
const MISFIT = { distance: 0.03, correlation: 0.06, chance: 1.95 };
/** Noise within this factor of the signal hides its fades. */
const NOISY = 10;
/** Rounding adds step²/12 to the variance in dB. With a deviation under this many steps, that lowers K by over 0.15 dB. */
const FEW_STEPS = 1.5;
const BARS = 60;
const TAIL = 0.001;
const MAX_LEVEL_POINTS = 1500;

const labelOf = (law: LawName): string => BUILT_IN_MODELS.get(law)!.label;
const roughTime = (timeS: number): string => formatTime(Number(timeS.toPrecision(3)));

/** What the file was taken to be. */
export function sourceInWords({ measurement, durationS, offsetHz, noisePower, shortestSpellS }: Fit): string {
  const { name, kind, series } = measurement;
  const offset = `${formatNumber(offsetHz, 7)} Hz from the centre`;
  const noise = noisePower > 0 ? `noise of ${toDb(noisePower).toFixed(1)} dB` : 'no noise';
  const what =
    kind === 'levels' ? 'levels' : offsetHz || noisePower ? `a beacon ${offset}, with ${noise}` : 'gains';
  const size = `${formatTime(durationS)} at ${formatSi(series.rateHz, 'S/s', 6)}`;
  return `Fitted to ${name}: ${size}, read as ${what}. A spell under ${roughTime(shortestSpellS)} would not be seen.`;
}

/** Every reason to distrust the fit, one to a sentence or two. */
export function doubtsOf(fit: Fit, states: FittedState[]): string[] {
  const { stepDb = 0 } = fit.measurement;
  return states.flatMap(({ name, kind, totalS, settings }) => {
    if (isSilent(kind))
      return `${name}: the record is zero, or under −200 dB, for ${roughTime(totalS)}. That is more likely a fault of the recorder than weather.`;
    const { law, ties, pace, independent, distance, power, motion } = kind;
    const neededS = roughTime((totalS * ENOUGH_SAMPLES) / independent);
    const written = labelOf(settings.model as LawName);
    const doubts = [
      kind.stdDb < FEW_STEPS * stepDb &&
        `its levels are logged in steps of ${stepDb} dB, and fade by few of those. The rounding counts as fading, so the law, depth, pace and spells are rough.`,
      kind.drifts &&
        'the carrier’s frequency moves, so only its level was used to tell the law. Correct any drift or Doppler for a surer fit.',
      pace === 'steady' && 'no fading shows, so only its power is measured.',
      pace === 'too fast' &&
        'each sample is nearly independent of the last, so its Doppler cannot be measured, and any noise counts as fading. Record at a higher rate; for a beacon in noise, give --kind beacon.',
      independent < ENOUGH_SAMPLES &&
        `the record is too short for firm figures, being worth ${Math.round(independent)} independent samples. It needs ${neededS} of this weather.`,
      ties.length > 0 &&
        `${[law, ...ties].map(labelOf).join(' and ')} tie: the record cannot tell them apart. ${written} was written.`,
      distance > Math.max(MISFIT.distance, MISFIT.chance / Math.sqrt(independent)) &&
        `none of the four laws fits well. ${labelOf(law)} is the nearest, at a KS distance of ${distance.toFixed(3)}.`,
      (motion.error ?? 0) > Math.max(MISFIT.correlation, MISFIT.chance / Math.sqrt(independent)) &&
        'no spectrum fits well, so its pace is a compromise. It may have both slow shadowing and fast scatter.',
      power < NOISY * fit.residualNoisePower &&
        'the signal is within 10 dB of the noise in its own band, so its figures are rough.',
    ];
    return doubts.filter(Boolean).map((doubt) => `${name}: ${doubt}`);
  });
}

export function stateRows({ durationS }: Fit, states: FittedState[]): string[][] {
  return [
    ['state', 'share', 'spells', 'mean dwell', 'fit'],
    ...states.map(({ name, settings, spells, totalS }) => [
      name,
      `${((100 * totalS) / durationS).toFixed(1)} %`,
      String(spells),
      roughTime(totalS / spells),
      describeState(settings),
    ]),
  ];
}

/** The histogram of |h| under each law, with the chosen one drawn solid. */
function lawsChart({ name, settings, kind: { histogram, densities } }: FittedState): Chart {
  const { from, width, counts } = histogram;
  const total = counts.reduce((a, b) => a + b);
  let sum = 0;
  const edges = Array.from(counts, (count, bin) => ({
    r: Math.exp((from + (bin + 1) * width) / 2),
    below: (sum += count) / total,
  }));
  const shown = edges.slice(
    Math.max(0, edges.findIndex(({ below }) => below > TAIL) - 1),
    edges.findIndex(({ below }) => below > 1 - TAIL) + 2,
  );
  const [least, most] = [shown[0].r, shown.at(-1)!.r];
  const points: Point[] = [];
  let [last] = shown;
  for (const edge of shown) {
    if (edge.r - last.r < (most - least) / BARS) continue;
    points.push({ x: (edge.r + last.r) / 2, y: (edge.below - last.below) / (edge.r - last.r) });
    last = edge;
  }
  const lines = Object.entries(densities).map(([law, pdf]) => ({
    kind: 'line' as const,
    label: labelOf(law as LawName),
    dashed: law !== settings.model,
    points: evenlySpaced(least, most, 2 * BARS).map((x) => ({ x, y: pdf(x) })),
  }));
  return {
    title: `${name}: ${labelOf(settings.model as LawName)}`,
    x: { label: 'r = |h|' },
    y: { label: 'probability density', min: 0, max: 1.25 * Math.max(...points.map(({ y }) => y)) },
    series: [{ kind: 'points', label: 'measured', points }, ...lines],
  };
}

function spellsChart({ levels, spells }: Fit, states: FittedState[]): Chart {
  const names = states.map(({ name }) => name);
  const stride = Math.ceil(levels.length / MAX_LEVEL_POINTS);
  const points = levels
    .filter((_, block) => block % stride === 0)
    .map(({ timeS, power }) => ({ x: timeS, y: power > Number.MIN_VALUE ? toDb(power) : NaN }));
  return {
    title: 'Spells',
    width: 1280,
    x: { label: 'time, s' },
    y: { label: 'level, dB' },
    series: [{ kind: 'line', points }],
    bands: spells.map(({ kind, fromS, toS }) => ({
      from: fromS,
      to: toS,
      label: names[kind],
      color: stateColour(names[kind], names),
    })),
  };
}

export function fitPage(fit: Fit, states: FittedState[], scenarioText: string): string {
  const fading = states.filter(({ kind }) => kind.pace !== 'steady');
  return page('fadecast fit', [
    element('p', sourceInWords(fit)),
    table(stateRows(fit, states)),
    ...doubtsOf(fit, states).map((doubt) => element('p', doubt, 'warn')),
    plot(spellsChart(fit, states)),
    element('h2', 'Each law over the histogram'),
    element(
      'p',
      'The chosen law is the solid line. The curves include whatever noise is in the samples.',
      'faint',
    ),
    element('div', fading.map(lawsChart).map(plot), 'charts'),
    element('h2', 'The scenario'),
    element('pre', scenarioText),
  ]);
}
