# yaml-language-server: $schema=scenario.schema.json
name: A dongle that drops samples
description: Illustrative. GOES HRIT on a cheap USB receiver, which is off frequency and loses samples every few seconds.
seed: 1
sampleRate: 2.4M
duration: 20s
link: { preset: goes-hrit }
noise: { esN0Db: 7 }
receiver:
  # One crystal, 1 ppm fast, sets both the tuning and the sample clock.
  frequencyOffsetHz: -1694
  clockErrorPpm: 1
  dcOffset: { i: 0.02, q: -0.01 }
  phaseNoise:
    mask: { 100: -55, 1k: -70, 10k: -80, 100k: -100, 1M: -120 }
  drops:
    - { meanInterval: 3s, samples: 94 } # a USB overrun
    - { at: 12s, samples: 131072 } # the host stalls, and a whole buffer is lost
