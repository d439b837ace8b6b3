import type { WebSocket } from 'ws';
import type { StreamName } from '../client/status.js';
import { FadecastError } from '../errors.js';
import { parseFormat, type SampleFormat } from '../kernels/formats.js';
import type { FanOut } from './fan-out.js';
import { MAX_INCOMING_BYTES, MAX_WATCHERS } from './limits.js';
import { checkQueryKeys } from './query.js';
import { Refusal } from './refusal.js';
import type { SocketRoute } from './router.js';
import type { Sink } from './sink.js';
import type { Site } from './site.js';

function parseStreamQuery(query: URLSearchParams): { format: SampleFormat; raw: boolean } {
  checkQueryKeys(query, ['format', 'raw', 'token']);
  const raw = query.get('raw') ?? '0';
  if (!/^(0|1|true|false)$/.test(raw)) throw new FadecastError('BAD_QUERY', `raw is 0 or 1, not "${raw}".`);
  return { format: parseFormat(query.get('format') ?? 'cf32'), raw: raw === '1' || raw === 'true' };
}

function sending(socket: WebSocket, raw: boolean): Pick<Sink, 'send' | 'tell' | 'end' | 'destroy'> {
  return {
    send: (packet, done, afterGap) => socket.send(raw ? packet.bytes : packet.framed(afterGap), done),
    tell: raw ? undefined : (message, done) => socket.send(JSON.stringify(message), done),
    end: (failed) => socket.close(failed ? 1011 : 1000),
    destroy: () => socket.terminate(),
  };
}

/** `/iq`, `/gains` or `/events`. */
export function streamRoute(stream: StreamName, fanOut: FanOut): SocketRoute {
  return {
    method: 'WebSocket',
    open: true,
    maxMessageBytes: MAX_INCOMING_BYTES,
    admit(query) {
      const { format, raw } = parseStreamQuery(query);
      if (stream === 'gains' && format !== 'cf32') {
        throw new FadecastError(
          'BAD_QUERY',
          'Gains pass full scale, so /gains is always cf32. Leave format out.',
        );
      }
      if (stream === 'events' && raw) {
        throw new FadecastError(
          'BAD_QUERY',
          '/events is all text, so raw=1 would send nothing. Leave it out.',
        );
      }
      const refusal = fanOut.refusal();
      if (refusal) throw refusal;
      return (socket, address) => {
        const leave = fanOut.join({
          transport: 'websocket',
          borrows: true,
          address,
          stream,
          format,
          ...sending(socket, raw),
        });
        socket.on('close', leave);
      };
    },
  };
}

/** A route whose sockets are no clients of the fan-out. */
export function watcherRoute(onSocket: Parameters<Site['addWatcher']>[1], fanOut: FanOut): SocketRoute {
  let watchers = 0;
  return {
    method: 'WebSocket',
    maxMessageBytes: MAX_INCOMING_BYTES,
    admit(query) {
      // A subscription after the end would run the scenario again.
      if (fanOut.ended) throw fanOut.refusal();
      if (watchers >= MAX_WATCHERS) {
        throw new Refusal(
          503,
          'TOO_MANY_CLIENTS',
          `${MAX_WATCHERS} pages are open, which is the limit. Close one.`,
        );
      }
      return (socket) => {
        watchers++;
        socket.on('close', () => watchers--);
        onSocket(socket, query);
      };
    },
  };
}
