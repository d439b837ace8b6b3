import type { Range } from './plot.js';

const HOLD_MS = 20_000;

/** A scale that widens at once and narrows only after a while, so that a fade moves the trace, not the axis. */
export class SteadyRange {
  #range?: Range;
  #needed?: Range;
  #sinceMs = 0;

  fit([min, max]: Range, nowMs = performance.now()): Range {
    const widened = (range?: Range): Range => [
      Math.min(range?.[0] ?? min, min),
      Math.max(range?.[1] ?? max, max),
    ];
    this.#needed = widened(this.#needed);
    if (nowMs - this.#sinceMs > HOLD_MS)
      [this.#range, this.#needed, this.#sinceMs] = [this.#needed, undefined, nowMs];
    return (this.#range = widened(this.#range));
  }
}
