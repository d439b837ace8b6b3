import { READINGS_PER_S, type Frame, type StateView } from '../messages.js';
import { byId, setNote } from './dom.js';
import { count } from './format.js';
import { Histogram, memoryS } from './histogram.js';
import { axisIn, paintMessage, Plot, type Screen } from './plot.js';
import type { Panel, Run } from './run.js';
import { palette } from './theme.js';

/** A state's readings. Its histogram is made when it is first shown: a law takes a moment to work out. */
interface Tally {
  model: string;
  /** The stream time that its readings cover. */
  seenS: number;
  pending: number[];
  histogram?: Histogram;
}

const MAX_PENDING = 20_000;

/** The envelope's histogram under its theory curve. Each state keeps its own, from one spell to the next. */
export class EnvelopePanel implements Panel {
  readonly #tallies = new Map<number, Tally>();
  readonly #models = new WeakMap<StateView, string>();
  #ramping = false;
  #shown?: { histogram: Histogram; colour: string; exact: boolean; hasLink: boolean };
  readonly #plot = new Plot('envelope', {
    x: { ...axisIn('|h|'), space: 36 },
    y: { ...axisIn('pdf'), space: 34 },
    over: (screen) => this.#paint(screen),
  });

  constructor() {
    byId('envelope-reset').onclick = () => this.reset();
  }

  reset(): void {
    this.#tallies.clear();
  }

  take({ readings }: Frame, run: Run): void {
    for (const { state, gain, envelope } of readings) {
      this.#ramping = Number.isNaN(envelope) && gain > 0;
      if (Number.isNaN(envelope)) continue;
      const tally = this.#tally(run, state);
      const { histogram, pending } = tally;
      tally.seenS += run.status.speed / READINGS_PER_S;
      if (histogram) histogram.add(envelope);
      else if (pending.length < MAX_PENDING) pending.push(envelope);
    }
  }

  draw(run: Run): void {
    const { name, path, exact } = run.setup.states[run.state];
    if (!path) {
      this.#shown = undefined;
      setNote('envelope-note', '');
      return this.#plot.show([0, 2], [0, 1]);
    }
    const tally = this.#tally(run, run.state);
    const histogram = (tally.histogram ??= new Histogram(path));
    for (const envelope of tally.pending.splice(0)) histogram.add(envelope);
    this.#shown = { histogram, colour: run.colourOf(name), exact, hasLink: run.setup.hasLink };

    // The first readings all fall in one bin, which would flatten the curve.
    const peak = Math.max(...histogram.curve.map(([, density]) => density));
    const tallest = Math.max(...histogram.densities());
    const top = peak * Math.min(exact ? 2.5 : 20, Math.max(1.5, Math.ceil((2.4 * tallest) / peak) / 2));
    this.#plot.show([histogram.from, histogram.to], [0, top || 1]);
    const independent = Math.ceil(Math.min(histogram.total, tally.seenS / memoryS(path)));
    const readings = `${count(histogram.total)} readings, ≈${count(independent || 0)} independent`;
    const note = this.#ramping ? 'waiting for the ramp' : readings;
    setNote('envelope-note', histogram.constant === undefined ? note : '');
  }

  /** New settings start a state's tally afresh. */
  #tally({ setup }: Run, state: number): Tally {
    const view = setup.states[state];
    if (!this.#models.has(view)) this.#models.set(view, JSON.stringify(view.path ?? null));
    const model = this.#models.get(view)!;
    if (this.#tallies.get(state)?.model !== model) this.#tallies.set(state, { model, seenS: 0, pending: [] });
    return this.#tallies.get(state)!;
  }

  #paint(screen: Screen): void {
    if (!this.#shown) return paintMessage(screen, 'This state’s model has no law to draw.');
    const { context, x, y, width } = screen;
    const { histogram, colour, exact, hasLink } = this.#shown;
    if (histogram.constant !== undefined) return paintMessage(screen, 'This state’s envelope is steady.');

    context.fillStyle = colour;
    context.globalAlpha = 0.7;
    histogram.densities().forEach((density, bin) => {
      const [left, right] = [bin, bin + 1].map((edge) =>
        Math.round(x(histogram.from + edge * histogram.binWidth)),
      );
      context.fillRect(left, y(density), right - left - 1, y(0) - y(density));
    });
    context.fillRect(width - 88, 9, 14, 8);
    context.globalAlpha = 1;
    context.fillStyle = palette.faint;
    context.fillText('measured', width - 68, 13);
    if (hasLink) context.fillText('link loss removed', 8, 13, width - 104);
    if (!exact) return;

    const line = histogram.curve.map(([r, density]) => `${x(r)} ${y(density)}`).join('L');
    context.strokeStyle = palette.ink;
    context.lineWidth = 1.75;
    context.stroke(new Path2D(`M${line}M${width - 88} 28h14`));
    context.fillText('theory', width - 68, 28);
  }
}
