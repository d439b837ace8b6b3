// The kernels at the two ends of the channel, on arrays that lie outside their memory. The accelerator reads and writes
// those where they are. WebAssembly cannot, and works on a copy.
import { accelerator } from './accelerator.js';
import { copyTo } from './copy.js';
import type { Kernels, Workspace } from './workspace.js';

type Name =
  'interleave' | 'addInterleave' | 'fadeInterleave' | 'fadeLevel' | 'fadeTurn' | 'fadePairs' | 'encode';
type Values = Float32Array | Uint8Array;
type Value = number | boolean | Float32Array;

/** A kernel's arguments after `out` and `count`. These two read interleaved samples from an array. */
type Rest<Kernel extends Name> = Kernel extends 'fadePairs' | 'encode'
  ? Kernels[Kernel] extends (out: number, count: number, pairs: number, ...rest: infer Others) => unknown
    ? [pairs: Float32Array, ...Others]
    : never
  : Kernels[Kernel] extends (out: number, count: number, ...rest: infer Others) => unknown
    ? Others
    : never;

/** Runs a kernel on at most one chunk of samples, which fill `out` exactly. Returns what the kernel does. */
export function runInto<Kernel extends Name>(
  space: Workspace,
  name: Kernel,
  out: Values,
  count: number,
  ...rest: Rest<Kernel>
): number {
  const values = rest as Value[];
  const direct = accelerator().kernels[name]?.(space.heap, out, count, ...values) ?? null;
  if (direct !== null) return direct;
  // Each of these kernels may write where it has just read.
  const at = space.scratch('outside');
  if (typeof values[0] === 'object') {
    copyTo(space.floats, values[0], at / 4);
    if (count % 4 > 0) space.view(at + 8 * count, 8).fill(0);
    values[0] = at;
  }
  const result = (space.kernels[name] as (...values: Value[]) => number | undefined)(at, count, ...values);
  copyTo(out, name === 'encode' ? space.bytes.subarray(at, at + out.length) : space.view(at, out.length));
  return result ?? 0;
}
