import { z } from 'zod';
import { messageOf, type Reporter } from '../errors.js';
import { decodeText } from '../scenario/text.js';
import { type Encoding, findEncoding } from './encodings.js';
import { addSpan, badRecording, type Bytes, type Layout, notIq, type Run, type Span } from './layout.js';

export const MAX_METADATA_BYTES = 64 * 2 ** 20;
/** Parsed, a value takes about 100 bytes, however few it took as text. */
export const MAX_METADATA_VALUES = 3_000_000;
export const MAX_CAPTURES = 100_000;

const count = z.int().min(0);
/** A radio that counts samples from 1970 passes 2⁵³. */
const index = z.number().min(0).refine(Number.isInteger, 'expected a whole number');

/** Only the keys that reading needs are checked. */
const metadata = z.object({
  global: z.looseObject({
    'core:datatype': z.string(),
    'core:sample_rate': z.number().positive().nullish(),
    'core:num_channels': count.min(1).nullish(),
    'core:offset': index.nullish(),
    'core:dataset': z.string().nullish(),
    'core:trailing_bytes': count.nullish(),
    'core:metadata_only': z.boolean().nullish(),
  }),
  captures: z
    .array(
      z.object({
        'core:sample_start': index.default(0),
        'core:frequency': z.number().nullish(),
        'core:header_bytes': count.nullish(),
      }),
    )
    .default([]),
});

export type SigmfMeta = z.infer<typeof metadata>;

/** In JSON, every value but the outermost follows a bracket, a brace or a comma. */
function hasTooManyValues(text: string): boolean {
  const opener = /[[{,]/g;
  for (let values = 0; opener.test(text); values++) if (values === MAX_METADATA_VALUES) return true;
  return false;
}

export function readSigmfMeta(file: Bytes, span: Span = { offset: 0, bytes: file.size }): SigmfMeta {
  if (span.bytes > MAX_METADATA_BYTES) {
    throw badRecording(
      file.name,
      `has more than ${MAX_METADATA_BYTES / 2 ** 20} MiB of SigMF metadata. Remove its annotations.`,
    );
  }
  const text = decodeText(file.at(span.offset, span.bytes));
  if (hasTooManyValues(text)) {
    throw badRecording(
      file.name,
      `has more than ${MAX_METADATA_VALUES} values in its SigMF metadata. Remove its annotations.`,
    );
  }
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw badRecording(file.name, `has SigMF metadata that is not JSON: ${messageOf(error)}`);
  }
  // The schema would list every fault of every capture.
  const { captures } = (json ?? {}) as { captures?: unknown };
  if (Array.isArray(captures) && captures.length > MAX_CAPTURES) {
    throw badRecording(
      file.name,
      `has more than ${MAX_CAPTURES} captures. Merge them, or split the recording.`,
    );
  }
  const result = metadata.safeParse(json);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw badRecording(
    file.name,
    `has bad SigMF metadata. Mend ${path.join('.') || 'its top level'}: ${message}.`,
  );
}

export function sigmfEncoding({ global }: SigmfMeta, name: string): Encoding {
  const datatype = global['core:datatype'];
  const channels = global['core:num_channels'] ?? 1;
  if (/^r[fiu]\d+(_[lb]e)?$/.test(datatype)) {
    const pair = ` If its two channels are I and Q, set core:datatype to c${datatype.slice(1)} and core:num_channels to 1.`;
    throw notIq(name, `its samples are real-valued (${datatype})`, channels === 2 ? pair : '');
  }
  const encoding = findEncoding(
    // SDRangel stores 24 bits in 32.
    global['sdrangel:rx_bits'] === 24 && /^ci32_[lb]e$/.test(datatype)
      ? `cs24in32${datatype.endsWith('be') ? 'be' : ''}`
      : datatype.replace(/(?<=8)_[lb]e$/, ''),
  );
  if (!encoding) {
    throw badRecording(
      name,
      `has the unknown core:datatype "${datatype.slice(0, 40)}". Use a SigMF type such as cf32_le, ci16_le or cu8.`,
    );
  }
  if (channels > 1) {
    throw badRecording(
      name,
      `has ${channels} interleaved IQ channels. Save the one to fade as its own recording.`,
    );
  }
  return encoding;
}

/** Finds the samples in `data`: each capture's header_bytes come just before it, and trailing_bytes last. */
export function sigmfLayout(meta: SigmfMeta, data: Span, name: string, reporter: Reporter): Layout {
  const { global } = meta;
  const encoding = sigmfEncoding(meta, name);
  const captures = meta.captures.toSorted((a, b) => a['core:sample_start'] - b['core:sample_start']);
  // Writers disagree on whether core:offset is counted in core:sample_start.
  const offset = global['core:offset'] ?? 0;
  let sample = captures[0]?.['core:sample_start'] >= offset ? offset : 0;

  const end = data.offset + data.bytes - (global['core:trailing_bytes'] ?? 0);
  const runs: Run[] = [];
  const carriersHz = new Set<number>();
  let at = data.offset;
  for (const capture of captures) {
    const bytes = (capture['core:sample_start'] - sample) * encoding.bytesPerSample;
    if (at + bytes >= end) break;
    if (capture['core:frequency']) carriersHz.add(capture['core:frequency']);
    if (!capture['core:header_bytes']) continue;
    if (capture !== captures[0] && !Number.isSafeInteger(capture['core:sample_start']))
      throw badRecording(
        name,
        'has headers at samples past 2⁵³, which cannot be placed exactly. Count from 0.',
      );
    addSpan(runs, { offset: at, bytes }, name);
    at += bytes + capture['core:header_bytes'];
    sample = capture['core:sample_start'];
  }
  addSpan(runs, { offset: at, bytes: end - at }, name);

  if (carriersHz.size > 1) {
    reporter.warn(
      `${name} has captures at ${carriersHz.size} frequencies. They are read as one, at the first.`,
    );
  }
  const [carrierHz] = [...carriersHz].filter((valueHz) => valueHz > 0);
  return { encoding, runs, sampleRateHz: global['core:sample_rate'] ?? undefined, carrierHz };
}
