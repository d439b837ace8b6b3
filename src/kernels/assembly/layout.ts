// A complex buffer is two planes of f32: I at its address, and Q one plane further on.
// The size is no multiple of 4 KiB, so that I and Q do not compete for the same cache sets.
export const PLANE_BYTES: usize = 8272 * 4;

// @inline
export function loadI(at: usize): v128 {
  return v128.load(at);
}

// @inline
export function loadQ(at: usize): v128 {
  return v128.load(at, PLANE_BYTES);
}

// @inline
export function storeIQ(at: usize, i: v128, q: v128): void {
  v128.store(at, i);
  v128.store(at, q, PLANE_BYTES);
}

// @inline
export function bytesOf(count: i32): usize {
  return (count as usize) << 2;
}
