// Which input a run takes, and its rate and carrier: a flag, else the metadata, the file's name, the scenario.
import { basename, resolve } from 'node:path';
import { FadecastError, type Reporter, SILENT } from '../errors.js';
import { type Candidate, carriersBeside, pickCandidate, type Quantity } from '../recordings/candidates.js';
import { openRecording, type Recording } from '../recordings/open-recording.js';
import { isZmqUrl } from '../recordings/zmq-input.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { withPreset } from '../sources/links/with-preset.js';
import { inputSource } from '../scenario/resolve-signal.js';
import type { GivenScenario } from '../scenario/schema.js';
import type { RunFlags } from './run-flags.js';
import type { ScenarioFile } from './scenario-file.js';

export interface ChosenInput {
  given: GivenScenario;
  /** Open, for a file or a pipe. */
  recording?: Recording;
  /** A ZeroMQ address, which is not yet open. */
  url?: string;
}

/** Where the samples come from: a path, `-`, an address, or nothing for a built-in source and the uplink. */
function addressOf({ source = {} }: GivenScenario, file: ScenarioFile, flags: RunFlags): string | undefined {
  if (flags.input !== undefined) return flags.input;
  if (source.type === 'stdin') return '-';
  const isFile = source.path !== undefined && (source.type ?? 'file') === 'file';
  return isFile ? file.locate(source.path!, ['source', 'path']) : undefined;
}

/** The scenario's format is for its own input. For another, it counts only if that one names none. */
async function open(
  path: string,
  given: GivenScenario,
  flags: RunFlags,
  reporter: Reporter,
): Promise<Recording> {
  const ownFormat = given.source?.format;
  const format = flags.inputFormat ?? (flags.input === undefined ? ownFormat : undefined);
  try {
    return await openRecording(path, { format, reporter });
  } catch (error) {
    const isUnknown = error instanceof FadecastError && error.code === 'UNKNOWN_FORMAT';
    if (!isUnknown || format !== undefined || ownFormat === undefined) throw error;
    return openRecording(path, { format: ownFormat, reporter });
  }
}

/** A saved run holds what was measured on its own signal, which may not suit another. */
function warnOfSavedLevels(
  given: GivenScenario,
  { draft }: ScenarioFile,
  input: string,
  reporter: Reporter,
): void {
  const { startSample, samples, outputScale, noise, source } = given;
  const isSameInput = source?.path
    ? basename(source.path) === basename(input)
    : /^(stdin|uplink)$/.test(source?.type ?? '');
  if (startSample === undefined || samples === undefined || isSameInput) return;
  const saved = Object.entries({ samples, outputScale, 'noise.signalPowerDb': noise?.signalPowerDb })
    .filter(([key, value]) => value !== undefined && !draft.flagFor(key.split('.')))
    .map(([key, value]) => `${key} ${value}`);
  if (saved.length === 0) return;
  reporter.warn(`The scenario keeps ${saved.join(', ')} from another signal. Drop each with --set KEY=null.`);
}

export async function chooseInput(
  given: GivenScenario,
  file: ScenarioFile,
  flags: RunFlags,
  reporter: Reporter,
): Promise<ChosenInput> {
  const address = addressOf(given, file, flags);
  const defaults = withPreset(given);
  if (address === undefined) {
    if (given.source?.type !== 'uplink') {
      if (flags.inputFormat === undefined) return { given };
      throw new FadecastError('BAD_USAGE', '--input-format has no input to apply to. Add --input FILE.');
    }
    if (!defaults.sampleRate)
      reporter.warn('The uplink is taken to be at 2.4 MS/s. Give sampleRate or --sample-rate.');
    return {
      given: {
        ...given,
        source: { ...given.source, ...(flags.inputFormat && { format: flags.inputFormat }) },
      },
    };
  }

  if (flags.input !== undefined) warnOfSavedLevels(given, file, flags.input, reporter);
  const url = flags.input !== undefined && isZmqUrl(address) ? address : undefined;
  const recording = url
    ? undefined
    : await open(address, given, flags, reporter).catch((error: unknown) => {
        const isOwn = flags.input === undefined && address !== '-' && error instanceof FadecastError;
        throw isOwn
          ? file.draft.locate(new ScenarioProblem(['source', 'path'], error.message, error.code))
          : error;
      });
  const isFile = recording?.input.kind === 'file';
  const source = inputSource(isFile ? 'file' : 'stdin', defaults.source);
  if (!isFile && given.source?.loop) {
    await recording?.input.close();
    throw new FadecastError(
      'BAD_USAGE',
      'A pipe cannot be read again. Save it to a file, or remove source.loop.',
    );
  }
  if (isFile) source.path = resolve(address);
  // A format that overruled the file's own must do so again when a worker opens it.
  const isAsked = Boolean(flags.inputFormat ?? (flags.input === undefined && given.source?.format));
  if (recording && recording.container !== 'raw' && !isAsked) delete source.format;
  else source.format = recording?.format ?? flags.inputFormat ?? source.format ?? 'cf32';

  const pick = (
    quantity: Quantity,
    key: 'sampleRate' | 'carrier',
    found: Candidate[] = [],
  ): Candidate | undefined => {
    const flag = file.draft.flagFor([key]);
    const own =
      defaults[key] === undefined ? [] : [{ valueHz: defaults[key], origin: flag ?? 'the scenario' }];
    const outranks = flag !== undefined || source.ignoreMetadata;
    const chosen = pickCandidate(quantity, outranks ? [...own, ...found] : [...found, ...own], reporter);
    // So that a saved scenario overrules the file as the flag did.
    if (isFile && found.length > 0 && chosen?.valueHz !== found[0].valueHz) source.ignoreMetadata = true;
    return chosen;
  };
  const rate = pick('sample rate', 'sampleRate', recording?.sampleRates);
  const carriers = carriersBeside(
    rate,
    recording?.carriers ?? [],
    file.draft.flagFor(['carrier']) ? SILENT : reporter,
  );
  const [sampleRate, carrier] = [rate?.valueHz, pick('carrier', 'carrier', carriers)?.valueHz];
  if (sampleRate === undefined) {
    await recording?.input.close();
    const name = address === '-' ? 'the standard input' : address;
    const mend = 'Give --sample-rate, such as --sample-rate 2.4M, or sampleRate in the scenario.';
    throw new FadecastError('UNKNOWN_RATE', `Nothing says what the sample rate of ${name} is. ${mend}`);
  }
  return {
    given: { ...given, sampleRate, ...(carrier !== undefined && { carrier }), source },
    recording,
    url,
  };
}
