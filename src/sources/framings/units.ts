// A unit is what a link sends for one frame, before its line codes: a marker, the frame and its parity, scrambled.
// In CCSDS's words, a channel access data unit (CADU).
import type { Pointer, Workspace } from '../../kernels/workspace.js';
import { OVERHANG_BYTES, placed } from '../coding/bytes.js';
import { cyclicEncoder } from '../coding/cyclic-code.js';
import type { DifferentialCoder } from '../coding/differential.js';
import { ccsdsRandomiser } from '../coding/lfsr.js';
import { REED_SOLOMON, RS_DATA_BYTES, RS_PARITY_BYTES } from '../coding/reed-solomon.js';
import { SIGNALLING_AT, SYNC_MARKER, type TransferFrames } from './transfer-frames.js';

export interface UnitFormat {
  unitBytes: number;
  frameAt: number;
  frameBytes: number;
  /** What is XORed over the unit: the marker, the randomiser's sequence and any filler. */
  mask(): Uint8Array;
  /** Whether that comes before the parity is made. */
  masksFirst?: boolean;
  reedSolomon?: { depth: number; basis: keyof typeof REED_SOLOMON };
  /** Whether decoders write the frame alone, with no marker. */
  writtenBare?: boolean;
}

/** The sync marker, and the CCSDS randomiser over the bytes after it, or from `randomised[0]` up to `randomised[1]`. */
export function markedUnit(
  frameBytes: number,
  parityBytes = 0,
  randomised = [0, frameBytes + parityBytes],
): UnitFormat {
  const frameAt = SYNC_MARKER.length;
  const unitBytes = frameAt + frameBytes + parityBytes;
  const mask = (): Uint8Array => {
    const bytes = new Uint8Array(unitBytes);
    bytes.set(SYNC_MARKER);
    bytes.set(ccsdsRandomiser(randomised[1] - randomised[0]), frameAt + randomised[0]);
    return bytes;
  };
  return { unitBytes, frameAt, frameBytes, mask };
}

export function cadu(
  depth = 4,
  basis: keyof typeof REED_SOLOMON = 'dual',
  randomised?: number[],
): UnitFormat {
  const unit = markedUnit(RS_DATA_BYTES * depth, RS_PARITY_BYTES * depth, randomised);
  return { ...unit, reedSolomon: { depth, basis } };
}

/** The places in a unit that one bit of the signalling byte changes, and what it XORs into each. */
type Change = { places: number[]; bits: number[] };

/**
 * Makes units, and knows a differential coder's state before any of them. That state depends on every earlier bit.
 * Where coder and content allow, it follows from the XOR of all earlier frames. Otherwise each frame is trimmed:
 * its signalling byte is chosen so that the coder ends the unit in the state in which it began.
 */
export class Units {
  readonly isTrimmed: boolean;
  private readonly mask: Pointer;
  private readonly appendParity?: (frame: Pointer) => void;
  private readonly spare: Pointer;
  private readonly trims: Change[];

  constructor(
    private readonly space: Workspace,
    private readonly format: UnitFormat,
    private readonly frames: TransferFrames,
    private readonly coder?: DifferentialCoder,
  ) {
    const { reedSolomon, unitBytes } = format;
    this.isTrimmed = coder !== undefined && !(coder.isLinear && frames.isSummable);
    this.mask = placed(space, format.mask());
    this.appendParity =
      reedSolomon && cyclicEncoder(space, REED_SOLOMON[reedSolomon.basis], reedSolomon.depth);
    this.spare = space.allocate(unitBytes + OVERHANG_BYTES);
    this.trims = Array.from({ length: this.isTrimmed ? 8 : 0 }, (_, bit) => this.changeBy(1 << bit));
  }

  /** Returns the signalling byte. */
  write(index: number, unit: Pointer): number {
    const { bytes } = this.space;
    bytes.fill(0, unit, unit + this.format.unitBytes);
    this.frames.write(index, bytes, unit + this.format.frameAt);
    this.encode(unit);
    return this.isTrimmed ? this.trim(unit) : 0;
  }

  frame(index: number): Uint8Array {
    const frame = new Uint8Array(this.format.frameBytes);
    this.frames.write(index, frame, 0);
    if (this.isTrimmed) frame[SIGNALLING_AT] = this.write(index, this.spare);
    return frame;
  }

  /** A unit is linear in its frame but for a constant, which an even number of units cancels. */
  stateBefore(index: number): number {
    const { coder, spare, format } = this;
    if (!coder || this.isTrimmed || index === 0) return 0;
    const turnOf = (write?: (at: Pointer) => void): number => {
      this.encodeSpare(write);
      return coder.turnOf(spare, format.unitBytes);
    };
    const turn = turnOf((at) => this.frames.writeXorBefore(index, this.space.bytes, at));
    return index % 2 === 1 ? turn : coder.add(turn, turnOf());
  }

  private encode(unit: Pointer): void {
    const { unitBytes, frameAt, masksFirst } = this.format;
    if (masksFirst) this.space.kernels.xorBytes(unit, unitBytes, this.mask);
    this.appendParity?.(unit + frameAt);
    if (!masksFirst) this.space.kernels.xorBytes(unit, unitBytes, this.mask);
  }

  /** The unit of a frame of zeros, or of what `write` puts there. */
  private encodeSpare(write?: (at: Pointer) => void): Uint8Array {
    const unit = this.space.bytes.subarray(this.spare, this.spare + this.format.unitBytes).fill(0);
    write?.(this.spare + this.format.frameAt);
    this.encode(this.spare);
    return unit;
  }

  private changeBy(signalling: number): Change {
    const plain = this.encodeSpare().slice();
    const changed = this.encodeSpare((at) => (this.space.bytes[at + SIGNALLING_AT] = signalling));
    const places = [...plain.keys()].filter((at) => plain[at] !== changed[at]);
    return { places, bits: places.map((at) => plain[at] ^ changed[at]) };
  }

  /** Tries the signalling bytes in Gray code, low bits first. One in four or more will do. */
  private trim(unit: Pointer): number {
    const { bytes } = this.space;
    const coder = this.coder!;
    let turn = coder.turnOf(unit, this.format.unitBytes);
    let tried = 0;
    while (turn !== 0 && tried < 255) {
      tried++;
      const { places, bits } = this.trims[31 - Math.clz32(tried & -tried)];
      for (let i = 0; i < places.length; i++) {
        const was = bytes[unit + places[i]];
        turn = coder.replacing(turn, was, (bytes[unit + places[i]] = was ^ bits[i]));
      }
    }
    return tried ^ (tried >> 1);
  }
}
