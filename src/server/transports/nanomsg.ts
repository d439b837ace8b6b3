import type { Socket } from 'node:net';
import { BYTES_PER_SAMPLE } from '../../kernels/formats.js';
import { REQUEST_TIMEOUT_MS } from '../limits.js';
import { peerOf } from '../listen.js';
import { DatagramPacer } from './datagram-pacer.js';
import { Regrouper } from './regrouper.js';
import { serveSockets } from './socket-server.js';
import type { Transport, TransportContext } from './transport.js';

/** The Scalability Protocols' header: 0, "SP", 0, then the socket's type as a u16 and two zeros. */
const PUB_HEADER = Buffer.from('0053500000200000', 'hex');
const SUB_HEADER = Buffer.from('0053500000210000', 'hex');
/** goesrecv takes cs8 only in multiples of four samples. */
const GROUP_SAMPLES = 4;
/** NNG's subscribers discard what comes while they are busy, so messages are long and evenly spaced. */
const MESSAGE_S = 0.04;
/** As cf32, under the 1 MiB that subscribers take by default. */
const MAX_MESSAGE_SAMPLES = 120_000;

function publish({ fanOut, format, scenario, paceFactor }: TransportContext, socket: Socket): void {
  // Every message has one size, since SatDump cuts each to the length of the one before.
  const groups = Math.ceil(Math.min(MESSAGE_S * scenario.sampleRate, MAX_MESSAGE_SAMPLES) / GROUP_SAMPLES);
  const groupBytes = GROUP_SAMPLES * BYTES_PER_SAMPLE[format];
  const messageBytes = groups * groupBytes;
  const messages = new Regrouper(messageBytes);
  const pacer = new DatagramPacer(
    messageBytes,
    scenario.sampleRate * BYTES_PER_SAMPLE[format],
    paceFactor,
    (message, done) => {
      if (message.length === 0) return done?.();
      const length = Buffer.alloc(8);
      length.writeUInt32BE(message.length, 4);
      socket.cork();
      socket.write(length);
      socket.write(message, done);
      socket.uncork();
    },
  );
  const leave = fanOut.join({
    transport: 'nanomsg',
    address: peerOf(socket),
    format,
    borrows: true,
    send: (packet, done) => pacer.push(messages.push(packet.bytes), done),
    end: () => pacer.push(messages.flush(format === 'cs8' ? groupBytes : 1), () => socket.end()),
    destroy: () => socket.destroy(),
  });
  socket.on('close', () => pacer.stop()).on('close', leave);
}

/** A PUB socket, as nanomsg and NNG speak it over TCP: each message follows its big-endian u64 length. */
export const nanomsg: Transport = {
  name: 'nanomsg',
  argument: 'PORT',
  description: "publish over nanomsg: cs8 for goesrecv, cf32 for SatDump's nng_sub",
  formats: ['cs8', 'cf32', 'cs16', 'cu8'],
  unpacedLoss: "NNG's subscribers, SatDump's among them, discard what they cannot read in time",
  open(context) {
    let warned = false;
    return serveSockets(context, (socket) => {
      let header = Buffer.alloc(0);
      const onData = (chunk: Buffer): void => {
        header = Buffer.concat([header, chunk.subarray(0, SUB_HEADER.length - header.length)]);
        if (header.length < SUB_HEADER.length) return;
        socket.off('data', onData).setTimeout(0);
        if (header.equals(SUB_HEADER)) return publish(context, socket);
        if (!warned)
          context.reporter.warn(`${peerOf(socket)} is not a nanomsg SUB socket, which --nanomsg needs.`);
        warned = true;
        socket.destroy();
      };
      const drop = (): Socket => socket.destroy();
      socket.on('data', onData).on('end', drop).setTimeout(REQUEST_TIMEOUT_MS, drop).write(PUB_HEADER);
    });
  },
};
