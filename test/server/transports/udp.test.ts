import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DatagramPacer } from '../../../src/server/transports/datagram-pacer.js';
import { expected, serving, WAIT } from './serving.js';

async function receiver() {
  const datagrams = [];
  const socket = createSocket('udp4').on('message', (datagram) => datagrams.push(datagram));
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return { datagrams, port: socket.address().port };
}

// So few datagrams fit in the receiver's socket, however late it reads them.
test.each([
  ['cf32', '127.0.0.1:', 0],
  ['cs16', 'localhost:', 0],
  ['cs8', 'udp://127.0.0.1:', 0],
  ['cu8', '', 128],
])(
  'sends %s to %sPORT in 1472-byte datagrams, the last filled with silence',
  async (format, host, silence) => {
    const { datagrams, port } = await receiver();
    const { server } = await serving([{ transport: 'udp', address: host + port, format }], {
      samples: 10_001,
    });
    await server.done;
    const bytes = await expected(format, 10_001);
    const count = Math.ceil(bytes.length / 1472);
    await expect.poll(() => datagrams.map(({ length }) => length), WAIT).toEqual(Array(count).fill(1472));
    expect(
      Buffer.concat(datagrams).equals(
        Buffer.concat([bytes, Buffer.alloc(count * 1472 - bytes.length, silence)]),
      ),
    ).toBe(true);
  },
);

test('warns that an unpaced stream may lose samples', async () => {
  const { port } = await receiver();
  const { reporter } = await serving([{ transport: 'udp', address: port, format: 'cs8' }], { samples: 5e6 });
  await expect.poll(() => reporter.warnings, WAIT).toEqual([expect.stringMatching(/faster than real time/)]);
});

test.each(['127.0.0.1', '127.0.0.1:0', '127.0.0.1:70000'])('refuses %s', async (address) => {
  await expect(serving([{ transport: 'udp', address }])).rejects.toThrow(
    /--udp takes the receiver's HOST:PORT/,
  );
});

test.each([
  ['32KiB', 32_768],
  [8, 8],
])('a size of %s gives datagrams of %i bytes', async (size, length) => {
  const { datagrams, port } = await receiver();
  const samples = (3 * length) / 8;
  await serving([{ transport: 'udp', address: port, size }], { samples });
  await expect.poll(() => datagrams.map((datagram) => datagram.length), WAIT).toEqual(Array(3).fill(length));
  expect(Buffer.concat(datagrams).equals(await expected('cf32', samples))).toBe(true);
});

test.each(['0', '1473', '64KiB', '-8', 'big', ''])('refuses a size of "%s"', async (size) => {
  await expect(serving([{ transport: 'udp', address: 9, size }])).rejects.toThrow(
    /--udp-size takes whole cf32 samples: a multiple of 8 bytes up to 65504/,
  );
});

describe('the pacer, with blocks of 100 datagrams that last 10 ms', () => {
  function pacing() {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const perMs = new Map();
    const pacer = new DatagramPacer(1000, 1e7, 1, (_, done) => {
      perMs.set(performance.now(), (perMs.get(performance.now()) ?? 0) + 1);
      done?.();
    });
    const counts = () => [...perMs.values()];
    return { push: () => pacer.push(new Uint8Array(100_000), () => {}), counts };
  }
  const sum = (counts) => counts.reduce((total, count) => total + count);

  test('never sends more than 2 ms of them at once, and keeps up', () => {
    const { push, counts } = pacing();
    for (let block = 0; block < 50; block++) {
      push();
      vi.advanceTimersByTime(10);
    }
    expect(Math.max(...counts())).toBeLessThanOrEqual(21);
    expect(sum(counts())).toBe(5000);
  });

  test('after a late timer, sends no more than a small socket holds, and then catches up gently', () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    let nowMs = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
    onTestFinished(() => (vi.useRealTimers(), clock.mockRestore()));
    // One datagram of 32 KiB every 2 ms, to a reader that takes one every 1.4 ms.
    let [sent, queued, mostQueued] = [0, 0, 0];
    const pacer = new DatagramPacer(32_768, 16_384_000, 1, () => {
      sent++;
      mostQueued = Math.max(mostQueued, ++queued);
    });
    pacer.push(new Uint8Array(100 * 32_768), () => {});
    while (nowMs < 200) {
      const stepMs = nowMs === 20 ? 25 : 1;
      nowMs += stepMs;
      queued = Math.max(0, queued - stepMs / 1.4);
      vi.advanceTimersByTime(stepMs);
    }
    expect(mostQueued).toBeLessThan(4);
    expect(sent).toBe(100);
  });

  test('spreads blocks that came together after a stall', () => {
    const { push, counts } = pacing();
    vi.advanceTimersByTime(200);
    for (let block = 0; block < 20; block++) push();
    vi.advanceTimersByTime(200);
    expect(Math.max(...counts())).toBeLessThanOrEqual(21);
    expect(sum(counts())).toBe(2000);
  });
});
