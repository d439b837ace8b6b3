/** 4 MiB. With the gains beside the samples, a block then lasts while 200,000 more samples are made. */
const RING_FLOATS = 2 ** 20;

/**
 * An emulator's `allocate` that goes round one array. The fan-out copies each block at once and the dashboard
 * keeps only the latest few, and at 60 MS/s collecting a new array for each costs a third of a core.
 */
export function blockRing(): (floatCount: number) => Float32Array {
  const ring = new Float32Array(RING_FLOATS);
  let next = 0;
  return (floatCount) => {
    if (floatCount > RING_FLOATS / 16) return new Float32Array(floatCount);
    if (next + floatCount > RING_FLOATS) next = 0;
    return ring.subarray(next, (next += floatCount));
  };
}
