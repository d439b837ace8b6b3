import type { SampleFormat } from '../kernels/formats.js';

/** Three bits. Rounding to so few is a noise of its own, within about 20 dB of the signal. */
const FEW_CODES = 8;

/** Watches integer output for a signal that is too weak for its format. Once it has seen enough codes it costs nothing. */
export class CodeSpan {
  private least = Infinity;
  private most = -Infinity;

  constructor(private readonly format: SampleFormat) {}

  /** Takes whole samples, as they are written. */
  add(bytes: Uint8Array): void {
    const { format } = this;
    if (format === 'cf32') return;
    const step = format === 'cs16' ? 2 : 1;
    let { least, most } = this;
    for (let at = 0; at < bytes.length && most - least < FEW_CODES; at += step) {
      const top = format === 'cu8' ? bytes[at] : (bytes[at + step - 1] << 24) >> 24;
      const code = step === 2 ? (top << 8) | bytes[at] : top;
      if (code < least) least = code;
      if (code > most) most = code;
    }
    [this.least, this.most] = [least, most];
  }

  /** What to tell the user of the samples so far, if anything. */
  warning(): string | undefined {
    const codes = this.most - this.least + 1;
    if (codes < 1 || codes > FEW_CODES) return undefined;
    const all = this.format === 'cs16' ? 65_536 : 256;
    return (
      `The ${this.format} output spans only ${codes} of its ${all} codes, so rounding has ` +
      `${codes === 1 ? 'left nothing of' : 'spoiled'} the signal. Raise outputScale, or use a wider format such as cf32.`
    );
  }
}
