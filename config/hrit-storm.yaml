# yaml-language-server: $schema=scenario.schema.json
name: HRIT storm
description: Numbered GOES HRIT frames through a storm squeezed into 12 seconds, for soak tests.
seed: 1
sampleRate: 4.635M # five samples a symbol; gr-satellites needs more than four
carrier: 1694.1MHz
duration: 12s
source:
  type: bpsk
  symbolRate: 927k
  rolloff: 0.3
  framing: { code: ccsds, nrzm: true, invertC2: false, interleave: 4 }
noise: { snrDb: 10 }
weather:
  ramp: 200ms
  timeline:
    - { at: 0s, state: clear }
    - { at: 1.5s, state: cloudy.partial }
    - { at: 3s, state: cloudy.full }
    - { at: 4.5s, state: rain }
    - { at: 10s, state: clear }
