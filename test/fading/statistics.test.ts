// The promised statistics, on the emulator's output and for one seed. The limits are fixed, and each record is long
// enough that they lie four or more standard errors out. Expected values are closed forms, or laws checked against SciPy.
import { describe, expect, test } from 'vitest';
import { capture, heldIn } from '../../src/analysis/capture.js';
import { meanPower } from '../../src/analysis/validation/envelope-checks.js';
import {
  autocorrelation,
  decorrelation,
  lagProducts,
  largestCrossCorrelation,
} from '../../src/analysis/validation/lag-products.js';
import { ksDistance, measureLevels } from '../../src/analysis/validation/levels.js';
import { createEmulator } from '../../src/emulator/emulator.js';
import { envelopeLaw } from '../../src/fading/theory/envelope.js';
import { besselJ0, gaussianTail } from '../../src/math/special.js';
import { loo, nakagami, rice, riceOfK, suzuki } from './theory/paths.js';

const seed = process.env.STATISTICS_SEED ?? 1;
const RATE = 2.4e6;
const DAY_SAMPLES = 86_400 * RATE;
const dB = (ratio) => 10 * Math.log10(ratio);
const nepers = (decibels) => (decibels * Math.LN10) / 20;

/** A steady carrier comes out as h. */
async function gainsOf(state, samples, { sampleRate = RATE, startSample = 0 } = {}) {
  return await capture({ seed, sampleRate, ...heldIn(state) }, { samples, startSample });
}

function powersOf(h) {
  const powers = new Float64Array(h.length / 2);
  for (let n = 0; n < powers.length; n++) powers[n] = h[2 * n] ** 2 + h[2 * n + 1] ** 2;
  return powers;
}

const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('the envelope', () => {
  const scatter = { dopplerHz: RATE / 10.3 };
  const shadow = { correlationTime: 2.4 / RATE };

  test.each([
    ['the paper’s Rayleigh', { model: 'rayleigh', sigma2: 1, ...scatter }, rice(0, 1)],
    ['the paper’s simulated Rice', { model: 'rice', amplitude: 1, sigma2: 2, ...scatter }, rice(1, 2)],
    [
      'the paper’s drawn Rice',
      { model: 'rice', amplitude: 2.35, sigma2: 1.53, ...scatter },
      rice(2.35, 1.53),
    ],
    ['the paper’s Gauss', { model: 'gauss', amplitude: 1, sigma2: 0.018, ...scatter }, rice(1, 0.018)],
    ['the paper’s simulated lognormal', { model: 'lognormal', mu: 0, sigma2: 1, ...shadow }, loo(0, 1, 0)],
    ['the paper’s drawn lognormal', { model: 'lognormal', mu: 0.05, sigma2: 1, ...shadow }, loo(0.05, 1, 0)],
    ['Rayleigh at −8 dB', { model: 'rayleigh', powerDb: -8, ...scatter }, rice(0, 10 ** -0.8 / 2)],
    ['Rayleigh with a flat spectrum', { model: 'rayleigh', spectrum: 'flat', ...scatter }, rice(0, 0.5)],
    [
      'Rice with Jakes’ spectrum',
      { model: 'rice', kFactorDb: 10, spectrum: 'jakes', ...scatter },
      riceOfK(10),
    ],
    ['Gauss at K = 25 dB', { model: 'gauss', kFactorDb: 25, ...scatter }, riceOfK(25)],
    [
      'lognormal in decibels',
      { model: 'lognormal', meanDb: -4, stdDb: 2, ...shadow },
      loo(nepers(-4), nepers(2), 0),
    ],
    [
      'Loo',
      { model: 'loo', meanDb: -3, stdDb: 3, scatterDb: -10, ...scatter, ...shadow },
      loo(nepers(-3), nepers(3), 0.05),
    ],
    ['Nakagami at m = 0.5', { model: 'nakagami', m: 0.5, ...scatter }, nakagami(0.5, 1)],
    ['Nakagami at m = 3.7', { model: 'nakagami', m: 3.7, powerDb: -10, ...scatter }, nakagami(3.7, 0.1)],
    [
      'Suzuki',
      { model: 'suzuki', stdDb: 6, ...scatter, ...shadow },
      suzuki(0.5 * Math.exp(-2 * nepers(6) ** 2), nepers(6)),
    ],
  ])('of %s is within a KS distance of 0.005, and 0.1 dB in power', async (_, state, path) => {
    const h = await gainsOf(state, 2e6);
    const law = envelopeLaw(path);
    expect(ksDistance(measureLevels(h, law))).toBeLessThan(0.005);
    // At σ² = 1, rare peaks rule a lognormal's power, so its level is judged by the mean in decibels.
    const errorDb =
      'mu' in state
        ? meanOf(powersOf(h).map(dB)) - dB(Math.exp(2 * state.mu))
        : dB(meanPower(h) / law.meanPower);
    expect(Math.abs(errorDb)).toBeLessThan(0.1);
  });

  test.each([0.1, 0.3, 0.6, 0.9, 1])('of scintillation has an S4 of %s, within a twentieth', async (s4) => {
    const powers = powersOf(await gainsOf({ model: 'scintillation', s4, decorrelationTime: 3 / RATE }, 5e5));
    const mean = (order) => meanOf(powers.map((power) => power ** order));
    expect(Math.abs(Math.sqrt(mean(2) / mean(1) ** 2 - 1) / s4 - 1)).toBeLessThan(0.05);
    expect(Math.abs(dB(mean(1)))).toBeLessThan(0.1);
  });

  test('keeps each state’s power within 0.1 dB after 1,000 changes of state', async () => {
    const states = {
      a: { model: 'rayleigh', powerDb: -8, ...scatter },
      b: { model: 'rice', kFactorDb: 10, powerDb: -1, ...scatter },
      c: { model: 'lognormal', meanDb: -4, stdDb: 2, ...shadow },
      d: { model: 'gauss', kFactorDb: 25, powerDb: 0, ...scatter },
    } as const;
    const powersDb = [-8, -1, -4 + dB(Math.exp(2 * nepers(2) ** 2)), 0];
    const [spell, ramp, loops] = [2400, 240, 500];
    const timeline = Object.keys(states).map((state, index) => ({ at: (index * spell) / RATE, state }));
    const weather = { timeline, loop: (4 * spell) / RATE, ramp: ramp / RATE };
    const iq = await capture({ seed, sampleRate: RATE, states, weather }, { samples: loops * 4 * spell });
    powersDb.forEach((powerDb, index) => {
      let sum = 0;
      for (let loop = loops / 2; loop < loops; loop++) {
        const start = (4 * loop + index) * spell;
        sum += meanPower(iq.subarray(2 * (start + ramp), 2 * (start + spell)));
      }
      expect(Math.abs(dB(sum / (loops / 2)) - powerDb)).toBeLessThan(0.1);
    });
  });
});

const SPECTRA = {
  jakes: { correlation: (periods) => besselJ0(2 * Math.PI * periods), rmsWidth: Math.SQRT1_2 },
  flat: {
    correlation: (periods) => (periods ? Math.sin(2 * Math.PI * periods) / (2 * Math.PI * periods) : 1),
    rmsWidth: 3 ** -0.5,
  },
  gaussian: { correlation: (periods) => Math.exp(-2 * (Math.PI * periods) ** 2), rmsWidth: 1 },
};

describe.each(Object.entries(SPECTRA))('the %s spectrum', (spectrum, { correlation, rmsWidth }) => {
  test.each([
    ['from sample 0', 0],
    ['past sample 2³²', 2 ** 32],
    ['after 24 h', DAY_SAMPLES],
  ])('has its autocorrelation, balance and crossing rate %s', async (_, startSample) => {
    const [period, samples, lagStep] = [24.3, 3e6, 2];
    const h = await gainsOf({ model: 'rayleigh', spectrum, dopplerHz: RATE / period }, samples, {
      startSample,
    });

    const products = lagProducts(h, Math.ceil((5 * period) / lagStep), lagStep, 11);
    const { re, im } = autocorrelation(products);
    const errors = re.map((value, lag) => Math.hypot(value - correlation((lag * lagStep) / period), im[lag]));
    expect(Math.max(...errors)).toBeLessThan(0.02);
    expect(largestCrossCorrelation(products)).toBeLessThan(0.02);
    expect(Math.abs(dB(products.ii[0] / products.qq[0]))).toBeLessThan(0.15);

    // Rice's formula for Rayleigh fading: 2√π·f_rms·ρ·exp(−ρ²).
    const powers = powersOf(h);
    for (const level of [0.5, 1, 1.5]) {
      let falls = 0;
      for (let n = 1; n < samples; n++) if (powers[n] < level ** 2 && powers[n - 1] >= level ** 2) falls++;
      const theory = (2 * Math.sqrt(Math.PI) * rmsWidth * level * Math.exp(-(level ** 2)) * samples) / period;
      expect(Math.abs(falls / theory - 1)).toBeLessThan(0.05);
    }
  });

  test.each([
    [100, 3],
    [48e3, 400],
    [2.4e6, 4e3],
    [100e6, 1e6],
  ])('has its Doppler spread, within a twentieth, at %d S/s and %d Hz', async (sampleRate, dopplerHz) => {
    const period = sampleRate / dopplerHz;
    const h = await gainsOf({ model: 'rayleigh', spectrum, dopplerHz }, Math.round(6000 * period), {
      sampleRate,
    });
    // At short lags, 1 − ρ = 2π²·f_rms²·τ².
    const spreadHz = (Math.sqrt(decorrelation(h, 1) / 2) * sampleRate) / Math.PI;
    expect(Math.abs(spreadHz / (rmsWidth * dopplerHz) - 1)).toBeLessThan(0.05);
  });
});

test.each([0, DAY_SAMPLES])(
  'ln L has the autocorrelation exp(−(τ/T)²), from sample %d',
  async (startSample) => {
    const span = 8;
    const h = await gainsOf({ model: 'lognormal', meanDb: 0, stdDb: 3, correlationTime: span / RATE }, 2e6, {
      startSample,
    });
    const { re } = autocorrelation(
      lagProducts(
        h.map((value, at) => (at % 2 ? 0 : Math.log(value))),
        5 * span,
        1,
        5,
      ),
    );
    expect(
      Math.max(...re.map((value, lag) => Math.abs(value - Math.exp(-((lag / span) ** 2))))),
    ).toBeLessThan(0.02);
  },
);

// The records above are fast. These show that fading as slow as users set it is the same process, stretched.
describe.each(Object.keys(SPECTRA))('slow fading with the %s spectrum', (spectrum) => {
  test.each([
    [2, RATE, 2 ** 14],
    [0.1, 100e6, 2 ** 23],
  ])(
    'at %d Hz and %d S/s passes smoothly through a thinned record, after 24 h',
    async (dopplerHz, sampleRate, step) => {
      const state = { model: 'rayleigh', spectrum, dopplerHz };
      const first = Math.ceil((86_400 * sampleRate) / step);
      const thinned = await gainsOf(state, 400, { sampleRate: sampleRate / step, startSample: first });
      for (let n = 10; n < 390; n += 37) {
        const startSample = (first + n) * step + Math.round((step * n) / 400);
        const t = startSample / step - first;
        const nodes = [-2, -1, 0, 1, 2, 3].map((offset) => n + offset);
        const weight = (node) =>
          nodes.reduce((w, other) => (other === node ? w : (w * (t - other)) / (node - other)), 1);
        (await gainsOf(state, 1, { sampleRate, startSample })).forEach((value, part) => {
          const lagrange = nodes.reduce((sum, node) => sum + weight(node) * thinned[2 * node + part], 0);
          expect(Math.abs(value - lagrange)).toBeLessThan(1e-3);
        });
      }
    },
  );
});

describe('the noise', () => {
  /** Unit variance in each component, on a carrier too weak to count. */
  const scenario = {
    seed,
    noise: { powerDb: dB(2) },
    ...heldIn({ model: 'lognormal', meanDb: -200, stdDb: 0 }),
  };

  test('has Gaussian tails to 5σ, by count', async () => {
    const samples = 6e7;
    const limits = [3, 4, 4.5, 5];
    const counts = limits.map(() => 0);
    const tally = (data) => {
      for (let at = 0; at < data.length; at++) {
        const size = Math.abs(data[at]);
        if (size > 3) for (let index = 0; size > limits[index]; index++) counts[index]++;
      }
    };
    for await (const { iq } of createEmulator(scenario, { samples }).steps()) tally(iq.data);
    limits.forEach((limit, index) => {
      const expected = 2 * samples * 2 * gaussianTail(limit);
      expect(Math.abs(counts[index] - expected), `${limit}σ`).toBeLessThan(4.5 * Math.sqrt(expected));
    });
  });

  test('never repeats, near or far', async () => {
    const starts = [0, 2 ** 24, 2 ** 31, 2 ** 32, 2 ** 42, DAY_SAMPLES];
    const samples = 2 ** 18;
    const values = new BigUint64Array(starts.length * samples);
    for (const [index, startSample] of starts.entries()) {
      const iq = await capture(scenario, { samples, startSample });
      values.set(new BigUint64Array(iq.buffer), index * samples);
    }
    // A sample has about 50 bits, so chance alone gives a twin among these about once in a thousand runs.
    const twins = values.sort().filter((value, index) => value === values[index - 1]);
    expect(twins.length).toBeLessThan(3);
  });

  test.each([0, 2 ** 32, DAY_SAMPLES])(
    'is white, circular and of the right power, from sample %d',
    async (startSample) => {
      const samples = 2 ** 20;
      const iq = await capture(scenario, { samples, startSample });
      expect(Math.abs(dB(meanPower(iq) / 2))).toBeLessThan(0.05);
      // Neighbours, and the strides at which chunks of a power of two would show.
      for (const lagStep of [1, 1024]) {
        const products = lagProducts(iq, 16, lagStep, 1);
        const { re, im } = autocorrelation(products);
        const largest = Math.max(...[...re.slice(1), ...im].map(Math.abs), largestCrossCorrelation(products));
        expect(largest).toBeLessThan(5.5 / Math.sqrt(samples));
      }
    },
  );
});
