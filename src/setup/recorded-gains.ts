// Finds and reads the files of `model: recorded`. They are held whole in memory, so any gain can be had at once.
import { FadecastError, type Reporter, SILENT } from '../errors.js';
import type { RecordedGains } from '../fading/models/recorded.js';
import { pickCandidate } from '../recordings/candidates.js';
import { openRecording, type Recording } from '../recordings/open-recording.js';
import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';
import type { GivenScenario, Scenario } from '../scenario/schema.js';
import type { TapSettings } from '../scenario/state-schema.js';
import { formatTime } from '../scenario/units.js';
import type { ScenarioFile } from './scenario-file.js';

/** In all of a scenario's files together: 256 MiB of memory, in each thread. */
export const MAX_RECORDED_GAINS = 2 ** 25;

interface Player {
  /** The state or tap that names a file. */
  keys: TapSettings & { path: string };
  /** The state, from which a tap inherits. */
  state: TapSettings;
  at: KeyPath;
}

function playersOf({ states = {}, changes = [] }: Pick<GivenScenario, 'states' | 'changes'>): Player[] {
  return [
    ...Object.entries(states).map(([name, state]) => ({ state, at: ['states', name] })),
    ...changes.map(({ settings = {} }, index) => ({ state: settings, at: ['changes', index, 'settings'] })),
  ]
    .flatMap(({ state, at }) => [
      { keys: state, state, at },
      ...(state.taps ?? []).map((keys, index) => ({ keys, state, at: [...at, 'taps', index] })),
    ])
    .filter(({ keys }) => keys.path !== undefined) as Player[];
}

/** Gives `use` the open file, and lays any fault with it at the door of its key. */
async function withGains<Result>(
  { keys, state, at }: Player,
  reporter: Reporter,
  use: (recording: Recording) => Promise<Result> | Result,
): Promise<Result> {
  const format = keys.format ?? state.format ?? 'auto';
  let recording: Recording | undefined;
  try {
    recording = await openRecording(keys.path, { format: format === 'auto' ? undefined : format, reporter });
    if (recording.input.kind === 'file') return await use(recording);
    throw new FadecastError(
      'BAD_GAINS',
      `${keys.path} is a pipe or a device. Save the gains to a file first.`,
    );
  } catch (error) {
    if (!(error instanceof FadecastError)) throw error;
    const reason = error.message.replaceAll('--input-format', 'the key format:');
    throw new ScenarioProblem([...at, 'path'], reason, error.code);
  } finally {
    await recording?.input.close();
  }
}

/** Gives each file in `given` its full path and, if it has one, its own sample rate. Returns the files to be read. */
export async function locateRecordedGains(
  given: GivenScenario,
  { locate, draft }: Pick<ScenarioFile, 'locate' | 'draft'>,
  reporter: Reporter,
): Promise<string[]> {
  const recordings = new Map<string, Recording>();
  for (const player of playersOf(given)) {
    const { keys, at } = player;
    keys.path = locate(keys.path, [...at, 'path']);
    if (!recordings.has(keys.path)) {
      const opened = withGains(player, reporter, (recording) => recording);
      recordings.set(keys.path, await opened.catch((error) => Promise.reject(draft.locate(error))));
    }
    const written =
      keys.sampleRate === undefined ? [] : [{ valueHz: keys.sampleRate, origin: 'the scenario' }];
    const rates = [...written, ...recordings.get(keys.path)!.sampleRates];
    const about = { info() {}, warn: (message: string) => reporter.warn(`${keys.path}: ${message}`) };
    if (rates.length > 0) keys.sampleRate = pickCandidate('sample rate', rates, about)!.valueHz;
  }
  return [...recordings.values()].flatMap(({ files }) => files);
}

async function readWhole({ input }: Recording, room: number): Promise<Float32Array> {
  const length = input.lengthSamples!;
  if (length > room) {
    const counts = `holds ${length.toLocaleString('en')} gains, and a scenario’s files may hold ${MAX_RECORDED_GAINS.toLocaleString('en')} together`;
    throw new FadecastError(
      'TOO_MANY_GAINS',
      `the file ${counts}. Lower its rate: 20 gains in a Doppler period are enough.`,
    );
  }
  const gains = new Float32Array(2 * length);
  for (let first = 0; first < length;) {
    const block = await input.read(first, length - first);
    if (block.length === 0)
      throw new FadecastError('INPUT_CHANGED', 'the file ended while it was being read.');
    gains.set(block, 2 * first);
    first += block.length / 2;
  }
  return gains;
}

/** The gains of every `recorded` state and tap, for the emulator's option `recordedGains`. */
export async function readRecordedGains(scenario: Scenario, reporter = SILENT): Promise<RecordedGains> {
  const { startSample = 0, samples, duration = Infinity, sampleRate } = scenario;
  const endS = samples === undefined ? duration : (startSample + samples) / sampleRate;
  const files = new Map<string, Float32Array>();
  let room = MAX_RECORDED_GAINS;
  for (const player of playersOf(scenario)) {
    const { path, loop, sampleRate: fileRate } = { ...player.state, ...player.keys };
    if (files.has(path)) continue;
    const gains = await withGains(player, SILENT, (recording) => readWhole(recording, room));
    files.set(path, gains);
    room -= gains.length / 2;
    const lengthS = gains.length / 2 / fileRate!;
    if (!loop && endS > lengthS + 1 / sampleRate)
      reporter.warn(
        `${path} ends at ${formatTime(lengthS)}, and its last gain then holds. Add loop: true to repeat it.`,
      );
  }
  return Object.fromEntries(files);
}

/** The paths of those files. */
export const recordedGainsPaths = (scenario: Scenario): string[] =>
  playersOf(scenario).map(({ keys }) => keys.path);

/** A copy of the scenario with those paths changed, as when it is saved beside its files. */
export function withGainsPaths(scenario: Scenario, change: (path: string) => string): Scenario {
  if (playersOf(scenario).length === 0) return scenario;
  const copy = JSON.parse(JSON.stringify(scenario)) as Scenario;
  for (const { keys } of playersOf(copy)) keys.path = change(keys.path);
  return copy;
}
