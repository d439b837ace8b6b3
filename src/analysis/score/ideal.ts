// A receiver that knows the timing, the phase and the gain, run on the very samples that the user's receiver got.
// For each bit it gives a strain: how far the noise pushed the symbol, as a share of the way to a wrong decision.
// The bit is wrong at 1 or more. With the noise g times as large it would be wrong from 1/g, which gives the loss.
import type { Emulator, StepWith } from '../../emulator/types.js';
import { Workspace } from '../../kernels/workspace.js';
import { statesInUse } from '../../scenario/resolve-weather.js';
import { modulationOf } from '../../sources/source-kinds.js';
import { type Constellation, nearestLabel } from './ambiguity.js';
import { MatchedFilter, MAX_TAPS, type SymbolSink, tapsFor } from './matched-filter.js';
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

/**
 * Any constellation, with a plane of strains for each bit. The bits at risk are those that differ from the point
 * that the noise drives the symbol towards.
 */
function pointStrains(
  points: Constellation,
  labels: Uint8Array,
  [i, q, power]: Float32Array[],
): Uint16Array[] {
  const planes = Array.from({ length: Math.log2(points.length) }, () => new Uint16Array(labels.length));
  const flat = Float64Array.from(points.flat());
  labels.forEach((label, n) => {
    const seenI = i[n] / power[n] || 0;
    const seenQ = q[n] / power[n] || 0;
    let most = 0;
    let rival = label;
    for (let other = 0; other < points.length; other++) {
      const towardsI = flat[2 * other] - flat[2 * label];
      const towardsQ = flat[2 * other + 1] - flat[2 * label + 1];
      const along = (seenI - flat[2 * label]) * towardsI + (seenQ - flat[2 * label + 1]) * towardsQ;
      const strain = (2 * along) / (towardsI * towardsI + towardsQ * towardsQ);
      if (strain > most) rival = other;
      if (strain > most) most = strain;
    }
    const atRisk = label ^ (most >= 1 ? nearestLabel(points, seenI, seenQ) : rival);
    for (let bit = 0; bit < planes.length; bit++)
      if ((atRisk >> bit) & 1) planes[bit][n] = Math.min(STRAINS - 1, most * WRONG);
  });
  return planes;
}

function countInto(counts: Float64Array, strains: Uint16Array): void {
  for (let n = 0; n < strains.length; n++) counts[strains[n]]++;
}

export class IdealReceiver {
  private readonly space = new Workspace();
  private readonly at = { labels: this.space.buffer(), strains: this.space.buffer() };
  private readonly filter: MatchedFilter;
  private readonly steps: AsyncGenerator<StepWith<{ knownGains: true }>, void>;
  private batches: { first: number; planes: Uint16Array[] }[] = [];
  private hasEnded = false;

  constructor(
    emulator: Emulator,
    private readonly sent: SentSymbols,
  ) {
    const modulation = modulationOf(emulator.scenario.source)!;
    this.filter = new MatchedFilter(this.space, emulator, modulation, sent.firstSymbol, (...symbols) =>
      this.decide(...symbols),
    );
    this.steps = emulator.steps({ knownGains: true, uncut: true, reuse: true });
  }

  /** Adds the strains of the bits of some symbols to a histogram. Calls only move forwards. */
  async addStrains(first: number, end: number, counts: Float64Array): Promise<void> {
    while (first < end) {
      while (this.batches.length === 0) if (!(await this.run())) return;
      const [{ first: batchFirst, planes }] = this.batches;
      for (const plane of planes) countInto(counts, plane.subarray(first - batchFirst, end - batchFirst));
      first = Math.max(first, batchFirst + planes[0].length);
      if (first <= end) this.batches.shift();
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

  private decide(...[first, count, { i, q, power }]: Parameters<SymbolSink>): void {
    const { space, at } = this;
    const { bitsPerSymbol, points } = this.sent;
    const labels = this.sent.labels(first, count);
    if (bitsPerSymbol > 2) {
      const values = [i, q, power].map((pointer) => space.view(pointer, count));
      return void this.batches.push({ first, planes: pointStrains(points, labels, values) });
    }
    space.bytes.set(labels, at.labels);
    const planes = [i, q].slice(0, bitsPerSymbol).map((rail, index) => {
      const mask = 1 << (bitsPerSymbol - 1 - index);
      space.kernels.railStrains(at.strains, count, rail, power, at.labels, mask, points[0][0], WRONG);
      return new Uint16Array(space.bytes.buffer, at.strains, count).slice();
    });
    this.batches.push({ first, planes });
  }
}
