import { join } from 'node:path';
import { expect } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { channelBits } from '../../src/sources/channel-bits.js';
import { framingOf } from '../../src/sources/framings/index.js';
import { modulationOf } from '../../src/sources/source-kinds.js';
import { floatsOf, ROOT, run } from '../support/cli.js';
import { needing, PYTHON } from '../support/interop.js';
import { largestError, powerOf } from '../support/signals.js';

const FRAME_SYMBOLS = 32_490;
const FRAMES = 3;
const withDtv = needing('python:gnuradio.dtv');

async function fromDtv(mode, rate, input) {
  const { stdout, stderr, code } = await run(PYTHON, [join(ROOT, 'test/interop/dvbs2.py'), mode, rate], {
    input,
  });
  expect(code, stderr).toBe(0);
  return floatsOf(stdout);
}

function sent(preset) {
  const scenario = resolveScenario({ seed: 1, link: { preset, framing: 'real' } });
  const { frame } = framingOf({ scenario });
  const bits = channelBits({ scenario }).read(0, 2 * FRAMES * FRAME_SYMBOLS);
  const { points } = modulationOf(scenario.source);
  return {
    iq: Float32Array.from(bits, (_, n) => points[2 * bits[n & ~1] + bits[n | 1]][n & 1]),
    cadus: Array.from({ length: 40 }, (_, index) =>
      Buffer.concat([Buffer.from('1ACFFC1D', 'hex'), frame(index)]),
    ),
  };
}

function expectSame(ours, theirs) {
  expect(theirs.length).toBeGreaterThanOrEqual(ours.length);
  expect(largestError(ours, theirs)).toBeLessThan(1e-6);
}

withDtv('GRB’s symbols are those of gr-dtv', async () => {
  const { iq, cadus } = sent('goes-grb');
  const stream = Buffer.concat(cadus);
  const header = Buffer.from('710000 00E300 000000 38'.replaceAll(' ', ''), 'hex');
  const frames = [0, 1, 2, 3].flatMap((index) => [header, stream.subarray(7264 * index, 7264 * (index + 1))]);
  expectSame(iq, await fromDtv('frames', '9/10', Buffer.concat(frames)));
});

for (const [preset, rate, pid] of [
  ['fy4a-lrit', '2/5', 3004],
  ['fy4a-hrit', '5/6', 3002],
  ['fy4b-lrit', '8/9', 3000],
]) {
  withDtv(`${preset}’s symbols, baseband headers included, are those of gr-dtv`, async () => {
    const { iq, cadus } = sent(preset);
    const packets = cadus.flatMap((cadu, index) => {
      const section = Buffer.concat([Buffer.alloc(41), cadu, Buffer.alloc(39, 0xff)]);
      return [0, 1, 2, 3, 4, 5].flatMap((k) => [
        Buffer.of(0x47, (k ? 0 : 0x40) | (pid >> 8), pid & 255, 0x10 | ((6 * index + k) & 15)),
        section.subarray(184 * k, 184 * (k + 1)),
      ]);
    });
    expectSame(iq, await fromDtv('ts', rate, Buffer.concat(packets)));
  });
}

for (const [source, rate] of [
  [{ type: '8psk' }, '3/4'],
  [{ type: '16apsk' }, '3/4'],
  [{ type: '16apsk', ringRatio: 3.15 }, '2/3'],
]) {
  withDtv(`${source.type} has gr-dtv’s points for rate ${rate}`, async () => {
    const { points } = modulationOf(resolveScenario({ source }).source);
    const patterns = Uint8Array.from({ length: 1024 }, (_, n) => n % points.length);
    const theirs = await fromDtv(source.type, rate, patterns);
    expectSame(
      Float32Array.from(points.flat()),
      theirs.map((value) => value / Math.sqrt(powerOf(theirs))),
    );
  });
}
