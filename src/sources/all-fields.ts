// What the lists of sources and of framings share.
import type { z } from 'zod';

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** The keys of every kind in a list, as one shape. Kinds that share a key share its field. */
export function allFields<Kind extends { fields: z.ZodRawShape }>(
  kinds: readonly Kind[],
): Intersection<Kind['fields']> {
  return Object.assign({}, ...kinds.map(({ fields }) => fields)) as Intersection<Kind['fields']>;
}
