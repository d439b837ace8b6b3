// Finds the signal in a recording's spectrum, brings it to 0 Hz, and leaves out as much of the noise as it safely can.
import FFT from 'fft.js';
import { floorPowerOfTwo } from '../kernels/curve.js';
import { narrowed, type Series } from './series.js';

const BINS = { least: 64, most: 4096 };
const SEGMENTS = { least: 16, most: 256 };
/** The spectrum is smoothed until each bin is a mean of this many. */
const LOOKS = 128;
/** A band ends where the spectrum is within this factor of a flat floor, or with this share of the power beyond it. */
const EDGE = { overFloor: 1.5, share: 1e-5 };
/** A line stands this many times above the bins on either side of its window's main lobe. */
const LINE = { height: 8, fromBins: 6, toBins: 24 };
/** The rate is kept at this many times the band's half-width, so that averaging costs the scatter under 0.06 dB. */
const OVERSAMPLING = 16;
const MIN_NARROWED_SAMPLES = 4096;
/** Blackman and Harris's window, whose side lobes are 92 dB down. */
const WINDOW_TERMS = [0.35875, -0.48829, 0.14128, -0.01168];

export interface Tuned {
  series: Series;
  /** Where the signal was; 0 if that cannot be told from 0. */
  offsetHz: number;
  /** The power of the white noise that is left in `series`. */
  noisePower: number;
}

/** The power in each bin, from segments spread over the whole series. Bin 0 is 0 Hz. */
async function spectrumOf(series: Series, bins: number, segments: number): Promise<Float64Array> {
  const fft = new FFT(bins);
  const window = Float64Array.from({ length: bins }, (_, n) =>
    WINDOW_TERMS.reduce((sum, term, k) => sum + term * Math.cos((2 * Math.PI * k * n) / bins), 0),
  );
  const scale = 1 / (segments * bins * window.reduce((sum, weight) => sum + weight * weight, 0));
  const [input, output, powers] = [2 * bins, 2 * bins, bins].map((length) => new Float64Array(length));
  for (let segment = 0; segment < segments; segment++) {
    const iq = await series.read(Math.floor((segment * series.length) / segments), bins);
    for (let at = 0; at < iq.length; at++) input[at] = iq[at] * window[at >> 1];
    fft.transform(output, input);
    for (let bin = 0; bin < bins; bin++)
      powers[bin] += scale * (output[2 * bin] ** 2 + output[2 * bin + 1] ** 2);
  }
  return powers;
}

const quantileOf = (values: ArrayLike<number>, share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * values.length)];
const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, n) => from + n);
const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

interface Band {
  centreHz: number;
  /** How far `centreHz` may be out. */
  doubtHz: number;
  halfWidthHz: number;
  /** Absent if the spectrum has no flat floor. */
  noisePower?: number;
}

/** The band around the strongest bin. Undefined if the series is too short for a spectrum, or is white. */
async function bandOf(series: Series): Promise<Band | undefined> {
  const bins = Math.min(BINS.most, floorPowerOfTwo(series.length / SEGMENTS.least));
  if (bins < BINS.least) return undefined;
  const segments = Math.min(SEGMENTS.most, Math.floor(series.length / bins));
  const powers = await spectrumOf(series, bins, segments);
  const peak = powers.indexOf(Math.max(...powers));
  const at = (away: number): number => powers[(peak + away) & (bins - 1)];
  const reach = Math.floor(LOOKS / segments / 2);
  const smooth = (away: number): number => total(range(away - reach, away + reach).map(at)) / (2 * reach + 1);

  const all = range(1 - bins / 2, bins / 2);
  const smoothed = all.map(smooth);
  const isFlat = quantileOf(smoothed, 0.6) < EDGE.overFloor * quantileOf(smoothed, 0.25);
  const floor = isFlat ? quantileOf(smoothed, 0.5) : 0;
  if (!(smooth(0) > 2 * floor)) return undefined;

  const slack = EDGE.share * total(all.map(at));
  const [low, high] = [-1, 1].map((side) => {
    let [last, beyond] = [bins / 2 - 1, 0];
    while (last > 0 && (beyond += at(side * last)) < slack) last--;
    let edge = 0;
    while (edge < last && smooth(side * edge) > EDGE.overFloor * floor) edge++;
    return side * edge;
  });

  const beside = [-1, 1].map((side) =>
    quantileOf(
      range(LINE.fromBins, LINE.toBins).map((away) => at(side * away)),
      0.5,
    ),
  );
  const isLine = at(0) > LINE.height * Math.max(...beside);
  const [before, top, after] = [-1, 0, 1].map((away) => Math.log(at(away)));
  const inBand = range(low, high);
  const centre = isLine
    ? (after - before) / (2 * (2 * top - before - after))
    : total(inBand.map((away) => away * (at(away) - floor))) / total(inBand.map((away) => at(away) - floor));
  const halfWidth = Math.max(centre - low, high - centre, 1);
  const binHz = series.rateHz / bins;
  return {
    centreHz: (((peak + centre + 1.5 * bins) % bins) - bins / 2) * binHz,
    doubtHz: (isLine ? 0.5 : halfWidth / 5) * binHz,
    halfWidthHz: halfWidth * binHz,
    // The quantile is taken from the bins outside the band, which would otherwise raise it.
    noisePower: isFlat ? bins * quantileOf(smoothed, 0.5 * (1 - inBand.length / bins)) : undefined,
  };
}

/** A slow fade in a fast recording lies within one bin, so the search closes in on it by stages. */
export async function tune(source: Series): Promise<Tuned> {
  let [series, offsetHz, noisePower, doubtHz] = [source, 0, 0, 0];
  for (let band = await bandOf(series); band; band = await bandOf(series)) {
    const most = Math.min(
      series.rateHz / (OVERSAMPLING * band.halfWidthHz),
      series.length / MIN_NARROWED_SAMPLES,
    );
    const factor = floorPowerOfTwo(most);
    series = await narrowed(series, band.centreHz, factor);
    offsetHz += band.centreHz;
    doubtHz = band.doubtHz;
    noisePower = (band.noisePower ?? noisePower) / factor;
    if (factor === 1) break;
  }
  return { series, offsetHz: Math.abs(offsetHz) > doubtHz ? offsetHz : 0, noisePower };
}
