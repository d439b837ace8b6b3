// A text file that a key of the scenario names.
import { readFile, stat } from 'node:fs/promises';
import { unreadable } from '../recordings/open-file.js';
import { LIMITS } from '../scenario/limits.js';
import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';

export async function bytesAt(path: string, key: KeyPath): Promise<Uint8Array> {
  const refuse = (error: unknown): never => {
    throw new ScenarioProblem(key, unreadable(path, error).message);
  };
  const stats = await stat(path).catch(refuse);
  if (!stats.isFile()) throw new ScenarioProblem(key, `${path} is not a file. Name a text file.`);
  if (stats.size > LIMITS.measuredBytes) {
    const reason = `${path} is over the limit of ${LIMITS.measuredBytes / 2 ** 20} MiB. Cut it to the part you need.`;
    throw new ScenarioProblem(key, reason);
  }
  return readFile(path).catch(refuse);
}
