import { join } from 'node:path';
import { expect } from 'vitest';
import { fadecast, run, scenarioFile, scratch } from '../support/cli.js';
import { needing, shared } from '../support/interop.js';

const receiverFor = (baudrate, nrzm) => ({
  name: 'preset',
  norad: 99999,
  data: { out: 'unknown' },
  transmitters: {
    link: {
      frequency: 1690000000,
      modulation: 'BPSK',
      baudrate,
      framing: 'CCSDS Concatenated',
      'frame size': 892,
      ...(nrzm && { precoding: 'differential' }),
      'RS basis': 'dual',
      'RS interleaving': 4,
      convolutional: 'CCSDS uninverted',
      data: ['out'],
    },
  },
});

for (const [scenario, start, symbolRate, nrzm] of [
  ['goes-hrit-storm', '2min', 927_000, true],
  ['equatorial-evening', '1min', 128_000, false],
]) {
  needing('shared', 'gr_satellites')(`gr-satellites decodes the frames of ${scenario}`, async () => {
    const file = join(scratch(), 'signal.cf32');
    const [rate, samples] = [5 * symbolRate, 5 * 16_384 * 40].map(String);
    const render = ['render', scenario, '--sample-rate', rate, '--start', start, '--samples', samples];
    // gr-satellites takes a positive sample as 1, and does not try an NRZ-L signal the other way up.
    expect((await fadecast([...render, '--set', 'phase=180deg', '-o', file])).code).toBe(0);
    const receiver = scenarioFile(receiverFor(symbolRate, nrzm), 'receiver.yml');
    const options = ['--rawfile', file, '--iq', '--samp_rate', rate, '--hexdump'];
    const { text, stderr } = await run(shared('tools/gr-satellites-offline'), [receiver, ...options]);
    // Of 40 frames, it spends a few on locking and leaves a few in its buffers.
    expect(text.match(/pdu.length = +892/g)?.length, stderr).toBeGreaterThanOrEqual(30);
  });
}
