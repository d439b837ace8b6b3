/** Path models for tests of the theory. */
export const pathOf = (direct, sigma2, more = {}) => ({
  delayS: 0,
  direct,
  sigma2,
  dopplerHz: 1,
  spectrum: 'jakes' as const,
  ...more,
});
export const rice = (amplitude, sigma2, more = {}) => pathOf({ kind: 'fixed', amplitude }, sigma2, more);
export const riceOfK = (kDb) => rice(Math.sqrt(1 / (1 + 10 ** (-kDb / 10))), 0.5 / (1 + 10 ** (kDb / 10)));
export const loo = (mu, sigma, sigma2) =>
  pathOf({ kind: 'lognormal', mu, sigma, correlationTimeS: 1 }, sigma2);
export const nakagami = (m, power) => pathOf({ kind: 'nakagami', m, power }, 0);
export const suzuki = (sigma2, sigma) => rice(0, sigma2, { shadow: { sigma, correlationTimeS: 1 } });
