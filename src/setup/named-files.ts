// Finds and reads the files that a scenario's keys name.
import { readFile, stat } from 'node:fs/promises';
import { FadecastError, type Reporter } from '../errors.js';
import { unreadable } from '../recordings/open-file.js';
import { openRecording } from '../recordings/open-recording.js';
import {
  type FileContent,
  type FileSamples,
  filesNamedIn,
  type NamedFile,
  type ScenarioFiles,
} from '../scenario/files.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { type GivenScenario, type Scenario, scenarioSchema } from '../scenario/schema.js';
import type { ScenarioFile } from './scenario-file.js';

const BYTES_PER_SAMPLE = 8;

/** Makes each path in `given` absolute. An input takes the source's place, and so that of its files. */
export function locateFiles(given: GivenScenario, file: ScenarioFile, hasInput: boolean): void {
  for (const { key, path, section } of filesNamedIn(scenarioSchema, given)) {
    if (!hasInput || key[0] !== 'source') section[key.at(-1)!] = file.locate(path, key);
  }
}

export function pathsNamedIn(scenario: Scenario): string[] {
  return filesNamedIn(scenarioSchema, scenario).map(({ path }) => path);
}

function unfit({ key, path }: NamedFile, wanted: string): ScenarioProblem {
  const code = key.at(-1) === 'path' ? 'BAD_FILE' : `BAD_${String(key.at(-1)).toUpperCase()}`;
  return new ScenarioProblem(key, `must be ${wanted}, and ${path} is not.`, code);
}

async function readBytes(named: NamedFile): Promise<Uint8Array> {
  const { path, maxBytes } = named;
  const fail = (error: unknown): never => {
    throw unreadable(path, error);
  };
  const stats = await stat(path).catch(fail);
  if (stats.isFile() && stats.size <= maxBytes) return readFile(path).catch(fail);
  throw unfit(named, `a plain file of at most ${maxBytes / 2 ** 20} MiB`);
}

async function readSamples(named: NamedFile, reporter: Reporter): Promise<FileSamples> {
  const maxSamples = named.maxBytes / BYTES_PER_SAMPLE;
  const wanted = `a plain file of at most ${maxSamples} samples`;
  // Opening a pipe would wait for its writer.
  if ((await stat(named.path).catch(() => undefined))?.isFile() === false) throw unfit(named, wanted);
  const format = named.section.format as string | undefined;
  const { input, sampleRates } = await openRecording(named.path, { format, reporter });
  try {
    const { lengthSamples = Infinity } = input;
    if (lengthSamples > maxSamples) throw unfit(named, wanted);
    const iq = new Float32Array(2 * lengthSamples);
    for (let sample = 0; sample < lengthSamples;) {
      const piece = await input.read(sample, Math.min(lengthSamples - sample, 2 ** 16));
      if (piece.length === 0) throw unfit(named, `${lengthSamples} samples long, as it was when opened`);
      iq.set(piece, 2 * sample);
      sample += piece.length / 2;
    }
    return { iq, sampleRateHz: sampleRates[0]?.valueHz };
  } finally {
    await input.close();
  }
}

const READERS = {
  bytes: readBytes,
  samples: readSamples,
  picture: async ({ path }: NamedFile) => (await import('./picture-file.js')).readPicture(path),
};

/** A failure is laid at the key that named the file. */
export async function readFiles(scenario: Scenario, reporter: Reporter): Promise<ScenarioFiles> {
  const files = new Map<string, FileContent>();
  for (const named of filesNamedIn(scenarioSchema, scenario)) {
    if (named.as === 'path' || files.has(named.path)) continue;
    try {
      files.set(named.path, await READERS[named.as](named, reporter));
    } catch (error) {
      if (error instanceof ScenarioProblem || !(error instanceof FadecastError)) throw error;
      throw new ScenarioProblem(named.key, error.message, error.code);
    }
  }
  return files;
}
