// Defaults and cross-checks for the source and the noise.
import type { Reporter } from '../errors.js';
import { informationShare } from '../sources/framings/kinds.js';
import { modulationOf, sourceKindOf } from '../sources/source-kinds.js';
import { ScenarioProblem } from './problem.js';
import type { GivenScenario, NoiseSettings, SourceSettings } from './schema.js';

type GivenSource = NonNullable<GivenScenario['source']>;

export const NOISE_LEVELS = ['snrDb', 'esN0Db', 'ebN0Db', 'powerDb'] as const;

/** Whether the source is built in and sends bits. */
export function isPsk(source: GivenScenario['source']): boolean {
  return source?.type !== undefined && sourceKindOf({ type: source.type }).modulation !== undefined;
}

/** Whether the samples come from outside. */
export function takesInput(source: SourceSettings): boolean {
  return sourceKindOf(source).generator === undefined;
}

/** An input in place of a scenario's source. It keeps those of the source's keys that still make sense. */
export function inputSource(type: 'file' | 'stdin', source: GivenSource = {}): SourceSettings {
  const { fields } = sourceKindOf({ type });
  const kept = Object.entries(source).filter(([key]) => key in fields);
  const bitsPerSymbol = informationBits(source);
  return { ...Object.fromEntries(kept), ...(bitsPerSymbol && { bitsPerSymbol }), type };
}

/** Information bits in a symbol: what is left after a framing's codes, markers and padding. */
export function informationBits(source: GivenSource): number | undefined {
  const modulation = source.type && modulationOf({ ...source, type: source.type });
  if (!modulation) return source.bitsPerSymbol;
  return modulation.bitsPerSymbol * (source.framing ? informationShare(source.framing) : 1);
}

export function resolveSource(given: GivenSource, sampleRateHz: number, reporter: Reporter): SourceSettings {
  const sendsBits = given.symbolRate || given.framing || given.bits;
  const type = given.type ?? (given.path ? 'file' : sendsBits ? 'qpsk' : 'tone');
  const kind = sourceKindOf({ type });
  const source: SourceSettings = { type };
  for (const [key, value] of Object.entries(given)) {
    if (key === 'type' || key in kind.fields) Object.assign(source, { [key]: value });
    else if (value !== false) reporter.warn(`source.${key} has no effect on a ${type} source.`);
  }
  return kind.resolve?.(source, sampleRateHz, reporter) ?? source;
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
