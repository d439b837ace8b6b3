// The files with a header that are read, each known by its first bytes whatever its name.
import type { Reporter } from '../errors.js';
import type { Encoding } from './encodings.js';
import { isGnuRadioMeta, readGnuRadioMeta } from './gnuradio-meta.js';
import type { Bytes, Layout } from './layout.js';
import { isNpy, readNpy } from './npy.js';
import { isSdriq, readSdriq } from './sdriq.js';
import { readSigmfArchive } from './sigmf-reader.js';
import { isTar } from './tar.js';
import { isWav, readWav } from './wav-reader.js';
import { isZiq, readZiq } from './ziq.js';

interface Reader {
  /** As in "a WAV header". */
  header: string;
  /** Where its rate and carrier are said to come from. */
  origin: string;
  begins(head: Buffer): boolean;
  /** `asked` is the format that the user named, if any. */
  read(file: Bytes, reporter: Reporter, asked?: Encoding): Layout;
}

// prettier-ignore
export const CONTAINERS = {
  wav:             { header: 'WAV',       origin: 'the WAV header',       begins: isWav,          read: readWav },
  'sigmf-archive': { header: 'tar',       origin: 'the SigMF metadata',   begins: isTar,          read: readSigmfArchive },
  npy:             { header: 'NumPy',     origin: 'the NumPy header',     begins: isNpy,          read: readNpy },
  'gnuradio-meta': { header: 'GNU Radio', origin: 'the GNU Radio header', begins: isGnuRadioMeta, read: readGnuRadioMeta },
  sdriq:           { header: 'SDRangel',  origin: 'the SDRangel header',  begins: isSdriq,        read: readSdriq },
  ziq:             { header: 'ZIQ',       origin: 'the ZIQ header',       begins: isZiq,          read: readZiq },
} satisfies Record<string, Reader>;

export type Container = 'raw' | 'sigmf' | keyof typeof CONTAINERS;

/** How many bytes tell a container. */
export const HEAD_BYTES = 512;

export function containerOf(head: Buffer): (Reader & { name: Container }) | undefined {
  const found = Object.entries(CONTAINERS).find(([, { begins }]) => begins(head));
  return found && { ...found[1], name: found[0] as Container };
}
