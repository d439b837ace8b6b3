// ITU-R P.453-14: what a thermometer, a hygrometer and a barometer say about the water in the air.

export interface Humidity {
  vapourPressureHpa: number;
  waterVapourGM3: number;
  /** The wet term of the refractivity. */
  nWet: number;
}

export function humidityOf(temperatureC: number, humidityPercent: number, pressureHpa: number): Humidity {
  const t = temperatureC;
  const kelvin = t + 273.15;
  const enhancement = 1 + 1e-4 * (7.2 + pressureHpa * (0.032 + 5.9e-6 * t ** 2));
  const saturationHpa = enhancement * 6.1121 * Math.exp(((18.678 - t / 234.5) * t) / (t + 257.14));
  const vapourPressureHpa = (humidityPercent * saturationHpa) / 100;
  return {
    vapourPressureHpa,
    waterVapourGM3: (216.7 * vapourPressureHpa) / kelvin,
    nWet: (vapourPressureHpa / kelvin) * (72 + 3.75e5 / kelvin),
  };
}
