import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { codeOf, FadecastError, messageOf } from '../../errors.js';
import { BYTES_PER_SAMPLE, SAMPLE_FORMATS } from '../../kernels/formats.js';
import { isLoopback } from '../access.js';
import { authority } from '../listen.js';
import { DatagramPacer } from './datagram-pacer.js';
import { Regrouper } from './regrouper.js';
import type { Transport, TransportContext } from './transport.js';

/** The most that fits an Ethernet frame, and GNU Radio's default. It discards a datagram of another size. */
const DEFAULT_DATAGRAM_BYTES = 1472;
const MAX_DATAGRAM_BYTES = 65_507;

function datagramBytesOf({ size = DEFAULT_DATAGRAM_BYTES, format, flag }: TransportContext): number {
  const [, digits, kibibytes] = /^(\d+) *(?:(KiB)|B)?$/i.exec(String(size).trim()) ?? [];
  const bytes = Number(digits) * (kibibytes ? 1024 : 1);
  const sampleBytes = BYTES_PER_SAMPLE[format];
  if (bytes > 0 && bytes <= MAX_DATAGRAM_BYTES && bytes % sampleBytes === 0) return bytes;
  const most = MAX_DATAGRAM_BYTES - (MAX_DATAGRAM_BYTES % sampleBytes);
  throw new FadecastError(
    'BAD_USAGE',
    `${flag}-size takes whole ${format} samples: a multiple of ${sampleBytes} bytes up to ${most}, such as 1472 or 32KiB, not "${size}".`,
  );
}

async function connectSocket({ address, flag, host }: TransportContext): Promise<Socket> {
  const [, name = '127.0.0.1', digits] =
    /^(?:udp:\/\/)?(?:\[?(.+?)\]?:)?(\d{1,5})$/i.exec(address.trim()) ?? [];
  const port = Number(digits);
  if (!(port >= 1 && port <= 65_535)) {
    throw new FadecastError(
      'BAD_PORT',
      `${flag} takes the receiver's HOST:PORT, such as 127.0.0.1:1234, not "${address}".`,
    );
  }
  let socket: Socket | undefined;
  try {
    // Receivers listen on IPv4 unless told otherwise, so `localhost` must not become ::1.
    const [target] = (await lookup(name, { all: true })).sort((a, b) => a.family - b.family);
    socket = createSocket(target.family === 6 ? 'udp6' : 'udp4');
    if (isIP(host) === target.family && isLoopback(host) === isLoopback(target.address)) {
      await once(socket.bind(0, host), 'listening');
    }
    socket.connect(port, target.address);
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    socket?.close();
    throw new FadecastError(
      'BAD_HOST',
      `${flag} cannot send to ${name} (${messageOf(error)}). Check the address.`,
    );
  }
}

/** The destination is one client, present from the start. */
export const udp: Transport = {
  name: 'udp',
  argument: 'HOST:PORT',
  description: 'send bare samples in evenly paced UDP datagrams',
  formats: SAMPLE_FORMATS,
  sizeDescription: `bytes in a datagram: ${DEFAULT_DATAGRAM_BYTES} (default) for GNU Radio, 32KiB for SatDump`,
  unpacedLoss: 'UDP cannot wait for its receiver',
  async open(context) {
    const { fanOut, format, reporter, scenario } = context;
    const datagramBytes = datagramBytesOf(context);
    const socket = await connectSocket(context);
    const address = authority(socket.remoteAddress().address, socket.remoteAddress().port);
    const bytesPerS = scenario.sampleRate * BYTES_PER_SAMPLE[format];
    const datagrams = new Regrouper(datagramBytes);
    const warned = new Set<string>();
    let [sentBytes, startMs] = [0, 0];

    function warnOnce(problem: string): void {
      if (!warned.has(problem)) reporter.warn(`--udp ${address}: ${problem}`);
      warned.add(problem);
    }
    function onError(error: Error | null): void {
      if (!error) return;
      const refused = codeOf(error) === 'ECONNREFUSED';
      warnOnce(`${refused ? 'nothing is listening there' : error.message}, so samples are being lost.`);
    }
    const pacer = new DatagramPacer(datagramBytes, bytesPerS, context.paceFactor, (datagram, done) => {
      if (datagram.length === 0) return void setImmediate(done!);
      socket.send(datagram, (error) => {
        onError(error);
        done?.();
      });
      startMs ||= performance.now();
      if (sentBytes / bytesPerS > 0.1 + (1.5 * (performance.now() - startMs)) / 1000) {
        warnOnce(
          'the stream is faster than real time and UDP cannot wait, so the receiver may lose samples.',
        );
      }
      sentBytes += datagramBytes;
    });

    socket.on('error', onError);
    const leave = fanOut.join({
      transport: 'udp',
      address,
      format,
      borrows: true,
      send: (packet, done) => pacer.push(datagrams.push(packet.bytes), done),
      end: () => pacer.push(datagrams.flush(datagramBytes, format === 'cu8' ? 128 : 0), leave),
      destroy: () => pacer.stop(),
    });
    return {
      url: `udp://${address}`,
      close() {
        pacer.stop();
        socket.close();
      },
    };
  },
};
