import type { Emulator, StepOptions, WeatherEvent } from '../emulator/types.js';
import { BYTES_PER_SAMPLE, encodeSamples, type SampleFormat } from '../kernels/formats.js';

/** One block, ready to write. Its bytes stay as they are until the piece after next is asked for. */
export interface Piece {
  count: number;
  bytes: Uint8Array;
  /** As cf32. */
  gains?: Uint8Array;
  clipped: number;
  events: readonly WeatherEvent[];
}

export interface Encoding {
  format: SampleFormat;
  scale: number;
  blockSize: number;
  gains: boolean;
}

export async function* encodedPieces(
  emulator: Emulator,
  { format, scale, blockSize, gains }: Encoding,
  share?: StepOptions['share'],
): AsyncGenerator<Piece, void> {
  const codes = [0, 1].map(
    () => new Uint8Array(format === 'cf32' ? 0 : blockSize * BYTES_PER_SAMPLE[format]),
  );
  for await (const step of emulator.steps({ gains, share, reuse: true })) {
    yield {
      count: step.iq.count,
      ...encodeSamples(step.iq.data, format, scale, codes.reverse()[0]),
      gains: step.gains && encodeSamples(step.gains.data, 'cf32', 1).bytes,
      events: step.events,
    };
  }
}
