// What the sources that send bits share: the keys that choose the bits, and the bits themselves.
import type { Reporter } from '../errors.js';
import { choice, file, rate } from '../scenario/fields.js';
import { bytesOf } from '../scenario/files.js';
import { LIMITS } from '../scenario/limits.js';
import { ScenarioProblem } from '../scenario/problem.js';
import type { SourceSettings } from '../scenario/schema.js';
import { formatNumber, formatSi } from '../scenario/units.js';
import { BIT_FORMATS, fileBits } from './bits/file-bits.js';
import { PRBS_NAMES, prbsBits } from './bits/prbs.js';
import type { BitSource } from './bit-source.js';
import { createFraming, describeFraming, framingSchema, resolveFraming } from './framings/kinds.js';
import { checkPayload } from './framings/payload.js';
import { randomBits } from './random-bits.js';
import type { Modulation, SourceRun } from './source.js';

export const symbolRate = rate(1e-3)
  .optional()
  .describe(
    'Symbols a second; a quarter of sampleRate if absent. It lets a recording use esN0Db and ebN0Db.',
  );

export const keyedFields = {
  symbolRate,
  framing: framingSchema
    .optional()
    .describe('Numbered frames with a link’s coding, in place of random bits.'),
  bits: file({ maxBytes: LIMITS.payloadBytes, orOneOf: PRBS_NAMES })
    .optional()
    .describe(`A test pattern (${PRBS_NAMES.join(', ')}) or a file of bits, in place of random bits.`)
    .meta({ examples: [...PRBS_NAMES] }),
  bitsFormat: choice(BIT_FORMATS)
    .optional()
    .describe(
      'How the file in bits is written: 8 bits a byte, a byte of 0 or 1 each, or the digits 0 and 1.',
    ),
};

const isPattern = (bits: string): boolean => PRBS_NAMES.includes(bits);

/** Checks what is carried. */
export function resolveCarried(source: SourceSettings, reporter: Reporter): SourceSettings {
  const { bits, bitsFormat, framing } = source;
  if (bits !== undefined && framing) {
    const reason = 'cannot be given with source.framing. Remove one, or use source.framing.payload.';
    throw new ScenarioProblem(['source', 'bits'], reason);
  }
  if (bits !== undefined && !isPattern(bits) && /(^|[/\\])prbs[-_ ]?\d*$/i.test(bits)) {
    const reason = `is not a pattern that fadecast has. Use one of ${PRBS_NAMES.join(', ')}, or a file with an extension.`;
    throw new ScenarioProblem(['source', 'bits'], reason);
  }
  if (bitsFormat && (bits === undefined || isPattern(bits))) {
    reporter.warn('source.bitsFormat has no effect unless source.bits is a file.');
  }
  return framing ? { ...source, framing: resolveFraming(framing, source.type, reporter) } : source;
}

export function describePace({ symbolRate }: SourceSettings, sampleRateHz: number): string {
  return `${formatSi(symbolRate!, 'sym/s')} (${formatNumber(sampleRateHz / symbolRate!)} samples each)`;
}

export function describeCarried({ bits, framing }: SourceSettings): string {
  if (framing) return describeFraming(framing);
  if (bits === undefined) return 'random bits';
  return isPattern(bits) ? `the ${bits.toUpperCase()} pattern of ITU-T O.150` : `the bits of ${bits}`;
}

export function carriedBits(run: SourceRun, { bitsPerSymbol }: Modulation): BitSource {
  const { seed, source } = run.scenario;
  if (source.framing) return createFraming(source.framing, run, bitsPerSymbol).bits;
  if (source.bits === undefined) return randomBits(seed);
  if (isPattern(source.bits)) return prbsBits(source.bits);
  return fileBits(bytesOf(run.files, source.bits), source.bitsFormat);
}

/** Refuses a file that cannot be sent before the first sample is due, and says how a file of bits is read. */
export function checkSourceFiles(
  { scenario: { source }, files, payload }: SourceRun,
  reporter: Reporter,
): void {
  const given = (path?: string): Uint8Array | undefined =>
    path !== undefined && files?.has(path) ? bytesOf(files, path) : undefined;
  const [bits, frameData] = [given(source.bits), payload ?? given(source.framing?.payload)];
  if (bits) fileBits(bits, source.bitsFormat, reporter);
  if (source.framing && frameData) checkPayload(frameData);
}
