// A mixer's imbalance and leakage: Q′ = g·(Q·cos φ − I·sin φ), and then the DC offset.
import { decibels, number, section } from '../scenario/fields.js';
import { fromDb } from '../scenario/units.js';
import { defineFault } from './fault.js';

export const mixer = defineFault({
  label: 'mixer',
  section: 'receiver',
  fields: {
    iqGainDb: decibels(-20, 20).optional().describe('Gain of Q over I.'),
    iqPhaseDeg: number(-45, 45, 'deg').optional().describe('Q’s error from quadrature.'),
    dcOffset: section({
      i: number(-10, 10).default(0).describe('Added to I.'),
      q: number(-10, 10).default(0).describe('Added to Q.'),
    })
      .optional()
      .describe('A constant that is added to every sample.'),
  },
  describe: ({ iqGainDb, iqPhaseDeg, dcOffset }) => [
    ...(iqGainDb ? [`Q has ${iqGainDb} dB of gain over I`] : []),
    ...(iqPhaseDeg ? [`Q is ${iqPhaseDeg}° from quadrature`] : []),
    ...(dcOffset?.i || dcOffset?.q ? [`DC offset of ${dcOffset.i} in I and ${dcOffset.q} in Q`] : []),
  ],
  stage({ iqGainDb = 0, iqPhaseDeg = 0, dcOffset: { i, q } = { i: 0, q: 0 } }) {
    if (!(iqGainDb || iqPhaseDeg || i || q)) return undefined;
    const gain = Math.sqrt(fromDb(iqGainDb));
    const skew = (iqPhaseDeg * Math.PI) / 180;
    const [fromI, fromQ] = [-gain * Math.sin(skew), gain * Math.cos(skew)];
    return {
      place: 'receiver',
      start:
        ({ space }) =>
        ({ at, count }) =>
          space.kernels.affine(at, count, fromI, fromQ, i, q),
      headroom: (peak) =>
        peak * (Math.max(1, gain) * (1 + Math.abs(Math.sin(skew)))) + Math.max(Math.abs(i), Math.abs(q)),
    };
  },
});
