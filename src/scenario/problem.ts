import { FadecastError } from '../errors.js';

export type KeyPath = readonly PropertyKey[];

export function formatPath(path: KeyPath): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 70)}`));
  return parts.join('').replace(/^\./, '');
}

/** A mistake at one key of a scenario. Whoever holds the text adds the file and line. */
export class ScenarioProblem extends FadecastError {
  constructor(
    readonly path: KeyPath,
    reason: string,
    code = 'BAD_SCENARIO',
  ) {
    super(code, path.length > 0 ? `${formatPath(path)}: ${reason}` : reason);
  }
}
