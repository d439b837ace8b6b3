// frame → unit → differential coder → convolutional code. The last two run on across frames, as on a real link,
// from zero at frame 0. Yet any frame can be made without those before it.
import { Workspace } from '../../kernels/workspace.js';
import type { BitSource } from '../bit-source.js';
import { OVERHANG_BYTES } from '../coding/bytes.js';
import {
  type ConvolutionalCode,
  convolutionalEncoder,
  MEMORY_BYTES,
  rateOf,
} from '../coding/convolutional.js';
import { type DifferentialCode, DifferentialCoder } from '../coding/differential.js';
import { backToBack, type FrameLayout } from './framing.js';
import { HEADER_BYTES, SYNC_MARKER, TransferFrames } from './transfer-frames.js';
import { type UnitFormat, Units } from './units.js';

export interface Chain {
  unit: UnitFormat;
  differential?: DifferentialCode;
  convolutional?: ConvolutionalCode;
}

function codedBits(space: Workspace, chain: Chain, units: Units, coder?: DifferentialCoder): BitSource {
  const { unit, convolutional } = chain;
  const rate = convolutional ? rateOf(convolutional) : 1;
  // A group ends with a period of the puncturing.
  const unitsInGroup = Number.isInteger(1 / rate) ? 1 : 4 * rate;
  const lineBytes = unitsInGroup * unit.unitBytes;
  const groupBytes = lineBytes / rate;
  const convolve = convolutional && convolutionalEncoder(space, convolutional);
  const line = space.allocate(lineBytes + 2 * OVERHANG_BYTES) + OVERHANG_BYTES;
  const out = convolve ? space.allocate(groupBytes + OVERHANG_BYTES) : line;
  /** The group that follows on from what `line` holds, and the coder's state before it. */
  let [next, state] = [0, 0];

  const writeLine = (index: number, place: number): void => {
    const at = line + place * unit.unitBytes;
    units.write(index, at);
    if (coder) state = coder.code(at, unit.unitBytes, units.isTrimmed ? 0 : state);
  };
  const seek = (group: number): void => {
    const last = Math.max(0, group * unitsInGroup - 1);
    state = units.stateBefore(last);
    if (group > 0) writeLine(last, unitsInGroup - 1);
    else space.bytes.fill(0, line, line + lineBytes);
  };
  return {
    groupBytes,
    group(index) {
      if (index !== next) seek(index);
      next = index + 1;
      space.bytes.copyWithin(line - MEMORY_BYTES, line + lineBytes - MEMORY_BYTES, line + lineBytes);
      for (let place = 0; place < unitsInGroup; place++) writeLine(index * unitsInGroup + place, place);
      convolve?.(out, line, lineBytes);
      return space.bytes.slice(out, out + groupBytes);
    },
  };
}

export function chainLayout(chain: Chain): FrameLayout {
  const { unitBytes, frameBytes, writtenBare } = chain.unit;
  const bitsPerFrame = (8 * unitBytes) / (chain.convolutional ? rateOf(chain.convolutional) : 1);
  return {
    dataBytes: frameBytes - HEADER_BYTES,
    informationBits: 8 * frameBytes,
    bitsPerFrame,
    create(content, { framing }) {
      const space = new Workspace();
      const frames = new TransferFrames(content, framing?.spacecraft);
      const coder = chain.differential && new DifferentialCoder(space, chain.differential);
      const units = new Units(space, chain.unit, frames, coder);
      return {
        marker: writtenBare ? new Uint8Array() : SYNC_MARKER,
        frameBytes,
        recordBytes: writtenBare ? frameBytes : unitBytes,
        frame: (index) => units.frame(index),
        ...frames.numbering(units.isTrimmed),
        ...backToBack(bitsPerFrame),
        bits: codedBits(space, chain, units, coder),
      };
    },
  };
}
