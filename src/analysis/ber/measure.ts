import { createEmulator } from '../../emulator/emulator.js';
import { pathsOf } from '../../fading/state-model.js';
import { fastestHz, longestMemoryS } from '../../fading/theory/correlation.js';
import { bitErrorRate } from '../../fading/theory/error-rate.js';

import type { Scenario } from '../../scenario/schema.js';
import { fromDb } from '../../scenario/units.js';
import type { BitSource } from '../../sources/bit-source.js';
import { randomBits } from '../../sources/random-bits.js';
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
}

/**
 * Symbols in a cycle of the RMS Doppler width. The channel's change within a pulse acts as noise of about
 * (2π/symbols)²/10, and this keeps that 25 dB or more under the real noise.
 */
function symbolsPerCycle(ebN0Db: number): number {
  return Math.max(100, 50 * Math.sqrt(fromDb(ebN0Db)));
}

function bitReader(source: BitSource): (index: number) => number {
  const groupBits = 8 * source.groupBytes;
  let [first, bytes] = [0, source.group(0)];
  return (index) => {
    if (index >= first + groupBits) {
      const group = Math.floor(index / groupBits);
      [first, bytes] = [group * groupBits, source.group(group)];
    }
    return (bytes[(index - first) >> 3] >> (7 - ((index - first) & 7))) & 1;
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
  const paths = pathsOf(state);
  const theory = paths.length === 1 ? bitErrorRate(paths[0], ebN0Db) : undefined;
  const fading = paths.filter((path) => fastestHz(path) > 0);

  const { errors, least, most } = DEFAULT_BITS;
  const bits = settings.bits ?? Math.max(least, Math.min(most, errors / (theory ?? 0)));
  const perSymbol = modulation === 'bpsk' ? 1 : 2;
  const batchSymbols = Math.ceil(
    Math.max(bits / perSymbol / BATCHES, fading.length > 0 ? MIN_BATCH_CYCLES * cycleSymbols : 1),
  );
  const batchErrors = new Array<number>(BATCHES).fill(0);
  const sent = bitReader(randomBits(scenario.seed));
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
  const reference = known && createEmulator({ ...run, ...heldIn(known) }, window).steps();
  for await (const { iq, gains } of createEmulator(link, window).steps({ gains: !reference })) {
    receiver.push(iq.data, (gains ?? (await reference!.next()).value!.iq).data);
  }

  const batchS = batchSymbols / symbolRate;
  const longMemory = Math.max(
    1,
    ...fading.map((path) => longestMemoryS(path, BATCHES * batchS) / longestMemoryS(path, batchS)),
  );
  return { ...settings, theory, ...errorRateOf(batchErrors, BATCHES * batchSymbols * perSymbol, longMemory) };
}
