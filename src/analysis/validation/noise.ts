import { informationBits, isPsk, NOISE_LEVELS } from '../../scenario/resolve-signal.js';
import type { NoiseSettings, Scenario, ScenarioInput } from '../../scenario/schema.js';
import { formatSi, toDb } from '../../scenario/units.js';
import { powerRatio } from '../../fading/theory/decibels.js';
import { capture, heldIn } from '../capture.js';
import type { Section } from './check.js';
import { noiseFindings } from './noise-checks.js';

const TRIAL_SNR_DB = 10;
/** The signal is kept within this of the noise, which float32 would otherwise round away. */
const MAX_SNR_DB = 100;

/** The noise power that the settings ask for, in dB; undefined for no noise. */
function askedPowerDb({ noise = {}, source, sampleRate }: Scenario): number | undefined {
  const { snrDb, esN0Db, ebN0Db, powerDb, signalPowerDb = 0 } = noise;
  const samplesPerSymbolDb = toDb(sampleRate / source.symbolRate!);
  if (snrDb !== undefined) return signalPowerDb - snrDb;
  if (esN0Db !== undefined) return signalPowerDb + samplesPerSymbolDb - esN0Db;
  if (ebN0Db !== undefined)
    return signalPowerDb + samplesPerSymbolDb - toDb(informationBits(source)!) - ebN0Db;
  return powerDb;
}

/** The output with noise less the output without, at the scenario's own rate and under Rayleigh fading. */
export async function noiseSection(scenario: Scenario, samples: number): Promise<Section> {
  const { seed, sampleRate, source } = scenario;
  const askedDb = askedPowerDb(scenario);
  // A recording is replaced by a carrier, and a payload file by seeded frames.
  const framing = source.framing && { ...source.framing, payload: undefined };
  const ownSettings = askedDb !== undefined && (isPsk(source) || source.type === 'tone');
  const powerDb = askedDb ?? -TRIAL_SNR_DB;
  const noise: NoiseSettings = ownSettings ? scenario.noise! : { snrDb: -powerDb };
  const clean: ScenarioInput = {
    seed,
    sampleRate,
    source: isPsk(source) ? { ...source, framing } : {},
    ...heldIn({
      model: 'rayleigh',
      dopplerHz: sampleRate / 1000,
      powerDb: Math.max(-200, Math.min(0, powerDb + MAX_SNR_DB)),
    }),
  };
  const iq = await capture({ ...clean, noise }, { samples });
  const signal = await capture(clean, { samples });
  for (let at = 0; at < iq.length; at++) iq[at] -= signal[at];
  const level = NOISE_LEVELS.find((key) => scenario.noise?.[key] !== undefined);
  const setting = level
    ? `The scenario sets ${level} ${scenario.noise![level]}.`
    : `The scenario has no noise, so an SNR of ${TRIAL_SNR_DB} dB was set.`;
  const method = `The emulator’s output with noise, less its output without: ${samples.toLocaleString('en')} samples at ${formatSi(sampleRate, 'S/s')} under Rayleigh fading. ${setting}`;
  return { subject: 'noise', title: 'noise', method, ...noiseFindings(iq, powerRatio(powerDb)) };
}
