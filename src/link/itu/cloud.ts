// ITU-R P.840-9: a column of L kg/m² of cloud water costs K·L / sin(elevation) dB.
import { sinDeg } from '../angles.js';

/** Kl in dB per kg/m², from the double-Debye permittivity of water. At 273.15 K it is the K of P.840-8. */
export function waterAbsorption(frequencyGhz: number, temperatureK: number): number {
  const cold = 300 / temperatureK - 1;
  const staticPermittivity = 77.66 + 103.3 * cold;
  const middlePermittivity = 0.0671 * staticPermittivity;
  const principalGhz = 20.2 - 146 * cold + 316 * cold ** 2;
  let real = 3.52;
  let imaginary = 0;
  for (const [drop, relaxationGhz] of [
    [staticPermittivity - middlePermittivity, principalGhz],
    [middlePermittivity - 3.52, 39.8 * principalGhz],
  ]) {
    const ratio = frequencyGhz / relaxationGhz;
    real += drop / (1 + ratio ** 2);
    imaginary += (drop * ratio) / (1 + ratio ** 2);
  }
  return (0.819 * frequencyGhz) / (imaginary * (1 + ((2 + real) / imaginary) ** 2));
}

/** K in dB per kg/m². */
export function cloudCoefficient(frequencyGhz: number): number {
  const correction =
    0.1522 * Math.exp(-((frequencyGhz + 23.9589) ** 2) / 3299.1) +
    11.51 * Math.exp(-((frequencyGhz - 219.2096) ** 2) / 2.7595e6) -
    10.4912;
  return waterAbsorption(frequencyGhz, 273.75) * correction;
}

export function cloudLossDb(coefficient: number, waterKgM2: number, elevationDeg: number): number {
  return (coefficient * waterKgM2) / sinDeg(elevationDeg);
}
