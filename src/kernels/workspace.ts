import { accelerated } from './accelerator.js';
import { KERNELS_BASE64 } from './binary.generated.js';
import type { CodingKernels } from './coding-kernels.js';
import type { FaultKernels } from './faults-kernels.js';
import type { ScoreKernels } from './score-kernels.js';

/** A byte address in a workspace. */
export type Pointer = number;

/** The exports of assembly/index.ts, which documents them. */
export interface Kernels extends CodingKernels, FaultKernels, ScoreKernels {
  gaussianNoise(out: Pointer, count: number, key: Pointer, chunk: number): void;
  randomBytes(out: Pointer, byteCount: number, key: Pointer, chunk: number): void;
  fill(out: Pointer, count: number, value: number): void;
  cubic(out: Pointer, count: number, first: number, dt: number, ...coefficients: number[]): void;
  interpolateKnots(
    out: Pointer,
    count: number,
    knots: Pointer,
    first: number,
    cellSize: number,
    t0: number,
    dt: number,
    scale: number,
    biasI: number,
    biasQ: number,
  ): void;
  resample(
    out: Pointer,
    count: number,
    sequence: Pointer,
    table: Pointer,
    taps: number,
    phaseBits: number,
    position: number,
    step: number,
  ): void;
  resamplePlane: Kernels['resample'];
  convolve(out: Pointer, count: number, plane: Pointer, row: Pointer, taps: number): void;
  mapBits(out: Pointer, bytes: Pointer, byteCount: number, bitsPerSymbol: number): void;
  scaleAdd(out: Pointer, count: number, x: Pointer, real: Pointer): void;
  spread(out: Pointer, count: number, real: Pointer, i: number, q: number): void;
  multiply(out: Pointer, count: number, a: Pointer, b: Pointer): void;
  multiplyAdd(out: Pointer, count: number, a: Pointer, b: Pointer): void;
  rotate(out: Pointer, count: number, phase: number, step: number, turns: Pointer): void;
  affine(out: Pointer, count: number, qi: number, qq: number, dcI: number, dcQ: number): void;
  interleave(out: Pointer, count: number, x: Pointer): void;
  fadeInterleave(out: Pointer, count: number, h: Pointer, x: Pointer, noise: Pointer, sigma: number): void;
  fadeLevel(out: Pointer, count: number, h: Pointer, x: Pointer, noise: Pointer, level: Pointer): void;
  fadeTurn(
    out: Pointer,
    count: number,
    h: Pointer,
    x: Pointer,
    noise: Pointer,
    level: Pointer,
    phase: number,
    step: number,
    turns: Pointer,
  ): void;
  addInterleave(out: Pointer, count: number, x: Pointer, noise: Pointer, sigma: number): void;
  fadePairs(out: Pointer, count: number, pairs: Pointer, h: Pointer, noise: Pointer, sigma: number): number;
  deinterleave(out: Pointer, count: number, pairs: Pointer): number;
  encode(out: Pointer, count: number, pairs: Pointer, gain: number, bits: number, unsigned: boolean): number;
  decode(out: Pointer, count: number, codes: Pointer, bits: number, unsigned: boolean): void;
}

/** The grid on which samples are computed. No call to a kernel crosses a multiple of it. */
export const CHUNK_SAMPLES = 4096;

export const chunkStartOf = (sample: number): number => Math.floor(sample / CHUNK_SAMPLES) * CHUNK_SAMPLES;

const PAGE_BYTES = 65536;
/** The kernels' own data lies below this. */
const FIRST_FREE_BYTE = 4096;
/** The accelerator takes no call that comes this near the end of the memory. */
const MARGIN_BYTES = 512;

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(KERNELS_BASE64);
  const binary = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) binary[at] = text.charCodeAt(at);
  return new WebAssembly.Module(binary);
}

/** One instance of the SIMD kernels and its memory, which is freed with it. */
export class Workspace {
  readonly kernels: Kernels;
  /** Q lies this far after I in a complex buffer. A plane holds a little over two chunks. */
  readonly planeBytes: number;
  /** Views of the whole memory. `allocate` replaces them, so keep none. */
  floats!: Float32Array;
  bytes!: Uint8Array;
  heap!: ArrayBuffer;
  private readonly memory: WebAssembly.Memory;
  private readonly shared = new Map<string, Pointer>();
  private top = FIRST_FREE_BYTE;

  constructor() {
    compiled ??= compile();
    const { exports } = new WebAssembly.Instance(compiled);
    this.kernels = accelerated(exports as unknown as Kernels, () => this.heap);
    this.memory = exports.memory as WebAssembly.Memory;
    this.planeBytes = (exports.PLANE_BYTES as WebAssembly.Global).value as number;
    this.allocate(0);
  }

  /** Zeroed memory for the life of the workspace. */
  allocate(byteCount: number): Pointer {
    const pointer = this.top;
    this.top += Math.ceil(byteCount / 64) * 64;
    const missingPages = Math.ceil((this.top + MARGIN_BYTES - this.memory.buffer.byteLength) / PAGE_BYTES);
    if (missingPages > 0) this.memory.grow(missingPages);
    this.heap = this.memory.buffer;
    this.floats = new Float32Array(this.heap);
    this.bytes = new Uint8Array(this.heap);
    return pointer;
  }

  /** A complex buffer. It also holds two chunks of interleaved samples. */
  buffer(): Pointer {
    return this.allocate(2 * this.planeBytes);
  }

  /** The one buffer of this name, for objects that come and go, and keep nothing in it between calls. */
  scratch(name: string): Pointer {
    let pointer = this.shared.get(name);
    if (pointer === undefined) this.shared.set(name, (pointer = this.buffer()));
    return pointer;
  }

  /** A view of `count` floats, good until the next allocation. */
  view(pointer: Pointer, count: number): Float32Array {
    return this.floats.subarray(pointer / 4, pointer / 4 + count);
  }

  write(pointer: Pointer, values: Float32Array): void {
    this.floats.set(values, pointer / 4);
  }

  /** Zeroes exactly `count` samples of a complex buffer. */
  clear(pointer: Pointer, count: number): void {
    this.view(pointer, count).fill(0);
    this.view(pointer + this.planeBytes, count).fill(0);
  }
}
