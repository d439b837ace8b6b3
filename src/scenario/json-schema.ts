import { z } from 'zod';
import { scenarioSchema } from './schema.js';
import { BUILT_IN_STATES } from './states.js';

type Schema = z.core.JSONSchema.JSONSchema;

const STATE_NAMES = Object.keys(BUILT_IN_STATES);

/** Makes an editor offer the built-in states' names, where a value or a key is a state's. Others stay valid. */
function offerStates(schema: Schema): void {
  if (!schema.offersStates) return;
  delete schema.offersStates;
  if (schema.type === 'object') schema.propertyNames = { anyOf: [{ enum: STATE_NAMES }, { type: 'string' }] };
  else schema.anyOf = [{ type: 'string', enum: STATE_NAMES }, ...(schema.anyOf ?? [])];
}

/** A chart's targets are parsed as a list of branches, which has shorter forms. */
function withShortForms({ items, maxItems }: Schema): Schema {
  const one: Schema[] = [{ type: 'string' }, items as Schema];
  const weights: Schema = { type: 'object', additionalProperties: { type: 'number' } };
  return { anyOf: [...one, { type: 'array', items: { anyOf: one }, maxItems }, weights] };
}

/** The JSON Schema that editors use, as the text of config/scenario.schema.json. */
export function scenarioJsonSchema(): string {
  const schema = z.toJSONSchema(scenarioSchema, {
    io: 'input',
    target: 'draft-7',
    override: ({ jsonSchema }) => offerStates(jsonSchema),
  });
  const definitions = schema.definitions as Record<string, Schema>;
  definitions.targets = withShortForms(definitions.targets);
  // Most editors complete a key only from `properties`.
  const states = schema.properties!.states as Schema;
  definitions.state = states.additionalProperties as Schema;
  const state = { $ref: '#/definitions/state' };
  states.additionalProperties = state;
  states.properties = Object.fromEntries(
    STATE_NAMES.map((name) => [name, { description: `Changes the built-in state ${name}.`, allOf: [state] }]),
  );
  return `${JSON.stringify({ title: 'fadecast scenario', ...schema }, null, 2)}\n`;
}
