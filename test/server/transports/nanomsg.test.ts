import { expect, test } from 'vitest';
import { bytesFrom, dial, expected, serving } from './serving.js';

const [PUB, SUB] = ['0053500000200000', '0053500000210000'].map((hex) => Buffer.from(hex, 'hex'));

async function subscribe(url) {
  const socket = dial(url);
  socket.write(SUB.subarray(0, 3), () => socket.write(SUB.subarray(3)));
  const bytes = await bytesFrom(socket);
  expect(bytes.subarray(0, 8)).toEqual(PUB);
  const messages = [];
  for (let at = 8; at < bytes.length; at += 8 + messages.at(-1).length) {
    messages.push(bytes.subarray(at + 8, at + 8 + Number(bytes.readBigUInt64BE(at))));
  }
  return messages;
}

test.each([3, 4099])(
  'cs8 in blocks of %i comes in fours and never empty, as goesrecv needs',
  async (blockSize) => {
    const { urls } = await serving([{ transport: 'nanomsg' }], { samples: 5001, blockSize });
    const messages = await subscribe(urls[0]);
    expect(messages.filter(({ length }) => length === 0 || length % 8 !== 0)).toEqual([]);
    expect(Buffer.concat(messages)).toEqual(Buffer.concat([await expected('cs8', 5001), Buffer.alloc(6)]));
  },
);

test('no message passes nanomsg’s limit of 1 MiB', async () => {
  const { urls } = await serving([{ transport: 'nanomsg', format: 'cf32' }], {
    samples: 300_001,
    blockSize: 2 ** 18,
  });
  const messages = await subscribe(urls[0]);
  expect(Math.max(...messages.map(({ length }) => length))).toBeLessThanOrEqual(2 ** 20);
  expect(Buffer.concat(messages).equals(await expected('cf32', 300_001))).toBe(true);
});

test('a peer that is no subscriber is turned away, and is no client', async () => {
  const { server, urls, reporter } = await serving([{ transport: 'nanomsg' }]);
  const socket = dial(urls[0]);
  socket.write(PUB);
  expect(await bytesFrom(socket)).toEqual(PUB);
  expect(reporter.warnings).toEqual([expect.stringMatching(/not a nanomsg SUB/)]);
  expect(server.status().waitingFor).toBe(1);
});

test.each([7, 4099, 2 ** 16])(
  'blocks of %i give messages of 40 ms each, and then the rest',
  async (blockSize) => {
    const { urls } = await serving([{ transport: 'nanomsg', format: 'cf32' }], {
      samples: 40_003,
      blockSize,
    });
    const messages = await subscribe(urls[0]);
    expect(messages.map(({ length }) => length / 8)).toEqual([10_000, 10_000, 10_000, 10_000, 3]);
    expect(Buffer.concat(messages).equals(await expected('cf32', 40_003))).toBe(true);
  },
);
