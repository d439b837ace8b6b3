import { createEmulator } from '../../emulator/emulator.js';
import { fastestHz, longestMemoryS } from '../../fading/theory/correlation.js';
import { bitErrorRate } from '../../fading/theory/error-rate.js';
import { lawsOf } from '../../fading/theory/laws.js';
import type { Scenario, StateSettings } from '../../scenario/schema.js';
import { fromDb } from '../../scenario/units.js';
import type { ChannelBits } from '../../sources/channel-bits.js';
import { heldIn } from '../capture.js';
import { evenlyPaced } from '../pace.js';
import { arrivalOf } from './arrival.js';
import { type ErrorRate, errorRateOf } from './interval.js';
import { MatchedReceiver, SAMPLES_PER_SYMBOL } from './receiver.js';

export const MODULATIONS = ['bpsk', 'qpsk'] as const;
export type Modulation = (typeof MODULATIONS)[number];

/** Unless told how many bits to send, a point aims at this many errors, within these bounds. */
const DEFAULT_BITS = { errors: 4000, least: 400_000, most: 2_000_000 };
const BATCHES = 100;
const READ_BITS = 65_536;
/** A batch lasts at least this many cycles of the fading, so that it holds whole bursts. */
const MIN_BATCH_CYCLES = 3;

export interface PointSettings {
  state: string;
  modulation: Modulation;
  ebN0Db: number;
  /** At least this many bits are sent. */
  bits?: number;
}

export interface BerPoint extends Omit<PointSettings, 'bits'>, ErrorRate {
  /** Absent for a state with several taps, whose echoes flat-fading theory leaves out. */
  theory?: number;
  /** Present when the user's own receiver was measured. With no lock, `bits` is 0 and there is no rate. */
  decoder?: { idealBer: number | null; lossDb: number | null; slips: number; lockedShare: number };
}

/**
 * Symbols in a cycle of the RMS Doppler width. The channel's change within a pulse acts as noise of about
 * (2π/symbols)²/10, and this keeps that 25 dB or more under the real noise.
 */
function symbolsPerCycle(ebN0Db: number): number {
  return Math.max(100, 50 * Math.sqrt(fromDb(ebN0Db)));
}

/** Undefined for a state with several taps. */
export function theoryOf(state: StateSettings, ebN0Db: number): number | undefined {
  const paths = lawsOf(state)!;
  return paths.length === 1 ? bitErrorRate(paths[0], ebN0Db) : undefined;
}

export function defaultBits(theory = 0): number {
  return Math.max(DEFAULT_BITS.least, Math.min(DEFAULT_BITS.most, DEFAULT_BITS.errors / theory));
}

/** The factor by which correlation between batches raises the variance that fading causes. */
export function longMemoryOf(state: StateSettings, batches: number, batchS: number): number {
  const fading = lawsOf(state)!.filter((path) => fastestHz(path) > 0);
  return Math.max(
    1,
    ...fading.map((path) => longestMemoryS(path, batches * batchS) / longestMemoryS(path, batchS)),
  );
}

function bitReader(source: ChannelBits): (index: number) => number {
  let [first, bits] = [0, source.read(0, READ_BITS)];
  return (index) => {
    if (index >= first + READ_BITS) bits = source.read((first = index), READ_BITS);
    return bits[index - first];
  };
}

/** Sends random bits through one state of the emulator, and counts those that a matched filter gets wrong. */
export async function measurePoint(scenario: Scenario, settings: PointSettings): Promise<BerPoint> {
  const { modulation, ebN0Db } = settings;
  const { symbolRate = scenario.sampleRate / 4, rolloff = 0.35 } = scenario.source;
  const cycleSymbols = symbolsPerCycle(ebN0Db);
  const { state, known, lateSymbols } = arrivalOf(
    evenlyPaced(scenario.states[settings.state], symbolRate / cycleSymbols),
    symbolRate,
  );
  const theory = theoryOf(state, ebN0Db);
  const isFading = lawsOf(state)!.some((path) => fastestHz(path) > 0);
  const bits = settings.bits ?? defaultBits(theory);
  const perSymbol = modulation === 'bpsk' ? 1 : 2;
  const batchSymbols = Math.ceil(
    Math.max(bits / perSymbol / BATCHES, isFading ? MIN_BATCH_CYCLES * cycleSymbols : 1),
  );
  const batchErrors = new Array<number>(BATCHES).fill(0);
  const receiver = new MatchedReceiver(rolloff, (symbol, i, q) => {
    const wrongI = sent(perSymbol * symbol) ^ Number(i < 0);
    const wrongQ = perSymbol === 2 ? sent(2 * symbol + 1) ^ Number(q < 0) : 0;
    if (wrongI || wrongQ)
      batchErrors[Math.floor((symbol - receiver.firstSymbol) / batchSymbols)] += wrongI + wrongQ;
  });

  const run = { seed: scenario.seed, sampleRate: SAMPLES_PER_SYMBOL * symbolRate };
  const window = {
    startSample: lateSymbols * SAMPLES_PER_SYMBOL,
    samples: receiver.samplesFor(BATCHES * batchSymbols),
  };
  const link = {
    ...run,
    source: { type: modulation, symbolRate, rolloff },
    noise: { ebN0Db },
    ...heldIn(state),
  };
  const emulator = createEmulator(link, window);
  const sent = bitReader(emulator.channelBits()!);
  const reference = known && createEmulator({ ...run, ...heldIn(known) }, window).steps();
  for await (const { iq, gains } of emulator.steps({ gains: !reference })) {
    receiver.push(iq.data, (gains ?? (await reference!.next()).value!.iq).data);
  }

  const longMemory = longMemoryOf(state, BATCHES, batchSymbols / symbolRate);
  return { ...settings, theory, ...errorRateOf(batchErrors, BATCHES * batchSymbols * perSymbol, longMemory) };
}
