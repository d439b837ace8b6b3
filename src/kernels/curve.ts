import type { Pointer, Workspace } from './workspace.js';
import { CHUNK_SAMPLES } from './workspace.js';

/** A real function of the sample index that is smooth on the scale of `cellSamples`. */
export interface Curve {
  at(sample: number): number;
  /** A cubic may stand in for the function over this many samples. */
  cellSamples: number;
  /** The function is only asked about this range, beyond which it may bend sharply. */
  from?: number;
  to?: number;
}

/** A real value that may vary. */
export type Level = Curve | number;

/** Below this a fit costs more than the samples themselves. */
const MIN_CELL_SAMPLES = 8;

export function floorPowerOfTwo(value: number): number {
  let power = 1;
  while (power * 2 <= value) power *= 2;
  return power;
}

export const levelAt = (level: Level, sample: number): number =>
  typeof level === 'number' ? level : level.at(sample);

/** `at`, which is computed from `levels`, on a grid that suits them all. */
function combined(levels: Level[], at: Curve['at']): Level {
  const curves = levels.filter((level) => typeof level !== 'number');
  if (curves.length === 0) return at(0);
  return {
    at,
    cellSamples: Math.min(...curves.map((curve) => curve.cellSamples)),
    from: Math.max(...curves.map((curve) => curve.from ?? -Infinity)),
    to: Math.min(...curves.map((curve) => curve.to ?? Infinity)),
  };
}

export function sum(a: Level, b: Level): Level {
  return a === 0 ? b : combined([a, b], (sample) => levelAt(a, sample) + levelAt(b, sample));
}

export function product(a: Level, b: Level): Level {
  if (a === 0 || b === 1) return a;
  if (b === 0 || a === 1) return b;
  return combined([a, b], (sample) => levelAt(a, sample) * levelAt(b, sample));
}

/** For levels that are not negative. */
export function rootSumOfSquares(levels: Level[]): Level {
  const parts = levels.filter((level) => level !== 0);
  if (parts.length === 1) return parts[0];
  return combined(parts, (sample) => {
    let power = 0;
    for (const part of parts) power += levelAt(part, sample) ** 2;
    return Math.sqrt(power);
  });
}

/** Writes a constant, or a curve as one cubic for each cell of a fixed grid, to a single plane. */
export function drawCurve(
  space: Workspace,
  out: Pointer,
  firstSample: number,
  count: number,
  curve: Level,
): void {
  if (typeof curve === 'number') return space.kernels.fill(out, count, curve);
  const cell = floorPowerOfTwo(Math.min(curve.cellSamples, CHUNK_SAMPLES));
  if (cell < MIN_CELL_SAMPLES) {
    for (let k = 0; k < count; k++) {
      const value = curve.at(firstSample + k);
      space.floats[out / 4 + k] = value;
    }
    return;
  }
  const end = firstSample + count;
  for (let sample = firstSample; sample < end;) {
    const gridStart = Math.floor(sample / cell) * cell;
    const from = Math.max(gridStart, curve.from ?? -Infinity);
    const to = Math.min(gridStart + cell, curve.to ?? Infinity);
    // Newton's forward differences at t = 0, 1, 2, 3.
    const third = (to - from) / 3;
    const [y0, y1, y2, y3] = [curve.at(from), curve.at(from + third), curve.at(to - third), curve.at(to)];
    const d2 = y2 - 2 * y1 + y0;
    const d3 = y3 - 3 * y2 + 3 * y1 - y0;
    const length = Math.min(to, end) - sample;
    const at = out + 4 * (sample - firstSample);
    space.kernels.cubic(
      at,
      length,
      sample - from,
      1 / third,
      y0,
      y1 - y0 - d2 / 2 + d3 / 3,
      (d2 - d3) / 2,
      d3 / 6,
    );
    sample += length;
  }
}
