import type { Reporter } from '../errors.js';
import { type Encoding, findEncoding } from './encodings.js';
import { addSpan, badRecording, type Bytes, type Layout, notIq, type Run } from './layout.js';

/** Chunks in a row that hold no samples, before the file is taken for garbage. */
const MAX_OTHER_CHUNKS = 1000;
const MAX_AUXI_BYTES = 65_536;
/** So many bytes past the last chunk may be a tag. More are samples that came after the last header update. */
const MAX_STRAY_BYTES = 4096;
/** What writers leave as the size until they close the file. SatDump's is the text `----`. */
const UNSET_SIZES = [0, 0xffffffff, 0x2d2d2d2d];
/** SatDump counts the ds64 chunk into the size of an RF64 file's samples. */
const SATDUMP_EXCESS_BYTES = 36;
const ZERO_PROBES = 64;
const [INTEGER, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];

export function isWav(head: Buffer): boolean {
  return /^(RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(head.toString('latin1', 0, 12));
}

/** Walks the chunks of a RIFF, RIFX or RF64 file. The outer size and block align are often wrong, so unused. */
export function readWav(file: Bytes, reporter: Reporter): Layout {
  const magic = file.at(0, 4).toString('latin1');
  const little = magic !== 'RIFX';
  const runs: Run[] = [];
  let format: Pick<Layout, 'encoding' | 'sampleRateHz'> | undefined;
  let carrierHz: number | undefined;
  let longSize: number | undefined;
  let sawData = false;
  let offset = 12;

  for (let others = 0; others < MAX_OTHER_CHUNKS; others++) {
    const chunk = chunkAt(file, offset, little);
    if (!chunk) break;
    const body = offset + 8;
    let { size } = chunk;
    if (chunk.id === 'fmt ') {
      format ??= readFormat(file.name, file.at(body, Math.min(size, 40)), little);
    } else if (chunk.id === 'ds64' && size >= 16 && body + 16 <= file.size) {
      longSize = Number(file.at(body + 8, 8).readBigUInt64LE());
    } else if (chunk.id === 'auxi') {
      carrierHz ??= readCarrier(file.at(body, Math.min(size, MAX_AUXI_BYTES)));
    } else if (chunk.id === 'data') {
      let declared = size === 0xffffffff ? (longSize ?? size) : size;
      if (longSize !== undefined && declared === file.size - body + SATDUMP_EXCESS_BYTES)
        declared = file.size - body;
      size = trueSize(file, body, declared, { first: !sawData, little }, reporter);
      addSpan(runs, { offset: body, bytes: size }, file.name);
      sawData = true;
      if (size > 0) others = 0;
    }
    offset = body + size;
    // An odd-sized chunk is padded, though some writers forget to.
    if (size % 2 === 1 && (file.at(offset, 1)[0] === 0 || !chunkAt(file, offset, little))) offset++;
  }

  if (!format || !sawData) {
    throw badRecording(
      file.name,
      `is a WAV file with no ${format ? 'data' : 'fmt'} chunk: its header is damaged or cut short. ` +
        'Copy or record it again.',
    );
  }
  if (file.size - offset >= 8) {
    reporter.warn(
      `The last ${file.size - offset} bytes of ${file.name} are in no WAV chunk and are not read.`,
    );
  }
  return { ...format, carrierHz, runs };
}

function chunkAt(file: Bytes, offset: number, little: boolean): { id: string; size: number } | undefined {
  const header = file.at(offset, 8);
  const id = header.toString('latin1', 0, 4);
  if (header.length < 8 || !/^[ -~]{4}$/.test(id)) return undefined;
  return { id, size: little ? header.readUInt32LE(4) : header.readUInt32BE(4) };
}

/**
 * Whether chunks lead from `offset` to more samples or to the end of the file. One header proves nothing:
 * quiet 8-bit samples read as `~}~}` with a size of 2 GB.
 */
function onlyChunksFrom(file: Bytes, offset: number, little: boolean): boolean {
  for (let seen = 0; seen < MAX_OTHER_CHUNKS; seen++) {
    const chunk = chunkAt(file, offset, little);
    if (!chunk) {
      const left = file.size - offset;
      return left >= -1 && left <= (seen === 0 ? 0 : MAX_STRAY_BYTES);
    }
    if (chunk.id === 'data') return true;
    offset += 8 + chunk.size + (chunk.size % 2);
  }
  return false;
}

/** Whether the file is all zeros from `offset`, as far as evenly spread stretches show. No receiver is that quiet. */
function onlyZerosFrom(file: Bytes, offset: number): boolean {
  const lastOffset = Math.max(file.size - MAX_STRAY_BYTES, offset);
  return Array.from(
    { length: ZERO_PROBES + 1 },
    (_, k) => offset + Math.floor(((lastOffset - offset) * k) / ZERO_PROBES),
  ).every((at) => file.at(at, MAX_STRAY_BYTES).every((byte) => byte === 0));
}

/** The size of a data chunk, mended where the recorder was cut short or passed 4 GiB. */
function trueSize(
  file: Bytes,
  body: number,
  declared: number,
  { first, little }: { first: boolean; little: boolean },
  reporter: Reporter,
): number {
  const left = file.size - body;
  const endsAt = (size: number): boolean =>
    size <= left && onlyChunksFrom(file, body + size + (size % 2), little);
  if (endsAt(declared)) return declared;
  if (!first && declared <= left) return declared;

  const wrapped = declared + Math.floor((left - declared) / 2 ** 32) * 2 ** 32;
  if (wrapped > declared && endsAt(wrapped)) {
    reporter.warn(
      `${file.name} is past 4 GiB and its header's size has wrapped. Reading all ${wrapped} bytes.`,
    );
    return wrapped;
  }
  if (
    declared <= left &&
    !UNSET_SIZES.includes(declared) &&
    (left - declared <= MAX_STRAY_BYTES || onlyZerosFrom(file, body + declared))
  )
    return declared;
  const claim = UNSET_SIZES.includes(declared) ? 'gives no size' : `says ${declared} bytes of samples`;
  reporter.warn(
    `The header of ${file.name} ${claim}, as when a recording is cut short. ` +
      `Reading the ${left} bytes that are there.`,
  );
  return left;
}

function readFormat(
  name: string,
  body: Buffer,
  little: boolean,
): { encoding: Encoding; sampleRateHz?: number } {
  if (body.length < 16) throw badRecording(name, 'has a damaged fmt chunk. Copy or record it again.');
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  let tag = view.getUint16(0, little);
  if (tag === EXTENSIBLE && body.length >= 28) tag = view.getUint32(24, little);
  const channels = view.getUint16(2, little);
  // Fewer valid bits sit at the top of whole bytes.
  const bits = 8 * Math.ceil(view.getUint16(14, little) / 8);

  if (channels === 1) throw notIq(name, 'it is a mono WAV file, with one channel of real values');
  if (channels !== 2) {
    throw badRecording(
      name,
      `has ${channels} channels, and IQ has two. Take out I and Q first: sox IN.wav OUT.wav remix 1 2`,
    );
  }
  const kind = tag === FLOAT ? 'f' : bits === 8 ? 'u' : 's';
  const known = tag === INTEGER || tag === FLOAT;
  const encoding = known && findEncoding(`c${kind}${bits}${little || bits === 8 ? '' : 'be'}`);
  if (!encoding) {
    throw badRecording(
      name,
      `holds compressed or unusual samples (WAV format ${tag}, ${bits} bits). ` +
        'Save it as 8, 16, 24 or 32-bit PCM, or as floats.',
    );
  }
  return { encoding, sampleRateHz: view.getUint32(4, little) || undefined };
}

/** SDR Console writes XML, in UTF-16 or 8 bits. The others write two dates, then the centre frequency. */
function readCarrier(auxi: Buffer): number | undefined {
  const text = auxi.toString('latin1').replaceAll('\0', '');
  if (/^[^<]{0,3}<[?A-Za-z]/.test(text) && /<\?xml|<SDR-XML/.test(text)) {
    return Number(/RadioCenterFreq\s*=\s*["'](\d{1,12}(?:\.\d+)?)["']/.exec(text)?.[1]) || undefined;
  }
  if (auxi.length < 36) return undefined;
  const year = auxi.readUInt16LE(0);
  return (year >= 1970 && year <= 2200 && auxi.readUInt32LE(32)) || undefined;
}
