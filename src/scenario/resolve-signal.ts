// Defaults and cross-checks for the source and the noise.
import type { Reporter } from '../errors.js';
import { type KeyPath, ScenarioProblem } from './problem.js';
import type { GivenScenario, NoiseSettings, SourceSettings } from './schema.js';
import { formatSi } from './units.js';

export const NOISE_LEVELS = ['snrDb', 'esN0Db', 'ebN0Db', 'powerDb'] as const;

const FRAMING_DEFAULTS = { code: 'ccsds', nrzm: false, invertC2: false, interleave: 4 } as const;
const PSK_KEYS = ['symbolRate', 'rolloff', 'framing'];
const INPUT_KEYS = ['format', 'tail', 'symbolRate', 'bitsPerSymbol'];
const SOURCE_KEYS: Record<SourceSettings['type'], string[]> = {
  tone: ['frequencyHz'],
  bpsk: PSK_KEYS,
  qpsk: PSK_KEYS,
  oqpsk: PSK_KEYS,
  file: ['path', 'loop', 'ignoreMetadata', ...INPUT_KEYS],
  stdin: INPUT_KEYS,
  uplink: INPUT_KEYS,
};

export function isPsk(source: GivenScenario['source']): boolean {
  return source?.type?.endsWith('psk') ?? false;
}

/** Whether the samples come from outside. */
export function takesInput(source: SourceSettings): boolean {
  return source.type !== 'tone' && !isPsk(source);
}

/** An input in place of a scenario's source. It keeps those of the source's keys that still make sense. */
export function inputSource(type: 'file' | 'stdin', source: GivenScenario['source'] = {}): SourceSettings {
  const kept = Object.entries(source).filter(([key]) => SOURCE_KEYS[type].includes(key));
  const bitsPerSymbol = informationBits(source);
  return { ...Object.fromEntries(kept), ...(bitsPerSymbol && { bitsPerSymbol }), type };
}

/** Information bits in a symbol: framing spends half on the convolutional code, and some on parity and sync. */
export function informationBits(source: NonNullable<GivenScenario['source']>): number | undefined {
  if (!isPsk(source)) return source.bitsPerSymbol;
  const depth = source.framing && (source.framing.interleave ?? FRAMING_DEFAULTS.interleave);
  return (source.type === 'bpsk' ? 1 : 2) * (depth ? (223 * depth) / (255 * depth + 4) / 2 : 1);
}

export function checkInBand(frequencyHz: number | undefined, sampleRateHz: number, path: KeyPath): void {
  if (Math.abs(frequencyHz ?? 0) <= sampleRateHz / 2) return;
  const band = `±${formatSi(sampleRateHz / 2, 'Hz')}`;
  throw new ScenarioProblem(path, `is an offset from the carrier, and would alias. Keep it within ${band}.`);
}

export function resolveSource(
  given: NonNullable<GivenScenario['source']>,
  sampleRateHz: number,
  reporter: Reporter,
): SourceSettings {
  const type = given.type ?? (given.path ? 'file' : given.symbolRate || given.framing ? 'qpsk' : 'tone');
  const source: SourceSettings = { type };
  for (const [key, value] of Object.entries(given)) {
    if (key === 'type' || SOURCE_KEYS[type].includes(key)) Object.assign(source, { [key]: value });
    else if (value !== false) reporter.warn(`source.${key} has no effect on a ${type} source.`);
  }
  checkInBand(source.frequencyHz, sampleRateHz, ['source', 'frequencyHz']);
  if (type === 'file' && !source.path) {
    throw new ScenarioProblem(['source', 'path'], 'a file source needs its path. Add it, or pass --input.');
  }
  if (!isPsk(source)) return source;

  const { symbolRate = sampleRateHz / 4, rolloff = 0.35 } = source;
  const widthHz = symbolRate * (1 + rolloff);
  const mend = `Lower it, or raise sampleRate from ${formatSi(sampleRateHz, 'S/s')} to ${formatSi(widthHz, 'S/s')}.`;
  if (symbolRate > sampleRateHz) {
    throw new ScenarioProblem(['source', 'symbolRate'], `is above the sample rate. ${mend}`);
  }
  if (widthHz > sampleRateHz) {
    reporter.warn(`source.symbolRate makes a signal wider than the sample rate, so its edges alias. ${mend}`);
  }
  const framing = source.framing && { ...FRAMING_DEFAULTS, ...source.framing };
  return { ...source, symbolRate, rolloff, ...(framing && { framing }) };
}

export function checkNoise(noise: NoiseSettings, source: SourceSettings): void {
  const [level, secondLevel] = NOISE_LEVELS.filter((key) => noise[key] !== undefined);
  if (secondLevel) {
    throw new ScenarioProblem(['noise', secondLevel], `cannot be given with ${level}. Keep one of them.`);
  }
  if (level !== 'esN0Db' && level !== 'ebN0Db') return;
  if (source.type === 'tone') {
    throw new ScenarioProblem(
      ['noise', level],
      'a tone has no symbols. Use snrDb, or a bpsk or qpsk source.',
    );
  }
  if (source.symbolRate === undefined) {
    throw new ScenarioProblem(
      ['noise', level],
      'needs the symbol rate. Add source.symbolRate, or use snrDb.',
    );
  }
  if (level === 'ebN0Db' && informationBits(source) === undefined) {
    throw new ScenarioProblem(['noise', level], 'needs source.bitsPerSymbol. Add it, or use esN0Db.');
  }
}
