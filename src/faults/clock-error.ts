// The receiver's sample clock runs fast or slow. It has no stage: the source is read at the shifted instants,
// by sources/signal-clock.ts.
import { number } from '../scenario/fields.js';
import { defineFault } from './fault.js';

export const clockError = defineFault({
  label: 'clock',
  section: 'receiver',
  fields: {
    clockErrorPpm: number(-10_000, 10_000, 'ppm')
      .optional()
      .describe('Positive: the receiver samples too fast.'),
  },
  describe: ({ clockErrorPpm: ppm }) =>
    ppm ? [`samples ${Math.abs(ppm)} ppm too ${ppm > 0 ? 'fast' : 'slowly'}`] : [],
});
