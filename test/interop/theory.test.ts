import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import { envelopeLaw, envelopeQuantile } from '../../src/fading/theory/envelope.js';
import { bitErrorRate } from '../../src/fading/theory/error-rate.js';
import * as special from '../../src/math/special.js';
import { loo, nakagami, rice, riceOfK, suzuki } from '../fading/theory/paths.js';
import { run } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

const withScipy = needing('python:scipy');
const rowsOf = (name) =>
  parse<Record<string, string>>(readFileSync(shared(`data/${name}`)), { columns: true });
const grid = (as, bs) => as.flatMap((a) => bs.map((b) => [a, b]));

/** Evaluates a Python function of each row of arguments. */
async function scipy(lambda, rows) {
  const program = `import json, sys
from numpy import exp, log, sqrt
from scipy import special as sp, stats as st
from scipy.integrate import quad
# A peak at the bend can be 0.001 wide, and quad steps over it unless its intervals close in on it.
def around(bend): return [bend + step for step in (-0.5, -0.05, -0.005, 0, 0.005, 0.05, 0.5)]
def mean(f, bend): return quad(lambda z: f(z) * st.norm.pdf(z), -10, 10, points=around(bend), epsabs=0, epsrel=1e-9, limit=400)[0]
print(json.dumps([float((${lambda})(*row)) for row in json.load(sys.stdin)]))`;
  const result = await run(PYTHON, ['-c', program], {
    input: JSON.stringify(rows.map((row) => [row].flat())),
  });
  expect(result.code, result.stderr).toBe(0);
  return JSON.parse(result.text);
}

async function expectScipy(ours, lambda, rows, tolerance) {
  const expected = await scipy(lambda, rows);
  rows.forEach((row, index) => {
    const error = Math.abs(ours(...[row].flat()) - expected[index]);
    expect(error, `${lambda} at ${row}`).toBeLessThanOrEqual(tolerance * Math.abs(expected[index]));
  });
}

needing('shared')('the envelope laws match the reference table', () => {
  const rows = rowsOf('envelope.csv');
  expect(rows.length).toBeGreaterThan(40);
  for (const { model, amplitude, sigma2, mu, r, pdf, cdf } of rows) {
    const law = envelopeLaw(
      model === 'lognormal' ? loo(+mu, Math.sqrt(+sigma2), 0) : rice(+amplitude, +sigma2),
    );
    expect(law.pdf(+r) / +pdf).toBeCloseTo(1, 8);
    expect(law.cdf(+r) / +cdf).toBeCloseTo(1, 8);
  }
});

needing('shared')('the error rates match the reference table', () => {
  const rows = rowsOf('ber.csv');
  expect(rows.length).toBeGreaterThan(40);
  for (const row of rows) {
    const others = {
      none: rice(1, 0),
      rayleigh: rice(0, 0.5),
      lognormal: loo(0, (+row.std_db * Math.LN10) / 20, 0),
    };
    const path = others[row.model] ?? riceOfK(+row.k_factor_db);
    expect(bitErrorRate(path, +row.ebn0_db) / +row.ber, JSON.stringify(row)).toBeCloseTo(1, 4);
  }
});

withScipy('the special functions match SciPy, far into the tails', async () => {
  const shapes = [0.5, 0.7, 1, 2.5, 10, 123, 1000];
  const gammaPoints = grid(shapes, [0.4, 0.9, 1, 1.1, 2]).map(([shape, ratio]) => [shape, shape * ratio]);
  const quantile = 'lambda a, z: sp.gammainccinv(a, sp.ndtr(-z)) if z > 0 else sp.gammaincinv(a, sp.ndtr(z))';
  await Promise.all([
    expectScipy(special.gaussianTail, 'st.norm.sf', [-9, -1, 0, 1e-9, 0.5, 1.7, 1.8, 4, 8, 20, 37], 1e-12),
    expectScipy(
      special.inverseGaussianTail,
      'st.norm.isf',
      [1e-300, 1e-20, 1e-4, 0.1, 0.499, 0.5, 0.9],
      1e-12,
    ),
    expectScipy(special.besselJ0, 'sp.j0', [0, 0.1, -2, 7, 15.5, 24.99, 25, 31.4, 1000], 1e-11),
    expectScipy(special.besselI0Scaled, 'sp.i0e', [0, 1e-8, 1, -9, 24.99, 25, 700, 1e11], 1e-13),
    expectScipy(special.lnGamma, 'sp.gammaln', [1e-5, 0.5, 1.5, 3, 9.9, 10, 1000], 1e-13),
    expectScipy(special.gammaP, 'sp.gammainc', gammaPoints, 1e-11),
    expectScipy((a, x) => Math.exp(special.lnGammaTail(a, x, true)), 'sp.gammaincc', gammaPoints, 1e-11),
    expectScipy(
      special.gammaQuantileOfGaussian,
      quantile,
      grid(shapes, [-8, -5, -2, -0.3, 0, 0.1, 1, 4, 8]),
      1e-11,
    ),
  ]);
});

withScipy.each([
  [
    'Rice',
    (kDb) => riceOfK(kDb),
    [[-100], [-10], [0], [10], [30], [45]],
    'lambda k, r: st.rice.F(r, sqrt(2 * 10 ** (k / 10)), scale=sqrt(0.5 / (1 + 10 ** (k / 10))))',
  ],
  [
    'Nakagami',
    nakagami,
    [
      [0.5, 1],
      [3, 0.2],
      [400, 2],
    ],
    'lambda m, p, r: st.nakagami.F(r, m, scale=sqrt(p))',
  ],
  [
    'Loo',
    loo,
    [
      [-0.4, 0.3, 0.05],
      [0, 1.2, 0.002],
      [-2, 0.05, 1],
    ],
    'lambda mu, s, v, r: mean(lambda z: st.rice.F(r, min(exp(mu + s * z) / sqrt(v), r / sqrt(v) + 40), scale=sqrt(v)), min(9, max(-9, (log(r) - mu) / s)))',
  ],
  [
    'Suzuki',
    suzuki,
    [
      [0.5, 0.2],
      [0.1, 2],
    ],
    'lambda v, s, r: mean(lambda z: st.rayleigh.F(r, scale=sqrt(v) * exp(s * z)), 0)',
  ],
])('the %s law matches SciPy', async (_, build, settings, lambda) => {
  const lawAt = (row) => envelopeLaw((build as (...values: number[]) => ReturnType<typeof rice>)(...row));
  const rows = grid(settings, [1e-6, 0.3, 0.999]).map(([row, p]) => [
    ...row,
    envelopeQuantile(lawAt(row), p),
  ]);
  for (const name of ['pdf', 'cdf']) {
    await expectScipy(
      (...row) => lawAt(row)[name](row.at(-1)),
      lambda.replace('.F(', `.${name}(`),
      rows,
      1e-6,
    );
  }
});
