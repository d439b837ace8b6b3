import type { WeatherEvent } from '../emulator/types.js';
import type { SampleFormat } from '../kernels/formats.js';
import type { OutputFile } from './output-file.js';

/** What is known of a recording before its first sample. */
export interface StreamFacts {
  format: SampleFormat;
  sampleRateHz: number;
  carrierHz?: number;
  /** The run's index of the first sample. */
  startSample: number;
}

/** What is known at its end. */
export interface RunRecord {
  /** A scenario that renders this recording again. */
  scenario: object;
  /** The state at the start, then each change, at the run's sample indices. */
  events: readonly Pick<WeatherEvent, 'sample' | 'state'>[];
  /** Scripted losses, in order. `fileSample` is where each lies in the file; a filled one is there as zeros. */
  drops?: readonly { sample: number; samples: number; fileSample: number; filled: boolean }[];
}

/** One container's way of wrapping samples. */
export interface Sink {
  /** The one that takes the samples comes first. */
  readonly files: readonly OutputFile[];
  /** Appends samples, after `dataBytes` earlier ones. */
  write(bytes: Uint8Array, dataBytes: number): Promise<void>;
  /** Makes the files a valid recording of their first `dataBytes` bytes of samples. */
  seal(dataBytes: number, record: RunRecord | undefined): Promise<void>;
}

export function rawSink(file: OutputFile): Sink {
  return {
    files: [file],
    write: (bytes) => file.write(bytes),
    seal: async (dataBytes) => file.handle?.truncate(dataBytes),
  };
}
