import { extname } from 'node:path';
import { FadecastError, type Reporter } from '../errors.js';
import { BYTES_PER_SAMPLE, SAMPLE_FORMATS, type SampleFormat } from '../kernels/formats.js';
import { CodeSpan } from './code-span.js';
import { readFileName } from './file-name.js';
import { npySink } from './npy.js';
import { openOutputFile, type OutputFile, unwritable } from './output-file.js';
import { hasForeignExtension } from './refusals.js';
import { sigmfSibling } from './sigmf-reader.js';
import { sigmfArchiveSink, sigmfPairSink } from './sigmf-writer.js';
import { rawSink, type RunRecord, type Sink, type StreamFacts } from './sink.js';
import { checkWav, wavSink } from './wav-writer.js';

export interface WriterOptions extends Omit<StreamFacts, 'format'> {
  /** By default from the extension, else cf32. A WAV file's default is cs16. */
  format?: SampleFormat;
  /** How many samples will come, if that is known. It saves moving them when a WAV file passes 4 GiB. */
  expectedSamples?: number;
  /** Files that must not be replaced. `-` is stdin. */
  inputs: readonly string[];
  reporter: Reporter;
}

export interface RecordingWriter {
  readonly format: SampleFormat;
  /** Appends whole samples in `format`, one write at a time. The caller may reuse `bytes` once it resolves. */
  write(bytes: Uint8Array): Promise<void>;
  /** Puts the recording in place. If that fails, call `abandon`. */
  finish(record: RunRecord): Promise<void>;
  /** Ends early, leaving a valid shorter recording or none. It never fails, and returns a sentence saying which. */
  abandon(record?: RunRecord): Promise<string>;
}

/** A raw, NumPy, WAV or SigMF recording at `path`, by its extension. `-` is raw samples on stdout. */
export async function createWriter(path: string, options: WriterOptions): Promise<RecordingWriter> {
  const format = chooseFormat(path, options);
  const sink = await openSink(path, { ...options, format });
  const { files } = sink;
  const codes = new CodeSpan(format);
  let dataBytes = 0;
  let writing = Promise.resolve();

  async function finish(record: RunRecord | undefined): Promise<void> {
    await sink.seal(dataBytes, record).catch((error: unknown) => {
      throw unwritable(path, error);
    });
    for (const file of files) await file.commit();
    const warning = codes.warning();
    if (warning) options.reporter.warn(warning);
  }

  return {
    format,
    write(bytes) {
      codes.add(bytes);
      return (writing = sink.write(bytes, dataBytes).then(() => void (dataBytes += bytes.length)));
    },
    finish,
    async abandon(record) {
      const direct = !files[0].handle;
      // A write to a pipe may wait for ever.
      if (!direct) await writing.catch(() => {});
      const samples = `${dataBytes / BYTES_PER_SAMPLE[format]} samples`;
      const old = files.find(({ replaces }) => replaces);
      if (!direct && !old && dataBytes > 0) {
        const [{ status }] = await Promise.allSettled([finish(record)]);
        if (status === 'fulfilled') return `${path} is a valid shorter recording of ${samples}.`;
      }
      await Promise.all(files.map((file) => file.discard()));
      if (direct) return `${samples} went to ${files[0].name}.`;
      return `No recording was written${old ? `, and the earlier ${path} is unchanged` : ` to ${path}`}.`;
    },
  };
}

function chooseFormat(path: string, { format, reporter }: WriterOptions): SampleFormat {
  const extension = extname(path).toLowerCase();
  if (hasForeignExtension(path) && extension !== '.npy' && extension !== '.sigmf') {
    throw new FadecastError(
      'BAD_FORMAT',
      `fadecast does not write ${extension} files. Write raw samples such as .cf32, or .npy, .wav or .sigmf-meta; or pipe -o - into a compressor or a converter.`,
    );
  }
  // SatDump's names for the same four. Here they can only mean IQ.
  const named = /^\.(u8|s8|s16|f32)$/.test(extension)
    ? `c${extension.slice(1)}`
    : readFileName(path).encoding?.name;
  if (format) {
    if (named && named !== format)
      reporter.warn(`Writing ${format}, as asked, though the name ${path} says ${named}.`);
    return format;
  }
  if (!named) return extension === '.wav' ? 'cs16' : 'cf32';
  const known = SAMPLE_FORMATS.find((candidate) => candidate === named);
  if (known) return known;
  throw new FadecastError(
    'BAD_FORMAT',
    `The name ${path} says ${named}, which fadecast does not write. Use ${SAMPLE_FORMATS.join(', ')}, WAV or SigMF.`,
  );
}

async function openSink(path: string, options: WriterOptions & StreamFacts): Promise<Sink> {
  const { format, expectedSamples = 0, inputs, reporter } = options;
  const opened: OutputFile[] = [];
  const open = async (name: string): Promise<OutputFile> =>
    opened[opened.push(await openOutputFile(name, inputs)) - 1];
  try {
    switch (extname(path).toLowerCase()) {
      case '.wav': {
        checkWav(options, reporter);
        const expectedBytes = Number.isFinite(expectedSamples)
          ? expectedSamples * BYTES_PER_SAMPLE[format]
          : 0;
        return wavSink(await open(path), options, expectedBytes, reporter);
      }
      case '.npy':
        return npySink(await open(path), format);
      case '.sigmf':
        return sigmfArchiveSink(await open(path), options);
      case '.sigmf-meta':
      case '.sigmf-data':
        return sigmfPairSink(
          await open(sigmfSibling(path, 'data')),
          await open(sigmfSibling(path, 'meta')),
          options,
        );
      default:
        return rawSink(await open(path));
    }
  } catch (error) {
    await Promise.all(opened.map((file) => file.discard()));
    throw error;
  }
}
