// Files of GNU Radio's File Meta Sink: segments, each a header of `strt` bytes and then `bytes` bytes of samples.
// With detached headers, the headers lie end to end in FILE.hdr, and FILE has only the samples.
import type { Reporter } from '../errors.js';
import { type Encoding, findEncoding } from './encodings.js';
import { addSpan, badRecording, type Bytes, type Layout, notIq, type Run, runsOf } from './layout.js';
import { readDictionaries } from './pmt.js';

/** The keys that every header has take this much. The user's own follow. */
const FIXED_BYTES = 149;
const MAX_HEADER_BYTES = 2 ** 20;
/** By `type`: byte, short, int, long, long long, float, double. */
const FORMATS = ['cs8', 'cs16', 'cs32', 'cs32', '', 'cf32', 'cf64'];

interface Segment extends Omit<Layout, 'runs'> {
  headerBytes: number;
  dataBytes: number;
}

export const isGnuRadioMeta = (head: Buffer): boolean =>
  (head[0] === 7 || head[0] === 9) &&
  head.toString('hex', 1, 4) === '070200' &&
  /^(strt|bytes|cplx|type|size|rx_time|rx_rate|version)$/.test(head.toString('latin1', 5, 5 + head[4]));

const positive = (value: unknown): number | undefined =>
  typeof value === 'number' && value > 0 && value < Infinity ? value : undefined;

function segmentAt(file: Bytes, offset: number): Segment | undefined {
  const fixed = readDictionaries(file.at(offset, FIXED_BYTES));
  const [headerBytes, dataBytes] = [Number(fixed.get('strt')), Number(fixed.get('bytes'))];
  const isWhole =
    Number.isInteger(headerBytes) && Number.isInteger(dataBytes) && dataBytes >= 0 && fixed.has('type');
  if (!isWhole || headerBytes < FIXED_BYTES || headerBytes > MAX_HEADER_BYTES) return undefined;
  if (fixed.get('cplx') !== true)
    throw notIq(file.name, 'its GNU Radio header says that its samples are real-valued');
  const encoding: Encoding | undefined = findEncoding(FORMATS[Number(fixed.get('type'))] ?? '');
  if (!encoding || Number(fixed.get('size')) % encoding.bytesPerSample !== 0)
    throw badRecording(
      file.name,
      'has a GNU Radio header whose type and item size are not those of IQ. Record complex floats.',
    );
  const carrierHz = positive(
    readDictionaries(file.at(offset + FIXED_BYTES, headerBytes - FIXED_BYTES)).get('rx_freq'),
  );
  return { encoding, headerBytes, dataBytes, sampleRateHz: positive(fixed.get('rx_rate')), carrierHz };
}

/** Each segment, with where its header ends. `isDetached` leaves no room for samples between headers. */
function* segmentsOf(file: Bytes, isDetached: boolean): Generator<[Segment, number]> {
  for (let offset = 0; offset < file.size;) {
    const segment = segmentAt(file, offset);
    if (!segment) {
      if (offset > 0 && file.size - offset < FIXED_BYTES) return;
      throw badRecording(
        file.name,
        `has a damaged GNU Radio header at byte ${offset}. Copy or record it again.`,
      );
    }
    offset += segment.headerBytes;
    // A header gets its count only when its segment ends.
    const isOpen =
      !isDetached && segment.dataBytes === 0 && offset < file.size && !isGnuRadioMeta(file.at(offset, 16));
    yield [isOpen ? { ...segment, dataBytes: Infinity } : segment, offset];
    if (isOpen) return;
    if (!isDetached) offset += segment.dataBytes;
  }
}

/** `dataBytes` is the size of the data file, if `file` holds detached headers. */
function layoutOf(file: Bytes, reporter: Reporter, dataBytes?: number): Layout {
  const runs: Run[] = runsOf(0, dataBytes ?? 0);
  let first: Segment | undefined;
  let used: Segment | undefined;
  let isMixed = false;
  for (const [segment, offset] of segmentsOf(file, dataBytes !== undefined)) {
    first ??= segment;
    // A tag on the first sample leaves an empty segment with the old values.
    if (segment.dataBytes === 0) continue;
    used ??= segment;
    if (segment.encoding !== used.encoding)
      throw badRecording(file.name, 'changes its sample format part way. Split it there.');
    isMixed ||= segment.sampleRateHz !== used.sampleRateHz || segment.carrierHz !== used.carrierHz;
    if (dataBytes !== undefined) continue;
    if (offset + segment.dataBytes > file.size)
      reporter.warn(`The last segment of ${file.name} was cut short. Reading the bytes that are there.`);
    addSpan(runs, { offset, bytes: Math.min(segment.dataBytes, file.size - offset) }, file.name);
  }
  if (!first) throw badRecording(file.name, 'is empty. Copy it again.');
  if (isMixed)
    reporter.warn(
      `${file.name} has segments at several rates or frequencies. They are read as one, at the first.`,
    );
  const { encoding, sampleRateHz, carrierHz } = used ?? first;
  return { encoding, runs, sampleRateHz, carrierHz };
}

export const readGnuRadioMeta = (file: Bytes, reporter: Reporter): Layout => layoutOf(file, reporter);

export const readDetachedHeaders = (headers: Bytes, dataBytes: number, reporter: Reporter): Layout =>
  layoutOf(headers, reporter, dataBytes);
