import { setTimeout as sleep } from 'node:timers/promises';
import type { XPublisher } from 'zeromq';
import { codeOf } from '../../errors.js';
import { SAMPLE_FORMATS } from '../../kernels/formats.js';
import type { Transport } from './transport.js';
import { serveZmq, type ZmqSender } from './zmq-server.js';

const MAX_RETRY_MS = 32;

/** XPUB looks like PUB to its peer, but shows us the subscription. Anything sent before that is lost. */
async function accept(socket: XPublisher): Promise<ZmqSender> {
  const [subscription] = await socket.receive();
  // GNU Radio's source, when it has a key, expects it as a frame of its own.
  const key = subscription.length > 1 ? [subscription.subarray(1)] : [];
  return {
    async send(bytes) {
      // A full XPUB refuses a message, and gives no sign when it has room again.
      for (let waitMs = 1; ; waitMs = Math.min(2 * waitMs, MAX_RETRY_MS)) {
        try {
          return await socket.send([...key, bytes]);
        } catch (error) {
          if (codeOf(error) !== 'EAGAIN' || socket.closed) throw error;
          await sleep(waitMs);
        }
      }
    },
  };
}

export const zmqPub: Transport = {
  name: 'zmq-pub',
  argument: 'PORT',
  description: "serve ZeroMQ SUB sockets (GNU Radio's ZMQ SUB Source)",
  formats: SAMPLE_FORMATS,
  open: (context) =>
    serveZmq(context, {
      peer: 'SUB',
      create: (zeromq, options) => new zeromq.XPublisher({ ...options, noDrop: true }),
      accept,
    }),
};
