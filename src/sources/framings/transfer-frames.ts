// Numbered frames with the CCSDS AOS header: version 01, 8 bits of spacecraft, 6 of virtual channel,
// a 24-bit counter and a signalling byte. The data follows.
import { count } from '../../scenario/fields.js';
import type { Content } from './content.js';
import { type Framing, nearestFrame } from './framing.js';

export const SYNC_MARKER = Uint8Array.of(0x1a, 0xcf, 0xfc, 0x1d);
export const HEADER_BYTES = 6;
export const SIGNALLING_AT = 5;

const COUNTER_MODULUS = 2 ** 24;
const DEFAULT_SPACECRAFT = 0xfc;

export const headerFields = {
  spacecraft: count(0, 255).optional().describe('The spacecraft id in each frame’s header; 252 if absent.'),
  channel: count(0, 63).optional().describe('The virtual channel of seeded bytes or a payload; 1 if absent.'),
};

export class TransferFrames {
  /** The header's first 16 bits, but for the channel. */
  private readonly id: number;

  constructor(
    private readonly content: Content,
    spacecraft = DEFAULT_SPACECRAFT,
  ) {
    this.id = 0x4000 | (spacecraft << 6);
  }

  get isSummable(): boolean {
    return this.content.summable !== undefined;
  }

  /** Writes frame `index` at `at`, with a signalling byte of zero. */
  write(index: number, out: Uint8Array, at: number): void {
    const { channel, data } = this.content.frame(index);
    assemble(out, at, this.id | channel, index % COUNTER_MODULUS, data);
  }

  /** Writes the XOR of all frames before `index`. The content must be summable. */
  writeXorBefore(index: number, out: Uint8Array, at: number): void {
    const { channel, xorBefore } = this.content.summable!;
    // 0 ⊕ 1 ⊕ … ⊕ (n − 1). A whole lap of the counter adds up to 0.
    const n = index % COUNTER_MODULUS;
    assemble(out, at, index % 2 === 1 ? this.id | channel : 0, [0, n - 1, 1, n][n % 4], xorBefore(index));
  }

  /** @param isTrimmed Whether the signalling byte may be other than zero. */
  numbering(isTrimmed: boolean): Pick<Framing, 'headerBytes' | 'counterModulus' | 'numberAt'> {
    const channel = this.content.summable?.channel;
    const [id, idMask] = channel === undefined ? [this.id, 0xffc0] : [this.id | channel, 0xffff];
    return {
      headerBytes: HEADER_BYTES,
      counterModulus: COUNTER_MODULUS,
      numberAt(bytes, at, near) {
        if (at + HEADER_BYTES > bytes.length || (((bytes[at] << 8) | bytes[at + 1]) & idMask) !== id) return;
        if (!isTrimmed && bytes[at + SIGNALLING_AT] !== 0) return;
        const counter = (bytes[at + 2] << 16) | (bytes[at + 3] << 8) | bytes[at + 4];
        return nearestFrame(counter, COUNTER_MODULUS, near);
      },
    };
  }
}

function assemble(out: Uint8Array, at: number, id: number, counter: number, data: Uint8Array): void {
  out[at] = id >> 8;
  out[at + 1] = id;
  out[at + 2] = counter >> 16;
  out[at + 3] = counter >> 8;
  out[at + 4] = counter;
  out[at + SIGNALLING_AT] = 0;
  out.set(data, at + HEADER_BYTES);
}
