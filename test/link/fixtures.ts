import { createLinkEffects } from '../../src/link/effects.js';
import { resolveScenario } from '../../src/scenario/resolve.js';

export const FY3D_TLE = [
  '1 43010U 17072A   24169.94071995  .00000140  00000+0  88187-4 0  9991',
  '2 43010  98.9107 124.5996 0001568  19.7843 340.3393 14.19358353341524',
];
export const GOES16_TLE = [
  '1 41866U 16071A   23066.40259302 -.00000249  00000+0  00000+0 0  9996',
  '2 41866   0.0911 285.9379 0000672  69.8671 238.7723  1.00272472 23094',
];

export const LIGHT_M_PER_S = 299_792_458;

/** A resolved scenario, its link's effects, and every warning on the way. */
export function linkOf(input) {
  const warnings = [];
  const reporter = { info() {}, warn: (message) => warnings.push(message) };
  const scenario = resolveScenario({ seed: 1, ...input }, reporter);
  const effects = createLinkEffects(scenario, reporter);
  const lossDb = (state) => {
    const amplitude = effects.amplitude(scenario.states[state]);
    return (timeS) => -20 * Math.log10(amplitude(timeS));
  };
  return { scenario, effects, warnings, lossDb };
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const tabulate = (length, valueAt) => Float64Array.from({ length }, (_, index) => valueAt(index));

/** An overhead pass from 5°, worked out in the orbit's plane. */
export function overheadPass(heightKm) {
  const [earthM, orbitM] = [6_378_137, 6_378_137 + 1000 * heightKm];
  const radiansPerS = Math.sqrt(3.986004418e14 / orbitM ** 3);
  const edge = (5 * Math.PI) / 180;
  const zenithS = (Math.PI / 2 - edge - Math.asin((earthM * Math.cos(edge)) / orbitM)) / radiansPerS;
  const rangeM = (timeS) => {
    const angle = radiansPerS * (timeS - zenithS);
    return Math.hypot(orbitM * Math.sin(angle), orbitM * Math.cos(angle) - earthM);
  };
  const rateMPerS = (timeS) =>
    (earthM * orbitM * radiansPerS * Math.sin(radiansPerS * (timeS - zenithS))) / rangeM(timeS);
  return { zenithS, rangeM, rateMPerS };
}
