// What frames carry after their header.
import type { Reporter } from '../../errors.js';
import type { ScenarioFiles } from '../../scenario/files.js';

export interface Content {
  /**
   * A frame's virtual channel, and its bytes after the header, which are good until the next call.
   * They depend on nothing but `index`, and a far one takes no longer than a near one.
   */
  frame(index: number): { channel: number; data: Uint8Array };
  /** The XOR of all earlier frames' data, where that is as quick and there is one channel. See chain.ts. */
  xorBefore?(index: number): Uint8Array;
}

export interface ContentOptions {
  /** The bytes after the header: 886 in a frame of 892. */
  frameDataBytes: number;
  /** Of all channels together. */
  framesPerS: number;
  spacecraft: number;
  /** The value of `source.framing.picture`, whose content is in `files`. */
  picture?: string;
  files?: ScenarioFiles;
  reporter: Reporter;
}

/** An instrument's data, which `source.framing.content` names. */
export interface ContentKind {
  name: string;
  /** A phrase for `check`, such as "VIRR lines". */
  label: string;
  /** The presets that send it with their real coding. */
  presets: readonly string[];
  /** The length that it is made for. */
  frameDataBytes: number;
  takesPicture: boolean;
  create(options: ContentOptions): Content;
}
