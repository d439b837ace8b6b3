import { z } from 'zod';
import { scenarioSchema } from './schema.js';

/** The JSON Schema that editors use, as the text of config/scenario.schema.json. */
export function scenarioJsonSchema(): string {
  const schema = z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
  return `${JSON.stringify({ title: 'fadecast scenario', ...schema }, null, 2)}\n`;
}
