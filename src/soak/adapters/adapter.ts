// What `soak --with` knows of a decoder. An adapter is data: one file here, and one line in list.ts.
import type { SampleFormat } from '../../kernels/formats.js';
import type { Scenario } from '../../scenario/schema.js';

/** How to run the program on one downlink. Its texts may hold the placeholders of --decoder. */
export interface Recipe {
  /** For the shell. `{program}` is the program's path. The user's own arguments are added at the end. */
  command: string;
  /** Written under {dir} before it starts. */
  files?: Record<string, string>;
  /** The file of binary frames. With neither this nor `publishes`, it dumps them in hex. */
  framesFile?: string;
  /** It publishes its frames over nanomsg, on `{framesPort}`. */
  publishes?: boolean;
  /** It gives frames that it could not correct, too. */
  allowCorrupt?: boolean;
  /** It keeps this many symbols to itself when its input ends. */
  tailSymbols?: number;
  /** It never exits, and is stopped this long after its last frame. */
  stopAfterS?: number;
  /** From this line of its output on, its frames are written, and it is known to end badly on made-up data. */
  unreliableAfter?: RegExp;
  /** The pictures under {dir} that show what was sent. */
  pictures?: RegExp;
}

export interface Adapter {
  name: string;
  program: string;
  /** Completes "To install it, …". */
  install: string;
  via: string;
  format: SampleFormat;
  /** It does not lock with fewer. */
  leastSamplesPerSymbol?: number;
  /** The downlinks that it takes, in words. */
  decodes: string;
  /** Undefined for a signal that it cannot decode. */
  recipe(scenario: Scenario): Recipe | undefined;
}
