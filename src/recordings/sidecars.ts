// Files that lie beside bare samples and describe them: GNU Radio's FILE.hdr, and PortaPack's NAME.TXT.
import { statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Reporter } from '../errors.js';
import { decodeText } from '../scenario/text.js';
import { isGnuRadioMeta, readDetachedHeaders } from './gnuradio-meta.js';
import type { Bytes, Layout } from './layout.js';
import { withFile } from './open-file.js';

export interface Sidecar extends Partial<Layout> {
  path: string;
  origin: string;
}

const MAX_TEXT_BYTES = 4096;

/** Lines of `sample_rate=HZ` and `center_frequency=HZ`. Any other text is none of ours. */
export function readTextSidecar(file: Bytes, reporter: Reporter): Partial<Layout> | undefined {
  const text = file.size <= MAX_TEXT_BYTES ? decodeText(file.at(0, file.size)) : '';
  const [sampleRateHz, carrierHz] = ['sample_rate', 'center_frequency'].map((key) => {
    const typed = new RegExp(`^ *${key} *=(.*)`, 'mi').exec(text)?.[1].trim();
    if (typed === undefined || /^\d{1,13}(\.\d+)?$/.test(typed)) return Number(typed) || undefined;
    reporter.warn(`The ${key} in ${file.name} is not a plain number of hertz, and is not used.`);
    return undefined;
  });
  return sampleRateHz || carrierHz ? { sampleRateHz, carrierHz } : undefined;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export async function findSidecar(data: Bytes, reporter: Reporter): Promise<Sidecar | undefined> {
  const stem = data.name.slice(0, data.name.length - extname(data.name).length);
  const headers = (file: Bytes): Layout | undefined =>
    isGnuRadioMeta(file.at(0, 16)) ? readDetachedHeaders(file, data.size, reporter) : undefined;
  const text = (file: Bytes): Partial<Layout> | undefined => readTextSidecar(file, reporter);
  const places = [
    [`${data.name}.hdr`, headers],
    [`${stem}.TXT`, text],
    [`${stem}.txt`, text],
  ] as const;
  for (const [path, read] of places) {
    const facts = path !== data.name && isFile(path) ? await withFile(path, read) : undefined;
    if (facts) return { ...facts, path, origin: basename(path) };
  }
  return undefined;
}
