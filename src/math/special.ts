/** Special functions in double precision. Tails keep their relative accuracy: none is found as 1 − the rest. */

const LN_SQRT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const EPSILON = 1e-16;
/** B₂ₖ / (2k(2k − 1)), the coefficients of Stirling's series. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** ln Γ(x), for x > 0. */
export function lnGamma(x: number): number {
  let product = 1;
  for (; x < 10; x++) product *= x;
  const series = STIRLING.reduceRight((sum, term) => sum / (x * x) + term, 0) / x;
  return (x - 0.5) * Math.log(x) - x + LN_SQRT_TWO_PI + series - Math.log(product);
}

/** ln of P(shape, x), or of Q with `upper`. The series serves below shape + 1, the continued fraction above. */
export function lnGammaTail(shape: number, x: number, upper: boolean): number {
  if (x <= 0) return upper ? 0 : -Infinity;
  if (x === Infinity) return upper ? -Infinity : 0;
  const below = x < shape + 1;
  const factor = below ? lowerSeries(shape, x) : upperFraction(shape, x);
  const lnTail = shape * Math.log(x) - x - lnGamma(shape) + Math.log(factor);
  return below === upper ? Math.log1p(-Math.exp(lnTail)) : lnTail;
}

function lowerSeries(shape: number, x: number): number {
  let term = 1 / shape;
  let sum = term;
  for (let k = 1; term > sum * EPSILON; k++) sum += term *= x / (shape + k);
  return sum;
}

/** Legendre's continued fraction, by Lentz's method. */
function upperFraction(shape: number, x: number): number {
  let b = x + 1 - shape;
  let c = Infinity;
  let d = 1 / b;
  let value = d;
  for (let k = 1, change = 0; Math.abs(change - 1) > 4 * EPSILON; k++) {
    const a = k * (shape - k);
    b += 2;
    d = 1 / (b + a * d);
    c = b + a / c;
    value *= change = c * d;
  }
  return value;
}

/** The regularised lower incomplete gamma function: the CDF of a unit-scale Gamma variable. */
export function gammaP(shape: number, x: number): number {
  return Math.exp(lnGammaTail(shape, x, false));
}

/** φ(x), the standard normal density. */
export function gaussianDensity(x: number): number {
  return Math.exp(-0.5 * x * x - LN_SQRT_TWO_PI);
}

/** ln Q(x), for x ≥ 0. */
function lnGaussianTail(x: number): number {
  return lnGammaTail(0.5, 0.5 * x * x, true) - Math.LN2;
}

/** Q(x), the probability that a standard normal variable exceeds x. */
export function gaussianTail(x: number): number {
  const tail = Math.exp(lnGaussianTail(Math.abs(x)));
  return x < 0 ? 1 - tail : tail;
}

/** The x at which Q(x) = p. */
export function inverseGaussianTail(p: number): number {
  if (p > 0.5) return -inverseGaussianTail(1 - p);
  if (p === 0.5) return 0;
  if (p === 0) return Infinity;
  // Newton's method on ln Q, which is concave, comes down to the root from this upper bound.
  let x = Math.sqrt(-2 * Math.log(2 * p));
  for (let step = Infinity; Math.abs(step) > 1e-10; x += step) {
    const lnTail = lnGaussianTail(x);
    step = (lnTail - Math.log(p)) * Math.exp(lnTail + 0.5 * x * x + LN_SQRT_TWO_PI);
  }
  return x;
}

/** The quantile of a unit-scale Gamma variable at probability Φ(z): it maps a Gaussian process to a Gamma one. */
export function gammaQuantileOfGaussian(shape: number, z: number): number {
  const upper = z > 0;
  const lnTarget = lnGaussianTail(Math.abs(z));
  const lnGammaOfShape = lnGamma(shape);
  // Start from Wilson and Hilferty's cube, or from P ≈ x^shape / Γ(shape + 1) where that fails.
  const root = 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape));
  let lnX = root > 0.3 ? Math.log(shape * root ** 3) : (lnTarget + lnGammaOfShape + Math.log(shape)) / shape;
  // Both tails are log-concave in ln x, so Newton's method converges from anywhere.
  for (let step = Infinity, round = 0; Math.abs(step) > 1e-9 && round < 100; lnX += step, round++) {
    const x = Math.exp(lnX);
    const lnTail = lnGammaTail(shape, x, upper);
    step = (upper ? 1 : -1) * (lnTail - lnTarget) * Math.exp(lnTail - shape * lnX + x + lnGammaOfShape);
  }
  return Math.exp(lnX);
}

/** Past this, Hankel's asymptotic series for J0 and I0 reaches full precision within as many terms. */
const ASYMPTOTIC = 25;

/** The Bessel function J0(x). */
export function besselJ0(x: number): number {
  x = Math.abs(x);
  let sum = 0;
  if (x < ASYMPTOTIC) {
    // The mean of cos(x·sin θ). On a periodic integrand, the midpoint rule's error is of the order of J₈₀(x).
    const points = 20;
    for (let k = 0; k < points; k++) sum += Math.cos(x * Math.sin(((k + 0.5) * Math.PI) / (2 * points)));
    return sum / points;
  }
  for (let k = 0, term = 1; k < ASYMPTOTIC; k++, term *= (2 * k - 1) ** 2 / (8 * k * x)) {
    sum += term * Math.cos(x - Math.PI / 4 - (k * Math.PI) / 2);
  }
  return sum * Math.sqrt(2 / (Math.PI * x));
}

/** e^(−|x|)·I0(x), which stays finite where I0 overflows. */
export function besselI0Scaled(x: number): number {
  x = Math.abs(x);
  let term = 1;
  let sum = 1;
  if (x < ASYMPTOTIC) {
    for (let k = 1; term > sum * EPSILON; k++) sum += term *= (x * x) / (4 * k * k);
    return sum * Math.exp(-x);
  }
  for (let k = 1; term > EPSILON; k++) sum += term *= (2 * k - 1) ** 2 / (8 * k * x);
  return sum / Math.sqrt(2 * Math.PI * x);
}
