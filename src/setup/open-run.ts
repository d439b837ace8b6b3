// From what a user typed to an emulator.
import { createEmulator } from '../emulator/emulator.js';
import type { Emulator, EmulatorOptions } from '../emulator/types.js';
import { FadecastError, type Reporter, SILENT } from '../errors.js';
import { type ModelOptions, modelsWith } from '../fading/models/index.js';
import type { SampleFormat } from '../kernels/formats.js';
import { inlineFiles } from '../logs/inline.js';
import { openRecording } from '../recordings/open-recording.js';
import { openZmqInput } from '../recordings/zmq-input.js';
import { bytesOf, type ScenarioFiles } from '../scenario/files.js';
import type { Scenario } from '../scenario/schema.js';
import type { SampleInput } from '../sources/sample-input.js';
import { type ChosenInput, chooseInput } from './input.js';
import { locateFiles, pathsNamedIn, readFiles } from './named-files.js';
import { applyFlags, type RunFlags, withEvents, withWindow } from './run-flags.js';
import { readScenarioFile, type ScenarioFile } from './scenario-file.js';

export type { RunFlags };

export interface Run {
  emulator: Emulator;
  /** Every file that it reads. `-` is stdin. */
  files: string[];
  /** What the files that its keys name hold. */
  contents: ScenarioFiles;
  /** The format of a SigMF recording that was given as the scenario. */
  format?: SampleFormat;
}

export interface RunOptions extends EmulatorOptions, Pick<ModelOptions, 'models'> {
  /** Opens the uplink, for a scenario whose source it is. */
  uplink?: (format: string | undefined) => SampleInput;
}

interface Prepared extends Omit<ChosenInput, 'given'> {
  scenario: Scenario;
  file: ScenarioFile;
  files: string[];
}

async function prepare(
  name: string | undefined,
  flags: RunFlags,
  reporter: Reporter,
  { models }: ModelOptions,
): Promise<Prepared> {
  const file = await readScenarioFile(name);
  const { draft } = file;
  if (name !== undefined && draft.isEmpty) {
    reporter.warn(
      `${name} is empty, so every key has its default. \`fadecast init\` writes a scenario to start from.`,
    );
  }
  applyFlags(draft, flags);
  const written = draft.given();
  locateFiles(written, file, flags.input !== undefined);
  const inlined = await inlineFiles(written, file.locate, reporter).catch((error: unknown) => {
    throw draft.locate(error);
  });
  const { given, recording, url } = await chooseInput(inlined.given, file, flags, reporter);
  try {
    const resolved = draft.resolve(reporter, given, modelsWith(models));
    const scenario = withEvents(withWindow(resolved, flags), flags);
    if (given.seed === undefined)
      reporter.info(`seed: ${scenario.seed}, drawn; --seed ${scenario.seed} repeats it`);
    const others = [...inlined.files, ...pathsNamedIn(scenario)];
    return { scenario, file, files: [...file.files, ...(recording?.files ?? []), ...others], recording, url };
  } catch (error) {
    await recording?.input.close();
    throw error;
  }
}

/** The scenario in a file, or the ready one of that name, with its defaults filled in. */
export async function loadScenario(
  name?: string,
  flags: RunFlags = {},
  reporter = SILENT,
  options: Pick<ModelOptions, 'models'> = {},
): Promise<Scenario> {
  const { scenario, recording } = await prepare(name, flags, reporter, options);
  await recording?.input.close();
  return scenario;
}

/** What the scenario's files hold, as the emulator's options. */
async function contentsOf(
  scenario: Scenario,
  reporter: Reporter,
): Promise<{ files: ScenarioFiles; payload?: Uint8Array }> {
  const files = await readFiles(scenario, reporter);
  const path = scenario.source.framing?.payload;
  return { files, payload: path === undefined ? undefined : bytesOf(files, path) };
}

async function openInput(
  { scenario, recording, url }: Prepared,
  options: RunOptions,
): Promise<SampleInput | undefined> {
  const { type, format } = scenario.source;
  if (url) return openZmqInput(url, { format, reporter: options.reporter ?? SILENT });
  if (recording?.files.includes('-') && process.stdin.isTTY) {
    throw new FadecastError(
      'BAD_USAGE',
      'The standard input is a terminal. Pipe samples in, or name a file with --input.',
    );
  }
  if (type !== 'uplink') return recording?.input;
  if (options.uplink) return options.uplink(format);
  throw new FadecastError('BAD_USAGE', 'Only `serve` has an uplink. Give the samples with --input.');
}

/** The emulator checks the scenario again, and would repeat its warnings. */
function withoutRepeats(reporter: Reporter): Reporter {
  const said = new Set<string>();
  return {
    info: (message) => reporter.info(message),
    warn(message) {
      if (!said.has(message)) reporter.warn(message);
      if (said.size < 100) said.add(message);
    },
  };
}

export async function openRun(
  name: string | undefined,
  flags: RunFlags,
  options: RunOptions = {},
): Promise<Run> {
  const reporter = withoutRepeats(options.reporter ?? SILENT);
  const prepared = await prepare(name, flags, reporter, options);
  const { scenario, file, files } = prepared;
  let input = prepared.recording?.input;
  try {
    const contents = await contentsOf(scenario, reporter).catch((error: unknown) => {
      throw file.draft.locate(error);
    });
    input = await openInput(prepared, options);
    const emulator = file.draft.locating(() =>
      createEmulator(scenario, { ...options, reporter, input, ...contents }),
    );
    return { emulator, files, contents: contents.files, format: file.format };
  } catch (error) {
    await input?.close();
    throw error;
  }
}

const CLOSED_UPLINK: SampleInput = {
  kind: 'live',
  read: async () => new Float32Array(0),
  close: async () => {},
};

/** A run that is only to be looked at, so that an uplink needs no server. */
export function inspectRun(name: string, flags: RunFlags, reporter: Reporter): Promise<Run> {
  return openRun(name, flags, { reporter, uplink: () => CLOSED_UPLINK });
}

/** Another emulator for a scenario that `openRun` has resolved, with a built-in source or a file. */
export async function reopenRun(scenario: Scenario, options: EmulatorOptions): Promise<Emulator> {
  const { path, format } = scenario.source;
  const recording = path === undefined ? undefined : await openRecording(path, { format, reporter: SILENT });
  return createEmulator(scenario, {
    ...options,
    input: recording?.input,
    ...(await contentsOf(scenario, SILENT)),
  });
}
