import { createServer, type Socket } from 'node:net';
import { FadecastError } from '../../errors.js';
import { MAX_CONNECTIONS } from '../limits.js';
import { authority, listen, parsePort, peerOf } from '../listen.js';
import type { OpenTransport, TransportContext } from './transport.js';

/** PORT, or the address as receivers spell it. Only --host decides who can connect, so the two must agree. */
function portOf({ address, flag, host }: TransportContext): number {
  const [, typed, port] = /^(?:tcp:\/\/)?\[?(.*?)\]?:(\d+)$/i.exec(address.trim()) ?? [];
  if (!port) return parsePort(address, flag);
  const named = typed === '*' ? '0.0.0.0' : typed.replace(/^localhost$/i, '127.0.0.1');
  if (named && named !== host) {
    throw new FadecastError(
      'BAD_HOST',
      `${flag} listens where --host says, which is ${host}. Write --host ${named} ${flag} ${port}.`,
    );
  }
  return parsePort(port, flag);
}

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
  server.maxConnections = MAX_CONNECTIONS;
  const { address, port } = await listen(server, { ...context, port: portOf(context) });
  return {
    url: `tcp://${authority(address, port)}`,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** Makes a socket a client until it closes. It gets bare samples. */
export function joinSocket({ fanOut, flag, format }: TransportContext, socket: Socket): void {
  const leave = fanOut.join({
    transport: flag.slice('--'.length),
    address: peerOf(socket),
    format,
    borrows: true,
    send: (packet, done) => socket.write(packet.bytes, done),
    end: () => socket.end(),
    destroy: () => socket.destroy(),
  });
  // Unread input would turn our close into a reset, which throws away the end of the stream.
  socket.on('close', leave).resume();
}
