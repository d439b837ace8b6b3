import { rootRaisedCosine } from '../../sources/rrc.js';

export const SAMPLES_PER_SYMBOL = 2;

/** Receives the decision values of one symbol: a 1 bit is negative. */
export type SymbolSink = (symbol: number, i: number, q: number) => void;

function joined(first: Float32Array, second: Float32Array): Float32Array {
  const both = new Float32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/**
 * A coherent receiver that knows the timing and the channel: the matched filter's output at each symbol's centre,
 * times the conjugate of h there. It starts at sample 0, and decides symbols from `firstSymbol` on.
 */
export class MatchedReceiver {
  readonly firstSymbol: number;
  private readonly taps: Float64Array;
  private symbol: number;
  private iq: Float32Array = new Float32Array(0);
  private gains: Float32Array = new Float32Array(0);

  constructor(
    rolloff: number,
    private readonly sink: SymbolSink,
  ) {
    // The pulse's tails last about 1/rolloff symbols; what lies past three times that is under −45 dB.
    this.symbol = this.firstSymbol = Math.max(6, Math.ceil(3 / rolloff));
    const half = this.firstSymbol * SAMPLES_PER_SYMBOL;
    this.taps = Float64Array.from({ length: 2 * half + 1 }, (_, n) =>
      rootRaisedCosine((n - half) / SAMPLES_PER_SYMBOL, rolloff),
    );
  }

  /** How many samples it takes to decide this many symbols. */
  samplesFor(symbols: number): number {
    return (symbols - 1) * SAMPLES_PER_SYMBOL + this.taps.length;
  }

  push(moreIq: Float32Array, moreGains: Float32Array): void {
    const { taps } = this;
    const iq = joined(this.iq, moreIq);
    const gains = joined(this.gains, moreGains);
    let start = 0;
    for (; start + 2 * taps.length <= iq.length; start += 2 * SAMPLES_PER_SYMBOL) {
      let i = 0;
      let q = 0;
      for (let n = 0; n < taps.length; n++) {
        i += taps[n] * iq[start + 2 * n];
        q += taps[n] * iq[start + 2 * n + 1];
      }
      const centre = start + taps.length - 1;
      this.sink(
        this.symbol++,
        i * gains[centre] + q * gains[centre + 1],
        q * gains[centre] - i * gains[centre + 1],
      );
    }
    this.iq = iq.subarray(start);
    this.gains = gains.subarray(start);
  }
}
