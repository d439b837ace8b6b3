// A scored receiver that cheats: it sends the true bits back, with planted errors, and now and then only noise.
import { randomFillSync } from 'node:crypto';
import { once } from 'node:events';
import WebSocket from 'ws';

/** One wrong bit in each so many. */
export const ERROR_SPACING = 1000;
/** Of each period of the stream, the last part is noise. */
const [PERIOD_S, LOST_S] = [4, 0.5];

/** Resolves once both of its sockets are open. */
export async function startReceiver(url, sampleRate) {
  const scorer = new WebSocket(`${url}/score?format=unpacked`);
  await once(scorer, 'open');
  const stream = new WebSocket(`${url}/bits`);
  stream.on('message', (data, isBinary) => {
    if (!isBinary) return;
    const [sample, firstBit] = [0, 16].map((offset) => Number(data.readBigUInt64LE(offset)));
    const bits = data.subarray(24);
    if ((sample / sampleRate) % PERIOD_S > PERIOD_S - LOST_S)
      randomFillSync(bits).forEach((byte, at) => (bits[at] = byte & 1));
    for (let at = ERROR_SPACING - 1 - (firstBit % ERROR_SPACING); at < bits.length; at += ERROR_SPACING)
      bits[at] ^= 1;
    scorer.send(bits);
  });
  await once(stream, 'open');
}
