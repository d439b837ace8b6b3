import { formatQuantity } from '../../recordings/candidates.js';
import { peerOf } from '../listen.js';
import { joinSocket, serveSockets } from './socket-server.js';
import type { Transport } from './transport.js';

/** "RTL0", then the tuner (5 is the R820T) and its number of gain steps, as big-endian u32. */
const GREETING = Buffer.from('RTL0\0\0\0\x05\0\0\0\x1d', 'latin1');
const COMMAND_BYTES = 5;
const SET_SAMPLE_RATE = 2;
/** For one client, so that it cannot flood the log. */
export const MAX_RATE_WARNINGS = 8;

/** A command is an id and a big-endian u32. TCP may split or join them anywhere. */
export function commandParser(onCommand: (id: number, value: number) => void): (chunk: Buffer) => void {
  const command = Buffer.alloc(COMMAND_BYTES);
  let filled = 0;
  return (chunk) => {
    for (const byte of chunk) {
      command[filled] = byte;
      filled = (filled + 1) % COMMAND_BYTES;
      if (filled === 0) onCommand(command[0], command.readUInt32BE(1));
    }
  };
}

/** Plays a dongle. The protocol has no replies, so a client believes that it got the rate it asked for. */
export const rtlTcp: Transport = {
  name: 'rtl-tcp',
  argument: 'PORT',
  description: 'serve cu8 as an RTL-SDR dongle on the network (SatDump, SDR++, gqrx, rtl_433)',
  formats: ['cu8'],
  unpacedLoss: 'some rtl_tcp clients, SoapyRTLTCP among them, discard what they cannot read in time',
  open: (context) =>
    serveSockets(context, (socket) => {
      const { sampleRate } = context.scenario;
      const peer = peerOf(socket);
      const warned = new Set<number>();
      const onCommand = (id: number, value: number): void => {
        if (id !== SET_SAMPLE_RATE || Math.abs(value - sampleRate) < 1) return;
        if (warned.has(value) || warned.size === MAX_RATE_WARNINGS) return;
        warned.add(value);
        context.reporter.warn(
          `rtl_tcp client ${peer} asks for ${formatQuantity('sample rate', value)}, but the stream is ` +
            `${formatQuantity('sample rate', sampleRate)} and is not resampled. Set the client's sample rate to ${sampleRate}.`,
        );
      };
      socket.on('data', commandParser(onCommand)).write(GREETING);
      joinSocket(context, socket);
    }),
};
