import { createReadStream, existsSync, type Stats, statSync } from 'node:fs';
import { extname } from 'node:path';
import type { Readable } from 'node:stream';
import { FadecastError, type Reporter } from '../errors.js';
import type { SampleInput } from '../sources/sample-input.js';
import { type Candidate, FILE_NAME } from './candidates.js';
import { type Container, containerOf, CONTAINERS, HEAD_BYTES } from './containers.js';
import { type Encoding, parseEncoding } from './encodings.js';
import { openFifo } from './fifo.js';
import { fileInput } from './file-input.js';
import { readFileName } from './file-name.js';
import { type Layout, runsOf } from './layout.js';
import { type OpenFile, openFile, unreadable, withFile } from './open-file.js';
import { refuseOtherFiles, unknownFormat } from './refusals.js';
import { findSidecar } from './sidecars.js';
import { readSigmfMeta, sigmfLayout, type SigmfMeta } from './sigmf-meta.js';
import { sigmfDataPath, sigmfSibling } from './sigmf-reader.js';
import { openStream } from './stream-input.js';
import { zstdInput } from './zstd-input.js';

/** What was found in a file. `origin` is where its rate and carrier came from. */
interface Contents {
  container: Container;
  layout: Layout;
  origin: string;
  sidecar?: string;
}

/** These name a container, which is told from the file itself. */
const CONTAINER_NAMES = /^(wav|sigmf|npy|ziq|sdriq)$/i;
/** Recorders that play through a sound card write such a rate in a WAV header whatever the true one is. */
const MAX_AUDIO_RATE_HZ = 192_000;
const MAX_LIKELY_RATE_HZ = 62e6;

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
  const asked = format === undefined || CONTAINER_NAMES.test(format) ? undefined : parseEncoding(format);
  if (!existsSync(path) && existsSync(`${path}.sigmf-meta`)) path += '.sigmf-meta';
  if (path.endsWith('.hdr') && existsSync(path.slice(0, -4))) path = path.slice(0, -4);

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
      ...candidatesOf(path, {}, reporter),
    };
  }

  const pair = await findSigmfPair(path, asked, reporter);
  const file = await openFile(pair?.dataPath ?? path);
  try {
    const { container, layout, origin, sidecar }: Contents = pair
      ? {
          container: 'sigmf',
          layout: sigmfLayout(pair.meta, { offset: 0, bytes: file.size }, pair.metaPath, reporter),
          origin: CONTAINERS['sigmf-archive'].origin,
        }
      : await readSingleFile(file, asked, reporter);
    const encoding = asked ?? layout.encoding;
    if (encoding !== layout.encoding) {
      const says = container === 'raw' ? 'name' : 'metadata';
      reporter.warn(
        `Reading ${path} as ${encoding.name}, as asked, though its ${says} says ${layout.encoding.name}.`,
      );
    }
    return {
      input: await (layout.isZstd ? zstdInput : fileInput)(file, { ...layout, encoding }, reporter),
      format: encoding.name,
      container,
      files: pair ? [pair.metaPath, pair.dataPath] : [path, ...(sidecar ? [sidecar] : [])],
      ...candidatesOf(path, { ...layout, origin }, reporter),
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
  return stats.isFIFO() ? () => openFifo(path) : undefined;
}

async function findSigmfPair(
  path: string,
  asked: Encoding | undefined,
  reporter: Reporter,
): Promise<{ meta: SigmfMeta; metaPath: string; dataPath: string } | undefined> {
  const extension = extname(path).toLowerCase();
  if (extension === '.sigmf-meta') {
    const meta = await withFile(path, readSigmfMeta);
    return { meta, metaPath: path, dataPath: await sigmfDataPath(meta, path, reporter) };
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

async function readSingleFile(
  file: OpenFile,
  asked: Encoding | undefined,
  reporter: Reporter,
): Promise<Contents> {
  const head = file.at(0, HEAD_BYTES);
  const named = readFileName(file.name);
  const reader = containerOf(head);
  if (reader) {
    const layout = reader.read(file, reporter, asked);
    if (named.audio)
      reporter.warn(`${file.name} is named like demodulated audio. It is read as IQ all the same.`);
    return { container: reader.name, layout, origin: reader.origin };
  }
  const sidecar = await findSidecar(file, reporter);
  const encoding = sidecar?.encoding ?? named.encoding ?? asked;
  refuseOtherFiles(file.name, head, encoding !== undefined);
  if (!encoding) throw unknownFormat(file.name);
  return {
    container: sidecar?.encoding ? 'gnuradio-meta' : 'raw',
    layout: { ...sidecar, encoding, runs: runsOf(0, file.size) },
    origin: sidecar?.origin ?? '',
    sidecar: sidecar?.path,
  };
}

function candidatesOf(
  path: string,
  { sampleRateHz, carrierHz, origin = '' }: Partial<Layout> & { origin?: string },
  reporter: Reporter,
): Pick<Recording, 'sampleRates' | 'carriers'> {
  const list = (storedHz: number | undefined, namedHz: number[]): Candidate[] => [
    ...(storedHz ? [{ valueHz: storedHz, origin }] : []),
    ...namedHz.map((valueHz) => ({ valueHz, origin: FILE_NAME })),
  ];
  const { sampleRatesHz, carriersHz, dated, doubtfulRate } = readFileName(path);
  if (doubtfulRate && !sampleRateHz)
    reporter.warn(
      `The _ of "${doubtfulRate}" in the file's name is not read as a decimal mark. If it is one, give --sample-rate.`,
    );
  // A WAV header has 32 bits for the carrier. A name that agrees with those has the rest.
  const wraps = (namedHz: number): boolean =>
    namedHz >= 2 ** 32 && Math.abs((namedHz % 2 ** 32) - carrierHz!) < 1000;
  const wrappedHz = carriersHz.find(wraps) ?? 0;
  const carriers = list(
    carrierHz && carrierHz + wrappedHz - (wrappedHz % 2 ** 32),
    carriersHz.filter((valueHz) => valueHz !== sampleRateHz),
  );
  const isRateInDoubt =
    sampleRateHz !== undefined && sampleRateHz <= MAX_AUDIO_RATE_HZ && sampleRatesHz.length === 0;
  if (isRateInDoubt && !dated && !carrierHz && carriers[0]?.valueHz <= MAX_LIKELY_RATE_HZ)
    carriers[0].mayBeRate = true;
  return { sampleRates: list(sampleRateHz, sampleRatesHz), carriers };
}
