export interface Axis {
  label: string;
  log?: boolean;
  /** By default the axis spans its data. */
  min?: number;
  max?: number;
  /** Names for the positions 0, 1, 2, …, as under bars. */
  categories?: readonly string[];
  /** Writes a tick's value. */
  format?: (value: number) => string;
}

export interface Scale {
  /** The pixel of a value. On a log axis, zero lies far below the chart. */
  place(value: number): number;
  ticks: { value: number; text: string }[];
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function tickText(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(12));
  const text = size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
  return text.replace(/^-/, '−');
}

function decadeText(exponent: number): string {
  if (Math.abs(exponent) <= 1) return String(10 ** exponent);
  return `10${String(exponent).replace(/./g, (char) => (char === '-' ? '⁻' : SUPERSCRIPTS[Number(char)]))}`;
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

/** Fits an axis to `values`, between two pixels, with at most about `tickCount` ticks. */
export function scaleOf(
  axis: Axis,
  values: readonly number[],
  pixels: [number, number],
  tickCount: number,
): Scale {
  const warp = (value: number): number => (axis.log ? Math.log10(Math.max(value, 1e-300)) : value);
  const between = (low: number, high: number) => (value: number) =>
    pixels[0] + ((warp(value) - low) / (high - low)) * (pixels[1] - pixels[0]);
  if (axis.categories) {
    const ticks = axis.categories.map((text, value) => ({ value, text }));
    return { place: between(-0.5, Math.max(1, ticks.length) - 0.5), ticks };
  }
  const shown = values.filter((value) => Number.isFinite(value) && (!axis.log || value > 0)).map(warp);
  if (shown.length === 0) shown.push(0, 1);
  let low = axis.min === undefined ? shown.reduce((a, b) => Math.min(a, b)) : warp(axis.min);
  let high = axis.max === undefined ? shown.reduce((a, b) => Math.max(a, b)) : warp(axis.max);
  if (!(high - low > 1e-9 * Math.abs(low))) {
    const room = axis.log ? 1 : Math.abs(low) / 10 || 1;
    [low, high] = axis.min === undefined ? [high - room, high + room] : [low, low + room];
  }
  const step = Math.max(axis.log ? 1 : 0, roundStep((high - low) / tickCount));
  if (axis.min === undefined) low = step * Math.floor(low / step + 1e-9);
  if (axis.max === undefined) high = step * Math.ceil(high / step - 1e-9);
  if (high === low) high += step;
  const ticks: Scale['ticks'] = [];
  for (let index = Math.ceil(low / step - 1e-9); index <= high / step + 1e-9; index++) {
    const value = axis.log ? 10 ** (index * step) : index * step + 0;
    ticks.push({
      value,
      text: axis.format?.(value) ?? (axis.log ? decadeText(index * step) : tickText(value)),
    });
  }
  return { place: between(low, high), ticks };
}
