// A dish's beam. Its half-power width is θ₃ = 21°/(D·f), with D in metres and f in GHz, and its amplitude at e
// off the axis is sin(u)/u, with u = 159.52°·e/θ₃. At e/θ₃ = 0.25, 0.5 and 1 it loses 0.71, 3.01 and 18.0 dB.
import { RADIANS_PER_DEGREE } from '../angles.js';
import type { Antenna } from './fault.js';

export const beamwidthDeg = ({ diameterM, carrierHz }: Antenna): number =>
  21 / ((diameterM * carrierHz) / 1e9);

/** Negative in every other sidelobe. */
export function beamAmplitude(antenna: Antenna, offAxisDeg: number): number {
  const u = (159.52 * RADIANS_PER_DEGREE * offAxisDeg) / beamwidthDeg(antenna);
  return u === 0 ? 1 : Math.sin(u) / u;
}
