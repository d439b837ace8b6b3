import type { z } from 'zod';
import { decibels, frequency, number, section } from './fields.js';

export const noiseSchema = section({
  snrDb: decibels().optional().describe('Unfaded signal power over noise power in the whole sample rate.'),
  esN0Db: decibels().optional(),
  ebN0Db: decibels().optional(),
  powerDb: decibels().optional().describe('Absolute noise power; 0 dB is unit power.'),
  signalPowerDb: decibels(-400, 400).optional().describe('Stands in for the measured power of the signal.'),
});

export const receiverSchema = section({
  frequencyOffsetHz: frequency().optional(),
  frequencyDriftHzPerS: number(-1e6, 1e6, 'Hz/s').optional(),
  phaseNoise: section({ rmsDeg: number(0, 360, 'deg'), bandwidthHz: frequency(0) }).optional(),
  clockErrorPpm: number(-10_000, 10_000, 'ppm')
    .optional()
    .describe('Positive: the receiver samples too fast.'),
  iqGainDb: decibels(-20, 20).optional().describe('Gain of Q over I.'),
  iqPhaseDeg: number(-45, 45, 'deg').optional().describe('Q’s error from quadrature.'),
  dcOffset: section({ i: number(-10, 10).default(0), q: number(-10, 10).default(0) }).optional(),
  interferer: section({ frequencyHz: frequency(), powerDb: decibels() }).optional(),
});

export type NoiseSettings = z.output<typeof noiseSchema>;
export type ReceiverSettings = z.output<typeof receiverSchema>;
