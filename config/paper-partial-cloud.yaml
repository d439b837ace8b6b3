# yaml-language-server: $schema=scenario.schema.json
name: The paper's partial cloud
description: Zhang et al. (2012), figure 5, as simulated there. For its curve, set amplitude 2.35 and sigma2 1.53.
seed: 1
sampleRate: 2.4M
duration: 1min
source: { type: qpsk, symbolRate: 600k }
states:
  cloudy.partial: { model: rice, amplitude: 1, sigma2: 2 }
weather: { state: cloudy.partial }
