import { createServer, type Socket } from 'node:net';
import { authority, listen, parsePort, peerOf } from '../listen.js';
import type { Sink } from '../sink.js';
import type { OpenTransport, TransportContext } from './transport.js';

/** Listens on the flag's port, for any transport over TCP. */
export async function serveSockets(
  context: TransportContext,
  onSocket: (socket: Socket) => void,
): Promise<OpenTransport> {
  const sockets = new Set<Socket>();
  // A client that has nothing to say may close its half, as `nc -N` does, and go on reading.
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    sockets.add(socket);
    // A reset is one more way to leave: `close` follows.
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    onSocket(socket);
  });
  const { address, port } = await listen(server, {
    ...context,
    port: parsePort(context.address, context.flag),
  });
  return {
    url: `tcp://${authority(address, port)}`,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** Makes a socket a client until it closes. It gets bare samples, unless `send` frames them. */
export function joinSocket(
  { fanOut, flag, format }: TransportContext,
  socket: Socket,
  send: Sink['send'] = (packet, done) => socket.write(packet.bytes, done),
): void {
  const leave = fanOut.join({
    transport: flag.slice('--'.length),
    address: peerOf(socket),
    format,
    send,
    end: () => socket.end(),
    destroy: () => socket.destroy(),
  });
  // Unread input would turn our close into a reset, which throws away the end of the stream.
  socket.on('close', leave).resume();
}
