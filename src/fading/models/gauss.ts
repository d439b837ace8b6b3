// The paper's clear sky: Rice with scatter so weak that |h| is nearly Gaussian, N(A, σ²).
//   { model: gauss, kFactorDb: 25 }
import { defineModel } from '../model.js';
import { rice } from './rice.js';

export const gauss = defineModel({
  ...rice,
  name: 'gauss',
  label: 'Gauss',
  words: 'Gauss (Rice with weak scatter)',
  parameters: { ...rice.parameters, kFactorDb: { ...rice.parameters.kFactorDb, default: 25 } },
});
