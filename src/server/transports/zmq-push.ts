import { setTimeout as sleep } from 'node:timers/promises';
import { SAMPLE_FORMATS } from '../../kernels/formats.js';
import type { Transport } from './transport.js';
import { serveZmq } from './zmq-server.js';

const HANDSHAKE_POLL_MS = 5;

export const zmqPush: Transport = {
  name: 'zmq-push',
  argument: 'PORT',
  description: "serve ZeroMQ PULL sockets (GNU Radio's ZMQ PULL Source)",
  formats: SAMPLE_FORMATS,
  open: (context) =>
    serveZmq(context, {
      peer: 'PULL',
      create: (zeromq, options) => new zeromq.Push(options),
      async accept(socket) {
        // It becomes writable when its peer has shown itself to be a PULL socket.
        while (!socket.closed && !socket.writable) await sleep(HANDSHAKE_POLL_MS);
        if (socket.closed) throw new Error('The peer has left.');
        return { send: (bytes) => socket.send(bytes) };
      },
    }),
};
