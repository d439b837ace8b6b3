import type { Pointer } from '../kernels/workspace.js';

/** How large a signal is. */
export interface SignalLevels {
  power: number;
  /** The largest |I| or |Q|. */
  componentPeak: number;
  magnitudePeak: number;
}

/** The signal x. */
export interface Source {
  /** Makes x, later by `delayS`, for samples within one chunk. The buffer it returns is good until the next call. */
  draw(firstSample: number, count: number, delayS: number): Pointer;
  /** Writes x, interleaved and padded but not checked, if that is quicker than `draw`. Returns whether it did. */
  copyPairs?(out: Pointer, firstSample: number, count: number, delayS: number): boolean;
}
