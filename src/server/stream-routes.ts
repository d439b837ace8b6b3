import type { WebSocket } from 'ws';
import { PARTS, type Part } from '../client/protocol.js';
import type { StreamName } from '../client/status.js';
import { FadecastError } from '../errors.js';
import { parseFormat, type SampleFormat } from '../kernels/formats.js';
import type { SourceSettings } from '../scenario/schema.js';
import { didYouMean } from '../scenario/suggest.js';
import { quote } from '../scenario/text.js';
import { modulationOf } from '../sources/source-kinds.js';
import type { FanOut } from './fan-out.js';
import { MAX_INCOMING_BYTES, MAX_WATCHERS } from './limits.js';
import { checkQueryKeys } from './query.js';
import { Refusal } from './refusal.js';
import type { SocketRoute } from './router.js';
import type { Sink } from './sink.js';
import type { Site } from './site.js';

const badQuery = (message: string): FadecastError => new FadecastError('BAD_QUERY', message);

function parseParts(query: URLSearchParams): Part[] {
  const names = query.getAll('with').flatMap((list) => list.split(',').filter(Boolean));
  const unknown = names.find((name) => !PARTS.includes(name as Part));
  if (unknown)
    throw badQuery(`${quote(unknown)} cannot come with the samples. ${didYouMean(unknown, PARTS)}`);
  return PARTS.filter((part) => names.includes(part));
}

function parseStreamQuery(
  stream: StreamName,
  query: URLSearchParams,
): { format: SampleFormat; raw: boolean; parts: Part[] } {
  checkQueryKeys(query, ['format', 'raw', 'token', ...(stream === 'iq' ? ['with'] : [])]);
  const rawText = query.get('raw') ?? '0';
  if (!/^(0|1|true|false)$/.test(rawText)) throw badQuery(`raw is 0 or 1, not "${rawText}".`);
  const raw = rawText === '1' || rawText === 'true';
  const [format, parts] = [parseFormat(query.get('format') ?? 'cf32'), parseParts(query)];
  if (stream === 'bits' && query.has('format'))
    throw badQuery('/bits is always one byte a bit. Leave format out.');
  if ((stream === 'gains' || stream === 'clean') && format !== 'cf32')
    throw badQuery(`Its values pass full scale, so /${stream} is always cf32. Leave format out.`);
  if (stream === 'events' && raw)
    throw badQuery('/events is all text, so raw=1 would send nothing. Leave it out.');
  if (raw && parts.length > 0)
    throw badQuery(
      `Only headers tell the parts apart. Leave raw out, or read /${parts[0]}?raw=1 beside /iq.`,
    );
  return { format, raw, parts };
}

function sending(socket: WebSocket, raw: boolean): Pick<Sink, 'send' | 'tell' | 'end' | 'destroy'> {
  return {
    send: (packet, done, afterGap) => socket.send(raw ? packet.bytes : packet.framed(afterGap), done),
    tell: raw ? undefined : (message, done) => socket.send(JSON.stringify(message), done),
    end: (failed) => socket.close(failed ? 1011 : 1000),
    destroy: () => socket.terminate(),
  };
}

/** `/iq`, `/gains`, `/clean`, `/bits` or `/events`. */
export function streamRoute(stream: StreamName, fanOut: FanOut, source: SourceSettings): SocketRoute {
  return {
    method: 'WebSocket',
    open: true,
    maxMessageBytes: MAX_INCOMING_BYTES,
    admit(query) {
      const { format, raw, parts } = parseStreamQuery(stream, query);
      if ((stream === 'bits' || parts.includes('bits')) && !modulationOf(source)) {
        const mend = 'Serve a built-in modulation, such as --set source.type=qpsk.';
        throw badQuery(`The bits of a ${source.type} source are not known. ${mend}`);
      }
      const refusal = fanOut.refusal();
      if (refusal) throw refusal;
      return (socket, address) => {
        const leave = fanOut.join({
          transport: 'websocket',
          borrows: true,
          address,
          stream,
          with: parts,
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
