# yaml-language-server: $schema=scenario.schema.json
name: HRIT beside LTE
description: Illustrative. GOES HRIT with handsets just above it, one of which comes near enough to overload the receiver.
seed: 1
sampleRate: 2.4M
duration: 20s
link: { preset: goes-hrit }
noise: { esN0Db: 7 }
# Band n70 begins at 1695 MHz, 900 kHz above the carrier. Each handset sends one 180 kHz block, 1 ms at a time.
interferers:
  - name: far
    type: noise
    frequencyHz: 1.05M
    bandwidthHz: 180k
    powerDb: 3
    bursts: { length: 1ms, meanInterval: 5ms }
  - name: near
    type: noise
    frequencyHz: 1.05M
    bandwidthHz: 180k
    powerDb: 30
    bursts: { length: 1ms, meanInterval: 20ms }
    on: false
receiver:
  overload: { model: rapp, backoffDb: 15 }
weather:
  timeline:
    - { at: 0s, state: clear }
    - { at: 8s, state: clear, interferers: { near: true } }
    - { at: 14s, state: clear, interferers: { near: false } }
