# yaml-language-server: $schema=scenario.schema.json
name: The paper's rain
description: Zhang et al. (2012), figure 4. Scatter alone, with a mean power of 2.
seed: 1
sampleRate: 2.4M
duration: 1min
source: { type: qpsk, symbolRate: 600k }
states:
  rain: { model: rayleigh, sigma2: 1 }
weather: { state: rain }
