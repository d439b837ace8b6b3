// A dish that is always aimed some degrees off the satellite loses what its beam has at that angle.
//   pointingErrorDeg: 0.4
import { number } from '../../scenario/fields.js';
import { formatNumber } from '../../scenario/units.js';
import { beamAmplitude, beamwidthDeg } from './beam.js';
import { stationFault } from './fault.js';

export const pointingErrorDeg = stationFault({
  schema: number(0, 90, 'deg').describe('How far the dish is aimed off the satellite.'),
  label: 'pointing',
  describe: (errorDeg, antenna) =>
    `a pointing error of ${errorDeg}° in a beam ${formatNumber(beamwidthDeg(antenna), 3)}° wide`,
  gain(errorDeg, antenna) {
    const amplitude = Math.abs(beamAmplitude(antenna, errorDeg));
    return () => amplitude;
  },
});
