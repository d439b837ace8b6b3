// Decoders with one fault each. They read cf32 from stdin.
// Usage: faulty.mjs crash-in-fade|hang-in-fade|leak|plateau
import { readSync } from 'node:fs';

const [fault] = process.argv.slice(2);
const block = new Float32Array(2 * 4096);
const bytes = Buffer.from(block.buffer);
const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const kept = [];

function fill() {
  for (let filled = 0, count; filled < bytes.length; filled += count) {
    if ((count = readSync(0, bytes, filled, bytes.length - filled)) === 0) return false;
  }
  return true;
}

while (fill()) {
  const faded = block.reduce((sum, value) => sum + value * value, 0) / 4096 < 0.01;
  if (faded && fault === 'crash-in-fade') {
    console.error('AGC overflow');
    process.kill(process.pid, 'SIGKILL');
  }
  if (faded && fault === 'hang-in-fade') pause(Infinity);
  if (fault === 'leak' || (fault === 'plateau' && kept.length < 20)) {
    kept.push(Buffer.alloc(fault === 'leak' ? 400_000 : 4_000_000, 1));
  }
  if (fault === 'leak' || fault === 'plateau') pause(3);
}
