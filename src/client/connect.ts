import { defer, filter, Observable, switchMap, type OperatorFunction } from 'rxjs';
import { codeOf, FadecastError } from '../errors.js';
import type { SampleFormat } from '../kernels/formats.js';
import { serverUrl } from './address.js';
import { Decoder, type BlockMessage, type StreamMessage } from './decoder.js';
import type { Part } from './protocol.js';
import { request } from './request.js';

/** Node 20 has no WebSocket of its own. For browsers, bundlers replace ws with a stub that is never reached. */
async function webSocketClass(): Promise<typeof WebSocket> {
  return globalThis.WebSocket ?? ((await import('ws')).default as unknown as typeof WebSocket);
}

/** A WebSocket hides why it was refused, but a plain request to the same address is told. */
async function whyRefused(url: URL): Promise<unknown> {
  const error = await request(serverUrl(url, 'http')).then(undefined, (refusal: unknown) => refusal);
  if (error instanceof FadecastError && codeOf(error) !== 'WEBSOCKET_ONLY') return error;
  return new FadecastError(
    'NO_STREAM',
    `${url.origin}${url.pathname} did not open as a WebSocket. Try /iq.`,
    1,
  );
}

function listenTo(url: URL, Socket: typeof WebSocket): Observable<StreamMessage> {
  return new Observable((subscriber) => {
    const socket = new Socket(url);
    const decoder = new Decoder(url.pathname === '/bits');
    let opened = false;
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => (opened = true);
    socket.onerror = () => {
      if (!opened && !subscriber.closed) void whyRefused(url).then((error) => subscriber.error(error));
    };
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      try {
        const message = decoder.decode(data);
        if (message) subscriber.next(message);
        if (decoder.ended) subscriber.complete();
      } catch (error) {
        subscriber.error(error);
      }
    };
    socket.onclose = ({ code }) => {
      const message = `The connection to ${url.origin} closed (code ${code}) before the stream ended.`;
      if (opened) subscriber.error(new FadecastError('CONNECTION_LOST', message, 1));
    };
    return () => socket.close();
  });
}

/**
 * A server's stream: `hello`, then blocks, weather, drops and gaps in order, then `end`. Each subscription is one
 * connection, to `/iq` unless the address has another path. It completes only after `end`, and fails otherwise.
 */
export function connect(
  address: string | URL,
  options: { format?: SampleFormat; with?: readonly Part[] } = {},
): Observable<StreamMessage> {
  return defer(() => {
    const url = serverUrl(address, 'ws');
    if (url.pathname === '/') url.pathname = '/iq';
    if (options.format) url.searchParams.set('format', options.format);
    if (options.with?.length) url.searchParams.set('with', options.with.join());
    url.searchParams.delete('raw');
    return defer(webSocketClass).pipe(switchMap((Socket) => listenTo(url, Socket)));
  });
}

/** Keeps the blocks alone, and fails at a gap: for a receiver that must have every sample that is made. */
export function gaplessBlocks(): OperatorFunction<StreamMessage, BlockMessage> {
  return filter((message): message is BlockMessage => {
    if (message.type !== 'gap') return message.type === 'block';
    const lost = `${message.count} samples from sample ${message.sample} on were dropped`;
    throw new FadecastError('GAP', `${lost}. Read faster, or serve with --pace max.`, 1);
  });
}
