// An azimuth-over-elevation mount that turns towards the satellite as fast as it can. Near the top of a high pass
// the azimuth changes faster than that (the keyhole), and at an end stop the mount must unwind. The loss is the
// beam's, at the angle between the dish's axis and the satellite.
//   rotator: { azimuthDegPerS: 3, azimuthStopDeg: 0 }
import { number, section } from '../../scenario/fields.js';
import { formatNumber } from '../../scenario/units.js';
import { angleBetweenDeg, clockwiseDeg } from '../angles.js';
import { remembered } from '../curves.js';
import { beamAmplitude, beamwidthDeg } from './beam.js';
import { type Antenna, stationFault } from './fault.js';

interface Mount {
  azimuthDegPerS: number;
  elevationDegPerS?: number;
  azimuthStopDeg?: number;
}

const STEPS_PER_S = 20;
/** The mount is simulated in stretches, each from a run-up of its own, so a seek costs the same anywhere. */
const STRETCH_STEPS = 600 * STEPS_PER_S;
/** Longer than a low orbit's pass, so the run-up holds the rise. */
const RUN_UP_STEPS = 1800 * STEPS_PER_S;

const limited = (turnDeg: number, degPerS = Infinity): number =>
  Math.sign(turnDeg) * Math.min(Math.abs(turnDeg), degPerS / STEPS_PER_S);

/** How far the mount has to turn: the short way, unless that passes the stop. */
function turnDeg({ azimuthStopDeg }: Mount, fromDeg: number, toDeg: number): number {
  if (azimuthStopDeg === undefined) return clockwiseDeg(fromDeg - 180, toDeg) - 180;
  return clockwiseDeg(azimuthStopDeg, toDeg) - clockwiseDeg(azimuthStopDeg, fromDeg);
}

/** The pointing error at each step of a stretch, and at the first of the next. */
function errorsDeg(mount: Mount, antenna: Antenna, stretch: number): Float64Array {
  const errors = new Float64Array(STRETCH_STEPS + 1);
  const first = stretch * STRETCH_STEPS;
  let dish: { azimuthDeg: number; elevationDeg: number } | undefined;
  for (let step = Math.max(first - RUN_UP_STEPS, 0); step <= first + STRETCH_STEPS; step++) {
    const timeS = step / STEPS_PER_S;
    const satellite = { azimuthDeg: antenna.azimuthDeg(timeS), elevationDeg: antenna.elevationDeg(timeS) };
    // Between passes, it waits where the satellite will rise.
    if (!dish || satellite.elevationDeg < 0) dish = satellite;
    dish.azimuthDeg += limited(turnDeg(mount, dish.azimuthDeg, satellite.azimuthDeg), mount.azimuthDegPerS);
    dish.elevationDeg += limited(satellite.elevationDeg - dish.elevationDeg, mount.elevationDegPerS);
    if (step >= first) errors[step - first] = angleBetweenDeg(dish, satellite);
  }
  return errors;
}

const slewRate = number(0.01, 360, 'deg/s');

export const rotator = stationFault({
  schema: section({
    azimuthDegPerS: slewRate.describe('The fastest that it turns in azimuth.'),
    elevationDegPerS: slewRate.optional().describe('The fastest that it tilts. Absent, it keeps up.'),
    azimuthStopDeg: number(0, 360, 'deg').optional().describe('An azimuth that it cannot turn through.'),
  }).describe('A mount of limited speed, which falls behind on a high pass.'),
  label: 'rotator',
  needsAzimuth: ({ azimuthStopDeg }) => azimuthStopDeg !== undefined,
  describe: ({ azimuthDegPerS, elevationDegPerS, azimuthStopDeg }, antenna) =>
    `a rotator that turns a beam ${formatNumber(beamwidthDeg(antenna), 3)}° wide at ${azimuthDegPerS}°/s` +
    (elevationDegPerS === undefined ? '' : `, tilts it at ${elevationDegPerS}°/s`) +
    (azimuthStopDeg === undefined ? '' : `, and unwinds at an azimuth of ${azimuthStopDeg}°`),
  gain(mount, antenna) {
    const stretchAt = remembered((stretch) => errorsDeg(mount, antenna, stretch), 4);
    return (timeS) => {
      if (timeS <= 0 || antenna.elevationDeg(timeS) < -1) return 1;
      const step = Math.floor(timeS * STEPS_PER_S);
      const errors = stretchAt(Math.floor(step / STRETCH_STEPS));
      const [before, after] = [errors[step % STRETCH_STEPS], errors[(step % STRETCH_STEPS) + 1]];
      return Math.abs(beamAmplitude(antenna, before + (after - before) * (timeS * STEPS_PER_S - step)));
    };
  },
});
