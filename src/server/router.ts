import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { FadecastError, type Reporter } from '../errors.js';
import type { Access } from './access.js';
import { readJson } from './body.js';
import { MAX_CONNECTIONS, REQUEST_TIMEOUT_MS } from './limits.js';
import { peerOf } from './listen.js';
import { RateLimit } from './rate-limit.js';
import { answerTo, Refusal, type Answer } from './refusal.js';
import { WebSockets } from './web-sockets.js';

export interface HttpRoute {
  readonly method: 'GET' | 'POST';
  /** Needs no token. */
  readonly open?: boolean;
  answer(body: unknown): Answer | Promise<Answer>;
}

export interface SocketRoute {
  readonly method: 'WebSocket';
  readonly open?: boolean;
  readonly maxMessageBytes: number;
  /** Throws to refuse; otherwise returns what takes the socket. It changes nothing itself. */
  admit(query: URLSearchParams): (socket: WebSocket, peer: string) => void;
}

export type Route = HttpRoute | SocketRoute;

const COMMON_HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  // Another page could frame the dashboard and lure a click; and an address may hold the token.
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'same-origin',
};
const PREFLIGHT: Answer = {
  status: 204,
  type: 'text/plain',
  body: '',
  headers: { 'Access-Control-Allow-Headers': 'Authorization, Content-Type', 'Access-Control-Max-Age': '600' },
};
const MAX_LOGGED_REFUSALS = 20;

/** The server's own port. Every request passes the same guards here before it reaches its route. */
export class Router {
  readonly routes = new Map<string, Route>();
  readonly server = createServer({
    requestTimeout: REQUEST_TIMEOUT_MS,
    headersTimeout: REQUEST_TIMEOUT_MS,
    connectionsCheckingInterval: 1000,
  });
  readonly #sockets = new WebSockets();
  readonly #rate = new RateLimit();
  readonly #logged = new Set<string>();

  constructor(
    private readonly access: Access,
    private readonly reporter: Reporter,
  ) {
    this.server.maxConnections = MAX_CONNECTIONS;
    this.server.on('request', (request, response) => void this.#respond(request, response));
    this.server.on('upgrade', (request, socket, head) => this.#upgrade(request, socket, head));
  }

  async close(): Promise<void> {
    this.server.close();
    await this.#sockets.close();
    this.server.closeAllConnections();
  }

  #checkCaller({ headers }: IncomingMessage): void {
    try {
      this.access.checkHost(headers);
      this.access.checkOrigin(headers);
    } catch (error) {
      // A browser hides the reason from the page, so the user must find it here.
      const { message } = error as Refusal;
      if (!this.#logged.has(message) && this.#logged.size < MAX_LOGGED_REFUSALS) {
        this.#logged.add(message);
        this.reporter.warn(message);
      }
      throw error;
    }
  }

  #find(request: IncomingMessage): { route: Route; path: string; query: URLSearchParams } {
    const [path, ...rest] = (request.url ?? '').split('?');
    const query = new URLSearchParams(rest.join('?'));
    const route = this.routes.get(path);
    if (!route) {
      const known = [...this.routes.keys()].join(', ');
      throw new Refusal(404, 'NOT_FOUND', `There is nothing at ${path}. The routes are ${known}.`);
    }
    if (!route.open) this.access.checkToken(request.headers, query);
    return { route, path, query };
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<Answer> {
    this.#checkCaller(request);
    if (request.headers.origin) response.setHeader('Access-Control-Allow-Origin', request.headers.origin);
    // By method, so that a flood of reads cannot lock the user out of control.
    this.#rate.take(`${request.method} ${request.socket.remoteAddress}`);
    if (request.method === 'OPTIONS') return PREFLIGHT;
    const { route, path, query } = this.#find(request);
    if (route.method === 'WebSocket') {
      // The WebSocket API hides why a handshake failed; a plain GET of the same address tells.
      route.admit(query);
      const message = `${path} is a WebSocket. Connect to it with ws://.`;
      throw new Refusal(426, 'WEBSOCKET_ONLY', message, { Upgrade: 'websocket' });
    }
    if ((request.method === 'HEAD' ? 'GET' : request.method) !== route.method) {
      throw new Refusal(405, 'BAD_METHOD', `${path} takes ${route.method}.`, { Allow: route.method });
    }
    return route.answer(route.method === 'POST' ? await readJson(request) : undefined);
  }

  async #respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status = 200, type, body, headers } = await this.#answer(request, response).catch(answerTo);
    response.writeHead(status, { ...COMMON_HEADERS, 'Content-Type': type, ...headers }).end(body);
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    try {
      this.#checkCaller(request);
      if (request.url === '/' || request.url?.startsWith('/?')) {
        throw new Refusal(404, 'NOT_FOUND', 'The stream is at /iq. Add that to the address.');
      }
      const { route, path, query } = this.#find(request);
      if (route.method !== 'WebSocket') {
        throw new FadecastError(
          'NOT_A_WEBSOCKET',
          `${path} is no WebSocket. Send it a plain ${route.method}.`,
        );
      }
      const take = route.admit(query);
      const peer = peerOf(request.socket);
      this.#sockets.accept(request, head, route.maxMessageBytes, (webSocket) => take(webSocket, peer));
    } catch (error) {
      const { status, type, body, headers } = answerTo(error);
      const fields = {
        ...headers,
        Connection: 'close',
        'Content-Type': type,
        'Content-Length': Buffer.byteLength(body),
      };
      const lines = Object.entries(fields).map(([name, value]) => `${name}: ${value}\r\n`);
      socket.on('error', () => {});
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${lines.join('')}\r\n${body}`, () =>
        socket.destroy(),
      );
    }
  }
}
