# yaml-language-server: $schema=scenario.schema.json
name: Markov day
description: 24 hours of random weather. Another seed gives another day.
seed: 1
sampleRate: 2.4M
carrier: 1704.5MHz
duration: 24h
source: { type: qpsk, symbolRate: 600k }
noise: { esN0Db: 18 }
weather:
  markov:
    start: clear
    ramp: 20s
    states:
      clear: { meanDwell: 40min, next: { cloudy.partial: 1 } }
      cloudy.partial: { meanDwell: 20min, next: { clear: 3, cloudy.full: 2 } }
      cloudy.full: { meanDwell: 15min, next: { cloudy.partial: 1, rain: 1 } }
      rain: { meanDwell: 10min, dwell: lognormal, next: { cloudy.full: 1 } }
