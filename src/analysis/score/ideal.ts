// A receiver that knows the timing, the phase and the gain, run on the very samples that the user's receiver got.
// For each bit it gives a strain: how far the noise pushed the symbol, as a share of the way to a wrong decision.
// The bit is wrong at 1 or more. With the noise g times as large it would be wrong from 1/g, which gives the loss.
import type { Emulator } from '../../emulator/types.js';
import { statesInUse } from '../../scenario/resolve-weather.js';
import { modulationOf } from '../../sources/source-kinds.js';
import { type Constellation, nearestLabel } from './ambiguity.js';
import { MatchedFilter, MAX_TAPS, tapsFor } from './matched-filter.js';
import type { SentSymbols } from './sent.js';

/** Strains are whole numbers of 1/WRONG, below STRAINS. */
export const WRONG = 1024;
export const STRAINS = 2 * WRONG;
/** Echoes later than this would need an equaliser. */
const MAX_ECHO_SYMBOLS = 0.1;

/** Why a matched filter is not the best receiver for a scenario, if it is not. */
export function whyNoIdeal({ scenario }: Emulator): string | undefined {
  const { source, states, changes } = scenario;
  if (modulationOf(source)!.pulse !== 'rrc') return 'it is built for root-raised-cosine pulses only';
  if (tapsFor(scenario) > MAX_TAPS)
    return `its filter would need over ${MAX_TAPS} taps. Lower the sample rate`;
  if (scenario.transmitter?.amplifier) return 'it cannot undo the transmitter’s amplifier';
  const used = [
    ...statesInUse(scenario).map((name) => states[name]),
    ...changes.map(({ settings }) => settings),
  ];
  const isLate = ({ delay = 0 }): boolean => delay * source.symbolRate! > MAX_ECHO_SYMBOLS;
  return used.some((state) => state?.taps?.some(isLate))
    ? 'a state has echoes, and it has no equaliser'
    : undefined;
}

const binOf = (strain: number): number => (strain > 0 ? Math.min(STRAINS - 1, strain * WRONG) : 0);

/** BPSK and QPSK: one rail, whose bit is `labels >> shift`. A value of exactly zero is taken for a 0 bit. */
function strainRail(
  strains: Uint16Array,
  values: Float32Array,
  power: Float32Array,
  labels: Uint8Array,
  shift: number,
): void {
  const rails = strains.length / labels.length;
  const level = Math.sqrt(1 / rails);
  for (let n = 0, at = rails - 1 - shift; n < labels.length; n++, at += rails) {
    const bit = (labels[n] >> shift) & 1;
    const value = values[n];
    strains[at] = value === 0 ? bit * WRONG : binOf(1 - (value * (1 - 2 * bit)) / (level * power[n]));
  }
}

/** Any constellation. The bits at risk are those that differ from the point that the noise drives the symbol to. */
function strainPoint(strains: Uint16Array, points: Constellation, label: number, i: number, q: number): void {
  const [sentI, sentQ] = points[label];
  let [most, rival] = [0, label];
  for (let other = 0; other < points.length; other++) {
    const [towardsI, towardsQ] = [points[other][0] - sentI, points[other][1] - sentQ];
    const strain = (2 * ((i - sentI) * towardsI + (q - sentQ) * towardsQ)) / (towardsI ** 2 + towardsQ ** 2);
    if (strain > most) [most, rival] = [strain, other];
  }
  const atRisk = label ^ (most >= 1 ? nearestLabel(points, i, q) : rival);
  for (let bit = 0; bit < strains.length; bit++) if ((atRisk >> bit) & 1) strains[bit] = binOf(most);
}

export class IdealReceiver {
  private readonly filter: MatchedFilter;
  private readonly steps: AsyncGenerator<
    { iq: { data: Float32Array }; knownGains: { data: Float32Array } },
    void
  >;
  private batches: { first: number; strains: Uint16Array }[] = [];
  private hasEnded = false;

  constructor(
    emulator: Emulator,
    private readonly sent: SentSymbols,
  ) {
    const modulation = modulationOf(emulator.scenario.source)!;
    this.filter = new MatchedFilter(emulator, modulation, sent.firstSymbol, (...symbols) =>
      this.decide(...symbols),
    );
    this.steps = emulator.steps({ knownGains: true, uncut: true, reuse: true });
  }

  /** Adds the strains of the bits of some symbols to a histogram. Calls only move forwards. */
  async addStrains(first: number, end: number, counts: Float64Array): Promise<void> {
    const { bitsPerSymbol } = this.sent;
    while (first < end) {
      while (this.batches.length === 0) if (!(await this.run())) return;
      const [{ first: batchFirst, strains }] = this.batches;
      const wanted = strains.subarray(
        (first - batchFirst) * bitsPerSymbol,
        (end - batchFirst) * bitsPerSymbol,
      );
      for (let n = 0; n < wanted.length; n++) counts[wanted[n]]++;
      first += wanted.length / bitsPerSymbol;
      if (first < end) this.batches.shift();
    }
  }

  async close(): Promise<void> {
    await this.steps.return();
  }

  private async run(): Promise<boolean> {
    if (this.hasEnded) return false;
    const { value: step } = await this.steps.next();
    if (step) this.filter.push(step.iq.data, step.knownGains.data);
    else this.filter.end();
    this.hasEnded = !step;
    return true;
  }

  private decide(first: number, i: Float32Array, q: Float32Array, power: Float32Array): void {
    const { bitsPerSymbol, points } = this.sent;
    const labels = this.sent.labels(first, i.length);
    const strains = new Uint16Array(bitsPerSymbol * labels.length);
    if (bitsPerSymbol <= 2) strainRail(strains, i, power, labels, bitsPerSymbol - 1);
    if (bitsPerSymbol === 2) strainRail(strains, q, power, labels, 0);
    for (let n = 0; bitsPerSymbol > 2 && n < labels.length; n++) {
      const own = strains.subarray(n * bitsPerSymbol, (n + 1) * bitsPerSymbol);
      strainPoint(own, points, labels[n], i[n] / power[n] || 0, q[n] / power[n] || 0);
    }
    this.batches.push({ first, strains });
  }
}
