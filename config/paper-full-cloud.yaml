# yaml-language-server: $schema=scenario.schema.json
name: The paper's full cloud
description: Zhang et al. (2012), figure 6, as simulated there. For its curve, set mu 0.05.
seed: 1
sampleRate: 2.4M
duration: 1min
source: { type: qpsk, symbolRate: 600k }
states:
  cloudy.full: { model: lognormal, mu: 0, sigma2: 1 }
weather: { state: cloudy.full }
