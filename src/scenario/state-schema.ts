// The keys of a state, gathered from the models' descriptors.
import { z } from 'zod';
import type { FadingModel, Parameter, ParameterTable, ValuesOf } from '../fading/model.js';
import { MODELS } from '../fading/models/index.js';
import * as field from './fields.js';
import { LIMITS } from './limits.js';
import { weatherTermFields } from './link-schema.js';
import type { KeyPath } from './problem.js';
import { findName } from './text.js';

function fieldOf(parameter: Parameter): z.ZodType {
  if (parameter.kind === 'choice') return field.choice(parameter.choices);
  if (parameter.kind === 'text') return field.text();
  if (parameter.kind === 'recording') return field.file({ as: 'samples', maxBytes: parameter.maxBytes });
  if (parameter.kind === 'flag') return field.flag();
  const { kind, min, max } = parameter;
  if (kind === 'number') return field.number(min ?? -Number.MAX_VALUE, max ?? Number.MAX_VALUE);
  if (kind === 'decibels' || kind === 'time') return field[kind](min, max);
  const bound = max ?? Infinity;
  return field[kind](min).refine((value) => value <= bound, `is out of range. The most is ${bound}.`);
}

/** Each key that `tableOf` gives for any of the models, with the names of those that take it. */
function fieldsOf(
  models: readonly FadingModel[],
  tableOf: (model: FadingModel) => ParameterTable,
): z.ZodRawShape {
  const parameters = new Map(models.flatMap((model) => Object.entries(tableOf(model))));
  // Levels come before paces. Saved scenarios have their keys in this order, and campaigns fingerprint those.
  const ordered = [...parameters].sort(([, a], [, b]) => Number(a.pace ?? false) - Number(b.pace ?? false));
  const entries = ordered.map(([key, parameter]) => {
    const names = models.filter((model) => key in tableOf(model)).map(({ name }) => name);
    return [
      key,
      fieldOf(parameter)
        .optional()
        .describe(`${parameter.description} For ${names.join(', ')}.`),
    ];
  });
  return Object.fromEntries(entries);
}

const MODEL_NAMES = MODELS.map(({ name }) => name);

const modelFields = {
  model: z
    .unknown()
    .meta({ type: 'string', enum: MODEL_NAMES })
    .transform((typed) => (typeof typed === 'string' && findName(typed, MODEL_NAMES)) || typed)
    .optional()
    .describe('The fading model. Naming one starts the state afresh.'),
  ...fieldsOf(MODELS, (model) => model.parameters),
};

const tapOnlyFields = {
  delay: field
    .time(0, 1)
    .optional()
    .describe('How late this path arrives. It may be a fraction of a sample.'),
  powerDb: field.decibels().optional().describe('Mean power in dB, relative to the state’s.'),
  phase: field
    .angle()
    .optional()
    .describe('Turns this tap’s direct path, such as 180deg. A bare number is radians.'),
};

const stateOnlyFields = {
  ...weatherTermFields,
  noiseRiseDb: field
    .decibels(0)
    .optional()
    .describe('How much the noise rises in this state, as in a sun transit.'),
  keepLevel: field
    .flag()
    .optional()
    .describe('A built-in state keeps its illustrative loss when rain or cloud is added to it.'),
};

/**
 * A section that passes on keys that it does not know. They may belong to a user's own model, which the schema has not
 * heard of, so `readKeys` judges them once the model is known.
 */
function openSection(shape: z.ZodRawShape): z.ZodType {
  const keys = Object.keys(shape);
  const spell = (value: unknown): unknown => {
    if (!field.isMap(value)) return value ?? {};
    const spelled = new Map<string, unknown>();
    for (const [typed, entry] of Object.entries(value)) {
      const key = findName(typed, keys) ?? typed;
      if (entry !== undefined)
        spelled.set(Object.hasOwn(value, key) || spelled.has(key) ? typed : key, entry);
    }
    return Object.fromEntries(spelled);
  };
  const error = 'must be a map of keys such as model, powerDb, dopplerHz.';
  return z.preprocess(spell, z.looseObject(shape, { error }).meta({ additionalProperties: false }));
}

const tapFields = Object.assign({ ...tapOnlyFields }, modelFields, tapOnlyFields);
const stateFields = {
  ...modelFields,
  ...fieldsOf(MODELS, (model) => model.paper?.parameters ?? {}),
  ...stateOnlyFields,
  taps: field
    .list(openSection(tapFields), LIMITS.taps)
    .optional()
    .describe('Multipath: these paths replace the single one.'),
};

export const stateSchema = openSection(stateFields) as z.ZodType<StatePatch, StateInput>;

/** A state's or a tap's keys, with those of a user's own model read too. Any other key is refused. */
export function readKeys<Keys extends object>(
  given: Keys,
  kind: 'state' | 'tap',
  model: FadingModel,
  path: KeyPath,
): Keys {
  const [fields, fixed] = kind === 'state' ? [stateFields, stateOnlyFields] : [tapFields, tapOnlyFields];
  const isOurs = (MODEL_NAMES as string[]).includes(model.name);
  if (isOurs && Object.keys(given).every((key) => Object.hasOwn(fields, key))) return given;
  const own = fieldsOf([model], ({ parameters }) => parameters);
  return field.parseAt(field.section({ ...fields, ...own, ...fixed }), given, path) as Keys;
}

type BuiltIn = (typeof MODELS)[number];
/** The types know only our models. A user's own is in `model` too, under its name. */
export type ModelName = BuiltIn['name'];
type Merged<Union> = (Union extends unknown ? (all: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
/** The keys of all these models, in the engineers' form or the paper's. */
type OwnKeys<Model extends FadingModel> = Partial<
  Merged<Model extends unknown ? ValuesOf<Model['parameters']> : never>
>;
type PaperKeys = Partial<
  Merged<
    BuiltIn extends infer Model
      ? Model extends FadingModel
        ? ValuesOf<NonNullable<Model['paper']>['parameters']>
        : never
      : never
  >
>;
/** A number may be written as text with a unit. */
type Written<Keys> = { [Key in keyof Keys]: Keys[Key] | (number extends Keys[Key] ? string : never) };
type ModelInput<Model extends FadingModel> = { model?: Model['name'] } & Written<OwnKeys<Model>>;

export type TapSettings = { model?: ModelName } & OwnKeys<BuiltIn> &
  z.output<z.ZodObject<typeof tapOnlyFields>>;
/** Keys that change a state. */
export type StatePatch = { model?: ModelName; taps?: TapSettings[] } & OwnKeys<BuiltIn> &
  PaperKeys &
  z.output<z.ZodObject<typeof stateOnlyFields>>;
/** A whole state: its model, and every parameter of that model in one form. */
export type StateSettings = StatePatch & { model: ModelName };

/** A state's keys as people write them. `Own` adds the names and keys of a user's own models. */
export type StateInput<Own extends FadingModel = never> = ModelInput<BuiltIn | Own> &
  Written<PaperKeys> &
  z.input<z.ZodObject<typeof stateOnlyFields>> & {
    taps?: (ModelInput<BuiltIn | Own> & z.input<z.ZodObject<typeof tapOnlyFields>>)[];
  };
