import type { Workspace } from '../kernels/workspace.js';
import type { BitSource } from './bit-source.js';
import { BitReader } from './bits/bit-reader.js';
import type { Sequence } from './polyphase.js';
import type { Modulation } from './source.js';

const HALF = Math.SQRT1_2;
// These two have a kernel of their own, which maps several symbols at once.
// prettier-ignore
export const BPSK_POINTS: Modulation['points'] = [[1, 0], [-1, 0]];
// prettier-ignore
export const QPSK_POINTS: Modulation['points'] = [[HALF, HALF], [HALF, -HALF], [-HALF, HALF], [-HALF, -HALF]];

/** Eight symbols take a whole number of bytes. */
const BATCH_SYMBOLS = 8;

/** The point of each symbol, and zero before symbol 0. */
export function symbolSequence(space: Workspace, bits: BitSource, points: Modulation['points']): Sequence {
  const bitsPerSymbol = Math.log2(points.length);
  const isAntipodal = points === BPSK_POINTS || points === QPSK_POINTS;
  const reader = new BitReader(bits);
  const [bytes, symbols] = [space.scratch('bits'), space.scratch('symbols')];
  const table = space.allocate(8 * points.length);
  space.write(table, Float32Array.from(points.flat()));
  return (first, count) => {
    const firstBatch = Math.floor(first / BATCH_SYMBOLS);
    const batches = Math.ceil((first + count) / BATCH_SYMBOLS) - firstBatch;
    reader.copy(firstBatch * bitsPerSymbol, (firstBatch + batches) * bitsPerSymbol, space.bytes, bytes);
    if (isAntipodal) space.kernels.mapBits(symbols, bytes, batches * bitsPerSymbol, bitsPerSymbol);
    else space.kernels.mapPoints(symbols, batches * BATCH_SYMBOLS, bytes, bitsPerSymbol, table);
    if (firstBatch < 0) space.clear(symbols, Math.min(batches, -firstBatch) * BATCH_SYMBOLS);
    return symbols + 4 * (first - firstBatch * BATCH_SYMBOLS);
  };
}
