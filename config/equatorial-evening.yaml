# yaml-language-server: $schema=scenario.schema.json
name: Equatorial L-band evening
description: >-
  Decodable GK-2A LRIT frames in Kuala Lumpur, as ionospheric scintillation builds after sunset and dies away.
  Hours are squeezed into ten minutes, and the fades keep their own speed. The S4 values are illustrative.
seed: 1
duration: 10min
link:
  preset: gk2a-lrit
  elevationDeg: 59
  station: kuala-lumpur
  scintillation: false # the troposphere's, which P.618 gives from 4 GHz up
noise: { esN0Db: 9 }
states:
  ionosphere.weak: { model: scintillation, s4: 0.25, decorrelationTime: 2s }
  ionosphere.moderate: { model: scintillation, s4: 0.55, decorrelationTime: 1s }
  ionosphere.strong: { model: scintillation, s4: 0.9, decorrelationTime: 500ms }
weather:
  ramp: 15s
  timeline:
    - { at: 0s, state: clear }
    - { at: 20s, state: ionosphere.weak }
    - { at: 80s, state: ionosphere.moderate }
    - { at: 150s, state: ionosphere.strong }
    - { at: 6min, state: ionosphere.moderate }
    - { at: 8min, state: ionosphere.weak }
    - { at: 9min30s, state: clear }
