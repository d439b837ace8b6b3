// Boils a series down to a bounded number of blocks, each with a few figures by which kinds of weather differ.
import { floorPowerOfTwo } from '../kernels/curve.js';
import { PIECE_SAMPLES, piecesOf, type Series } from './series.js';

const MAX_BLOCKS = 32_768;
/** Blocks have `usual` samples, but fewer in a record that would have under `WANTED_BLOCKS`. */
const BLOCK_SAMPLES = { least: 8, usual: 128 };
const WANTED_BLOCKS = 1024;
/** Differences smaller than these are no change of weather: 0.1 dB, and 2 % of a roughness. */
const FLOORS = { level: 0.023, roughness: 0.02, smoothest: 1e-3 };

export interface Feature {
  /** One for each block. */
  values: Float64Array;
  /** The least deviation that blocks with this mean are taken to have. */
  floor(mean: number): number;
}

export interface Blocks {
  blockSamples: number;
  /** The level, ln(mean |h|²), and then the roughness of |h| over 1, 4, 16, … samples. */
  features: Feature[];
  /** The least and the greatest |h|² in each block. */
  least: Float64Array;
  most: Float64Array;
}

function blockSamplesFor(length: number): number {
  const short = Math.max(BLOCK_SAMPLES.least, floorPowerOfTwo(length / WANTED_BLOCKS));
  return Math.max(Math.min(short, BLOCK_SAMPLES.usual), floorPowerOfTwo((2 * length) / MAX_BLOCKS));
}

/** The mean square step between the first `count` values, which are then replaced by their means in fours. */
function stepsThenShrink(values: Float64Array, count: number): number {
  let sum = 0;
  for (let n = 1; n < count; n++) sum += (values[n] - values[n - 1]) ** 2;
  for (let n = 0; 4 * n + 3 < count; n++)
    values[n] = (values[4 * n] + values[4 * n + 1] + values[4 * n + 2] + values[4 * n + 3]) / 4;
  return sum / (count - 1);
}

export async function blocksOf(series: Series): Promise<Blocks> {
  const blockSamples = blockSamplesFor(series.length);
  const count = Math.floor(series.length / blockSamples);
  const scales = Math.ceil(Math.log2(blockSamples) / 2);
  const [least, most, levels, ...roughnesses] = Array.from(
    { length: 3 + scales },
    () => new Float64Array(count),
  );
  const amplitudes = new Float64Array(blockSamples);

  function measure(iq: Float32Array, block: number): void {
    let [sum, low, high] = [0, Infinity, 0];
    for (let n = 0; n < blockSamples; n++) {
      const power = iq[2 * n] ** 2 + iq[2 * n + 1] ** 2;
      amplitudes[n] = Math.sqrt(power);
      sum += power;
      if (power < low) low = power;
      if (power > high) high = power;
    }
    const mean = Math.max(sum / blockSamples, Number.MIN_VALUE);
    [least[block], most[block], levels[block]] = [low, high, Math.log(mean)];
    // The fourth root of a sum of squares is nearly Gaussian, however few they are.
    roughnesses.forEach(
      (values, scale) =>
        (values[block] = (stepsThenShrink(amplitudes, blockSamples / 4 ** scale) / mean) ** 0.25),
    );
  }

  let block = 0;
  for await (const piece of piecesOf(
    series,
    0,
    count * blockSamples,
    Math.max(PIECE_SAMPLES, blockSamples),
  )) {
    for (let at = 0; at < piece.length; at += 2 * blockSamples) measure(piece.subarray(at), block++);
  }
  const floor = (mean: number): number => FLOORS.roughness * mean + FLOORS.smoothest;
  const features = [
    { values: levels, floor: () => FLOORS.level },
    ...roughnesses.map((values) => ({ values, floor })),
  ];
  return { blockSamples, features, least, most };
}
