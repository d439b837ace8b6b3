import { constants, createReadStream, existsSync, openSync, type Stats, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { extname } from 'node:path';
import type { Readable } from 'node:stream';
import { FadecastError, type Reporter } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import type { Candidate } from './candidates.js';
import { type Encoding, parseEncoding } from './encodings.js';
import { fileInput } from './file-input.js';
import { readFileName } from './file-name.js';
import { addSpan, type Layout, type Run } from './layout.js';
import { type OpenFile, openFile, unreadable, withFile } from './open-file.js';
import { refuseOtherContainers, unknownFormat } from './refusals.js';
import { readSigmfMeta, sigmfLayout, type SigmfMeta } from './sigmf-meta.js';
import { readSigmfArchive, sigmfDataPath, sigmfSibling } from './sigmf-reader.js';
import { openStream } from './stream-input.js';
import { isTar } from './tar.js';
import { isWav, readWav } from './wav-reader.js';

export type Container = 'raw' | 'wav' | 'sigmf' | 'sigmf-archive';

export interface Recording {
  input: SampleInput;
  /** Such as cu8, cs16 or cf32. */
  format: string;
  container: Container;
  /** Every file that it reads. */
  files: string[];
  /** In order of precedence: the metadata, then the file's name. Empty when unknown. */
  sampleRates: Candidate[];
  carriers: Candidate[];
}

export interface RecordingOptions {
  /** Overrides what the file says of its sample format. */
  format?: string;
  reporter: Reporter;
}

/** Opens an IQ file of any kind. `-`, /dev/stdin, a FIFO or a device is read as a pipe of bare samples. */
export async function openRecording(
  path: string,
  { format, reporter }: RecordingOptions,
): Promise<Recording> {
  // These name a container, which is told from the file itself.
  const asked = format === undefined || /^(wav|sigmf)$/i.test(format) ? undefined : parseEncoding(format);
  if (!existsSync(path) && existsSync(`${path}.sigmf-meta`)) path += '.sigmf-meta';

  const pipe = pipeAt(path);
  if (pipe) {
    const name = path === '-' ? 'the standard input' : path;
    if (format !== undefined && !asked) {
      throw new FadecastError(
        'UNKNOWN_FORMAT',
        `A pipe carries only bare samples, so ${name} cannot be ${format}. Give the file by its path.`,
      );
    }
    const encoding = asked ?? readFileName(path).encoding;
    if (!encoding) throw unknownFormat(name);
    const input = openStream(pipe(), { format: encoding.name, kind: 'pipe', reporter });
    return {
      input,
      format: encoding.name,
      container: 'raw',
      files: [path],
      ...candidatesOf(path, 'raw', {}),
    };
  }

  const pair = await findSigmfPair(path, asked);
  const file = await openFile(pair?.dataPath ?? path);
  try {
    const [container, layout]: [Container, Layout] = pair
      ? ['sigmf', sigmfLayout(pair.meta, { offset: 0, bytes: file.size }, pair.metaPath, reporter)]
      : readSingleFile(file, asked, reporter);
    const encoding = asked ?? layout.encoding;
    if (encoding !== layout.encoding) {
      const says = container === 'raw' ? 'name' : 'metadata';
      reporter.warn(
        `Reading ${path} as ${encoding.name}, as asked, though its ${says} says ${layout.encoding.name}.`,
      );
    }
    return {
      input: fileInput(file, { ...layout, encoding }, reporter),
      format: encoding.name,
      container,
      files: pair ? [pair.metaPath, pair.dataPath] : [path],
      ...candidatesOf(path, container, layout),
    };
  } catch (error) {
    await file.handle.close();
    throw error;
  }
}

/** How to open `path`, if it cannot seek. */
function pipeAt(path: string): (() => Readable) | undefined {
  if (['-', '/dev/stdin', '/dev/fd/0'].includes(path)) return () => process.stdin;
  let stats: Stats;
  try {
    stats = statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
  if (stats.isCharacterDevice()) return () => createReadStream(path);
  if (!stats.isFIFO()) return undefined;
  // As a socket, a FIFO ties up no thread while it waits for its writer, so it can be closed at any time.
  return () => new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}

async function findSigmfPair(
  path: string,
  asked: Encoding | undefined,
): Promise<{ meta: SigmfMeta; metaPath: string; dataPath: string } | undefined> {
  const extension = extname(path).toLowerCase();
  if (extension === '.sigmf-meta') {
    const meta = await withFile(path, readSigmfMeta);
    return { meta, metaPath: path, dataPath: await sigmfDataPath(meta, path) };
  }
  if (extension !== '.sigmf-data') return undefined;
  const metaPath = sigmfSibling(path, 'meta');
  if (existsSync(metaPath))
    return { meta: await withFile(metaPath, readSigmfMeta), metaPath, dataPath: path };
  if (asked) return undefined;
  throw new FadecastError(
    'MISSING_FILE',
    `${path} has no metadata: put ${metaPath} beside it, or give --input-format and --sample-rate.`,
  );
}

function readSingleFile(
  file: OpenFile,
  asked: Encoding | undefined,
  reporter: Reporter,
): [Container, Layout] {
  const head = file.at(0, 512);
  const named = readFileName(file.name);
  if (isWav(head)) {
    const layout = readWav(file, reporter);
    if (named.audio)
      reporter.warn(`${file.name} is named like demodulated audio. It is read as IQ all the same.`);
    return ['wav', layout];
  }
  if (isTar(head)) return ['sigmf-archive', readSigmfArchive(file, reporter)];
  const encoding = named.encoding ?? asked;
  refuseOtherContainers(file.name, head, encoding !== undefined);
  if (!encoding) throw unknownFormat(file.name);
  const runs: Run[] = [];
  addSpan(runs, { offset: 0, bytes: file.size }, file.name);
  return ['raw', { encoding, runs }];
}

function candidatesOf(
  path: string,
  container: Container,
  { sampleRateHz, carrierHz }: Partial<Layout>,
): Pick<Recording, 'sampleRates' | 'carriers'> {
  const origin = container === 'wav' ? 'the WAV header' : 'the SigMF metadata';
  const list = (storedHz: number | undefined, namedHz: number[]): Candidate[] => [
    ...(storedHz ? [{ valueHz: storedHz, origin }] : []),
    ...namedHz.map((valueHz) => ({ valueHz, origin: "the file's name" })),
  ];
  const { sampleRatesHz, carriersHz } = readFileName(path);
  // In `test-48000Hz.wav` the figure is the rate.
  const namedCarriersHz = carriersHz.filter((valueHz) => valueHz !== sampleRateHz);
  return { sampleRates: list(sampleRateHz, sampleRatesHz), carriers: list(carrierHz, namedCarriersHz) };
}
