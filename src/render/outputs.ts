// The files of one render. They are replaced together, and only when it has finished.
import { devNull } from 'node:os';
import { dirname, relative, resolve } from 'node:path';
import type { Emulator, WeatherEvent } from '../emulator/types.js';
import { FadecastError, type Reporter } from '../errors.js';
import { encodeSamples, type SampleFormat } from '../kernels/formats.js';
import { readFileName } from '../recordings/file-name.js';
import { openOutputFile, type OutputFile } from '../recordings/output-file.js';
import { isSigmfPath } from '../recordings/sigmf-reader.js';
import type { RunRecord } from '../recordings/sink.js';
import { createWriter, type RecordingWriter } from '../recordings/writer.js';
import { filesNamedIn } from '../scenario/files.js';
import { scenarioSchema } from '../scenario/schema.js';
import type { Run } from '../setup/open-run.js';
import { isInside } from '../setup/scenario-file.js';
import { DropLog } from './drop-log.js';
import type { Encoding, Piece } from './pieces.js';

/** The flags that name a file. */
export interface OutputPaths {
  output: string;
  gains?: string;
  clean?: string;
  bits?: string;
  events?: string;
}

interface SideFiles {
  gains?: RecordingWriter;
  clean?: RecordingWriter;
  bits?: OutputFile;
  events?: OutputFile;
}

const isWavPath = (path: string): boolean => /\.wav$/i.test(path);

export function checkPaths({ output, gains, clean, bits, events }: OutputPaths): void {
  const named = [output, gains, clean, bits, events].filter((path) => path !== undefined);
  if (named.filter((path) => path === '-').length > 1) {
    throw new FadecastError('BAD_USAGE', 'Only one output can go to stdout. Name a file for the others.');
  }
  const files = named.filter((path) => path !== devNull).map((path) => resolve(path));
  const twice = files.find((path, index) => files.indexOf(path) < index);
  if (twice)
    throw new FadecastError('BAD_USAGE', `Two outputs would go to ${twice}. Give each its own file.`);
  for (const [flag, path] of Object.entries({ gains, clean })) {
    if (path === undefined) continue;
    if ((readFileName(path).encoding?.name ?? 'cf32') === 'cf32' && !isSigmfPath(path) && !isWavPath(path))
      continue;
    const mend = 'Name it NAME.cf32, or NAME.npy for NumPy.';
    throw new FadecastError('BAD_FORMAT', `--${flag} writes raw cf32, which ${path} does not say. ${mend}`);
  }
  if (bits !== undefined && (isSigmfPath(bits) || /\.(wav|npy|npz|mat|csv|txt|json|gz)$/i.test(bits))) {
    const says = `--bits writes one raw byte of 0 or 1 for each bit, which ${bits} does not say`;
    throw new FadecastError('BAD_FORMAT', `${says}. Name it NAME.bits.`);
  }
}

export class Outputs {
  /** How many have been written, and how far the run has come, which counts those that were cut too. */
  samples = 0;
  runSamples = 0;
  readonly dropLog: DropLog;
  private readonly spells: WeatherEvent[] = [];

  private constructor(
    private readonly emulator: Emulator,
    private readonly path: string,
    private readonly writer: RecordingWriter,
    private readonly sides: SideFiles,
  ) {
    this.dropLog = new DropLog(emulator.startSample, isSigmfPath(path));
  }

  static async open(
    run: Run,
    paths: OutputPaths,
    format: SampleFormat | undefined,
    reporter: Reporter,
  ): Promise<Outputs> {
    const { emulator, files } = run;
    const { scenario, startSample, endSample } = emulator;
    const namesFormat = readFileName(paths.output).encoding || isWavPath(paths.output);
    const options = {
      sampleRateHz: scenario.sampleRate,
      carrierHz: scenario.carrier,
      startSample,
      expectedSamples: endSample - startSample,
      inputs: files,
      reporter,
    };
    const writer = await createWriter(paths.output, {
      ...options,
      format: format ?? (namesFormat ? undefined : run.format),
    });
    const sides: SideFiles = {};
    for (const name of ['gains', 'clean'] as const) {
      if (paths[name] !== undefined)
        sides[name] = await createWriter(paths[name], { ...options, format: 'cf32' });
    }
    for (const name of ['bits', 'events'] as const) {
      if (paths[name] !== undefined) sides[name] = await openOutputFile(paths[name], files);
    }
    return new Outputs(emulator, paths.output, writer, sides);
  }

  get format(): SampleFormat {
    return this.writer.format;
  }

  get parts(): Encoding['parts'] {
    const { gains, clean, bits } = this.sides;
    return { gains: Boolean(gains), signal: Boolean(clean), bits: Boolean(bits) };
  }

  async write({ step, bytes }: Piece): Promise<void> {
    const { sides } = this;
    const { iq, gains, signal, bits, events, drops } = step;
    if (sides.events && events.length + drops.length > 0) {
      const inOrder = [...events, ...drops].sort((a, b) => a.sample - b.sample);
      await sides.events.write(inOrder.map((event) => `${JSON.stringify(event)}\n`).join(''));
    }
    if (isSigmfPath(this.path)) for (const event of events) this.spells.push(event);
    for (const drop of drops) this.dropLog.add(drop);
    if (gains) await sides.gains!.write(encodeSamples(gains.data, 'cf32', 1).bytes);
    if (signal) await sides.clean!.write(encodeSamples(signal.data, 'cf32', 1).bytes);
    if (bits) await sides.bits!.write(bits.data);
    await this.writer.write(bytes);
    this.samples += iq.count;
    this.runSamples = iq.sample + iq.count - this.emulator.startSample;
  }

  async finish(): Promise<void> {
    const { gains, clean, bits, events } = this.sides;
    const record = this.record();
    for (const writer of [this.writer, gains, clean]) await writer?.finish(record);
    for (const file of [bits, events]) await file?.commit();
  }

  /** Returns a sentence that says what is left. */
  async abandon(): Promise<string> {
    const { gains, clean, bits, events } = this.sides;
    const unfinished = [bits, events].filter((file) => file?.handle !== undefined);
    await Promise.all([bits?.discard(), events?.discard()]);
    const record = this.record();
    const left = await Promise.all([this.writer, gains, clean].map((writer) => writer?.abandon(record)));
    return [
      ...left.filter(Boolean),
      ...unfinished.map((file) => `Nothing was written to ${file!.name}.`),
    ].join(' ');
  }

  /** A file beside the recording is named from there, so that the two can be moved together. */
  private record(): RunRecord {
    const scenario = { ...this.emulator.saveScenario(), samples: this.runSamples };
    const folder = dirname(this.path);
    const nearby = (path: string): string => (isInside(folder, path) ? relative(folder, path) : path);
    const { source } = scenario;
    if (source.path) source.path = nearby(source.path);
    for (const { key, path, section } of filesNamedIn(scenarioSchema, scenario))
      section[key.at(-1)!] = nearby(path);
    return { scenario, events: this.spells, drops: this.dropLog.drops };
  }
}
