// Files that are not bare samples and are not read, so that no header is ever taken for a signal.
import { extname } from 'node:path';
import { FadecastError } from '../errors.js';
import { badRecording, notIq } from './layout.js';

const EXPORT = 'Save its samples as .npy, SigMF or raw cf32';

/** Extensions, first bytes, and what to say. Bare samples begin like any of these less than once in 10⁸ files. */
/* eslint-disable no-control-regex */
// prettier-ignore
const OTHER_FILES: [extensions: string, magic: RegExp | undefined, problem: string][] = [
  ['gz tgz', /^\x1f\x8b\x08[\0-\x1f].{4}[\0\x02\x04]/s, 'is compressed with gzip. Unpack it first: gunzip FILE'],
  ['xz', /^\xfd7zXZ/, 'is compressed with xz. Unpack it first: unxz FILE'],
  ['zst', /^\x28\xb5\x2f\xfd/, 'is compressed with zstd. Unpack it first: unzstd FILE'],
  ['bz2', /^BZh[1-9]1AY/, 'is compressed with bzip2. Unpack it first: bunzip2 FILE'],
  ['lz4 7z rar', /^(\x04\x22\x4d\x18|7z\xbc\xaf|Rar!\x1a)/, 'is a compressed archive. Unpack it first.'],
  ['zip npz', /^PK\x03\x04/, 'is a zip archive, as a .npz is too. Unpack it first: unzip FILE'],
  ['flac', /^fLaC/, 'is compressed with FLAC. Unpack it to WAV first: flac -d FILE'],
  ['mat', /^(MATLAB \d\.\d MAT|Octave-1-[LB]|# Created by Octave)/, `is a MATLAB or Octave file. ${EXPORT}, as with fwrite(f, [real(x(:)) imag(x(:))].', 'float32').`],
  ['h5 hdf5 hdf nc', /^(\x89HDF\r\n|CDF[\x01\x02\x05]\0)/, `is an HDF5 or NetCDF file. ${EXPORT}.`],
  ['pkl pickle pt', /^\x80[\x04\x05]\x95.{4}\0{4}/s, `is a Python pickle. ${EXPORT}.`],
  ['blue tdms wv fits parquet', /^(BLUE(EEEI|IEEE)|TDSm|\{TYPE: ?SMU|SIMPLE {2}=|PAR1)/, `is a BLUE, TDMS, WV, FITS or Parquet file. ${EXPORT}.`],
  ['pcap pcapng', /^(\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n.{4}M<\+\x1a)/s, `is a capture of network packets. ${EXPORT}.`],
  ['w64 aif aiff au caf', /^(riff\.\x91|FORM.{4}AIF|\.snd\0|caff\0\x01|RIFF.{4}[A-Z]{3})/s, 'is a media file other than WAV. If it holds IQ, convert it: sox FILE OUT.wav'],
  ['png jpg jpeg gif svg pdf', /^(\x89PNG\r\n|\xff\xd8\xff.{3}(JFIF|Exif)|GIF8[79]a|%PDF-)/s, 'is a picture or a document, not an IQ recording.'],
  ['ziq2', /^ZIQ2/, "is in SatDump's ZIQ2 format, which is not read. Record as ZIQ, cs16, cf32 or WAV instead."],
  ['ziq', undefined, 'has no ZIQ header. Copy it again.'],
  ['npy', undefined, 'has no NumPy header. If it was written with tofile, rename it to its format, such as .cf32.'],
  ['sdriq', undefined, "has an SDRangel header that is damaged, or too old to have a CRC. Mend it with SDRangel's rescuesdriq."],
  ['sigmf-collection', undefined, 'is a SigMF collection. Name one of its .sigmf-meta files.'],
  ['sigmf', undefined, 'is not a tar archive, as a .sigmf file must be. Copy it again.'],
];
const AUDIO_MAGIC = /^(OggS\0|ID3[\x02-\x04]\0|.{4}ftyp)/s;
/* eslint-enable no-control-regex */
const AUDIO_EXTENSIONS = /^(mp3|ogg|opus|m4a|mp4)$/;
const TEXT_EXTENSIONS = /^(csv|tsv|txt|json|jsonl|ya?ml|xml|html?|md|xlsx?)$/;

const extensionOf = (path: string): string => extname(path).slice(1).toLowerCase();

/** Whether the extension promises something other than bare samples. */
export function hasForeignExtension(path: string): boolean {
  const extension = extensionOf(path);
  const isListed = OTHER_FILES.some(([extensions]) => extensions.split(' ').includes(extension));
  return (
    isListed || extension === 'tar' || AUDIO_EXTENSIONS.test(extension) || TEXT_EXTENSIONS.test(extension)
  );
}

/** Refuses what its first bytes show to be another kind of file, whatever format was named. */
export function refuseByMagic(name: string, head: Buffer): void {
  const start = head.toString('latin1', 0, 32);
  const other = OTHER_FILES.find(([, magic]) => magic?.test(start));
  if (other) throw badRecording(name, other[2]);
  if (AUDIO_MAGIC.test(start)) throw notIq(name, 'it is compressed audio');
}

export function refuseOtherFiles(path: string, head: Buffer, formatKnown: boolean): void {
  if (head.length === 0) throw badRecording(path, 'is empty: it holds no samples. Record it again.');
  refuseByMagic(path, head);
  const extension = extensionOf(path);
  const other = OTHER_FILES.find(([extensions]) => extensions.split(' ').includes(extension));
  if (other) throw badRecording(path, other[2]);
  // Quiet 8-bit samples can pass for text, but not for lines of figures.
  const start = head.toString('utf8', 0, 500).slice(0, -1);
  const isText = /^[^\p{Cc}\uFFFD]*$/u.test(start.replace(/\s/g, ''));
  const isFigures = /^[-+.,;\deEij() \t\r]*\d[ij) \t\r]*\n/m.test(start) && start.length > 100;
  if (
    isText &&
    (!formatKnown || isFigures || TEXT_EXTENSIONS.test(extension)) &&
    !/^(wav|u8|s8|s16|f32)$/.test(extension)
  )
    throw badRecording(path, 'is text, not an IQ recording. Give a SigMF, WAV or raw IQ file.');
  if (formatKnown) return;

  if (extension === 'wav')
    throw badRecording(
      path,
      'has no WAV header. If it holds bare samples, name their format with --input-format.',
    );
  if (/^(u8|s8|s16|f32)$/.test(extension)) {
    throw new FadecastError(
      'UNKNOWN_FORMAT',
      `.${extension} means IQ to SatDump but real values to other programs. ` +
        `If ${path} is IQ, add --input-format c${extension}. A real-valued file cannot be faded.`,
    );
  }
  if (AUDIO_EXTENSIONS.test(extension)) throw notIq(path, 'it is compressed audio');
}

export function unknownFormat(name: string): FadecastError {
  return new FadecastError(
    'UNKNOWN_FORMAT',
    `The sample format of ${name} is unknown. Name it with --input-format: cu8, cs8, cs16 or cf32.`,
  );
}
