# yaml-language-server: $schema=scenario.schema.json
name: Lock, then fade
description: Waits for the receiver's lock, deepens the fade every 5 s until lock is lost, then clears and waits again.
seed: 1
sampleRate: 2.4M
carrier: 1704.5MHz
source: { type: qpsk, symbolRate: 600k, rolloff: 0.35 }
noise: { esN0Db: 18 }
states: # steady enough that the depth at which lock goes is the receiver's threshold
  down3dB: { model: rice, kFactorDb: 20, powerDb: -3 }
  down6dB: { model: rice, kFactorDb: 20, powerDb: -6 }
  down9dB: { model: rice, kFactorDb: 20, powerDb: -9 }
  down12dB: { model: rice, kFactorDb: 20, powerDb: -12 }
  down15dB: { model: rice, kFactorDb: 20, powerDb: -15 }
  down18dB: { model: rice, kFactorDb: 20, powerDb: -18 }
  down24dB: { model: rice, kFactorDb: 20, powerDb: -24 }
weather:
  ramp: 1s
  chart: # send its events with `fadecast ctl send locked` and `fadecast ctl send unlocked`
    initial: acquire
    states:
      acquire: { state: clear, on: { locked: fade } }
      fade:
        on: { unlocked: acquire }
        states:
          step1: { state: down3dB, after: { 5s: step2 } }
          step2: { state: down6dB, after: { 5s: step3 } }
          step3: { state: down9dB, after: { 5s: step4 } }
          step4: { state: down12dB, after: { 5s: step5 } }
          step5: { state: down15dB, after: { 5s: step6 } }
          step6: { state: down18dB, after: { 5s: deepest } }
          deepest: { state: down24dB }
