import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const LOOK_MS = 250;
/** A collection takes some 10 ms, so they are kept this many looks apart. */
const LOOKS_APART = 8;
const MOST_GROWTH_BYTES = 20 * 2 ** 20;

let collect: (() => void) | undefined;

function collectGarbage(): void {
  if (!collect) setFlagsFromString('--expose-gc');
  (collect ??= runInNewContext('gc') as () => void)();
}

/**
 * V8 lets 64 MB of old buffers pile up before it collects them, and clients that stall and leave make many. This
 * collects them sooner. A steady stream uses its buffers again, and never sets it off. It keeps no process alive.
 */
export function collectSpentBuffers(): void {
  let [leastBytes, looks] = [Infinity, 0];
  setInterval(() => {
    const bytes = process.memoryUsage().arrayBuffers;
    leastBytes = Math.min(leastBytes, bytes);
    if (++looks < LOOKS_APART || bytes - leastBytes < MOST_GROWTH_BYTES) return;
    collectGarbage();
    [leastBytes, looks] = [Infinity, 0];
  }, LOOK_MS).unref();
}
