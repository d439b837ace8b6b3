name: Server soak
sampleRate: 1.024M
source: { type: qpsk, symbolRate: 256k }
noise: { snrDb: 20 }
interferers: [{ name: radar, frequencyHz: 300k, powerDb: -10, bursts: { length: 1ms, every: 50ms } }]
weather:
  ramp: 300ms
  chart:
    initial: acquire
    states:
      acquire: { state: clear, on: { locked: fade, squall: recover } }
      fade: { state: rain, on: { unlocked: recover, squall: recover } }
      recover: { state: cloudy.full, after: { 1s: acquire } }
