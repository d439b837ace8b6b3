import { FRAMES_PER_S, RESOLUTION_BINS, SPECTRUM_BINS, type Frame } from '../messages.js';
import { setNote } from './dom.js';
import { fixed, hertz } from './format.js';
import { axisIn, ifWhole, Plot, type Range } from './plot.js';
import type { Panel, Run } from './run.js';
import { SteadyRange } from './steady-range.js';
import { palette } from './theme.js';
import { Waterfall, WATERFALL_ROWS } from './waterfall.js';

const MIN_DEPTH_DB = 40;
const MAX_DEPTH_DB = 100;
/** The share of each new spectrum in the trace. The waterfall is not smoothed. */
const SMOOTHING = 0.5;

/** The spectrum, over its waterfall. */
export class SpectrumPanel implements Panel {
  readonly #waterfall = new Waterfall();
  #range = new SteadyRange();
  #levels: Range = [-80, 0];
  #traceDb: Float32Array = new Float32Array();
  readonly #trace = new Plot('spectrum', {
    x: { size: 6, space: 72, values: () => [], ticks: { show: false } },
    y: { ...axisIn('dB'), incrs: [10, 20, 50], space: 18 },
    series: [{}, { stroke: () => palette.trace, width: 1, points: { show: false } }],
    cursor: { y: false, drag: { x: false, y: false }, points: { size: 6 } },
    over: (screen) => this.#waterfall.paintKey(screen),
  });
  readonly #fall = new Plot('waterfall', {
    x: {
      space: 72,
      values: (plot, ticks) => ticks.map((offsetHz) => ifWhole(plot, offsetHz, hertz(offsetHz))),
      grid: { show: false },
    },
    y: {
      incrs: [5],
      grid: { show: false },
      values: (_, ticks) => ticks.map((ageS) => (ageS < 0 ? `${fixed(ageS, 0)}s` : '')),
    },
    topPx: 2,
    under: (screen) => this.#waterfall.paint(screen),
  });

  reset(): void {
    this.#waterfall.clear();
    this.#range = new SteadyRange();
    this.#traceDb = new Float32Array();
  }

  take({ spectrumDb }: Frame): void {
    if (spectrumDb.length === 0) return;
    const before = this.#traceDb;
    this.#traceDb = spectrumDb.map(
      (levelDb, bin) => SMOOTHING * levelDb + (1 - SMOOTHING) * (before[bin] ?? levelDb),
    );
    this.#waterfall.add(spectrumDb);
    const sorted = spectrumDb.toSorted();
    const [floorDb, peakDb] = [sorted[SPECTRUM_BINS / 16], sorted[SPECTRUM_BINS - 1]];
    const [lowDb, topDb] = this.#range.fit([
      10 * Math.floor(floorDb / 10 - 0.4),
      10 * Math.ceil(peakDb / 10 + 0.2),
    ]);
    this.#levels = [Math.max(topDb - MAX_DEPTH_DB, lowDb), Math.max(topDb, lowDb + MIN_DEPTH_DB)];
  }

  draw({ setup: { sampleRate } }: Run): void {
    const binHz = sampleRate / SPECTRUM_BINS;
    const band: Range = [-sampleRate / 2, sampleRate / 2];
    const offsetsHz = Array.from(this.#traceDb, (_, bin) => band[0] + bin * binHz);
    this.#waterfall.update(this.#levels);
    this.#trace.show(band, this.#levels, [offsetsHz, this.#traceDb]);
    this.#fall.show(band, [-WATERFALL_ROWS / FRAMES_PER_S, 0]);

    const bin = this.#trace.pointed ?? -1;
    const marker =
      bin in offsetsHz ? ` · ${fixed(this.#traceDb[bin], 1)} dB at ${hertz(offsetsHz[bin])}` : '';
    setNote('spectrum-note', `RBW ${hertz(RESOLUTION_BINS * binHz)}${marker}`);
  }
}
