// Buildings, trees and hills, as ranges of azimuth that each have a least elevation. The signal dies away over the
// degree under an obstacle's top, and over the degree outside each of its sides, so neighbours leave no crack.
//   skyline: [{ fromDeg: 330, toDeg: 40, minElevationDeg: 21 }]
import { complain, decibels, list, number, section } from '../../scenario/fields.js';
import { fromDb } from '../../scenario/units.js';
import { clockwiseDeg, pastEdge } from '../angles.js';
import { stationFault } from './fault.js';

const MAX_OBSTACLES = 360;

const obstacleSchema = section({
  fromDeg: number(0, 360, 'deg').describe('The azimuth at which it begins, clockwise from north.'),
  toDeg: number(0, 360, 'deg').describe('The azimuth at which it ends. The range may pass through north.'),
  minElevationDeg: number(0, 90, 'deg').describe('The satellite is hidden below this elevation.'),
  lossDb: decibels(0).optional().describe('The loss behind it. Absent, nothing gets through.'),
}).superRefine(({ fromDeg, toDeg }, context) => {
  if (fromDeg === toDeg)
    complain(context, 'is the same as fromDeg. All the way round is 0 to 360.', ['toDeg']);
});

interface Obstacle {
  fromDeg: number;
  toDeg: number;
  minElevationDeg: number;
  lossDb?: number;
}

const widthDeg = ({ fromDeg, toDeg }: Obstacle): number => clockwiseDeg(fromDeg, toDeg) || 360;

function amplitudeBehind(obstacle: Obstacle, azimuthDeg: number, elevationDeg: number): number {
  if (elevationDeg >= obstacle.minElevationDeg) return 1;
  const alongDeg = clockwiseDeg(obstacle.fromDeg, azimuthDeg);
  const besideDeg = Math.max(Math.min(alongDeg - widthDeg(obstacle), 360 - alongDeg), 0);
  const hidden = pastEdge(besideDeg) * (1 - pastEdge(obstacle.minElevationDeg - elevationDeg));
  return 1 - hidden * (1 - fromDb(-(obstacle.lossDb ?? Infinity) / 2));
}

export const skyline = stationFault({
  schema: list(obstacleSchema, MAX_OBSTACLES).describe(
    'Ranges of azimuth in which a low satellite is hidden.',
  ),
  label: 'skyline',
  needsAzimuth: (obstacles) => obstacles.some((obstacle) => widthDeg(obstacle) < 360),
  describe(obstacles) {
    const words = obstacles.map(
      ({ fromDeg, toDeg, minElevationDeg, lossDb }) =>
        `${lossDb === undefined ? 'hides' : `takes ${lossDb} dB from`} what is below ${minElevationDeg}° ` +
        `at azimuths ${fromDeg}° to ${toDeg}°`,
    );
    const more = words.length > 3 ? `, and has ${words.length - 3} more obstacles` : '';
    return `a skyline that ${words.slice(0, 3).join(', and ') || 'hides nothing'}${more}`;
  },
  gain: (obstacles, antenna) => (timeS) => {
    const [azimuthDeg, elevationDeg] = [antenna.azimuthDeg(timeS), antenna.elevationDeg(timeS)];
    let least = 1;
    for (const obstacle of obstacles)
      least = Math.min(least, amplitudeBehind(obstacle, azimuthDeg, elevationDeg));
    return least;
  },
});
