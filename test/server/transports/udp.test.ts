import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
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
