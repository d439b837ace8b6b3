import { PHASES } from './polyphase.js';

/** A pulse at each phase, and the most that its echoes can add up to. */
export interface Pulse {
  table: Float32Array;
  peak: number;
}

/** Scales the table in place, so that independent symbols of unit power make a signal of unit power. */
export function unitPulse(table: Float32Array): Pulse {
  const taps = table.length / PHASES;
  let energy = 0;
  let peak = 0;
  for (let row = 0; row < table.length; row += taps) {
    let sum = 0;
    for (let at = row; at < row + taps; at++) {
      energy += table[at] * table[at];
      sum += Math.abs(table[at]);
    }
    peak = Math.max(peak, sum);
  }
  const scale = Math.sqrt(PHASES / energy);
  for (let at = 0; at < table.length; at++) table[at] *= scale;
  return { table, peak: peak * scale };
}
