import type { Pointer, Workspace } from '../kernels/workspace.js';

/** The stretch of an input that the channel may still read, kept as the pieces in which it came. */
export class InputWindow {
  /** One past the last sample held. */
  endSample = 0;
  private pieces: { sample: number; iq: Float32Array }[] = [];

  append(iq: Float32Array): void {
    this.pieces.push({ sample: this.endSample, iq });
    this.endSample += iq.length / 2;
  }

  /** Lets go of the samples before `sample`. If that is all of them, the next piece begins there. */
  dropBefore(sample: number): void {
    if (sample >= this.endSample) this.reset(sample);
    else this.pieces.splice(0, this.indexOf(sample));
  }

  reset(sample = 0): void {
    this.pieces = [];
    this.endSample = sample;
  }

  /** Writes interleaved samples, padded for a kernel. Before the input's start and after its end there is silence. */
  copy(space: Workspace, out: Pointer, firstSample: number, count: number): void {
    const end = firstSample + count;
    const isHeld = firstSample >= this.pieces[0]?.sample && end <= this.endSample;
    if (!isHeld || count % 4 > 0) space.view(out, 2 * count + 8).fill(0, isHeld ? 2 * count : 0);
    for (let index = this.indexOf(firstSample); this.pieces[index]?.sample < end; index++) {
      const { sample, iq } = this.pieces[index];
      const from = Math.max(sample, firstSample);
      const part = iq.subarray(2 * (from - sample), 2 * (end - sample));
      space.write(out + 8 * (from - firstSample), part);
    }
  }

  /** The samples where they lie, if one piece holds them all. */
  view(firstSample: number, count: number): Float32Array | undefined {
    const piece = this.pieces.at(this.indexOf(firstSample));
    if (!piece || firstSample < piece.sample) return undefined;
    const from = 2 * (firstSample - piece.sample);
    const to = from + 2 * count;
    return to <= piece.iq.length ? piece.iq.subarray(from, to) : undefined;
  }

  /** The last piece that begins at or before `sample`, or else the first. */
  private indexOf(sample: number): number {
    let low = 0;
    for (let high = this.pieces.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.pieces[middle].sample <= sample) low = middle;
      else high = middle;
    }
    return low;
  }
}
