// What a timeline's entry, a chart's node or a live change may ask of the faults.
import { z } from 'zod';
import { byName, choice, count, flag, section } from '../scenario/fields.js';
import { LIMITS } from '../scenario/limits.js';

/** About half an hour at 2.4 MS/s. */
const MAX_DROP_SAMPLES = 2 ** 32;

export type Fill = 'cut' | 'zeros';

export const dropFields = {
  samples: count(1, MAX_DROP_SAMPLES).describe('How many samples are lost.'),
  fill: choice(['cut', 'zeros'])
    .optional()
    .describe('cut, the default, takes them out of the output; zeros keeps their place.'),
};

/** A drop, or just its count of samples. */
export const dropField = z
  .preprocess((value) => (typeof value === 'object' ? value : { samples: value }), section(dropFields))
  .meta({ type: ['number', 'string', 'object'] })
  .describe('Loses samples here: a count, or { samples, fill }.') as unknown as z.ZodType<
  Drop,
  number | string | { samples: number | string; fill?: Fill }
>;

export const switchesField = byName(flag(), 'interferer', LIMITS.states).describe(
  'Switches interferers on (true) or off (false), by name.',
);

export interface Drop {
  samples: number;
  fill?: Fill;
}

export interface FaultCue {
  sample: number;
  /** Whether each named interferer is on from here. */
  interferers?: Readonly<Record<string, boolean>>;
  drop?: Drop;
}
