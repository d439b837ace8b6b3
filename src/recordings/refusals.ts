import { extname } from 'node:path';
import { FadecastError } from '../errors.js';
import { badRecording, notIq } from './layout.js';

/** Files that look like recordings but do not hold bare samples: extensions, first bytes, and what to say. */
const OTHER_CONTAINERS: [extensions: RegExp, magic: string[], problem: string][] = [
  [/^\.t?gz$/, ['1f8b08'], 'is compressed with gzip. Unpack it first: gunzip FILE'],
  [/^\.xz$/, ['fd377a585a'], 'is compressed with xz. Unpack it first: unxz FILE'],
  [/^\.zst$/, ['28b52ffd'], 'is compressed with zstd. Unpack it first: unzstd FILE'],
  [/^\.bz2$/, ['425a68'], 'is compressed with bzip2. Unpack it first: bunzip2 FILE'],
  [/^\.zip$/, ['504b0304'], 'is a zip archive. Unpack it first: unzip FILE'],
  [/^\.flac$/, ['664c6143'], 'is compressed with FLAC. Unpack it to WAV first: flac -d FILE'],
  [
    /^\.ziq$/,
    ['5a49515f'],
    "is in SatDump's ZIQ format, which is not read. Record as cs16, cf32 or WAV instead.",
  ],
  [/^\.sdriq$/, [], "is in SDRangel's own format, which is not read. Record as WAV or SigMF instead."],
  [/^\.sigmf-collection$/, [], 'is a SigMF collection. Name one of its .sigmf-meta files.'],
  [/^\.sigmf$/, [], 'is not a tar archive, as a .sigmf file must be. Copy it again.'],
];

/** Raw samples can begin with any bytes, so those count only when the format is not known. */
export function refuseOtherContainers(path: string, head: Buffer, formatKnown: boolean): void {
  if (head.length === 0) throw badRecording(path, 'is empty: it holds no samples. Record it again.');
  const extension = extname(path).toLowerCase();
  const start = formatKnown ? '' : head.toString('hex', 0, 8);
  const other =
    OTHER_CONTAINERS.find(([, magic]) => magic.some((bytes) => start.startsWith(bytes))) ??
    OTHER_CONTAINERS.find(([extensions]) => extensions.test(extension));
  if (other) throw badRecording(path, other[2]);
  if (formatKnown) return;

  if (extension === '.wav') {
    throw badRecording(
      path,
      'has no WAV header. If it holds bare samples, name their format with --input-format.',
    );
  }
  if (/^\.(u8|s8|s16|f32)$/.test(extension)) {
    throw new FadecastError(
      'UNKNOWN_FORMAT',
      `${extension} means IQ to SatDump but real values to other programs. ` +
        `If ${path} is IQ, add --input-format c${extension.slice(1)}. A real-valued file cannot be faded.`,
    );
  }
  if (/^\.(mp3|ogg|opus|m4a)$/.test(extension)) throw notIq(path, 'it is compressed audio');
  if (/^[^\p{Cc}\uFFFD]*$/u.test(head.toString('utf8', 0, 500).slice(0, -1).replace(/\s/g, ''))) {
    throw badRecording(path, 'is text, not an IQ recording. Give a SigMF, WAV or raw IQ file.');
  }
}

export function unknownFormat(name: string): FadecastError {
  return new FadecastError(
    'UNKNOWN_FORMAT',
    `The sample format of ${name} is unknown. Name it with --input-format: cu8, cs8, cs16 or cf32.`,
  );
}
