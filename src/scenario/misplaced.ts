// A key that is spelled right but stands in the wrong section, such as `drops` at the top.
import { z } from 'zod';
import { UNKNOWN_KEY } from './fields.js';
import { ScenarioProblem } from './problem.js';
import { scenarioSchema } from './schema.js';
import { foldName } from './text.js';

type Schema = z.core.JSONSchema.JSONSchema;

/** Every key that is reached through fixed keys alone, and so through no list and no name of the user's. */
function fixedPaths({ properties = {} }: Schema): string[][] {
  return Object.entries(properties).flatMap(([key, inner]) => [
    [key],
    ...fixedPaths(inner as Schema).map((path) => [key, ...path]),
  ]);
}

/** `error`, or else one that says where its unknown key belongs, if that is one place. */
export function withRightPlace(error: unknown): unknown {
  if (!(error instanceof ScenarioProblem) || !error.message.includes(UNKNOWN_KEY)) return error;
  const paths = fixedPaths(z.toJSONSchema(scenarioSchema, { io: 'input' }));
  const section = error.path.slice(0, -1).join('.');
  if (section !== '' && !paths.some((path) => path.join('.') === section)) return error;
  const key = foldName(String(error.path.at(-1)));
  const homes = paths.filter((path) => foldName(path.at(-1)!) === key);
  if (homes.length !== 1) return error;
  const home = homes[0].slice(0, -1).join('.');
  return new ScenarioProblem(
    error.path,
    `${UNKNOWN_KEY} Move it ${home ? `under ${home}` : 'to the top level'}.`,
  );
}
