import fc from 'fast-check';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const obstacle = fc.record(
  {
    fromDeg: fc.integer({ min: 0, max: 179 }),
    toDeg: fc.integer({ min: 180, max: 360 }),
    minElevationDeg: between(0, 40),
    lossDb: between(0, 30),
  },
  { requiredKeys: ['fromDeg', 'toDeg', 'minElevationDeg'] },
);

/** Any of a station's faults, to spread into `link.station`. The link needs an `azimuthDeg` or a TLE. */
export const stationFaultKeys = fc.record(
  {
    skyline: fc.array(obstacle, { maxLength: 3 }),
    pointingErrorDeg: between(0, 5),
    rotator: fc.record(
      {
        azimuthDegPerS: between(0.01, 5),
        elevationDegPerS: between(0.01, 1),
        azimuthStopDeg: between(0, 360),
      },
      { requiredKeys: ['azimuthDegPerS'] },
    ),
    ground: fc.record({ type: fc.constantFrom('dry', 'medium', 'wet'), heightM: between(0.1, 10) }),
  },
  { requiredKeys: [] },
);
