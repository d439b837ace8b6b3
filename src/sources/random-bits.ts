import { Workspace } from '../kernels/workspace.js';
import { type Seed, streamKey } from '../random/keys.js';
import { RandomStream } from '../random/stream.js';
import type { BitSource } from './bit-source.js';

const GROUP_BYTES = 4096;

/** The bits of an unframed source. */
export function randomBits(seed: Seed): BitSource {
  const stream = new RandomStream(new Workspace(), streamKey(seed, 'bits'));
  return { groupBytes: GROUP_BYTES, group: (index) => stream.bytes(index, GROUP_BYTES) };
}
