import { writeFile } from 'node:fs/promises';

export default async function writeJsonSchema() {
  const { scenarioJsonSchema } = await import('../../dist/scenario/json-schema.js');
  await writeFile('config/scenario.schema.json', scenarioJsonSchema());
}
