import { expect, test } from 'vitest';
import { createEmulator, fade } from '../../src/index.js';
import * as signals from '../support/signals.js';

const { decibels, drain, joined, memoryInput, minus, NO_FADING, phasor, powerOf, sameBits, samplesOf } =
  signals;

const SCENARIO = { ...NO_FADING, seed: 1, source: { type: 'stdin' }, noise: { snrDb: 10 } };
/** −20 dB. */
const tone = samplesOf(40_000, (n) => phasor(0.01 * n).map((value) => value / 10));
const after = (zeros) => joined([new Float32Array(2 * zeros), tone]);
const noiseDbOn = (iq) => decibels(powerOf(minus(iq.subarray(-tone.length), tone)));

test.each([30_000, 1_100_000])(
  '%d zeros before the signal of an array, a file or a pipe do not count in its power',
  async (zeros) => {
    const wanted = fade(SCENARIO, after(zeros));
    expect(Math.abs(noiseDbOn(wanted) + 30)).toBeLessThan(0.1);
    expect(Math.abs(decibels(powerOf(wanted.subarray(0, 60_000))) + 30)).toBeLessThan(0.1);
    for (const kind of ['file', 'pipe']) {
      const { iq } = await drain(createEmulator(SCENARIO, { input: memoryInput(after(zeros), { kind }) }));
      expect(sameBits(iq, wanted)).toBe(true);
    }
  },
);

test('a pipe that begins with silence gets a scale that fits its signal', async () => {
  const loud = joined([new Float32Array(2 * 1_100_000), Float32Array.of(4, -4)]);
  const input = memoryInput(loud, { kind: 'pipe' });
  expect(await createEmulator({ ...SCENARIO, noise: {} }, { input }).outputScale()).toBe(0.25);
});

/** As srsRAN does, it sends more silence only once it has the answer to the last. */
function inLockStep(iq, silentSamples) {
  const file = memoryInput(iq, { kind: 'live', pieceSamples: 1920 });
  let [answered, wake] = [0, () => {}];
  const read = async (first, most) => {
    while (first < silentSamples && answered < first) await new Promise((resolve) => (wake = resolve));
    return file.read(first, most);
  };
  return {
    input: { ...file, read },
    answer: ({ iq: { sample, count } }) => ((answered = sample + count), wake()),
  };
}

test.each([{}, { receiver: { overload: { backoffDb: 40 } } }])(
  'a live input’s silence passes at once, its signal gets the SNR, and the run replays, with %j',
  async (more) => {
    const [x, said] = [after(20_001), []];
    const { input, answer } = inLockStep(x, 20_001);
    const emulator = createEmulator(
      { ...SCENARIO, ...more },
      { input, reporter: { info: (line) => said.push(line) } },
    );
    const live = await drain(emulator, answer);
    expect(live.iq.findIndex((value) => value !== 0)).toBe(2 * 20_001);
    expect(Math.abs(noiseDbOn(live.iq) + 30)).toBeLessThan(0.1);
    expect(said).toEqual([
      expect.stringMatching(/silent so far/),
      expect.stringMatching(/-20.00 dB.*after 20001 of silence/),
    ]);
    const again = await drain(createEmulator(emulator.saveScenario(), { input: memoryInput(x) }));
    expect(sameBits(again.iq, live.iq)).toBe(true);
  },
);

test('an SNR may be set while a live input is silent, and one that stays silent replays too', async () => {
  for (const x of [after(20_000), new Float32Array(40_000)]) {
    const { input, answer } = inLockStep(x, 20_000);
    const emulator = createEmulator({ ...SCENARIO, noise: { powerDb: -50 } }, { input });
    const live = await drain(
      emulator,
      (step) => (step.iq.sample === 1920 && emulator.setSnr(10, { ramp: 0 }), answer(step)),
    );
    expect(Math.abs(decibels(powerOf(live.iq.subarray(0, 7680))) + 50)).toBeLessThan(0.3);
    if (x.length > 40_000) expect(Math.abs(noiseDbOn(live.iq) + 30)).toBeLessThan(0.1);
    const again = await drain(createEmulator(emulator.saveScenario(), { input: memoryInput(x) }));
    expect(sameBits(again.iq, live.iq)).toBe(true);
  }
});
