import type { Emulator, Step } from '../emulator/types.js';
import {
  BYTES_PER_SAMPLE,
  type Encoded,
  encodeSamples,
  encodedAhead,
  type SampleFormat,
} from '../kernels/formats.js';

/** One step, with its samples ready to write. It stays as it is until the piece after next is asked for. */
export interface Piece extends Encoded {
  step: Step;
}

export interface Encoding {
  format: SampleFormat;
  scale: number;
  blockSize: number;
  /** The other parts of a step that are to be written. */
  parts: { gains: boolean; signal: boolean; bits: boolean };
}

export async function* encodedPieces(
  emulator: Emulator,
  { format, scale, blockSize, parts }: Encoding,
): AsyncGenerator<Piece, void> {
  const codes = [0, 1].map(
    () => new Uint8Array(format === 'cf32' ? 0 : blockSize * BYTES_PER_SAMPLE[format]),
  );
  for await (const step of emulator.steps({ ...parts, reuse: true })) {
    const { data } = step.iq;
    yield {
      step,
      ...(encodedAhead(data, format, scale) ?? encodeSamples(data, format, scale, codes.reverse()[0])),
    };
  }
}
