import { FadecastError, messageOf, type Reporter } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import { parseEncoding } from './encodings.js';
import { openStream } from './stream-input.js';
import { loadZeromq } from './zeromq.js';

/** Messages that wait on our side. Beyond them, and TCP's buffers, the sender is held. */
const ZMQ_INPUT_QUEUE_MESSAGES = 4;
/**
 * REQ's empty first frame, then one byte, as srsRAN asks. GNU Radio answers a request under four bytes with all
 * that it has.
 */
const REQUEST = [new Uint8Array(0), Uint8Array.of(0xff)];

const SENDERS =
  'Use tcp://HOST:PORT for a PUSH sender, or tcp://HOST:PORT?socket=req for a REP one. ' +
  'A PUB sender cannot be held back, so it would lose samples.';

export const isZmqUrl = (text: string): boolean => /^tcp:\/\//i.test(text);

function parseUrl(url: string): { endpoint: string; request: boolean } {
  const [, host, port, query = 'socket=pull'] =
    /^tcp:\/\/([\w.-]+|\[[\da-f:.]+\]):(\d{1,5})\/?(?:\?(.*))?$/i.exec(url) ?? [];
  const socket = /^socket=(pull|req)$/i.exec(query)?.[1].toLowerCase();
  if (!(Number(port) >= 1 && Number(port) <= 65_535) || !socket) {
    throw new FadecastError('BAD_URL', `${url} is not a ZeroMQ input. ${SENDERS}`);
  }
  return { endpoint: `tcp://${host}:${port}`, request: socket === 'req' };
}

/** Connects to a transmitter that has bound a PUSH or REP socket. It may start later, and never ends. */
export async function openZmqInput(
  url: string,
  { format = 'cf32', reporter }: { format?: string; reporter: Reporter },
): Promise<SampleInput> {
  const { endpoint, request } = parseUrl(url);
  const { bytesPerSample } = parseEncoding(format);
  const zeromq = await loadZeromq(`--input ${endpoint}`);
  const options = { linger: 0, ipv6: endpoint.includes('['), receiveHighWaterMark: ZMQ_INPUT_QUEUE_MESSAGES };
  // Unlike REQ, a DEALER may ask again when a transmitter has gone without answering.
  const socket = request ? new zeromq.Dealer(options) : new zeromq.Pull(options);
  const kind = request ? 'REP' : 'PUSH';
  let asking = Promise.resolve();
  function ask(): void {
    // A send fails only when the socket has been closed, which the receiving side sees too.
    if (socket instanceof zeromq.Dealer) asking = asking.then(() => socket.send(REQUEST)).catch(() => {});
  }

  let [connected, warned] = [false, false];
  socket.events.on('handshake', () => (connected = true));
  socket.events.on('disconnect', () => {
    if (connected) {
      reporter.info(`the transmitter at ${endpoint} has gone; the stream goes on when it returns`);
      ask();
    } else if (!warned) {
      warned = true;
      reporter.warn(`${endpoint} is not a ZeroMQ ${kind} socket. ${SENDERS}`);
    }
    connected = false;
  });
  try {
    socket.connect(endpoint);
  } catch (error) {
    socket.close();
    throw new FadecastError('BAD_URL', `Cannot connect to ${endpoint}: ${messageOf(error)}.`);
  }
  reporter.info(`waiting for ${format} from a ZeroMQ ${kind} socket at ${endpoint}`);

  async function* messages(): AsyncGenerator<Uint8Array> {
    for (;;) {
      ask();
      for (const message of await socket.receive()) {
        if (message.length % bytesPerSample !== 0) {
          throw new FadecastError(
            'BAD_MESSAGE',
            `${endpoint} sent ${message.length} bytes, which is not whole ${format} samples. ` +
              'Check --input-format, and in GNU Radio set Pass Tags to No.',
          );
        }
        yield message;
      }
    }
  }
  const input = openStream(messages(), { format, kind: 'live', reporter });
  return {
    ...input,
    async close() {
      await input.close();
      socket.close();
    },
  };
}
