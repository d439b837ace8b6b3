// The files of one render. They are replaced together, and only when it has finished.
import { dirname, relative } from 'node:path';
import type { Emulator, WeatherEvent } from '../emulator/types.js';
import { FadecastError, type Reporter } from '../errors.js';
import type { SampleFormat } from '../kernels/formats.js';
import { readFileName } from '../recordings/file-name.js';
import { openOutputFile, type OutputFile } from '../recordings/output-file.js';
import { isSigmfPath } from '../recordings/sigmf-reader.js';
import type { RunRecord } from '../recordings/sink.js';
import { createWriter, type RecordingWriter } from '../recordings/writer.js';
import type { Run } from '../setup/open-run.js';
import { isInside } from '../setup/scenario-file.js';
import type { Piece } from './pieces.js';

export interface OutputPaths {
  output: string;
  format?: SampleFormat;
  gains?: string;
  events?: string;
}

const isWavPath = (path: string): boolean => /\.wav$/i.test(path);

function checkGainsName(path: string): void {
  const named = readFileName(path).encoding?.name ?? 'cf32';
  if (named === 'cf32' && !isSigmfPath(path) && !isWavPath(path)) return;
  throw new FadecastError(
    'BAD_FORMAT',
    `--gains writes raw cf32, which ${path} does not say. Name it NAME.cf32.`,
  );
}

export class Outputs {
  samples = 0;
  private readonly spells: WeatherEvent[] = [];

  private constructor(
    private readonly emulator: Emulator,
    private readonly path: string,
    private readonly writer: RecordingWriter,
    private readonly gains?: OutputFile,
    private readonly events?: OutputFile,
  ) {}

  static async open(run: Run, paths: OutputPaths, reporter: Reporter): Promise<Outputs> {
    const { emulator, files } = run;
    const { scenario, startSample, endSample } = emulator;
    const namesFormat = readFileName(paths.output).encoding || isWavPath(paths.output);
    if (paths.gains !== undefined) checkGainsName(paths.gains);
    const side = async (path?: string): Promise<OutputFile | undefined> =>
      path === undefined ? undefined : openOutputFile(path, files);
    const writer = await createWriter(paths.output, {
      format: paths.format ?? (namesFormat ? undefined : run.format),
      sampleRateHz: scenario.sampleRate,
      carrierHz: scenario.carrier,
      startSample,
      expectedSamples: endSample - startSample,
      inputs: files,
      reporter,
    });
    return new Outputs(emulator, paths.output, writer, await side(paths.gains), await side(paths.events));
  }

  get format(): SampleFormat {
    return this.writer.format;
  }

  async write({ count, bytes, gains, events }: Piece): Promise<void> {
    if (events.length > 0)
      await this.events?.write(events.map((event) => `${JSON.stringify(event)}\n`).join(''));
    if (isSigmfPath(this.path)) for (const event of events) this.spells.push(event);
    if (gains) await this.gains!.write(gains);
    await this.writer.write(bytes);
    this.samples += count;
  }

  async finish(): Promise<void> {
    await this.writer.finish(this.record());
    await this.gains?.commit();
    await this.events?.commit();
  }

  /** Returns a sentence that says what is left. */
  async abandon(): Promise<string> {
    const unfinished = [this.gains, this.events].filter((file) => file?.handle !== undefined);
    await Promise.all([this.gains?.discard(), this.events?.discard()]);
    const left = await this.writer.abandon(this.record());
    return [left, ...unfinished.map((file) => `Nothing was written to ${file!.name}.`)].join(' ');
  }

  /** A file beside the recording is named from there, so that the two can be moved together. */
  private record(): RunRecord {
    const scenario = { ...this.emulator.saveScenario(), samples: this.samples };
    const folder = dirname(this.path);
    const nearby = (path: string): string => (isInside(folder, path) ? relative(folder, path) : path);
    const { source } = scenario;
    if (source.path) source.path = nearby(source.path);
    if (source.framing?.payload) source.framing.payload = nearby(source.framing.payload);
    return { scenario, events: this.spells };
  }
}
