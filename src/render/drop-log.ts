import type { DropEvent } from '../emulator/types.js';
import type { RunRecord } from '../recordings/sink.js';
import { formatTime } from '../scenario/units.js';

const LISTED_DROPS = 5;

/** Where a render's scripted drops fell, in the run and in its file. */
export class DropLog {
  readonly drops: NonNullable<RunRecord['drops']>[number][] = [];
  private count = 0;
  private cutSamples = 0;
  private zeroedSamples = 0;

  /** @param keepsAll Whether every drop is needed, or only those that the summary lists. */
  constructor(
    private readonly startSample: number,
    private readonly keepsAll: boolean,
  ) {}

  add({ sample, samples, fill }: DropEvent): void {
    const fileSample = sample - this.startSample - this.cutSamples;
    const filled = fill === 'zeros';
    if (this.count++ < LISTED_DROPS || this.keepsAll)
      this.drops.push({ sample, samples, fileSample, filled });
    if (filled) this.zeroedSamples += samples;
    else this.cutSamples += samples;
  }

  summary(sampleRateHz: number): string[] {
    if (this.count === 0) return [];
    const lines = this.drops.slice(0, LISTED_DROPS).map(({ sample, samples, fileSample, filled }) => {
      const where = `at ${formatTime(sample / sampleRateHz)}, which is sample ${fileSample} of the output`;
      return `drop: ${samples} samples ${filled ? 'zeroed' : 'cut'} ${where}`;
    });
    const totals = `${this.cutSamples} samples cut and ${this.zeroedSamples} zeroed`;
    if (this.count > LISTED_DROPS)
      lines.push(`${this.count} drops in all, with ${totals}; --events FILE lists each`);
    return lines;
  }
}
