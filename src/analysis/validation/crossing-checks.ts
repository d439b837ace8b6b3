import type { PathModel } from '../../fading/path-model.js';
import { fastestHz, motionsOf } from '../../fading/theory/correlation.js';
import { crossingRateOf } from '../../fading/theory/crossings.js';
import { toDb } from '../../scenario/units.js';
import {
  type Findings,
  type GainRecord,
  independentSamples,
  judgedIf,
  overTheory,
  PROMISED,
  STANDARD_ERRORS,
  within,
} from './check.js';
import type { Levels } from './levels.js';

const JUDGED_PROBABILITIES = [0.01, 0.1, 0.5, 0.9];
/** With fewer samples in a cycle of the RMS Doppler width, over 2 % of the crossings go unseen. */
const MIN_SAMPLES_PER_CYCLE = 16;

/** Nakagami's nulls are sharp. Below these shares of the mean power, its crossings are not resolved, or not promised. */
const NAKAGAMI_FLOOR = { whole: 0.01, mapped: 0.1 };

/** Only where 2m is whole is Nakagami a sum of squares, with a published autocorrelation and an exact crossing rate. */
export const isMappedNakagami = ({ direct }: PathModel): boolean =>
  direct.kind === 'nakagami' && !Number.isInteger(2 * direct.m);

/** How often the envelope falls through a level, and how long it then stays below. */
export function crossingFindings(record: GainRecord, path: PathModel, { marked }: Levels): Findings {
  const durationS = record.iq.length / 2 / record.sampleRate;
  const rateAt = crossingRateOf(path);
  const levels = marked.map(({ r, probability, below, falls }) => {
    const rateHz = rateAt(r);
    return {
      probability,
      levelDb: toDb(r * r),
      rateHz: { measured: falls / durationS, theory: rateHz },
      fadeS: { measured: (below * durationS) / falls, theory: probability / rateHz },
    };
  });
  const resolved = record.sampleRate >= MIN_SAMPLES_PER_CYCLE * fastestHz(path);
  // Crossings come in clusters while the level is near the local mean, and more so under shadowing.
  const clustering = Object.keys(motionsOf(path)).length > 1 ? 16 : 4;
  const isMapped = isMappedNakagami(path);
  const floor =
    path.direct.kind === 'nakagami' ? path.direct.power * NAKAGAMI_FLOOR[isMapped ? 'mapped' : 'whole'] : 0;
  const checksOf = (key: 'rateHz' | 'fadeS', name: (percent: number) => string): Findings['checks'] =>
    levels
      .filter((level) => JUDGED_PROBABILITIES.includes(level.probability) && level.levelDb >= toDb(floor))
      .map((level) => {
        const error = Math.sqrt(
          1 / (level.rateHz.theory * durationS) + clustering / independentSamples(record, path),
        );
        const tolerance =
          Math.max(PROMISED.rate, STANDARD_ERRORS * error) +
          (isMapped ? PROMISED.mappedRate - PROMISED.rate : 0);
        const { measured, theory } = level[key];
        return judgedIf(
          resolved && tolerance < 0.5,
          within(name(100 * level.probability), measured, theory, tolerance * theory),
        );
      });
  const shown = levels.filter((level) => level.probability >= 1e-3 && level.probability <= 0.999);
  const chartOf = (key: 'rateHz' | 'fadeS', title: string, label: string): Findings['charts'][number] => ({
    title,
    x: { label: 'level, dB' },
    y: { label, log: true },
    series: overTheory(
      shown.map((level) => level.levelDb),
      shown.map((level) => level[key].measured),
      shown.map((level) => level[key].theory),
    ),
  });
  return {
    checks: [
      ...checksOf('rateHz', (percent) => `crossings of the ${percent} % level, /s`),
      ...checksOf('fadeS', (percent) => `mean fade below the ${percent} % level, s`),
    ],
    charts: [
      chartOf('rateHz', 'Level crossings', 'falls a second'),
      chartOf('fadeS', 'Fade duration', 'mean time below the level, s'),
    ],
  };
}
