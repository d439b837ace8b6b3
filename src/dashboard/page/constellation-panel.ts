import type { Frame, SetupMessage } from '../messages.js';
import { setNote } from './dom.js';
import { Plot, type Screen } from './plot.js';
import type { Panel, Run } from './run.js';
import { SteadyRange } from './steady-range.js';
import { palette } from './theme.js';

/** The afterglow lasts at least this many frames, and longer while it holds few points. */
const GLOW_FRAMES = 15;
const MAX_GLOW_FRAMES = 150;
const ENOUGH_POINTS = 500;

/** The next of 1, 1.5, 2, 3, 5 and 10 times a power of ten. */
function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 1.5, 2, 3, 5].find((factor) => factor * decade >= value) ?? 10);
}

/** Received points with an afterglow, on a scale that a fade does not change. */
export class ConstellationPanel implements Panel {
  #frames: Float32Array[] = [];
  #range = new SteadyRange();
  #reach = 1.5;
  #ideal: NonNullable<SetupMessage['symbols']> = [];
  readonly #plot = new Plot('constellation', {
    x: { space: 40 },
    y: { space: 40 },
    square: true,
    over: (screen) => this.#paint(screen),
  });

  reset(): void {
    this.#frames = [];
    this.#range = new SteadyRange();
  }

  take({ constellation }: Frame, { setup }: Run): void {
    if (constellation.length === 0) return;
    const frames = Math.min(
      MAX_GLOW_FRAMES,
      Math.max(GLOW_FRAMES, (2 * ENOUGH_POINTS) / constellation.length),
    );
    this.#frames = [...this.#frames, constellation].slice(-Math.round(frames));
    const rms = Math.sqrt(
      constellation.reduce((sum, value) => sum + value ** 2, 0) / (constellation.length / 2),
    );
    const wanted = setup.symbols ? Math.max(1.5, 1.05 * rms) : Math.max(1e-6, 1.4 * rms);
    if (Number.isFinite(wanted)) this.#reach = this.#range.fit([0, roundUp(wanted)])[1];
  }

  draw({ setup, status }: Run): void {
    this.#ideal = setup.symbols ?? [];
    this.#plot.show([-this.#reach, this.#reach], [-this.#reach, this.#reach]);
    const symbols = status.tracking ? 'symbols, carrier tracked' : 'at symbol instants';
    setNote('constellation-note', setup.symbols ? symbols : 'samples');
  }

  #paint({ context, x, y, width, height }: Screen): void {
    const [left, top, unit] = [x(0), y(0), x(1) - x(0)];
    context.strokeStyle = palette.rule;
    context.stroke(new Path2D(`M0 ${top}H${width}M${left} 0V${height}`));
    if (this.#ideal.length > 0) {
      context.beginPath();
      context.arc(left, top, unit, 0, 2 * Math.PI);
      context.stroke();
    }
    context.fillStyle = palette.faint;
    context.fillText('I', width - 12, top - 9);
    context.fillText('Q', left + 5, 11);

    context.fillStyle = palette.trace;
    this.#frames.forEach((points, index) => {
      context.globalAlpha = 0.08 + 0.8 * ((index + 1) / this.#frames.length) ** 3;
      for (let n = 0; n < points.length; n += 2) {
        context.fillRect(left + unit * points[n] - 1, top - unit * points[n + 1] - 1, 2, 2);
      }
    });
    context.globalAlpha = 0.9;
    context.strokeStyle = palette.ink;
    for (const [i, q] of this.#ideal) context.stroke(new Path2D(`M${x(i) - 4} ${y(q)}h8m-4 -4v8`));
  }
}
