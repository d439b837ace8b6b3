import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LiveScore } from '../../../src/analysis/score/live.js';
import { createEmulator } from '../../../src/emulator/emulator.js';
import {
  ANGLES,
  joined,
  noiseBits,
  plant,
  scenarioOf,
  scored,
  sentBits,
  TURN_DEG,
  turned,
  widthOf,
} from './support.js';

const TYPES = Object.keys(ANGLES);
const SYMBOLS = 30_000;
const SENT = Object.fromEntries(
  await Promise.all(TYPES.map(async (type) => [type, await sentBits(scenarioOf(type, SYMBOLS))])),
);
const qpsk = scenarioOf('qpsk', SYMBOLS);
const RUNS = Number(process.env.RUNS ?? 60);

test.each(TYPES)('%s: planted errors are counted exactly, through every turn and a delay', async (type) => {
  for (const mirrored of type === 'bpsk' ? [false] : [false, true]) {
    for (let phaseDeg = 0; phaseDeg < 360; phaseDeg += TURN_DEG[type]) {
      const bits = SENT[type].slice();
      const errors = plant(bits, 0.01, phaseDeg);
      const received = joined(noiseBits(37, 1), turned(bits, type, phaseDeg, mirrored));
      expect(await scored(scenarioOf(type, SYMBOLS), received)).toMatchObject({
        ...{ bits: bits.length, errors, slips: 0, outOfLockS: 0 },
        ...{ delayBits: 37, phaseDeg, mirrored },
      });
    }
  }
});

test('any slips are counted as slips, and the errors between them exactly, however the bits are cut', async () => {
  const slip = fc.record({
    turns: fc.integer({ min: 0, max: 7 }),
    symbols: fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -30, max: 30 })),
  });
  const given = fc.record({
    type: fc.constantFrom(...TYPES),
    slips: fc.array(slip, { maxLength: 8 }),
    spacing: fc.integer({ min: 2500, max: 3300 }),
    rate: fc.constantFrom(0, 0.001, 0.02, 0.08),
    piece: fc.integer({ min: 50, max: 100_000 }),
    lead: fc.nat(5000),
  });
  const property = fc.asyncProperty(given, async ({ type, slips, spacing, rate, piece, lead }) => {
    const [bits, width] = [SENT[type].slice(), widthOf(type)];
    // An error beside a slip could belong to either side of it.
    const errors = plant(bits, rate, spacing, (at) => (at / width + 100) % spacing > 200);
    const expected = { bits: bits.length, errors, slips: 0, cycleSlips: 0, symbolSlips: 0, outOfLockS: 0 };
    const parts = [noiseBits(lead, 2)];
    let [from, degrees] = [0, 0];
    slips.forEach(({ turns, symbols }, index) => {
      const at = (index + 1) * spacing * width;
      parts.push(
        turned(bits.subarray(from, at), type, degrees),
        noiseBits(Math.max(0, symbols) * width, index),
      );
      const isTurned = (turns * TURN_DEG[type]) % 360 !== 0;
      [from, degrees] = [at + Math.max(0, -symbols) * width, degrees + turns * TURN_DEG[type]];
      expected.bits -= from - at;
      expected.slips += Number(isTurned || symbols !== 0);
      expected.cycleSlips += Number(isTurned);
      expected.symbolSlips += Number(symbols !== 0);
    });
    parts.push(turned(bits.subarray(from), type, degrees));
    expect(await scored(scenarioOf(type, SYMBOLS), joined(...parts), { piece })).toMatchObject(expected);
  });
  await fc.assert(property, { seed: 13, numRuns: RUNS });
});

test('a receiver in chaos is followed to its end, and no symbol is counted twice', async () => {
  const piece = fc.record({
    symbols: fc.oneof(fc.integer({ min: 5, max: 200 }), fc.integer({ min: 200, max: 1500 })),
    jump: fc.oneof({ weight: 5, arbitrary: fc.constant(0) }, fc.integer({ min: -600, max: 600 })),
    turns: fc.nat(7),
    rate: fc.constantFrom(0, 0.05, 0.3, 0.4, 0.5),
  });
  const pieces = fc.array(piece, { minLength: 40, maxLength: 80 });
  const property = fc.asyncProperty(
    fc.constantFrom(...TYPES),
    pieces,
    fc.integer({ min: 100, max: 50_000 }),
    async (type, list, size) => {
      let at = 0;
      const parts = [{ symbols: 2000, jump: 0, turns: 0, rate: 0 }, ...list].map(
        ({ symbols, jump, turns, rate }, seed) => {
          const first = Math.max(0, at + jump);
          const bits = SENT[type].slice(first * widthOf(type), (at = first + symbols) * widthOf(type));
          plant(bits, rate, seed);
          return turned(bits, type, turns * TURN_DEG[type]);
        },
      );
      let reached = 0;
      const onStretch = ({ fromSample, toSample }) => {
        expect(fromSample).toBeGreaterThanOrEqual(reached);
        reached = toSample;
      };
      const whole = await scored(scenarioOf(type, SYMBOLS), joined(...parts), { onStretch });
      expect(whole.bits).toBeGreaterThan(1900 * widthOf(type));
      expect(whole.bits).toBeLessThanOrEqual(joined(...parts).length);
      expect(await scored(scenarioOf(type, SYMBOLS), joined(...parts), { piece: size })).toEqual(whole);
    },
  );
  await fc.assert(property, { seed: 14, numRuns: RUNS / 6 });
});

test('a quarter turn of OQPSK, which also moves the bits by one, is one cycle slip', async () => {
  const bits = await sentBits(scenarioOf('oqpsk', SYMBOLS));
  // The receiver’s I then reads −Q, and its Q the next I.
  const later = bits.slice(20_001).map((bit, at) => bit ^ Number(at % 2 === 0));
  const score = await scored(scenarioOf('oqpsk', SYMBOLS), joined(bits.subarray(0, 20_000), later));
  expect(score).toMatchObject({ errors: 0, slips: 1, cycleSlips: 1, symbolSlips: 0 });
});

describe('lock', () => {
  test('noise is time out of lock, in the state that it fell in, and adds no errors', async () => {
    const timeline = [
      { at: 0, state: 'clear' },
      { at: 0.1, state: 'rain', ramp: 0.02 },
    ];
    const bits = SENT.qpsk.slice();
    bits.set(noiseBits(4000, 3), 30_000);
    bits.set(noiseBits(8000, 4), 40_000);
    const score = await scored({ ...qpsk, weather: { timeline } }, bits);
    const near = (seconds) => expect.closeTo(seconds, 3.5);
    expect(score).toMatchObject({ errors: 0, slips: 0, relocks: 2, outOfLockS: near(0.06) });
    expect(score.regainS).toEqual({ mean: near(0.03), longest: near(0.04) });
    expect(score.outages[0]).toEqual({ fromS: near(0.15), toS: near(0.17), regained: true });
    expect(score.byState).toMatchObject([
      { state: 'clear', bits: 20_000, outOfLockS: 0 },
      { state: 'clear → rain', ramp: true, bits: 4000, outOfLockS: 0 },
      { state: 'rain', outOfLockS: near(0.06) },
    ]);
  });

  test.each([
    [
      [
        { at: 0.05, samples: 60_001 },
        { at: 0.29, samples: 9000 },
      ],
      0.15,
    ],
    [[{ every: '5ms', samples: 34 }], 0.005],
  ])('samples that drops cut out are not held against the receiver: %j', async (drops, cutS) => {
    const scenario = { ...qpsk, noise: { snrDb: 30 }, receiver: { drops } };
    const bits = await sentBits(scenario);
    const errors = plant(bits, 0.01, 1);
    const score = await scored(scenario, bits, { ideal: true });
    expect(score).toMatchObject({
      bits: bits.length,
      sentBits: bits.length,
      errors,
      slips: 0,
      outOfLockS: 0,
      idealErrors: 0,
    });
    expect(score.cutS).toBeGreaterThanOrEqual(cutS);
  });

  test('a rate of 30 % is still a rate', async () => {
    const bits = SENT.qpsk.slice();
    const errors = plant(bits, 0.3, 1);
    expect(await scored(qpsk, bits)).toMatchObject({ bits: bits.length, errors, slips: 0 });
  });

  test('a receiver that joins late, skips a stretch and ends in noise is followed', async () => {
    const long = scenarioOf('qpsk', 2_000_000);
    const bits = createEmulator(long).channelBits();
    const received = joined(bits.read(3_000_001, 19_999), bits.read(3_500_000, 20_000), noiseBits(2000, 5));
    const score = await scored(long, received);
    expect(score).toMatchObject({ errors: 0, slips: 1, delayBits: -3_000_001, relocks: 1 });
    expect(score.bits).toBeCloseTo(40_000, -1.5);
    expect(score.firstLockS).toBeCloseTo(15, 3);
    expect(score.unscoredS).toBeCloseTo(2.39, 3);
    expect(score.notes).toEqual([
      expect.stringMatching(/end 2.39.*before the run/),
      'The receiver ended out of lock.',
    ]);
  });

  test.each([
    ['random bits', {}, () => noiseBits(60_000, 6)],
    ['another seed’s', {}, () => sentBits({ ...qpsk, seed: 6 })],
    [
      'another seed’s frames',
      { source: { framing: {} } },
      () => sentBits(scenarioOf('qpsk', SYMBOLS, { seed: 6, source: { framing: {} } })),
    ],
    ['zeros', {}, () => new Uint8Array(60_000)],
    ['nothing', {}, () => new Uint8Array(0)],
  ])('%s get no rate', async (_, more, make) => {
    const score = await scored(scenarioOf('qpsk', SYMBOLS, more), await make());
    expect(score).toMatchObject({ locked: false, bits: 0, ber: null, lossDb: null });
  });

  test('zeros do not lock to the zeros in a file of bits', async () => {
    const files = new Map([['mine', joined(new Uint8Array(1000), Buffer.from('not all zeros'))]]);
    const live = new LiveScore(
      createEmulator(scenarioOf('qpsk', SYMBOLS, { source: { bits: 'mine' } }), { files }),
    );
    live.push(new Uint8Array(6000));
    expect(live.snapshot()).toMatchObject({ locked: false, bits: 0 });
  });

  test('a live receiver is found a day in, and its losses are told as they come', () => {
    const emulator = createEmulator({ ...qpsk, samples: undefined });
    const [nearSample, heard] = [86_400 * 400_000, []];
    const live = new LiveScore(emulator, { nearSample, onLock: (locked) => heard.push(locked) });
    const bits = emulator.channelBits().read(nearSample / 2 - 300_000, 30_000);
    const errors = plant(bits, 0.01, 2, (at) => at > 1000 && at < 20_000);
    live.push(bits);
    expect([live.snapshot(), heard]).toMatchObject([{ locked: true, errors }, [true]]);
    live.push(noiseBits(1500, 7));
    expect([live.snapshot(), heard]).toMatchObject([{ locked: false, errors }, [true, false]]);
  });
});

describe('formats', () => {
  const bits = SENT.qpsk.slice(0, 50_002);
  const errors = plant(bits, 0.005, 9, (at) => at < 49_900);
  const pack = (shiftOf) =>
    bits.reduce(
      (bytes, bit, at) => ((bytes[at >> 3] |= bit << shiftOf(at & 7)), bytes),
      new Uint8Array(6251),
    );
  const soft = (Type, size) =>
    new Uint8Array(Type.from(bits, (bit, at) => (1 - 2 * bit) * size * (1 + (at % 7) / 9)).buffer);

  test.each([
    ['unpacked', bits],
    ['text', Buffer.from(bits.join('').replace(/.{72}/g, '$&\r\n'))],
    ['labels', new Uint8Array(25_001).map((_, at) => 2 * bits[2 * at] + bits[2 * at + 1])],
    ['packed', pack((place) => 7 - place)],
    ['packed-lsb', pack((place) => place)],
    ['s8', soft(Int8Array, 50)],
    ['s16', soft(Int16Array, 3000)],
    ['cf32', soft(Float32Array, 0.01)],
  ])('%s is recognised', async (format, bytes) => {
    const score = await scored(qpsk, bytes, { piece: 1001 });
    expect(score).toMatchObject({
      errors,
      slips: 0,
      format: format === 'cf32' ? expect.stringMatching(/f32/) : format,
    });
    expect(score.bits - bits.length).toBeOneOf([0, 2, 4, 6]);
  });

  test('16APSK’s soft symbols are read at any size', async () => {
    const sent = SENT['16apsk'];
    const iq = new Float32Array(sent.length / 2).map((_, at) => {
      const label = sent.subarray(4 * (at >> 1), 4 * (at >> 1) + 4).reduce((sum, bit) => 2 * sum + bit, 0);
      return (
        (label < 12 ? 285 : 100) * [Math.cos, Math.sin][at & 1]((ANGLES['16apsk'][label] * Math.PI) / 180)
      );
    });
    const score = await scored(scenarioOf('16apsk', SYMBOLS), new Uint8Array(iq.buffer));
    expect(score).toMatchObject({ format: 'cf32', bits: sent.length, errors: 0 });
  });

  test('a message among the bits is refused', async () => {
    await expect(scored(qpsk, joined(bits, Buffer.from('done\n')))).rejects.toThrow(
      /not hard bits, one byte each/,
    );
  });
});
