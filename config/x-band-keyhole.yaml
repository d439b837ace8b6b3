# yaml-language-server: $schema=scenario.schema.json
name: X-band pass through a keyhole (illustrative)
description: >-
  Aqua passes almost overhead. The rotator cannot turn as fast as the azimuth does, so the dish falls behind
  just after the top of the pass. The station is illustrative, and no real one was measured.
seed: 1
link:
  preset: aqua-db
  framing: real
  maxElevationDeg: 86
  station:
    site: miami
    dishDiameterM: 2.4
    rotator: { azimuthDegPerS: 4 }
noise: { esN0Db: 20 } # at the top of the pass, with the dish on target
