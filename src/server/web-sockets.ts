import type { IncomingMessage } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { STOP_GRACE_MS } from './limits.js';

/** Answers only the latest ping, as RFC 6455 allows: pongs must not pile up for a peer that never reads. */
function answerPings(socket: WebSocket): void {
  let latest: Buffer | undefined;
  let sending = false;
  const answer = (): void => {
    sending = latest !== undefined;
    if (sending) socket.pong(latest, false, answer);
    latest = undefined;
  };
  socket.on('ping', (data) => {
    latest = data;
    if (!sending) answer();
  });
}

/** Every open WebSocket of one server. */
export class WebSockets {
  readonly #open = new Set<WebSocket>();

  /** Completes the handshake, and calls `take` before it returns unless the handshake is faulty. */
  accept(
    request: IncomingMessage,
    head: Buffer,
    maxPayload: number,
    take: (socket: WebSocket) => void,
  ): void {
    const server = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      autoPong: false,
      maxPayload,
    });
    server.handleUpgrade(request, request.socket, head, (socket) => {
      this.#open.add(socket);
      // After a faulty frame ws closes the socket itself, with the code that names the fault.
      socket.on('error', () => {}).on('close', () => this.#open.delete(socket));
      answerPings(socket);
      take(socket);
    });
  }

  async close(): Promise<void> {
    const sockets = [...this.#open];
    const closed = sockets.map(
      (socket) => new Promise((resolve) => socket.once('close', resolve).close(1000)),
    );
    const timer = setTimeout(() => sockets.forEach((socket) => socket.terminate()), STOP_GRACE_MS);
    await Promise.all(closed);
    clearTimeout(timer);
  }
}
