export const RADIANS_PER_DEGREE = Math.PI / 180;

export const sinDeg = (degrees: number): number => Math.sin(degrees * RADIANS_PER_DEGREE);
export const cosDeg = (degrees: number): number => Math.cos(degrees * RADIANS_PER_DEGREE);
export const asinDeg = (sine: number): number =>
  Math.asin(Math.min(Math.max(sine, -1), 1)) / RADIANS_PER_DEGREE;

/** The Earth's radius as refraction makes it seem, which the Recommendations use for low paths. */
export const EFFECTIVE_EARTH_RADIUS_KM = 8500;
