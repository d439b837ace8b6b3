const SPLITTER = 2 ** 27 + 1;

function highHalf(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

/**
 * index·rate as a whole number and a fraction in [0, 1), by Dekker's exact product. A plain product
 * would lose the fraction of a symbol or a turn once the index is large.
 */
export function splitProduct(index: number, rate: number): { whole: number; fraction: number } {
  const product = index * rate;
  const [indexHigh, rateHigh] = [highHalf(index), highHalf(rate)];
  const [indexLow, rateLow] = [index - indexHigh, rate - rateHigh];
  const error =
    indexHigh * rateHigh - product + indexHigh * rateLow + indexLow * rateHigh + indexLow * rateLow;
  const rest = product - Math.floor(product) + error;
  return { whole: Math.floor(product) + Math.floor(rest), fraction: rest - Math.floor(rest) };
}
