import { connect, type Socket as TcpSocket } from 'node:net';
import type { Socket as ZmqSocket } from 'zeromq';
import { messageOf } from '../../errors.js';
import { loadZeromq, type Zeromq } from '../../recordings/zeromq.js';
import { MAX_IN_FLIGHT_BYTES, MAX_INCOMING_BYTES, REQUEST_TIMEOUT_MS } from '../limits.js';
import { peerOf } from '../listen.js';
import { serveSockets } from './socket-server.js';
import type { OpenTransport, TransportContext } from './transport.js';

/** Messages that wait inside ZeroMQ for one client. */
const ZMQ_QUEUE_MESSAGES = 8;

const SOCKET_OPTIONS = {
  linger: 0,
  sendHighWaterMark: ZMQ_QUEUE_MESSAGES,
  sendBufferSize: MAX_IN_FLIGHT_BYTES,
  maxMessageSize: MAX_INCOMING_BYTES,
  handshakeInterval: REQUEST_TIMEOUT_MS,
};

export interface ZmqSender {
  /** One call at a time. It waits while the peer has no room. */
  send(bytes: Uint8Array): Promise<void>;
  /** Waits until the socket may be closed. */
  drain?(): Promise<unknown>;
}

export interface ZmqPattern<Socket extends ZmqSocket> {
  /** The kind of socket that clients must be. */
  readonly peer: string;
  create(zeromq: Zeromq, options: typeof SOCKET_OPTIONS): Socket;
  /** Resolves once the peer is ready for its first sample, and rejects if the socket closes first. */
  accept(socket: Socket, context: TransportContext): Promise<ZmqSender>;
}

/**
 * One ZeroMQ socket hides its peers: it deals messages out among them, or lets a slow one stall or lose them
 * unseen. So we take each TCP connection ourselves and relay it, over loopback, to a socket of its own. Every
 * peer is then a client like any other: it gets the whole stream, and is counted and dropped alone.
 */
export async function serveZmq<Socket extends ZmqSocket>(
  context: TransportContext,
  pattern: ZmqPattern<Socket>,
): Promise<OpenTransport> {
  const { fanOut, flag, format, reporter } = context;
  const zeromq = await loadZeromq(flag);
  let warned = false;

  async function serve(client: TcpSocket, address: string): Promise<void> {
    const drop = (): TcpSocket => client.destroy();
    const socket = pattern.create(zeromq, SOCKET_OPTIONS);
    client.on('close', () => socket.close()).on('end', drop);
    await socket.bind('tcp://127.0.0.1:*');
    if (client.destroyed) return;
    const relay = connect({
      host: '127.0.0.1',
      port: Number(socket.lastEndpoint?.split(':')[2]),
      noDelay: true,
    });
    // ZeroMQ keeps the process from exiting until it has flushed its queue, so what is left is read to the end.
    client.on('close', () => relay.unpipe().resume());
    // Until it has joined, nobody else would cut off a peer that ZeroMQ has refused.
    client.pipe(relay.on('error', drop).on('end', drop)).pipe(client);

    const sender = await pattern.accept(socket, context);
    if (client.destroyed) return;
    relay.off('end', drop);
    let queue: Promise<unknown> = Promise.resolve();
    const inTurn = (step: () => unknown, done?: () => void): void =>
      void (queue = queue.then(step).catch(drop).then(done));
    const waiting: { bytes: Uint8Array; done(): void }[] = [];
    /** Blocks that wait go as one and are done as one, so that a REQ peer needs no round trip for each. */
    async function sendWaiting(): Promise<void> {
      const batch = waiting.splice(0);
      const pieces = batch.map(({ bytes }) => bytes);
      // Always a copy: ZeroMQ reads it later, and the packets are used again.
      await sender.send(Buffer.concat(pieces)).catch(drop);
      for (const { done } of batch) done();
    }
    function flushAndClose(): void {
      if (!socket.closed) socket.linger = -1;
      socket.close();
    }
    const leave = fanOut.join({
      transport: flag.slice('--'.length),
      address,
      format,
      borrows: true,
      send(packet, done) {
        if (waiting.push({ bytes: packet.bytes, done }) === 1) inTurn(sendWaiting);
      },
      end: () => inTurn(() => sender.drain?.(), flushAndClose),
      destroy: drop,
    });
    client.on('close', leave);
  }

  return serveSockets(context, (client) => {
    const address = peerOf(client);
    serve(client, address).catch((error: unknown) => {
      // ZeroMQ tries again ten times a second.
      if (!warned) {
        reporter.warn(
          client.destroyed
            ? `${address} left ${flag} before it took any samples. Is it a ${pattern.peer} socket?`
            : `${flag} cannot serve ${address}: ${messageOf(error)}.`,
        );
      }
      warned = true;
      client.destroy();
    });
  });
}
