# yaml-language-server: $schema=scenario.schema.json
name: FY-3D pass in tropical rain
description: >-
  An X-band pass over Kuala Lumpur from rise to set, with Doppler and range loss. It starts in rain that is
  exceeded 0.1 % of the year. The signal is FY-3D's waveform, with random bits.
seed: 1
link:
  preset: fy3d
  maxElevationDeg: 60
  station: { site: kuala-lumpur, dishDiameterM: 3, dishEfficiency: 0.6, systemTemperatureK: 150 }
noise: { esN0Db: 22 } # under a clear sky, at the top of the pass
states:
  rain: { rainSeries: { startPercent: 0.1 }, cloudWaterKgM2: 1 }
weather: { state: rain }
