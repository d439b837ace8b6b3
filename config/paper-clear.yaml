# yaml-language-server: $schema=scenario.schema.json
name: The paper's clear sky
description: Zhang et al. (2012), figure 7. Rice with weak scatter, which is nearly Gaussian.
seed: 1
sampleRate: 2.4M
duration: 1min
source: { type: qpsk, symbolRate: 600k }
states:
  clear: { model: gauss, amplitude: 1, sigma2: 0.018 }
weather: { state: clear }
