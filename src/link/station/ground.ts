// The ray that flat ground reflects. At elevation ψ, with Z = √(ε − cos²ψ),
//   Γv = (ε·sin ψ − Z)/(ε·sin ψ + Z),  Γh = (sin ψ − Z)/(sin ψ + Z),  and circular polarisation sees (Γv + Γh)/2.
// It reaches an antenna at height H later by τ = 2·H·sin ψ/c, and 2ψ off its axis, so the gain is
//   |1 + Γ·beam(2ψ)·exp(j·2π·f·τ)|
// in the convention in which a lossy ε has a positive imaginary part. τ is nanoseconds, so it needs no tap.
//   ground: { type: medium, heightM: 1.5 }
import { choice, number, section, shorthand } from '../../scenario/fields.js';
import { cosDeg, sinDeg } from '../angles.js';
import { LIGHT_M_PER_S } from '../orbit/orbit.js';
import { beamAmplitude } from './beam.js';
import { type Antenna, stationFault } from './fault.js';

type Complex = [re: number, im: number];

/** The relative permittivity, against the frequency in GHz. */
const PERMITTIVITY = {
  dry: (f: number): Complex => [3, 0.003 * f ** 1.34],
  medium: (f: number): Complex => [30.4 * f ** -0.47, 0.18 * f ** 1.05],
  wet: (f: number): Complex => [31.3 * f ** -0.48, 0.63 * f ** 0.77],
};
type GroundType = keyof typeof PERMITTIVITY;

const VERTICAL_SHARE = { vertical: 1, circular: 0.5, horizontal: 0 };
const PEAK_SCAN_STEP_DEG = 0.25;

/** (a − z)/(a + z). */
function fresnel([aRe, aIm]: Complex, [zRe, zIm]: Complex): Complex {
  const size = (aRe + zRe) ** 2 + (aIm + zIm) ** 2;
  return [(aRe ** 2 + aIm ** 2 - zRe ** 2 - zIm ** 2) / size, (2 * (aIm * zRe - aRe * zIm)) / size];
}

/** Γ·beam(2ψ), against ψ in degrees. */
function reflection(type: GroundType, antenna: Antenna): (elevationDeg: number) => Complex {
  const [re, im] = PERMITTIVITY[type](antenna.carrierHz / 1e9);
  const share = VERTICAL_SHARE[antenna.polarisation];
  return (elevationDeg) => {
    const sine = sinDeg(elevationDeg);
    const under = re - cosDeg(elevationDeg) ** 2;
    const zRe = Math.sqrt((Math.hypot(under, im) + under) / 2);
    const z: Complex = [zRe, im / (2 * zRe)];
    const [vertical, horizontal] = [fresnel([re * sine, im * sine], z), fresnel([sine, 0], z)];
    const beam = beamAmplitude(antenna, 2 * elevationDeg);
    const part = (k: number): number => beam * (share * vertical[k] + (1 - share) * horizontal[k]);
    return [part(0), part(1)];
  };
}

export const ground = stationFault({
  schema: shorthand(
    'type',
    section({
      type: choice(Object.keys(PERMITTIVITY) as GroundType[]).describe('How wet the ground is.'),
      heightM: number(0.01, 100, 'm').default(2).describe('The antenna’s height above it.'),
    }),
  ).describe('Flat ground, whose reflection adds to the signal at low elevations.'),
  label: 'ground',
  describe: ({ type, heightM }) => `the reflection from ${type} ground, ${heightM} m under the antenna`,
  gain({ type, heightM }, antenna) {
    const reflectionAt = reflection(type, antenna);
    const radiansPerSine = (4 * Math.PI * heightM * antenna.carrierHz) / LIGHT_M_PER_S;
    return (timeS) => {
      const elevationDeg = Math.max(antenna.elevationDeg(timeS), 0);
      const [re, im] = reflectionAt(elevationDeg);
      const angle = radiansPerSine * sinDeg(elevationDeg);
      return Math.hypot(re + Math.cos(angle), im - Math.sin(angle));
    };
  },
  peakGain({ type }, antenna) {
    const reflectionAt = reflection(type, antenna);
    let most = 0;
    for (
      let degrees = Math.max(antenna.lowestDeg, 0);
      degrees <= antenna.highestDeg;
      degrees += PEAK_SCAN_STEP_DEG
    )
      most = Math.max(most, Math.hypot(...reflectionAt(degrees)));
    return 1 + most;
  },
});
