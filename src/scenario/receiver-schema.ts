import type { z } from 'zod';
import type { Section } from '../faults/fault.js';
import { FAULTS } from '../faults/list.js';
import { count, decibels, section } from './fields.js';

export const noiseSchema = section({
  snrDb: decibels().optional().describe('Unfaded signal power over noise power in the whole sample rate.'),
  esN0Db: decibels().optional().describe('Unfaded energy in a symbol over the noise’s density.'),
  ebN0Db: decibels().optional().describe('Unfaded energy in an information bit over the noise’s density.'),
  powerDb: decibels().optional().describe('Absolute noise power; 0 dB is unit power.'),
  signalPowerDb: decibels(-400, 400).optional().describe('Stands in for the measured power of the signal.'),
  signalFromSample: count()
    .optional()
    .describe('Saved by a live run that began with silence: before this sample an SNR gives no noise.'),
});

type Intersection<Union> = (Union extends unknown ? (one: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;
type FieldsIn<In extends Section> = Intersection<Extract<(typeof FAULTS)[number], { section: In }>['fields']>;

function fieldsIn<In extends Section>(name: In): { [Key in keyof FieldsIn<In>]: FieldsIn<In>[Key] } {
  return Object.assign({}, ...FAULTS.filter((fault) => fault.section === name).map((fault) => fault.fields));
}

const receiverSchema = section(fieldsIn('receiver'));

/** The keys of a scenario that belong to the faults. */
export const faultSections = {
  transmitter: section(fieldsIn('transmitter')).optional().describe('The transmitter’s faults.'),
  ...fieldsIn('top'),
  receiver: receiverSchema.optional().describe('The receiver’s faults.'),
};

export type NoiseSettings = z.output<typeof noiseSchema>;
export type ReceiverSettings = z.output<typeof receiverSchema>;
