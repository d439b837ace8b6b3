import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, FadecastError, messageOf } from '../../errors.js';
import { BYTES_PER_SAMPLE, SAMPLE_FORMATS } from '../../kernels/formats.js';
import { isLoopback } from '../access.js';
import { authority } from '../listen.js';
import { Regrouper } from './regrouper.js';
import type { Transport, TransportContext } from './transport.js';

/** The most that fits an Ethernet frame, and GNU Radio's default. It discards a datagram of another size. */
const DATAGRAM_BYTES = 1472;
/** A whole block at once would overflow a receiver's socket, so there is a pause after this much. */
const [MIN_BURST_DATAGRAMS, BURST_S] = [32, 0.003];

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
  description: `send bare samples in UDP datagrams of ${DATAGRAM_BYTES} bytes`,
  formats: SAMPLE_FORMATS,
  async open(context) {
    const { fanOut, format, reporter, scenario } = context;
    const socket = await connectSocket(context);
    const address = authority(socket.remoteAddress().address, socket.remoteAddress().port);
    const datagramsPerS = (scenario.sampleRate * BYTES_PER_SAMPLE[format]) / DATAGRAM_BYTES;
    const burst = Math.max(MIN_BURST_DATAGRAMS, Math.ceil(datagramsPerS * BURST_S));
    const datagrams = new Regrouper(DATAGRAM_BYTES);
    const warned = new Set<string>();
    let [queue, sent, startMs, open] = [Promise.resolve(), 0, 0, true];

    function warnOnce(problem: string): void {
      if (!warned.has(problem)) reporter.warn(`--udp ${address}: ${problem}`);
      warned.add(problem);
    }
    function onError(error: Error | null): void {
      if (!error) return;
      const refused = codeOf(error) === 'ECONNREFUSED';
      warnOnce(`${refused ? 'nothing is listening there' : error.message}, so samples are being lost.`);
    }
    const sendOne = (datagram: Uint8Array): Promise<void> =>
      new Promise((resolve) => socket.send(datagram, (error) => resolve(onError(error))));

    async function sendAll(bytes: Uint8Array): Promise<void> {
      startMs ||= performance.now();
      for (let at = 0; at < bytes.length && open; at += DATAGRAM_BYTES) {
        await sendOne(bytes.subarray(at, at + DATAGRAM_BYTES));
        if (++sent % burst === 0) await sleep(1);
      }
      if (sent / datagramsPerS > 0.1 + (1.5 * (performance.now() - startMs)) / 1000) {
        warnOnce(
          'the stream is faster than real time and UDP cannot wait, so the receiver may lose samples.',
        );
      }
    }
    const send = (bytes: Uint8Array, done: () => void): void =>
      void (queue = queue.then(() => sendAll(bytes)).then(done));

    socket.on('error', onError);
    const leave = fanOut.join({
      transport: 'udp',
      address,
      format,
      send: (packet, done) => send(datagrams.push(packet.bytes), done),
      end: () => send(datagrams.flush(format === 'cu8' ? 128 : 0), leave),
      destroy: () => (open = false),
    });
    return {
      url: `udp://${address}`,
      close() {
        open = false;
        socket.close();
      },
    };
  },
};
