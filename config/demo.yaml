# yaml-language-server: $schema=scenario.schema.json
name: Demo
description: QPSK through all four kinds of weather, again every 30 seconds.
seed: 1
sampleRate: 2.4M
carrier: 1704.5MHz
source: { type: qpsk, symbolRate: 600k, rolloff: 0.35 }
noise: { snrDb: 20 }
weather:
  loop: 30s
  ramp: 1s
  timeline:
    - { at: 0s, state: clear }
    - { at: 6s, state: cloudy.partial }
    - { at: 13s, state: cloudy.full }
    - { at: 20s, state: rain }
