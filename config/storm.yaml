# yaml-language-server: $schema=scenario.schema.json
name: Storm
description: Cloud gathers, rain turns to a downpour, and the sky clears, in ten minutes.
seed: 1
sampleRate: 2.4M
carrier: 1694.1MHz
duration: 10min
source: { type: bpsk, symbolRate: 927k, rolloff: 0.3 }
noise: { esN0Db: 14 }
states:
  downpour: { model: rayleigh, powerDb: -14, dopplerHz: 10 }
weather:
  timeline:
    - { at: 0s, state: clear }
    - { at: 1min, state: cloudy.partial, ramp: 20s }
    - { at: 2min30s, state: cloudy.full, ramp: 30s }
    - { at: 4min, state: rain, ramp: 15s }
    - { at: 5min, state: downpour, ramp: 10s }
    - { at: 6min, state: rain, ramp: 20s }
    - { at: 7min, state: cloudy.full, ramp: 30s }
    - { at: 8min30s, state: clear, ramp: 1min }
