import type { Emulator } from '../../emulator/types.js';
import type { Reporter } from '../../errors.js';
import type { SampleFormat } from '../../kernels/formats.js';
import type { FanOut } from '../fan-out.js';

/** A way to send the stream. It gets the flag `--NAME`, and `--NAME-format` if it has several formats. */
export interface Transport {
  readonly name: string;
  /** What the flag takes, for the help: PORT or HOST:PORT. */
  readonly argument: string;
  readonly description: string;
  /** The first is the default. */
  readonly formats: readonly SampleFormat[];
  /** The help for `--NAME-size`, if the size of its messages can be chosen. */
  readonly sizeDescription?: string;
  /** Why its receivers can lose samples on their own side when the stream is not paced, if they can. */
  readonly unpacedLoss?: string;
  /** Throws a FadecastError that names the flag if it cannot open. */
  open(context: TransportContext): Promise<OpenTransport>;
}

export interface TransportContext {
  /** `--NAME`, for messages. */
  readonly flag: string;
  /** The flag's value, as typed. */
  readonly address: string;
  readonly format: SampleFormat;
  /** The value of `--NAME-size`, as typed. */
  readonly size?: string | number;
  /** Seconds of the stream in a second of wall time; Infinity at pace `max`. */
  readonly paceFactor: number;
  /** The IP address to listen on. */
  readonly host: string;
  /** Each client joins as a Sink. Outputs open before the run starts, so one that joins now misses nothing. */
  readonly fanOut: Pick<FanOut, 'join'>;
  readonly scenario: Emulator['scenario'];
  readonly reporter: Reporter;
}

export interface OpenTransport {
  /** Where to connect, with the port that was really bound. */
  readonly url: string;
  /** Releases the port. Its sinks have been ended or destroyed by now. */
  close(): void | Promise<void>;
}
