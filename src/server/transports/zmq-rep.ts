import type { Reply } from 'zeromq';
import { BYTES_PER_SAMPLE, SAMPLE_FORMATS } from '../../kernels/formats.js';
import type { Transport, TransportContext } from './transport.js';
import { serveZmq, type ZmqSender } from './zmq-server.js';

/** How long we wait, at the end, for the request that shows that the last reply has arrived. */
const LAST_REQUEST_MS = 1000;

/** GNU Radio asks for at most so many samples, as a little-endian u32. srsRAN's one byte means nothing. */
const samplesAsked = (request: Buffer): number =>
  (request.length === 4 && request.readUInt32LE()) || Infinity;

async function accept(socket: Reply, { format }: TransportContext): Promise<ZmqSender> {
  let request: Buffer | undefined = (await socket.receive())[0];
  return {
    async send(bytes) {
      for (let at = 0; at < bytes.length; request = undefined) {
        request ??= (await socket.receive())[0];
        const reply = bytes.subarray(at, at + samplesAsked(request) * BYTES_PER_SAMPLE[format]);
        await socket.send(reply);
        at += reply.length;
      }
    },
    async drain() {
      socket.receiveTimeout = LAST_REQUEST_MS;
      if (!request) await socket.receive().catch(() => {});
    },
  };
}

export const zmqRep: Transport = {
  name: 'zmq-rep',
  argument: 'PORT',
  description: "serve ZeroMQ REQ sockets (srsRAN, GNU Radio's ZMQ REQ Source)",
  formats: SAMPLE_FORMATS,
  open: (context) =>
    serveZmq(context, { peer: 'REQ', create: (zeromq, options) => new zeromq.Reply(options), accept }),
};
