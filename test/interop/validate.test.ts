// The judge itself is checked here, with gains that NumPy and SciPy make by another method.
import { join } from 'node:path';
import { expect } from 'vitest';
import { fadecast, run, scratch } from '../support/cli.js';
import { needing, PYTHON } from '../support/interop.js';

/** At 100 S/s. `process` shapes white noise in the frequency domain, to unit variance in each component. */
const PRELUDE = `import sys, numpy as np
from scipy import special as sp
n = 2 ** 20
random = np.random.default_rng(1)
f = np.fft.fftfreq(n, 1 / 100)
def process(cdf):
    share = cdf(f + 50 / n) - cdf(f - 50 / n)
    return np.fft.fft(np.sqrt(share) * (random.normal(size=n) + 1j * random.normal(size=n)))
jakes = lambda hz: process(lambda f: np.arcsin(np.clip(f / hz, -1, 1)) / np.pi)
flat = lambda hz: process(lambda f: np.clip(f / hz, -1, 1) / 2)
gaussian = lambda hz: process(lambda f: sp.ndtr(f / hz))
shadow = lambda db, seconds: 10 ** (db / 20 * gaussian(1 / (2 ** 0.5 * np.pi * seconds)).real)
`;

needing('python:scipy').each([
  ['{ model: rayleigh, spectrum: jakes, dopplerHz: 5 }', 'jakes(5) / 2 ** 0.5'],
  ['{ model: rice, amplitude: 2, sigma2: 0.25, spectrum: flat, dopplerHz: 6 }', '2j + flat(6) / 2'],
  ['{ model: lognormal, stdDb: 4, correlationTime: 0.1 }', 'shadow(4, 0.1)'],
  [
    '{ model: loo, stdDb: 3, scatterDb: -10, dopplerHz: 3, correlationTime: 0.2 }',
    'shadow(3, 0.2) + gaussian(3) * 0.05 ** 0.5',
  ],
  [
    '{ model: suzuki, stdDb: 4, dopplerHz: 3, correlationTime: 0.2 }',
    'shadow(4, 0.2) * gaussian(3) / 2 ** 0.5 / np.exp((np.log(10) / 5) ** 2)',
  ],
  ['{ model: nakagami, m: 3, dopplerHz: 3 }', 'np.sqrt(sum(abs(gaussian(3)) ** 2 for _ in range(3)) / 6)'],
])('NumPy’s gains pass as %s', async (state, expression) => {
  const cwd = scratch();
  const made = await run(PYTHON, [
    '-c',
    `${PRELUDE}(${expression}).astype(np.complex128).tofile(sys.argv[1])`,
    join(cwd, 'gains.bin'),
  ]);
  expect(made.code, made.stderr).toBe(0);
  const flags = [
    '--input-format',
    'cf64',
    '--sample-rate',
    '100',
    '--state',
    'outside',
    '--set',
    `states.outside=${state}`,
  ];
  const { code, text } = await fadecast(['validate', '--gains', 'gains.bin', ...flags], { cwd });
  expect(code, text).toBe(0);
  expect(text.match(/ pass$/gm).length).toBeGreaterThan(10);
});
