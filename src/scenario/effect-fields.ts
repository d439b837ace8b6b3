// What a timeline's entry and a chart's node may do besides changing the weather.
import { type Drop, dropField, switchesField } from '../faults/cues.js';
import { decibels, text, time } from './fields.js';
import { LIMITS } from './limits.js';

/** `offersStates` makes the JSON Schema list the built-in states' names. */
export const stateName = text(LIMITS.nameCharacters).meta({ offersStates: true });
export const ramp = time().optional().describe('How long the change takes; weather.ramp if absent.');

export const effectFields = {
  snrDb: decibels()
    .optional()
    .describe('Moves the SNR here, over the ramp. It holds until something sets another.'),
  interferers: switchesField.optional(),
  drop: dropField.optional(),
};

export interface Effects {
  readonly snrDb?: number;
  /** Whether each of these is on from here. */
  readonly interferers?: Readonly<Record<string, boolean>>;
  readonly drop?: Drop;
}
