import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createEmulator } from '../../src/emulator/emulator.js';
import { defineModel } from '../../src/fading/model.js';
import { meanPowerOf } from '../../src/fading/theory/laws.js';
import { describeState, summariseState } from '../../src/fading/words.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { decibels, drain, emulate, minus, powerOf } from '../support/signals.js';

describe('the stand-in loss of a built-in state', () => {
  const LINK = { seed: 1, sampleRate: 1e4, carrier: '1.7GHz', link: { station: 'london' } };
  const RAIN = { rainRateMmH: 20 };

  /** The state after each patch is made live, in a run that is saved and opened again in between. */
  function after(name, first, patches) {
    let scenario = { ...LINK, states: { [name]: first } };
    for (const patch of patches) {
      const emulator = createEmulator(scenario);
      emulator.setState(name, patch);
      scenario = JSON.parse(JSON.stringify(emulator.saveScenario()));
    }
    return resolveScenario(scenario).changes.at(-1).settings;
  }

  test('gives way to real rain, whatever else was changed first', () => {
    const change = fc.constantFrom({ dopplerHz: 50 }, { spectrum: 'jakes' }, { noiseRiseDb: 3 }, {});
    fc.assert(
      fc.property(
        fc.constantFrom('rain', 'cloudy.partial'),
        change,
        fc.array(change, { maxLength: 2 }),
        (name, first, live) => {
          const state = after(name, first, [...live, RAIN]);
          expect(meanPowerOf(state)).toBeCloseTo(1, 9);
          expect(state).toMatchObject(Object.assign({}, first, ...live, RAIN));
        },
      ),
      { seed: 1, numRuns: 25 },
    );
    expect(after('cloudy.full', { stdDb: 3 }, [RAIN])).toMatchObject({ meanDb: 0, stdDb: 3 });
    expect(after('rain', {}, [RAIN])).toEqual({ model: 'none', ...RAIN });
  });

  test.each([
    ['rain', { powerDb: -8 }, []],
    ['rain', { keepLevel: true }, []],
    ['rain', {}, [{ powerDb: -8 }, { dopplerHz: 9 }]],
    ['mine', { model: 'rayleigh', powerDb: -8 }, []],
  ])('is not confused with a level that was chosen: %s %j %j', (name, first, live) => {
    expect(after(name, first, [...live, RAIN])).toMatchObject({ model: 'rayleigh', powerDb: -8 });
  });
});

describe('noiseRiseDb', () => {
  const scenario = {
    sampleRate: 1e5,
    duration: 3,
    states: { clear: { model: 'none' }, sun: { model: 'none', noiseRiseDb: 14.6 } },
    weather: {
      timeline: [
        { at: 0, state: 'clear' },
        { at: 1, state: 'sun', ramp: 1 },
      ],
    },
  };

  test('raises the noise and leaves the signal, by power through a ramp', async () => {
    const { iq, gains } = await emulate({ ...scenario, noise: { snrDb: 20 } });
    const noise = minus(iq, gains);
    const powersDb = [0, 1, 2].map((second) =>
      decibels(powerOf(noise.subarray(2e5 * second, 2e5 * (second + 1)))),
    );
    [-20, -20 + decibels((1 + 10 ** 1.46) / 2), -5.4].forEach((wanted, index) =>
      expect(powersDb[index]).toBeCloseTo(wanted, 1),
    );
    expect(powerOf(gains)).toBeCloseTo(1, 5);
  });

  test('is given headroom', async () => {
    const emulator = createEmulator({ seed: 1, ...scenario, noise: { snrDb: 10 } });
    const [scale, { iq }] = [await emulator.outputScale(), await drain(emulator)];
    expect(iq.filter((value) => Math.abs(value * scale) > 1).length / iq.length).toBeLessThan(1e-4);
  });
});

describe('a model of one’s own', () => {
  const spin = defineModel({
    name: 'spin',
    label: 'Spinning craft',
    parameters: { depth: { kind: 'number', min: 0, max: 1, default: 0.5, description: 'Of the ripple.' } },
    generate: ({ depth }, { sampleRate }) => ({
      direct: {
        at: (sample) => 1 + depth * Math.cos((2 * Math.PI * sample) / sampleRate),
        cellSamples: sampleRate / 100,
      },
    }),
    meanPower: ({ depth }) => 1 + depth ** 2 / 2,
    headroom: ({ depth }) => ({ direct: 1 + depth }),
  });
  const run = (clear, models = [spin]) =>
    createEmulator({ seed: 1, sampleRate: 1e4, duration: 2, states: { clear } }, { models });

  test('takes its keys as ours do, live too, and sets the headroom', async () => {
    const emulator = run({ model: 'Spin', DEPTH: '0.25' });
    emulator.setState('clear', { depth: 0.1 }, { at: 1, ramp: 0 });
    const { iq } = await drain(emulator);
    [1.25, 0.75, 1.1, 0.9].forEach((wanted, half) => expect(iq[1e4 * half]).toBeCloseTo(wanted, 5));
    expect(await emulator.outputScale()).toBe(0.793);
  });

  test('is scaled as a tap by its mean power', async () => {
    const { iq } = await drain(run({ model: 'none', taps: [{ model: 'spin', depth: 1, powerDb: -6 }] }));
    expect(decibels(powerOf(iq))).toBeCloseTo(-6, 3);
  });

  test.each([
    [{ model: 'spin', depth: 2 }, [spin], /states.clear.depth: .*out of range/],
    [{ model: 'spin', dept: 1 }, [spin], /states.clear.dept: .*Did you mean "depth"/],
    [{ model: 'rice', depth: 1 }, [spin], /states.clear.depth: is not a key/],
    [{ taps: [{ model: 'spin', m: 1 }] }, [spin], /taps\[0\].m: is not a parameter of the spin model/],
    [{ model: 'spin' }, [], /states.clear.model: "spin" is not known/],
    [{}, [{ ...spin, name: 'Rice' }], /has the name of another/],
    [{}, [{ ...spin, headroom: undefined }], /needs a function headroom/],
  ])('refuses %j', (state, models, message) => expect(() => run(state, models)).toThrow(message));
});

test('a state is put in words from its descriptor', () => {
  const { own } = resolveScenario({
    states: { own: { model: 'loo', meanDb: -3, noiseRiseDb: 2, taps: [{}, {}] } },
  }).states;
  expect(describeState(own)).toBe(
    'Loo, mean -3 dB, deviation 2 dB, scatter -15 dB, Doppler 2 Hz, gaussian spectrum, correlation time 2s, noise up by 2 dB, 2 taps',
  );
  expect(summariseState(own).replaceAll('\u00a0', ' ')).toBe(
    'Loo · −3 dB · σ 2 dB · scatter −15 dB · noise up 2 dB · 2 taps',
  );
});
