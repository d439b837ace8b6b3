export const RADIANS_PER_DEGREE = Math.PI / 180;

export const sinDeg = (degrees: number): number => Math.sin(degrees * RADIANS_PER_DEGREE);
export const cosDeg = (degrees: number): number => Math.cos(degrees * RADIANS_PER_DEGREE);
export const asinDeg = (sine: number): number =>
  Math.asin(Math.min(Math.max(sine, -1), 1)) / RADIANS_PER_DEGREE;

/** The Earth's radius as refraction makes it seem, which the Recommendations use for low paths. */
export const EFFECTIVE_EARTH_RADIUS_KM = 8500;

/** From one azimuth round to another, 0 to 360. */
export const clockwiseDeg = (fromDeg: number, toDeg: number): number =>
  (((toDeg - fromDeg) % 360) + 360) % 360;

export interface Direction {
  azimuthDeg: number;
  elevationDeg: number;
}

/** By the haversine formula, which keeps small angles exact. */
export function angleBetweenDeg(a: Direction, b: Direction): number {
  const up = sinDeg((a.elevationDeg - b.elevationDeg) / 2) ** 2;
  const round = sinDeg((a.azimuthDeg - b.azimuthDeg) / 2) ** 2;
  return 2 * asinDeg(Math.sqrt(up + cosDeg(a.elevationDeg) * cosDeg(b.elevationDeg) * round));
}

/** What is left of a signal so far past an edge such as the horizon: all of it at 0°, and none from 1°. */
export function pastEdge(degrees: number): number {
  const u = Math.min(Math.max(1 - degrees, 0), 1);
  return u * u * (3 - 2 * u);
}
