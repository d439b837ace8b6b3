// The WebAssembly module. Every kernel works on several samples at a time, so it may read and write up
// to 15 samples past `count`. Lanes never mix, so that changes no result.
export { PLANE_BYTES } from './layout';
export { gaussianNoise, randomBytes } from './random';
export { fill, cubic, interpolateKnots } from './interpolate';
export { resample, resamplePlane, convolve, mapBits } from './resample';
export { scaleAdd, spread, multiply, multiplyAdd, rotate, affine } from './mix';
export {
  interleave,
  addInterleave,
  fadeInterleave,
  fadeLevel,
  fadeTurn,
  deinterleave,
  fadePairs,
  encode,
  decode,
} from './formats';
export * from './coding';
export * from './faults';
export * from './score';
