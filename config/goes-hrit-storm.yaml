# yaml-language-server: $schema=scenario.schema.json
name: GOES HRIT through a storm
description: >-
  Decodable HRIT frames at a 1.2 m dish in Miami, while a thunderstorm passes. L band hardly notices.
  Add --set carrier=7.8GHz to see what the same storm does to X band.
seed: 1
duration: 5min
link:
  preset: goes-hrit
  elevationDeg: 59
  station: { site: miami, dishDiameterM: 1.2, systemTemperatureK: 200 }
  scintillation: false # P.618 gives the troposphere's from 4 GHz up
noise: { esN0Db: 6 }
states:
  clear: { model: none }
  cloudy.full: { cloudWaterKgM2: 1 }
  rain: { rainRateMmH: 15, cloudWaterKgM2: 1 }
  storm: { rainRateMmH: 120, cloudWaterKgM2: 1 }
weather:
  ramp: 15s
  timeline:
    - { at: 0s, state: clear }
    - { at: 20s, state: cloudy.full }
    - { at: 60s, state: rain }
    - { at: 100s, state: storm }
    - { at: 190s, state: rain }
    - { at: 230s, state: cloudy.full }
    - { at: 270s, state: clear }
