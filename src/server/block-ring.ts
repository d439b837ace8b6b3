/** 4 MiB, which holds several steps with all their parts. */
const RING_FLOATS = 2 ** 20;

/**
 * An emulator's `allocate` that goes round one array. The fan-out and the dashboard copy what they need
 * of each block at once, and at 60 MS/s collecting a new array for each costs a third of a core.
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
