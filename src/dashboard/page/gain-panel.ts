import { formatTime } from '../../scenario/units.js';
import { paintBands } from './bands.js';
import { byId, element, setNote, setText } from './dom.js';
import { clock, fixed } from './format.js';
import { FIRST_LEVELS_DB, widenedLevels } from './gain-levels.js';
import { HISTORY_S } from './history.js';
import { axisIn, Plot, TIME_AXIS } from './plot.js';
import type { Panel, Run } from './run.js';
import { palette } from './theme.js';

/** In wall time. */
const SPANS_S = [1, 5, 30, HISTORY_S];
const DEFAULT_SPAN_S = 30;

/** Gain in dB against time, over bands of weather. */
export class GainPanel implements Panel {
  readonly #span = byId<HTMLSelectElement>('span');
  #run?: Run;
  #fromS = 0;
  #levelsDb = FIRST_LEVELS_DB;
  readonly #plot = new Plot('gain', {
    x: TIME_AXIS,
    y: { ...axisIn('dB'), incrs: [5, 10, 20, 50], space: 20 },
    series: [{}, { stroke: () => palette.ink, width: 1.25, points: { show: false }, pxAlign: false }],
    cursor: { y: false, drag: { x: false, y: false }, points: { size: 6 } },
    under: (screen) => {
      if (!this.#run) return;
      const { history, status } = this.#run;
      const style = { run: this.#run, untilS: status.timeS, opacity: 0.13 };
      paintBands(screen, history.spellsFrom(this.#fromS), style);
    },
  });

  constructor() {
    this.#span.append(
      ...SPANS_S.map((spanS) =>
        element('option', { value: String(spanS), selected: spanS === DEFAULT_SPAN_S }),
      ),
    );
  }

  reset(): void {
    this.#levelsDb = FIRST_LEVELS_DB;
  }

  draw(run: Run): void {
    const { history, setup, status } = (this.#run = run);
    for (const option of this.#span.options) setText(option, formatTime(Number(option.value) * status.speed));
    const lengthS = (setup.endS ?? Infinity) - setup.startS;
    const spanS = Math.min(Number(this.#span.value) * status.speed, lengthS || Infinity);
    this.#fromS = Math.max(history.timesS[0] ?? status.timeS, status.timeS - spanS);
    const first = Math.max(
      0,
      history.timesS.findLastIndex((timeS) => timeS <= this.#fromS),
    );
    const [timesS, gainsDb] = [history.timesS.slice(first), history.gainsDb.slice(first)];

    let [lowDb, highDb] = [Infinity, -Infinity];
    for (const gainDb of gainsDb) {
      lowDb = Math.min(lowDb, gainDb ?? lowDb);
      highDb = Math.max(highDb, gainDb ?? highDb);
    }
    this.#levelsDb = widenedLevels(this.#levelsDb, gainsDb);
    run.shownS = [this.#fromS, this.#fromS + spanS];
    this.#plot.show(run.shownS, this.#levelsDb, [timesS, gainsDb]);

    const pointed = this.#plot.pointed ?? -1;
    const parts = gainsDb.length > 0 ? [`min ${fixed(lowDb, 1)} dB`, `max ${fixed(highDb, 1)} dB`] : [];
    const pointedDb = gainsDb[pointed];
    if (typeof pointedDb === 'number')
      parts.push(`${fixed(pointedDb, 2)} dB at ${clock(timesS[pointed], 3)}`);
    setNote('gain-note', ['20·log10 |h|', ...parts].join(' · '));
  }
}
