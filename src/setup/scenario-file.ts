// Finds and reads what SCENARIO names: a file, a ready scenario, or a SigMF recording that holds one.
import { createReadStream, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { FadecastError } from '../errors.js';
import type { SampleFormat } from '../kernels/formats.js';
import { unreadable } from '../recordings/open-file.js';
import { isSigmfPath, readRecordedScenario, sigmfSibling } from '../recordings/sigmf-reader.js';
import { tooLarge } from '../scenario/document.js';
import { ScenarioDraft } from '../scenario/draft.js';
import { LIMITS } from '../scenario/limits.js';
import { PRESETS } from '../scenario/presets.js';
import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';
import type { ScenarioInput } from '../scenario/schema.js';
import { didYouMean } from '../scenario/suggest.js';
import { decodeText, findName } from '../scenario/text.js';
import { presetScenario } from '../sources/links/with-preset.js';
import { packagePath } from './package.js';

export interface ScenarioFile {
  draft: ScenarioDraft;
  files: string[];
  /** The format of a SigMF recording's own samples. */
  format?: SampleFormat;
  /** Where a path under `key` leads: from the scenario's folder, or from here if a flag gave it. */
  locate(path: string, key: KeyPath): string;
}

export function readyScenarios(): string[] {
  return readdirSync(packagePath('config')).flatMap((name) => /^(.*)\.yaml$/.exec(name)?.[1] ?? []);
}

export const readyPath = (name: string): string => join(packagePath('config'), `${name}.yaml`);

/** A file of that name comes first, then a ready scenario, then a preset. */
function findScenario(name: string): string | ScenarioInput {
  const stats = existsSync(name) && statSync(name);
  if (stats && !stats.isDirectory()) return name;
  const typed = name.replace(/^config[/\\]|\.ya?ml$/gi, '');
  const ready = findName(typed, readyScenarios());
  const found = ready ? readyPath(ready) : presetScenario(name);
  if (found) return found;
  const cause = stats ? `${name} is a folder` : `There is no file ${name}`;
  const mend = didYouMean(typed, [...readyScenarios(), ...PRESETS.map((preset) => preset.name)]);
  throw new FadecastError('MISSING_FILE', `${cause}, and no ready scenario or preset of that name. ${mend}`);
}

/** By pieces, so that an endless device is refused as soon as a large file is. */
async function readText(path: string): Promise<string> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const piece of path === '/dev/stdin' ? process.stdin : createReadStream(path)) {
      if ((bytes += (piece as Buffer).length) > LIMITS.jsonBytes) break;
      pieces.push(piece as Buffer);
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  if (bytes > LIMITS.jsonBytes) throw tooLarge(path);
  return decodeText(Buffer.concat(pieces));
}

/** Whether `path` is in `folder` or below it, once links are followed. */
export function isInside(folder: string, path: string): boolean {
  const real = (name: string): string => (existsSync(name) ? realpathSync(name) : resolve(name));
  const way = relative(real(folder), real(path));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export async function readScenarioFile(name: string | undefined): Promise<ScenarioFile> {
  const file = name === undefined ? undefined : findScenario(name);
  if (typeof file !== 'string') {
    const draft = ScenarioDraft.fromData(file ?? {}, name);
    return { draft, files: [], locate: (path) => resolve(path) };
  }
  const recorded = isSigmfPath(file) ? await readRecordedScenario(file) : undefined;
  const draft = recorded
    ? ScenarioDraft.fromData(recorded.scenario, file)
    : ScenarioDraft.fromText(await readText(file), file);
  const isPair = recorded && /-(meta|data)$/i.test(file);
  return {
    draft,
    files: isPair ? [sigmfSibling(file, 'meta'), sigmfSibling(file, 'data')] : [file],
    format: recorded?.format,
    locate(path, key) {
      if (draft.flagFor(key)) return resolve(path);
      const target = resolve(dirname(file), path);
      if (!recorded || isInside(dirname(file), target)) return target;
      // Recordings are passed around, so one may not name a file of the reader's.
      const flag = key.join('.') === 'source.path' ? '--input FILE' : `--set ${key.join('.')}=FILE`;
      const reason = `${path} is outside the recording's folder, so it is not read unasked. Name it with ${flag}.`;
      throw draft.locate(new ScenarioProblem(key, reason, 'OUTSIDE_FOLDER'));
    },
  };
}
