// ITU-R P.838-3: rain of R mm/h takes γ = k·R^α dB from each kilometre.
import { cosDeg } from '../angles.js';

/** Σ a·exp(−((u − b)/c)²) + slope·u + offset, where u = lg(f / GHz). */
interface Fit {
  a: number[];
  b: number[];
  c: number[];
  slope: number;
  offset: number;
}

const LG_K_HORIZONTAL: Fit = {
  a: [-5.3398, -0.35351, -0.23789, -0.94158],
  b: [-0.10008, 1.2697, 0.86036, 0.64552],
  c: [1.13098, 0.454, 0.15354, 0.16817],
  slope: -0.18961,
  offset: 0.71147,
};
const LG_K_VERTICAL: Fit = {
  a: [-3.80595, -3.44965, -0.39902, 0.50167],
  b: [0.56934, -0.22911, 0.73042, 1.07319],
  c: [0.81061, 0.51059, 0.11899, 0.27195],
  slope: -0.16398,
  offset: 0.63297,
};
const ALPHA_HORIZONTAL: Fit = {
  a: [-0.14318, 0.29591, 0.32177, -5.3761, 16.1721],
  b: [1.82442, 0.77564, 0.63773, -0.9623, -3.2998],
  c: [-0.55187, 0.19822, 0.13164, 1.47828, 3.4399],
  slope: 0.67849,
  offset: -1.95537,
};
const ALPHA_VERTICAL: Fit = {
  a: [-0.07771, 0.56727, -0.20238, -48.2991, 48.5833],
  b: [2.3384, 0.95545, 1.1452, 0.791669, 0.791459],
  c: [-0.76284, 0.54039, 0.26809, 0.116226, 0.116479],
  slope: -0.053739,
  offset: 0.83433,
};

function evaluate({ a, b, c, slope, offset }: Fit, u: number): number {
  return a.reduce(
    (sum, height, j) => sum + height * Math.exp(-(((u - b[j]) / c[j]) ** 2)),
    slope * u + offset,
  );
}

export interface PowerLaw {
  k: number;
  alpha: number;
}

/** k and α against elevation. The tilt is 0° for horizontal polarisation, 90° for vertical, 45° for circular. */
export function rainPowerLaw(frequencyGhz: number, tiltDeg: number): (elevationDeg: number) => PowerLaw {
  const u = Math.log10(frequencyGhz);
  const kH = 10 ** evaluate(LG_K_HORIZONTAL, u);
  const kV = 10 ** evaluate(LG_K_VERTICAL, u);
  const productH = kH * evaluate(ALPHA_HORIZONTAL, u);
  const productV = kV * evaluate(ALPHA_VERTICAL, u);
  return (elevationDeg) => {
    const lean = cosDeg(elevationDeg) ** 2 * cosDeg(2 * tiltDeg);
    const k = (kH + kV + (kH - kV) * lean) / 2;
    return { k, alpha: (productH + productV + (productH - productV) * lean) / (2 * k) };
  };
}
