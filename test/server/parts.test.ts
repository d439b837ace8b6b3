import fc from 'fast-check';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { connect, gaplessBlocks } from '../../src/client/index.js';
import { bytesOf } from '../support/cli.js';
import { ask, computed, eventually, listening, SCENARIO, serving } from './harness.js';

const blocksFrom = (url, options = {}) =>
  lastValueFrom(connect(url, options).pipe(gaplessBlocks(), toArray()));
const joined = (blocks, key) => Buffer.concat(blocks.map((block) => bytesOf(block[key])));

describe('bits, gains and the clean signal', () => {
  const QUIET = { ...SCENARIO, noise: undefined };

  test.each([1001, 150_003])(
    'in blocks of %i they line up: y = h·x, and x peaks at its bits',
    async (blockSize) => {
      const server = await serving(QUIET, { run: { startSample: 50_001, samples: 160_000, blockSize } });
      const blocks = await blocksFrom(server.url, { with: ['bits', 'gains', 'clean'] });
      let [worst, wrongBits, bitCount] = [0, 0, 0];
      for (const { sample, count, data: y, gains: h, clean: x, bits, firstBit } of blocks) {
        for (let n = 0; n < 2 * count; n += 2)
          worst = Math.max(worst, Math.abs(y[n] - (h[n] * x[n] - h[n + 1] * x[n + 1])));
        // At four samples a symbol, symbol k peaks at sample 4k. A 1 is negative.
        expect([firstBit, firstBit + bits.length]).toEqual(
          [sample, sample + count].map((at) => 2 * Math.ceil(at / 4)),
        );
        bits.forEach((bit, at) => {
          const peak = 4 * Math.floor((firstBit + at) / 2) - sample;
          if (bit !== Number(x[2 * peak + (at % 2)] < 0)) wrongBits++;
        });
        bitCount += bits.length;
      }
      expect(worst).toBeLessThan(1e-6);
      expect({ wrongBits, bitCount }).toEqual({ wrongBits: 0, bitCount: 80_000 });
    },
  );

  test('each has a route of its own, and a client that asks for none sees no sign of them', async () => {
    const run = { samples: 70_000 };
    const server = await serving(SCENARIO, { run, waitFor: 5 });
    const [plain, rawBits, clean] = await Promise.all(
      ['/iq', '/bits?raw=1', '/clean'].map((path) => listening(server, path)),
    );
    const [all, bits] = await Promise.all([
      blocksFrom(server.url, { format: 'cs16', with: ['clean', 'bits'] }),
      blocksFrom(`${server.url}/bits`),
    ]);
    await server.done;
    expect(plain.ofType('block').filter(({ flags }) => flags !== 0)).toEqual([]);
    expect(plain.bytes().equals(await computed(SCENARIO, run))).toBe(true);
    expect(joined(all, 'bytes').equals(await computed(SCENARIO, { ...run, format: 'cs16' }))).toBe(true);
    expect(clean.bytes().equals(joined(all, 'clean'))).toBe(true);
    expect(rawBits.bytes()).toHaveLength(35_000);
    for (const blocks of [all, bits]) expect(joined(blocks, 'bits').equals(rawBits.bytes())).toBe(true);
  });

  test('the parts come before their block, marked in the second byte of the flags', async () => {
    const server = await serving(SCENARIO, { run: { startSample: 400, samples: 8 } });
    const client = await listening(server, '/iq?with=bits,clean,gains');
    await client.closed;
    const blocks = client.ofType('block');
    expect(blocks.map(({ sample, count, flags, bytes }) => [sample, count, flags, bytes.length])).toEqual([
      [400, 8, 0x100, 64],
      [400, 8, 0x200, 64],
      [400, 8, 0x300, 8 + 4],
      [400, 8, 0, 64],
    ]);
    expect(blocks[2].bytes.readBigUInt64LE()).toBe(200n);
  });

  test.each([
    ['/iq?with=gain', /Did you mean "gains"/],
    ['/iq?with=bits&raw=1', /\/bits\?raw=1/],
    ['/gains?with=bits', /"with" is not a parameter/],
    ['/clean?format=cu8', /always cf32/],
    ['/bits', /bits of a tone source are not known/],
    ['/iq?with=bits', /bits of a tone source are not known/],
  ])('%s is refused', async (path, pattern) => {
    expect(await ask(await serving({}), path)).toMatchObject({
      status: 400,
      message: expect.stringMatching(pattern),
    });
  });

  test('hello gives the framing, without the name of its file', async () => {
    const source = { type: 'bpsk', framing: { code: 'ccsds', interleave: 4, payload: 'secret.bin' } };
    const run = { samples: 10, payload: Uint8Array.of(1) };
    const client = await listening(await serving({ source }, { run }));
    await client.closed;
    expect(client.messages[0].source).toMatchObject({
      bitsPerSymbol: 1,
      framing: { code: 'ccsds', interleave: 4 },
    });
    expect(JSON.stringify(client.messages[0])).not.toMatch(/secret/);
  });
});

describe('a scripted drop', () => {
  test('is a drop and no gap, and the client gets all the other samples', async () => {
    const whole = await computed(SCENARIO, { samples: 5000 });
    const drop = fc.record({
      at: fc.integer({ min: 0, max: 49 }).map((step) => step / 1e4),
      samples: fc.constantFrom(1, 100, 900),
    });
    const property = fc.asyncProperty(fc.array(drop, { minLength: 1, maxLength: 5 }), async (drops) => {
      const run = { samples: 5000, blockSize: 700 };
      const server = await serving({ ...SCENARIO, receiver: { drops } }, { run });
      const messages = await lastValueFrom(connect(server.url).pipe(toArray()));
      const isCut = (cuts, sample) =>
        cuts.some(({ from, samples }) => sample >= from && sample < from + samples);
      const asked = drops.map(({ at, samples }) => ({ from: Math.round(1e6 * at), samples }));
      const told = messages
        .filter(({ type }) => type === 'drop')
        .map((cut) => ({ ...cut, from: cut.sample }));
      const kept = (cuts) => Buffer.from(whole.filter((_, at) => !isCut(cuts, at >> 3)));
      const blocks = messages.filter(({ type }) => type === 'block');
      expect(joined(blocks, 'bytes').equals(kept(asked))).toBe(true);
      expect(kept(told).equals(kept(asked))).toBe(true);
      expect(messages.filter(({ type, afterGap }) => type === 'gap' || afterGap)).toEqual([]);
      expect(messages.at(-1)).toMatchObject({ type: 'end', sample: 5000 });
      expect(server.status().droppedSamples).toBe(0);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('is still told to a slow client, whose gap covers it', async () => {
    const receiver = { drops: [{ at: 0, every: '10ms', samples: 1000 }] };
    const server = await serving({ ...SCENARIO, receiver }, { run: { pace: 'realtime' }, waitFor: 1 });
    const client = await listening(server);
    client.socket.pause();
    await eventually(() => expect(server.status().droppedSamples).toBeGreaterThan(0));
    client.socket.resume();
    await eventually(() => expect(client.ofType('gap')).not.toEqual([]));
    server.emulator.pause();
    await eventually(() => expect(server.status().clients[0].queuedBytes).toBe(0));
    await Promise.all([server.close(), client.closed]);
    let next = 0;
    for (const { type, sample, count, samples } of client.messages) {
      if (type === 'drop' && sample === next) next += samples;
      if (type !== 'block' && type !== 'gap') continue;
      expect(sample).toBe(next);
      next += count;
    }
    const drops = Math.ceil(next / 10_000);
    expect([next, client.ofType('drop').length]).toEqual([client.messages.at(-1).sample, drops]);
    const { sentSamples, droppedSamples } = server.status();
    expect(sentSamples + droppedSamples).toBe(next - 1000 * drops);
  });
});
